/* vm/explore/sharing/points.c: looks at each bytecode before it runs, for accesses that another thread
 * could notice. */
#include "vm/explore/sharing/points.h"
#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/sched/fibres.h"
#include "vm/explore/control.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/races.h"
#include "vm/explore/sharing/shadow.h"
#include "vm/explore/stepper.h"
#include "vm/options/options.h"
#include "vm/watch/names.h"
#include <string.h>

bool every_bytecode_is_a_point;

/* ---- Switching ---- */

/* verb and what describe the step, for the interleaving. */
static void switch_point(Thread *self, const void *object, bool writes, const char *verb, const char *what)
{
    const Frame *frame = self->frame;
    fibre_switch_point(self, (Intent){object, frame->ip, writes});
    interleaving_note(self, verb, what);
}

void points_before_lock(Thread *self, Object *object)
{
    if (self->frame < self->frames_end && works_for_program(self) && object->klass != known.Thread)
        switch_point(self, object, true, "lock",
                     interleaving_is_kept ? short_name(mention(object)->name) : NULL);
}

/* Whether a second thread has used it. Most of the library's objects never leave their own. */
static bool is_shared(const Thread *self, const Object *object)
{
    Shadow *shadow = shadow_of(object, object);
    shadow->is_shared |= shadow->first_user && shadow->first_user != self->fibre->number;
    shadow->first_user = self->fibre->number;
    return shadow->is_shared;
}

static void synchronize(Thread *self, const Object *holder, bool reads, bool writes)
{
    if (options.races && reads)
        races_acquire(self, holder);
    if (options.races && writes)
        races_release(self, holder);
}

/* klass may be NULL. */
static void on_class_use(Thread *self, const Class *klass)
{
    if (!klass || klass->is_trusted)
        return;
    if (klass->state != CLASS_INITIALIZED && klass->initializer != self)
        switch_point(self, klass, true, "initialise", short_name(class_java_name(klass)));
    if (options.races)
        races_use_class(self, klass);
}

/* ---- Fields and elements ---- */

/* The collections fill in their views lazily, and do not mind if two threads do. */
static bool races_by_design(const Field *field)
{
    return field && field->owner->is_trusted &&
           STARTS_WITH_ANY(field->name, "keySet", "values", "entrySet", "navigableKeySet", "descendingMap");
}

static void on_variable(Thread *self, CodeKind kind, const Seat *variable, bool writes)
{
    const Field *field = variable->field;
    bool is_volatile = field && (field->access & ACC_VOLATILE);
    bool is_own_object =
        field && self->frame->method->name == symbol_init && variable->holder == self->frame->locals[0].ref;
    bool is_point =
        is_volatile || kind == CODE_PROGRAM || (kind == CODE_COLLECTION && is_shared(self, variable->holder));
    if (is_point && !is_own_object)
        switch_point(self, variable->address, writes, writes ? "write" : "read",
                     field ? field->name : "an element");
    if (!is_volatile && field && field->owner == known.Thread) /* its start orders these */
        return;
    if (is_volatile || kind == CODE_CONCURRENT)
        synchronize(self, variable->holder, !writes, writes);
    else if (options.races && !races_by_design(field))
        races_access(self, variable, writes);
}

/* A field that is not resolved yet is looked up with no side effect: the bytecode itself is about to load its
 * class if need be, and to fail if it must. */
static const Field *field_at(Class *from, unsigned index)
{
    const Field *field = resolve_field_if_ready(from, index);
    if (field)
        return field;
    MemberRef ref = constant_member(&from->file, index);
    const Class *klass = class_find_loaded(from->loader, constant_text(&from->file, ref.owner));
    if (!klass)
        klass = class_find_loaded(&boot_loader, constant_text(&from->file, ref.owner));
    return klass ? lookup_field(klass, ref.name, ref.descriptor) : NULL;
}

static void on_field(Thread *self, CodeKind kind, const uint8_t *bytecode, const Slot *top)
{
    const Field *field = field_at(self->frame->method->owner, read_u2(bytecode + 1));
    bool writes = *bytecode == OP_PUTFIELD || *bytecode == OP_PUTSTATIC,
         is_static = *bytecode <= OP_PUTSTATIC;
    if (!field || is_static != !!(field->access & ACC_STATIC))
        return;
    if (is_static)
        on_class_use(self, field->owner);
    if ((field->access & ACC_FINAL) || (is_static && field->owner->state != CLASS_INITIALIZED))
        return;
    Object *holder =
        is_static ? field->owner->mirror : top[-1 - (writes ? type_slots(field->descriptor[0]) : 0)].ref;
    if (holder)
        on_variable(
            self, kind,
            &(Seat){holder, is_static ? field_static_address(field) : (char *)holder + field->offset, field},
            writes);
}

static void on_element(Thread *self, CodeKind kind, Opcode opcode, const Slot *top)
{
    bool writes = opcode >= OP_IASTORE;
    const Slot *operands = top - 2 - (!writes ? 0 : opcode == OP_LASTORE || opcode == OP_DASTORE ? 2 : 1);
    Object *array = operands[0].ref;
    int32_t index = operands[1].i;
    if (array && (uint32_t)index < (uint32_t)array_length(array))
        on_variable(
            self, kind,
            &(Seat){array, ELEMENTS(array, char) + (size_t)index * array->klass->element_size, NULL, index},
            writes);
}

/* ---- Calls ---- */

/* Unsafe and VarHandle: the first reference after the receiver holds the variable. */
static void on_atomic(Thread *self, const MemberRef *ref, const Slot *arguments)
{
    bool only_reads = starts_with(ref->name, "get") && !starts_with(ref->name, "getAnd");
    bool only_writes = STARTS_WITH_ANY(ref->name, "put", "set");
    if (!only_reads && !only_writes && !STARTS_WITH_ANY(ref->name, "getAnd", "compareAnd", "weakCompareAnd"))
        return;
    Object *handle = arguments[0].ref,
           *holder = type_is_reference(ref->descriptor[1]) ? arguments[1].ref : NULL;
    if (handle && strstr(handle->klass->name, "$FieldStatic"))
        holder = NAMED_FIELD(handle, handle->klass, "base", Object *);
    if (!holder)
        return;
    switch_point(self, holder, !only_reads, ref->name, "");
    synchronize(self, holder, !only_writes, !only_reads);
}

static void on_call(Thread *self, CodeKind kind, const uint8_t *bytecode, const Slot *top)
{
    const ClassFile *file = &self->frame->method->owner->file;
    MemberRef ref = constant_member(file, read_u2(bytecode + 1));
    Symbol owner = constant_text(file, ref.owner);
    const Slot *arguments = top - descriptor_parameter_slots(ref.descriptor) - 1;
    if (*bytecode == OP_INVOKESTATIC) {
        on_class_use(self, class_find_loaded(self->frame->method->owner->loader, owner));
        if (strcmp(ref.name, "onSpinWait") == 0)
            fibre_switch_point(self, (Intent){.yields = true});

        else if (STARTS_WITH_ANY(ref.name, "park", "unpark", "sleep", "activeCount"))
            switch_point(self, NULL, true, ref.name, "");
    } else if (STARTS_WITH_ANY(owner, "jdk/internal/misc/Unsafe", "sun/misc/Unsafe",
                               "java/lang/invoke/VarHandle")) {
        on_atomic(self, &ref, arguments);
    } else if (kind == CODE_PROGRAM && STARTS_WITH_ANY(owner, "java/io/PrintStream")) {
        switch_point(self, arguments[0].ref, true, ref.name, "");
    } else if (options.races && strcmp(ref.name, "setExclusiveOwnerThread") == 0 &&
               STARTS_WITH_ANY(arguments[0].ref ? arguments[0].ref->klass->name : "",
                               "java/util/concurrent/locks/")) {
        races_note_lock(self, arguments[0].ref, arguments[1].ref != NULL);
    } else if (options.races && STARTS_WITH_ANY(owner, "java/util/concurrent/locks/StampedLock") &&
               kind == CODE_PROGRAM) {
        races_note_optimism(self, strcmp(ref.name, "tryOptimisticRead") == 0);
    }
}

/* ---- The watcher ---- */

static bool wants(const Method *method)
{
    return code_kind_of(method) >= CODE_COLLECTION;
}

static void on_program_bytecode(Thread *self, Opcode opcode)
{
    enum { LONGEST_STRETCH = 1000 }; /* so that a loop that touches nothing shared still lets others run */
    static unsigned stretch;
    if (options.step)
        stepper_before_bytecode(self);
    if (every_bytecode_is_a_point || ++stretch % LONGEST_STRETCH == 0)
        fibre_switch_point(self, (Intent){.site = self->frame->ip, .writes = every_bytecode_is_a_point});
    if (options.races && opcode == OP_RETURN && self->frame->method->name == symbol_clinit)
        races_release_class(self, self->frame->method->owner);
}

static void before_bytecode(Thread *self, unsigned stack_depth)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    const Frame *frame = self->frame;
    CodeKind kind = code_kind_of(frame->method);
    CodeAttribute code = method_code(frame->method);
    const uint8_t *bytecode = code.bytecode + interpreter_pc(frame);
    const Slot *top = frame->locals + code.max_locals + stack_depth;
    if (kind < CODE_COLLECTION)
        return;
    control_count_step();
    if (kind == CODE_PROGRAM)
        on_program_bytecode(self, *bytecode);
    switch (*bytecode) {
    case OP_GETSTATIC ... OP_PUTFIELD:
        if (works_for_program(self))
            on_field(self, kind, bytecode, top);
        break;
    case OP_IALOAD ... OP_SALOAD:
    case OP_IASTORE ... OP_SASTORE:
        if (works_for_program(self))
            on_element(self, kind, *bytecode, top);
        break;
    case OP_NEW:
        if (kind == CODE_PROGRAM)
            on_class_use(
                self, class_find_loaded(frame->method->owner->loader,
                                        constant_text(&frame->method->owner->file, read_u2(bytecode + 1))));
        break;
    case OP_INVOKEVIRTUAL:
    case OP_INVOKESTATIC:
        if (kind != CODE_COLLECTION && works_for_program(self))
            on_call(self, kind, bytecode, top);
        break;
    default: break;
    }
}

const Watcher point_watcher = {wants, before_bytecode};

void points_prepare(void)
{
}

void points_begin(Thread *self)
{
}

void points_listen(Thread *self, const Event *event)
{
    if (options.races)
        races_listen(self, event, works_for_program(self));
}

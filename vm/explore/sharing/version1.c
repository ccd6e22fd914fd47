/* vm/explore/sharing/version1.c: looks at each bytecode of a few kinds of class before it runs. */
#include "vm/explore/sharing/version1.h"
#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/sched/fibres.h"
#include "runtime/table.h"
#include "vm/explore/control.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/points.h"
#include "vm/explore/sharing/shadow.h"
#include "vm/explore/stepper/stepper.h"
#include "vm/options/options.h"
#include "vm/watch/names.h"

typedef enum {
    KIND_OPAQUE = 1, /* the rest of the library: no switches, even in what it calls */
    KIND_GLUE,       /* not looked at, but what it calls is */
    KIND_COLLECTION,
    KIND_CONCURRENT,
    KIND_PROGRAM,
} Kind;

/* Who has used one of the collections' objects. */
typedef struct {
    const void *address;
    uint32_t last_user; /* a fibre's number */
    bool is_shared;
} Use;

/* Owned by whichever fibre is running. */
static struct {
    Table kinds; /* by Class */
    Shadow uses;
    unsigned bytecodes; /* of the program, in all threads */
} state = {.uses = {sizeof(Use)}};

/* ---- Kinds of code ---- */

static Kind classify(const Class *klass)
{
    if (class_is_in_program(klass))
        return KIND_PROGRAM;
    const char *name = klass->name;
    if (klass->is_hidden || klass == known.Object ||
        STARTS_WITH_ANY(name, "java/util/concurrent/ThreadLocalRandom",
                        "java/util/concurrent/locks/LockSupport"))
        return KIND_GLUE;
    if (klass == known.Thread || STARTS_WITH_ANY(name, "java/util/concurrent/", "java/util/Timer"))
        return KIND_CONCURRENT;
    if (STARTS_WITH_ANY(name, "java/util/ArrayList", "java/util/ArrayDeque", "java/util/LinkedList",
                        "java/util/HashMap", "java/util/LinkedHashMap", "java/util/TreeMap",
                        "java/util/PriorityQueue", "java/util/IdentityHashMap", "java/util/EnumMap",
                        "java/util/BitSet", "java/lang/AbstractStringBuilder", "java/lang/StringBuilder"))
        return KIND_COLLECTION;
    if (STARTS_WITH_ANY(name, "java/util/Locale", "java/util/Formatter", "java/util/ResourceBundle",
                        "java/util/ServiceLoader", "java/util/Properties", "java/util/TimeZone",
                        "java/util/Calendar", "java/util/Currency", "java/util/jar/", "java/util/zip/",
                        "java/util/logging/", "java/util/regex/"))
        return KIND_OPAQUE;
    return STARTS_WITH_ANY(name, "java/util/", "java/lang/StringBuffer", "java/lang/Iterable",
                           "jdk/internal/misc/Unsafe")
               ? KIND_GLUE
               : KIND_OPAQUE;
}

static Kind kind_of(const Method *method)
{
    Kind kind = (Kind)(uintptr_t)table_get(&state.kinds, method->owner);
    if (!kind)
        table_put(&state.kinds, method->owner, (void *)(uintptr_t)(kind = classify(method->owner)));
    return kind != KIND_PROGRAM && method->name == symbol_clinit ? KIND_OPAQUE : kind;
}

/* In the program's code, or in collections and concurrency classes that its code called. */
static bool works_for_program(const Thread *self)
{
    if (self->fibre->is_housekeeper || self->fibre->state == FIBRE_AWAY)
        return false;
    for (const Frame *frame = self->frame; frame < self->frames_end; frame++) {
        if (!frame->method) /* a call from C: only the one that runs the thread is innocent */
            return frame + 1 == self->frames_end && strcmp(frame[-1].method->name, "run") == 0;
        Kind kind = kind_of(frame->method);
        if (kind == KIND_PROGRAM || kind == KIND_OPAQUE)
            return kind == KIND_PROGRAM;
    }
    return true;
}

/* ---- Switching ---- */

/* verb and what describe the step, for the interleaving. */
static void switch_point(Thread *self, const void *object, bool writes, const char *verb, const char *what)
{
    const Frame *frame = self->frame;
    fibre_switch_point(self, (Intent){object, frame->ip, writes});
    interleaving_note(self, verb, what);
}

void version1_before_lock(Thread *self, Object *object)
{
    if (self->frame < self->frames_end && works_for_program(self) && object->klass != known.Thread)
        switch_point(self, object, true, "lock", interleaving_is_kept ? names_of(object) : NULL);
}

/* Whether a second thread has used it. Most of the library's objects never leave their own. */
static bool is_shared(const Thread *self, const Object *object)
{
    Use *use = shadow_add(&state.uses, object);
    use->is_shared |= use->last_user && use->last_user != self->fibre->number;
    use->last_user = self->fibre->number;
    return use->is_shared;
}

void version1_collect(void)
{
    shadow_sweep(&state.uses);
}

/* klass may be NULL. */
static void on_class_use(Thread *self, const Class *klass)
{
    if (!klass || klass->is_trusted)
        return;
    if (klass->state != CLASS_INITIALIZED && klass->initializer != self)
        switch_point(self, klass, true, "initialise", short_name(class_java_name(klass)));
}

/* ---- Fields and elements ---- */

/* field is NULL for an element. */
static void on_variable(Thread *self, Kind kind, const Field *field, Variable variable, bool writes)
{
    bool is_volatile = field && (field->access & ACC_VOLATILE);
    bool is_own_object =
        field && self->frame->method->name == symbol_init && variable.holder == self->frame->locals[0].ref;
    bool is_point =
        is_volatile || kind == KIND_PROGRAM || (kind == KIND_COLLECTION && is_shared(self, variable.holder));
    if (is_point && !is_own_object)
        switch_point(self, variable_address(variable), writes, writes ? "write" : "read",
                     field ? field->name : "an element");
}

/* A field that is not resolved yet is looked up with no side effect: the bytecode itself is about to load its
 * class if need be, and to fail if it must. */
static const Field *field_at(Class *from, unsigned index)
{
    const Field *field = resolve_field_if_ready(from, index);
    if (field)
        return field;
    MemberRef ref = constant_member(&from->file, index);
    const Class *klass = loader_find_loaded(from->loader, constant_text(&from->file, ref.owner));
    if (!klass)
        klass = loader_find_loaded(&boot_loader, constant_text(&from->file, ref.owner));
    return klass ? lookup_field(klass, ref.name, ref.descriptor) : NULL;
}

static void on_field(Thread *self, Kind kind, const uint8_t *bytecode, const Slot *top)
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
        on_variable(self, kind, field, field_variable(field, holder), writes);
}

static void on_element(Thread *self, Kind kind, Opcode opcode, const Slot *top)
{
    bool writes = opcode >= OP_IASTORE;
    const Slot *operands = top - 2 - (!writes ? 0 : opcode == OP_LASTORE || opcode == OP_DASTORE ? 2 : 1);
    Object *array = operands[0].ref;
    int32_t index = operands[1].i;
    if (array && (uint32_t)index < (uint32_t)array_length(array))
        on_variable(self, kind, NULL, variable_in_array(array, class_type(array->klass->component), index),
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
}

static void on_call(Thread *self, Kind kind, const uint8_t *bytecode, const Slot *top)
{
    const ClassFile *file = &self->frame->method->owner->file;
    MemberRef ref = constant_member(file, read_u2(bytecode + 1));
    Symbol owner = constant_text(file, ref.owner);
    const Slot *arguments = top - descriptor_parameter_slots(ref.descriptor) - 1;
    if (*bytecode == OP_INVOKESTATIC) {
        on_class_use(self, loader_find_loaded(self->frame->method->owner->loader, owner));
        if (strcmp(ref.name, "onSpinWait") == 0)
            fibre_switch_point(self, (Intent){.yields = true});
        else if (STARTS_WITH_ANY(ref.name, "park", "unpark", "sleep", "activeCount"))
            switch_point(self, NULL, true, ref.name, "");
    } else if (STARTS_WITH_ANY(owner, "jdk/internal/misc/Unsafe", "sun/misc/Unsafe",
                               "java/lang/invoke/VarHandle")) {
        on_atomic(self, &ref, arguments);
    } else if (kind == KIND_PROGRAM && STARTS_WITH_ANY(owner, "java/io/PrintStream")) {
        switch_point(self, arguments[0].ref, true, ref.name, "");
    }
}

/* ---- The watcher ---- */

bool version1_wants(const Method *method)
{
    return kind_of(method) >= KIND_COLLECTION;
}

static void on_program_bytecode(Thread *self)
{
    enum { LONGEST_STRETCH = 1000 }; /* so that a loop that touches nothing shared still lets others run */
    if (options.step)
        stepper_before_bytecode(self);
    if (every_bytecode_is_a_point || ++state.bytecodes % LONGEST_STRETCH == 0)
        fibre_switch_point(self, (Intent){.site = self->frame->ip, .writes = every_bytecode_is_a_point});
}

void version1_before_bytecode(Thread *self, unsigned stack_depth)
{
    const Frame *frame = self->frame;
    Kind kind = kind_of(frame->method);
    CodeAttribute code = method_code(frame->method);
    const uint8_t *bytecode = code.bytecode + interpreter_pc(frame);
    const Slot *top = frame->locals + code.max_locals + stack_depth;
    if (kind < KIND_COLLECTION)
        return;
    control_count_step();
    if (kind == KIND_PROGRAM)
        on_program_bytecode(self);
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
        if (kind == KIND_PROGRAM)
            on_class_use(
                self, loader_find_loaded(frame->method->owner->loader,
                                         constant_text(&frame->method->owner->file, read_u2(bytecode + 1))));
        break;
    case OP_INVOKEVIRTUAL:
    case OP_INVOKESTATIC:
        if (kind != KIND_COLLECTION && works_for_program(self))
            on_call(self, kind, bytecode, top);
        break;
    default: break;
    }
}

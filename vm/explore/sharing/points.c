/* vm/explore/sharing/points.c: decides what the interpreter shows of each method, and what each access then
 * is: a switch point, an ordering, a possible race, or nothing. */
#include "vm/explore/sharing/points.h"
#include "interp/observer.h"
#include "runtime/known.h"
#include "vm/explore/control.h"
#include "vm/explore/graph/draws.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/memory/memory.h"
#include "vm/explore/sharing/clocks.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/landmarks.h"
#include "vm/explore/sharing/races.h"
#include "vm/explore/sharing/reach.h"
#include "vm/explore/sharing/version1.h"
#include "vm/explore/stepper/stepper.h"
#include "vm/options/options.h"
#include "vm/watch/names.h"

/* So that a thread which comes to no point still lets others run. */
enum {
    LONGEST_STRETCH = 250,        /* blocks of the program's code */
    LONGEST_LIBRARY_SPIN = 10000, /* volatile accesses of the library's own variables */
};

bool every_bytecode_is_a_point;

/* What a thread has done since its last point. */
typedef struct {
    unsigned blocks, library_spins;
} Stretch;

/* Owned by whichever fibre is running. */
static struct {
    bool has_begun;
    const Fibre *last_active;
    LIST(Stretch) stretches; /* by the number of a fibre */
} state;

/* ---- Switching ---- */

/* A fibre that is away runs beside the others, so it must touch nothing here. */
static bool is_seen(const Thread *self)
{
    return state.has_begun && self->fibre->state != FIBRE_AWAY;
}

bool points_apply_to(const Thread *self)
{
    return is_seen(self) && !self->fibre->is_housekeeper && !fibres_follow_version_1;
}

static Stretch *stretch_of(const Thread *self)
{
    while (state.stretches.count <= self->fibre->number)
        LIST_ADD(&state.stretches, (Stretch){0});
    return &state.stretches.items[self->fibre->number];
}

static bool switch_point(Thread *self, Intent intent)
{
    *stretch_of(self) = (Stretch){0};
    state.last_active = self->fibre;
    control_count_step();
    fibre_switch_point(self, intent);
    bool another_ran = state.last_active != self->fibre;
    state.last_active = self->fibre;
    return another_ran;
}

static bool switch_before(Thread *self, Intent intent, const char *verb, const char *what)
{
    intent.site = self->frame->ip;
    bool another_ran = switch_point(self, intent);
    interleaving_note(self, verb, what);
    return another_ran;
}

bool points_switch(Thread *self, const void *object, bool writes, const char *verb, const char *what)
{
    return switch_before(self, (Intent){object, .writes = writes}, verb, what);
}

static void on_block(Thread *self, unsigned stack_depth)
{
    if (!is_seen(self))
        return;
    state.last_active = self->fibre;
    control_count_step();
    if (++stretch_of(self)->blocks == LONGEST_STRETCH)
        switch_point(self, (Intent){.site = self->frame->ip});
}

/* ---- Monitors ---- */

/* Whether other threads can tell the order of the synchronisation on something of this reach. The library's
 * own caches are left out: which of them are filled depends on more than the schedule. */
static bool is_contested(Reach reach, Context context)
{
    return reach == REACH_PROGRAM || (reach == REACH_LIBRARY && context.is_direct);
}

void points_before_lock(Thread *self, Object *object)
{
    if (fibres_follow_version_1) {
        version1_before_lock(self, object);
        return;
    }
    if (!points_apply_to(self) || self->frame == self->frames_end)
        return;
    Context context = code_kind_context(self);
    /* A string may be shared and have no tag. start and join lock a Thread, and have points of their own. */
    if (context.kind == CODE_PROGRAM ||
        (context.kind != CODE_QUIET && is_contested(reach_of_object(object), context) &&
         !class_is_subtype(object->klass, known.Thread)))
        switch_before(self, (Intent){object, .writes = true, .lock = object}, "lock",
                      interleaving_is_kept ? names_of(object) : NULL);
}

/* A class loader of the program's counts on its lock even where the library takes it. */
static bool lock_orders(const Thread *self, const Object *object)
{
    CodeKind kind = code_kind_context(self).kind;
    return kind == CODE_PROGRAM || code_kind_is_program(object->klass) ||
           (kind != CODE_QUIET && reach_of_object(object) != REACH_STREAM);
}

static void order_event(Thread *self, const Event *event)
{
    switch (event->kind) {
    case EVENT_START: clocks_start(self, event->other); break;
    case EVENT_END: clocks_end(self); break;
    case EVENT_ACQUIRE:
    case EVENT_REACQUIRE:
        if (lock_orders(self, event->object))
            clocks_acquire(self, &event->object->lock);
        break;
    case EVENT_RELEASE:
    case EVENT_WAIT:
        if (lock_orders(self, event->object))
            clocks_release(self, &event->object->lock);
        break;
    default: break;
    }
}

void points_listen(Thread *self, const Event *event)
{
    state.last_active = self->fibre;
    if (event->kind == EVENT_START)
        reach_share(event->other->object);
    if (races_are_sought()) {
        races_listen(self, event);
        order_event(self, event);
    }
}

/* ---- Accesses ---- */

/* A final field does not change, and a class's statics are its initialiser's alone until that ends. */
static bool can_change(const Access *access)
{
    const Class *owner = reach_static_owner(access->variable);
    return !(access->field && (access->field->access & ACC_FINAL)) &&
           (!owner || owner->state == CLASS_INITIALIZED);
}

/* Whether a plain access could race. The library keeps its own objects safe, but only from its own code. */
static bool is_exposed(Reach reach, CodeKind kind)
{
    return kind == CODE_PROGRAM ? reach != REACH_PRIVATE : kind == CODE_LIBRARY && reach == REACH_PROGRAM;
}

static void before_access(Thread *self, const Access *access)
{
    Variable variable = access->variable;
    Reach reach = reach_of_variable(variable);
    if (!points_apply_to(self) || reach == REACH_PRIVATE || !variable.holder || !can_change(access))
        return;
    const Frame *frame = self->frame;
    if (frame == self->frames_end || !frame->method ||
        frame->method->jni) /* C code may hold locks of its own */
        return;
    Context context = code_kind_context(self);
    if (context.kind == CODE_QUIET)
        return;
    bool writes = access->kind != ACCESS_LOAD, is_plain = access->order == ORDER_PLAIN;
    const Class *owner = reach_static_owner(variable);
    if (is_plain ? is_exposed(reach, context.kind)
                 : is_contested(reach, context) && !(owner && owner->is_trusted))
        switch_before(self, (Intent){variable_address(variable), .writes = writes, .access = access},
                      writes ? "write" : "read",
                      access->field                            ? access->field->name
                      : class_is_array(variable.holder->klass) ? "an element"
                                                               : "a field");
    else if (!is_plain && ++stretch_of(self)->library_spins == LONGEST_LIBRARY_SPIN)
        switch_point(self, (Intent){.site = frame->ip, .yields = true});
}

/* Thread-safe code orders its plain accesses in ways too subtle to follow, so they count as volatile. */
static void order_or_check(Thread *self, const Access *access, Slot found)
{
    Variable variable = access->variable;
    const Class *owner = reach_static_owner(variable);
    if (owner && !owner->is_trusted)
        clocks_use_class(self, owner);
    Reach reach = reach_of_variable(variable);
    CodeKind kind = code_kind_context(self).kind;
    if (kind == CODE_QUIET || (reach == REACH_STREAM && kind != CODE_PROGRAM))
        return;
    bool reads = access->kind != ACCESS_STORE, writes = access_has_written(access, found);
    /* The program's own fields are checked while private too, in case their object is then published
     * unsafely. */
    bool is_own_field = kind == CODE_PROGRAM && access->field;
    if (access->kind == ACCESS_FENCE)
        clocks_fence(self, access->order);
    else if (access->order != ORDER_PLAIN)
        clocks_access(self, variable_address(variable), access->order, reads, writes);
    else if (!variable.holder || !can_change(access))
        return;
    else if (kind == CODE_THREAD_SAFE && reach != REACH_PRIVATE)
        clocks_access(self, variable_address(variable), ORDER_VOLATILE, reads, writes);
    else if ((is_exposed(reach, kind) || is_own_field) && !self->fibre->is_housekeeper)
        races_check(self, access);
}

static Slot after_access(Thread *self, const Access *access, Slot found)
{
    if (!is_seen(self))
        return found;
    if (access->kind != ACCESS_LOAD && type_is_reference(access->variable.type))
        reach_note_store(access);
    if (races_are_sought())
        order_or_check(self, access, found);
    return found;
}

/* ---- Classes ---- */

static void before_initializing(Thread *self, const Class *klass)
{
    if (points_apply_to(self) && code_kind_is_program(klass) &&
        observer_kind(self->frame->method) == CODE_PROGRAM)
        points_switch(self, klass, true, "initialise", short_name(class_java_name(klass)));
}

static void on_use_of_class(Thread *self, unsigned stack_depth)
{
    if (is_seen(self) && races_are_sought())
        clocks_use_class(self, self->frame->method->owner);
}

static void on_end_of_initializer(Thread *self, unsigned stack_depth)
{
    if (is_seen(self) && races_are_sought())
        clocks_release(self, self->frame->method->owner);
}

/* ---- What the interpreter is asked to show ---- */

static MethodPlan plan(const Method *method)
{
    CodeKind kind = code_kind_of(method);
    /* The intrinsics of ordinary classes would touch shared arrays unseen. Strings do not change, and the
     * other kinds' intrinsics go through the door to the heap, or only take notes. */
    bool trusts_intrinsic = kind != CODE_LIBRARY || method->owner == known.String || draws_intrinsic(method);
    if (kind != CODE_PROGRAM)
        return (MethodPlan){kind, landmarks_hook_for(method), .trusts_intrinsic = trusts_intrinsic};
    bool uses_class = (method->access & ACC_STATIC) || method->name == symbol_init;
    return (MethodPlan){.kind = kind,
                        .on_entry = options.races && uses_class ? on_use_of_class : NULL,
                        .on_block = fibres_follow_version_1 ? NULL : on_block,
                        .on_return =
                            options.races && method->name == symbol_clinit ? on_end_of_initializer : NULL};
}

static Interest interest(const AccessSite *site)
{
    const Field *field = site->field;
    CodeKind kind = site->kind;
    unsigned flags = field ? field->access : 0;
    Interest to_share = site->stores && site->is_reference ? REACH_ANY : INTEREST_NONE;
    if (kind == CODE_QUIET)
        return to_share;
    if (flags & ACC_FINAL) /* but reading a static one is a use of its class */
        return options.races && (flags & ACC_STATIC) && !field->owner->is_trusted ? INTEREST_ALWAYS
                                                                                  : to_share;
    if (options.races && field && (kind == CODE_PROGRAM || (flags & ACC_VOLATILE)))
        return INTEREST_ALWAYS;
    if ((flags & ACC_STATIC) && field->owner->is_trusted)
        return to_share;
    if (kind == CODE_PROGRAM || (flags & ACC_VOLATILE))
        return REACH_ANY;
    if (kind == CODE_THREAD_SAFE)
        return options.races ? REACH_ANY : to_share;
    return to_share | REACH_PROGRAM;
}

static bool wants_bytecodes(const Method *method)
{
    if (fibres_follow_version_1)
        return version1_wants(method);
    return (every_bytecode_is_a_point || options.step) && method_is_in_program(method) &&
           code_kind_is_program(method->owner);
}

static void before_bytecode(Thread *self, unsigned stack_depth)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    if (fibres_follow_version_1) {
        version1_before_bytecode(self, stack_depth);
    } else if (wants_bytecodes(self->frame->method)) { /* another tool may have asked for this method */
        if (options.step)
            stepper_before_bytecode(self);
        if (every_bytecode_is_a_point)
            switch_point(self, (Intent){.site = self->frame->ip, .writes = true});
    }
}

const Watcher point_watcher = {wants_bytecodes, before_bytecode};

static const Observer observer = {plan, interest, before_initializing, {before_access, after_access}};

void points_prepare(void)
{
    observer_add(&observer);
}

static void after_marking(void)
{
    if (races_are_sought())
        clocks_collect();
    races_collect();
    memory_collect();
    version1_collect();
}

void points_begin(Thread *self)
{
    reach_begin();
    races_begin();
    heap_after_marking = after_marking;
    observer_begin(&observer);
    state.has_begun = true;
}

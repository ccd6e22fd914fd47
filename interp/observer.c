/* interp/observer.c: making the guards of accesses, and what they do when the tool cares. */
#include "interp/observer.h"
#include "runtime/field.h"
#include "runtime/link/initialize.h"

const Observer *interpreter_observer;

Linked observer_guard(unsigned kind, const Field *field, bool stores, bool is_reference)
{
    Interest interest = interpreter_observer->interest(kind, field, stores, is_reference);
    if (interest == INTEREST_NONE)
        return (Linked){DO_NOTHING};
    Guard *guard = permanent_alloc(sizeof *guard);
    *guard = (Guard){field, (uint8_t)interest, stores};
    bool is_always = interest == INTEREST_ALWAYS || (field && (field->access & ACC_STATIC));
    return (Linked){is_always ? DO_GUARD_ALWAYS : DO_GUARD_TAGGED, {.guard = guard}};
}

bool observer_initialize(Thread *self, Class *klass)
{
    if (interpreter_observer && !initialize_is_done(klass) && klass->initializer != self)
        interpreter_observer->before_initializing(self, klass);
    return initialize_class(self, klass);
}

/* The operands are where objects.inc has them: to = a.field, and a.field = b. */
static GuardOutcome access_field(Thread *self, const Guard *guard, const Instruction *ip, Slot *fp)
{
    const Field *field = guard->field;
    bool is_static = field->access & ACC_STATIC;
    Object *holder = is_static ? NULL : fp[ip->a].ref;
    if (!is_static && !holder)
        return GUARD_DECLINED;
    if (is_static && !initialize_is_done(field->owner) && !observer_initialize(self, field->owner))
        return GUARD_THREW;
    if (guard->stores)
        field_store(self, field, holder, fp[ip->b]);
    else
        fp[ip->to] = field_load(self, field, holder);
    return GUARD_ACCESSED;
}

/* to = a[b], and a[b] = to. */
static GuardOutcome access_element(Thread *self, const Guard *guard, const Instruction *ip, Slot *fp)
{
    const Object *array = fp[ip->a].ref;
    int32_t index = fp[ip->b].i;
    if (!array || (uint32_t)index >= (uint32_t)array_length(array))
        return GUARD_DECLINED;
    const Class *component = array->klass->component;
    Variable element = variable_in_array(array, class_type(component), index);
    if (!guard->stores) {
        fp[ip->to] = variable_access(self, &(Access){element, ACCESS_LOAD});
        return GUARD_ACCESSED;
    }
    Slot value = fp[ip->to];
    if (!component->primitive && value.ref && !class_is_subtype(value.ref->klass, component))
        return GUARD_DECLINED;
    variable_access(self, &(Access){element, ACCESS_STORE, .value = value});
    return GUARD_ACCESSED;
}

GuardOutcome observer_access(Thread *self)
{
    const Frame *frame = self->frame;
    const Guard *guard = frame->ip->x.guard;
    if (!variable_watcher)
        return GUARD_DECLINED;
    return guard->field ? access_field(self, guard, frame->ip + 1, frame->locals)
                        : access_element(self, guard, frame->ip + 1, frame->locals);
}

bool observer_sees_any(const Slot *slots, uint64_t set)
{
    for (; set; set >>= 1, slots++)
        if ((set & 1) && slots->ref && *heap_tag(slots->ref))
            return true;
    return false;
}

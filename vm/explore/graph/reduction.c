/* vm/explore/graph/reduction.c: looks into the library's synchronizers. */
#include "vm/explore/graph/reduction.h"

#include "runtime/field.h"
#include "runtime/sync/park.h"
#include "runtime/sync/wait_for.h"
#include "vm/explore/graph/discipline.h"
#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/moves.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/timeouts.h"
#include "vm/explore/graph/whole_call.h"
#include "vm/options/options.h"

/* ---- Independent moves ---- */

static bool is_independent(const Fibre *fibre)
{
    if (fibre->state == FIBRE_ASLEEP) /* nobody can tell when a sleep ends, unless they look or interrupt */
        return timeouts_is_short(fibre) && fibre->thread->status == THREAD_SLEEPING &&
               !grain_has(RULE_THREADS | RULE_DURATIONS | RULE_SLEEPS);
    if (fibre->intent.access)
        return !grain_has(RULE_LIBRARY | RULE_UNMATCHED) &&
               discipline_is_safe(fibre->thread, fibre->intent.access);
    return whole_call_next(fibre->thread) == CALL_RELEASE && !grain_has(RULE_THREADS | RULE_PEEKS);
}

Fibre *reduction_find_independent(const Choice *choice)
{
    if (choice->current->state != FIBRE_ENDED && is_independent(choice->current))
        return choice->current;
    for (size_t i = 0; i + 1 < choice->count; i++)
        if (choice->candidates[i] != choice->current && is_independent(choice->candidates[i]))
            return choice->candidates[i];
    return NULL;
}

void reduction_give_up(const Fibre *fibre)
{
    if (fibre->state == FIBRE_ASLEEP)
        proof_want_rule(RULE_SLEEPS);
    else if (fibre->intent.access)
        discipline_give_up(fibre->intent.access);
    else
        proof_want_rule(RULE_PEEKS);
}

/* ---- Calls that would park ---- */

static bool has_other_owner(const Object *lock, const Thread *thread)
{
    const Object *owner = synchronizer_owner(field_named_reference(lock, "sync"));
    return owner && owner != thread->object;
}

/* Whether the fibre is about to call a lock, a semaphore, a latch, a queue or a future, and would park. */
static bool call_would_park(const Fibre *fibre)
{
    enum { FUTURE_COMPLETING = 1 };
    const Thread *thread = fibre->thread;
    CallKind kind = whole_call_next(thread);
    if (kind <= CALL_RELEASE || grain_has(RULE_THREADS | RULE_QUEUES) || thread_is_interrupted(thread))
        return false;
    const Object *object = whole_call_next_receiver(thread);
    switch (kind) {
    case CALL_LOCK:
    case CALL_LOCK_TO_READ: return has_other_owner(object, thread);
    case CALL_ACQUIRE: return field_named_int(field_named_reference(object, "sync"), "state") <= 0;
    case CALL_AWAIT_LATCH: return field_named_int(field_named_reference(object, "sync"), "state") > 0;
    case CALL_GET_RESULT: return field_named_int(object, "state") <= FUTURE_COMPLETING;
    case CALL_TAKE_FROM_ARRAY: return field_named_int(object, "count") == 0;
    case CALL_PUT_IN_ARRAY:
        return field_named_int(object, "count") == array_length(field_named_reference(object, "items"));
    case CALL_TAKE_FROM_LIST: return field_named_int(field_named_reference(object, "count"), "value") == 0;
    default:
        return field_named_int(field_named_reference(object, "count"), "value") ==
               field_named_int(object, "capacity");
    }
}

bool reduction_may_be_overtaken(const Fibre *fibre)
{
    const Thread *thread = fibre->thread;
    CallKind kind = whole_call_next(thread);
    return (kind == CALL_LOCK || kind == CALL_ACQUIRE) &&
           ends_with(field_named_reference(whole_call_next_receiver(thread), "sync")->klass->name,
                     "$NonfairSync");
}

/* Those that would park must do so in the end, since only then is there a hang, or does time pass. */
Candidates reduction_choose(const Choice *choice)
{
    Candidates of_kind[MOVE_TIME + 1] = {0}, would_park = 0;
    for (size_t i = 0; i < choice->count; i++) {
        MoveKind kind = moves_kind(choice, i);
        if (kind == MOVE_ORDINARY && call_would_park(choice->candidates[i]))
            would_park |= (Candidates)1 << i;
        else
            of_kind[kind] |= (Candidates)1 << i;
    }
    bool any_long = false;
    FOR_EACH_FIBRE(fibre)
        any_long |= timeouts_is_long(fibre);
    bool is_idle = !of_kind[MOVE_ORDINARY] && (any_long || !of_kind[MOVE_EARLY]);
    return of_kind[MOVE_ORDINARY] | of_kind[MOVE_EARLY] | (options.no_spurious ? 0 : of_kind[MOVE_SPURIOUS]) |
           (is_idle ? would_park : 0);
}

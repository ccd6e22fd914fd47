/* runtime/sync/monitor_check.c: checks the invariants of monitor.h on all objects and threads at once. */
#include "runtime/sync/monitor.h"
#include "runtime/sync/queues.h"

typedef struct {
    const char *broken;
    size_t locked_objects; /* whose lock is not 0 */
    size_t owned_objects;  /* going by the threads */
} Survey;

static void require(Survey *survey, const char *invariant, bool condition)
{
    if (!condition && !survey->broken)
        survey->broken = invariant;
}

/* ---- Locks and holds ---- */

static void count_lock(Object *object, void *context)
{
    ((Survey *)context)->locked_objects += object->lock != 0;
}

/* A thread in wait has holds on that monitor, and no lock until it has left the entry set. */
static void check_hold(Survey *survey, const Thread *thread, const Hold *hold)
{
    if (hold->object == thread->monitor)
        return;
    require(survey, "M1", monitor_is_owner(thread, hold->object));
    survey->owned_objects += !hold->nested;
}

static void check_holds(Survey *survey, const Thread *thread)
{
    for (const Hold *hold = thread->last_hold; hold > thread->holds; hold--)
        check_hold(survey, thread, hold);
    for (size_t i = 0; i < thread->jni_holds.count; i++)
        check_hold(survey, thread, &thread->jni_holds.items[i]);

    const Object *awaited = thread->monitor;
    if (awaited && monitor_is_owner(thread, awaited)) { /* it has been handed the lock, and has yet to wake */
        require(survey, "M6", !thread->suspension);
        require(survey, "M1", thread->queue == IN_NO_SET);
        survey->owned_objects++;
    }
}

/* ---- Queues ---- */

static bool is_linked(const ThreadSet *set, const Thread *thread)
{
    return (thread->queue_previous ? thread->queue_previous->queue_next : set->first) == thread &&
           (thread->queue_next ? thread->queue_next->queue_previous : set->last) == thread;
}

static void check_membership(Survey *survey, const Thread *thread)
{
    const Object *object = thread->monitor;
    const Queues *queues = object ? queues_of(object) : NULL;
    if (thread->queue == IN_WAIT_SET) {
        require(survey, "M5", queues && is_linked(&queues->wait_set, thread));
    } else if (thread->queue == IN_ENTRY_SET) {
        const Entrants *part = !queues ? NULL : thread->suspension ? &queues->unmounted : &queues->mounted;
        require(survey, "M4", part && is_linked(&part->threads, thread));
        if (part && part->heir)
            require(survey, "M4", part->heir->queue == IN_ENTRY_SET && part->heir->monitor == object);
        else if (part)
            require(survey, "M4", object->mark & MARK_WAKE_ON_EXIT);
    }
}

const char *monitors_find_broken_invariant(void)
{
    Survey survey = {0};
    FOR_EACH_THREAD(thread) {
        check_holds(&survey, thread);
        check_membership(&survey, thread);
    }
    heap_visit_objects(count_lock, &survey);
    require(&survey, "M3", survey.owned_objects <= survey.locked_objects);
    require(&survey, "M1", survey.owned_objects == survey.locked_objects);
    return survey.broken;
}

void monitors_check(void)
{
    const char *broken = monitors_find_broken_invariant();
    if (broken)
        fatal("invariant %s of the monitors is broken", broken);
}

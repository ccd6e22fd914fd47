/* runtime/sync/threadset.c: a list through Thread.queue_next, and who leaves it first. */
#include "runtime/sync/threadset.h"

#include "runtime/known.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"

void threadset_add(ThreadSet *set, Thread *thread, Membership membership)
{
    ASSERT(M5, thread->queue == IN_NO_SET);
    thread->queue_next = NULL;
    thread->queue_previous = set->last;
    *(set->last ? &set->last->queue_next : &set->first) = thread;
    set->last = thread;
    atomic_store_explicit(&thread->queue, membership, memory_order_release);
}

void threadset_remove(ThreadSet *set, Thread *thread)
{
    ASSERT(M5, thread->queue != IN_NO_SET);
    *(thread->queue_previous ? &thread->queue_previous->queue_next : &set->first) = thread->queue_next;
    *(thread->queue_next ? &thread->queue_next->queue_previous : &set->last) = thread->queue_previous;
    atomic_store_explicit(&thread->queue, IN_NO_SET, memory_order_release);
}

static int32_t priority_of(const Thread *thread)
{
    bool has_priority = known_thread_fields(thread->object); /* not yet, while it is being attached */
    return has_priority ? THREAD_FIELD(thread->object, priority, int32_t) : 0;
}

Thread *threadset_choose(const ThreadSet *set)
{
    if (fibres_are_on && settings.wake_order == WAKE_DEFAULT)
        return fibre_choose_to_wake(set->first);
    Thread *chosen = settings.wake_order == WAKE_LIFO ? set->last : set->first;
    if (settings.wake_order == WAKE_PRIORITY) {
        for (Thread *thread = set->first; thread; thread = thread->queue_next)
            if (priority_of(thread) > priority_of(chosen))
                chosen = thread;
    } else if (settings.wake_order == WAKE_RANDOM) {
        uint32_t state = (uint32_t)sched_now() * 0x9e3779b9u | 1, seen = 0;
        for (Thread *thread = set->first; thread; thread = thread->queue_next)
            if ((xorshift(&state) >> 8) % ++seen == 0) /* each is as likely as any other */
                chosen = thread;
    }
    return chosen;
}

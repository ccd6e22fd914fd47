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
    if (set->last)
        set->last->queue_next = thread;
    else
        set->first = thread;
    set->last = thread;
    atomic_store_explicit(&thread->queue, membership, memory_order_release);
}

void threadset_remove(ThreadSet *set, Thread *thread)
{
    ASSERT(M5, thread->queue != IN_NO_SET);
    if (thread->queue_previous)
        thread->queue_previous->queue_next = thread->queue_next;
    else
        set->first = thread->queue_next;
    if (thread->queue_next)
        thread->queue_next->queue_previous = thread->queue_previous;
    else
        set->last = thread->queue_previous;
    atomic_store_explicit(&thread->queue, IN_NO_SET, memory_order_release);
}

static int32_t priority_of(const Thread *thread)
{
    bool has_priority = known_thread_fields(thread->object); /* not yet, while it is being attached */
    return has_priority ? THREAD_FIELD(thread->object, priority, int32_t) : 0;
}

/* Of equals, the one that came first. */
static Thread *choose_by_priority(const ThreadSet *set)
{
    Thread *chosen = set->first;
    for (Thread *thread = set->first; thread; thread = thread->queue_next)
        if (priority_of(thread) > priority_of(chosen))
            chosen = thread;
    return chosen;
}

/* The nth member replaces the choice so far with a chance of 1 in n, so each is as likely as any other. */
static Thread *choose_at_random(const ThreadSet *set)
{
    Thread *chosen = set->first;
    uint32_t state = (uint32_t)sched_now() * 0x9e3779b9u | 1, seen = 0;
    for (Thread *thread = set->first; thread; thread = thread->queue_next)
        if ((xorshift(&state) >> 8) % ++seen == 0)
            chosen = thread;
    return chosen;
}

Thread *threadset_choose(const ThreadSet *set)
{
    switch (settings.wake_order) {
    case WAKE_FIFO: return set->first;
    case WAKE_LIFO: return set->last;
    case WAKE_PRIORITY: return choose_by_priority(set);
    case WAKE_RANDOM: return choose_at_random(set);
    default: return fibres_are_on ? fibre_choose_to_wake(set->first) : set->first;
    }
}

/* runtime/sync/wait_for.c: the wait-for graph, and its cycles. */
#include "runtime/sync/wait_for.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/sync/monitor.h"
#include <stdlib.h>
#include <string.h>

static int compare_ages(const void *first, const void *second)
{
    int64_t a = thread_tid(*(Thread *const *)first), b = thread_tid(*(Thread *const *)second);
    return (a > b) - (a < b);
}

static void add_if_started(ThreadList *threads, Thread *thread)
{
    /* An attaching thread has no id until its constructor ends. */
    if (thread->alive && thread->object && thread_of(thread->object) && thread_tid(thread))
        LIST_ADD(threads, thread);
}

static ThreadList oldest_first(ThreadList threads)
{
    if (threads.count > 1)
        qsort(threads.items, threads.count, sizeof *threads.items, compare_ages);
    return threads;
}

ThreadList wait_for_threads(void)
{
    ThreadList threads = {0};
    FOR_EACH_THREAD(thread)
        add_if_started(&threads, thread);
    return oldest_first(threads);
}

ThreadList wait_for_platform_threads(void)
{
    ThreadList threads = {0};
    FOR_EACH_CARRIER(carrier)
        if (!thread_is_virtual(carrier->platform))
            add_if_started(&threads, carrier->platform);
    return oldest_first(threads);
}

static bool is_parked(const Thread *thread)
{
    return thread->status == THREAD_PARKED || thread->status == THREAD_TIMED_PARKED;
}

Object *wait_for_lock(const Thread *thread)
{
    if (is_parked(thread))
        return FIELD(thread->object, known.Thread_parkBlocker, Object *);
    return thread->status == THREAD_RUNNABLE ? NULL : thread->monitor;
}

Object *synchronizer_owner(const Object *object)
{
    const Class *base = object->klass->display[1]; /* the class extends Object directly */
    if (!base || base->loader != &boot_loader ||
        strcmp(base->name, "java/util/concurrent/locks/AbstractOwnableSynchronizer") != 0)
        return NULL;
    return NAMED_FIELD(object, base, "exclusiveOwnerThread", Object *);
}

Thread *wait_for_lock_owner(const Thread *thread)
{
    const Object *lock = wait_for_lock(thread);
    if (!lock)
        return NULL;
    if (!is_parked(thread))
        return monitor_owner(lock);
    const Object *owner = synchronizer_owner(lock);
    return owner ? thread_of(owner) : NULL;
}

static Thread *other_than(const Thread *thread, Thread *owner)
{
    return owner == thread ? NULL : owner;
}

Thread *wait_for_monitor_edge(const Thread *thread)
{
    return thread->status == THREAD_BLOCKED ? other_than(thread, wait_for_lock_owner(thread)) : NULL;
}

Thread *wait_for_lock_edge(const Thread *thread)
{
    return is_parked(thread) ? other_than(thread, wait_for_lock_owner(thread))
                             : wait_for_monitor_edge(thread);
}

/* A thread has at most one edge, so follow them from each in turn, and number the chains. A chain that meets
 * itself is a new cycle; one that meets an earlier chain is not. */
void wait_for_find_cycles(const ThreadList *threads, WaitEdge edge, void (*found)(Chain chain, void *context),
                          void *context)
{
    FOR_EACH_THREAD(thread)
        thread->chain = 0;
    ThreadList visited = {0};
    for (uint32_t number = 1; number <= threads->count; number++) {
        visited.count = 0;
        Thread *thread = threads->items[number - 1];
        for (; thread && !thread->chain; thread = edge(thread)) {
            thread->chain = number;
            LIST_ADD(&visited, thread);
        }
        for (size_t i = 0; i < visited.count; i++)
            if (visited.items[i] == thread)
                found((Chain){visited.items, visited.count, i}, context);
    }
    free(visited.items);
}

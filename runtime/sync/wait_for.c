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

ThreadList wait_for_threads(void)
{
    ThreadList threads = {0};
    FOR_EACH_THREAD(thread) {
        /* An attaching thread has no id until its constructor ends. */
        if (thread->object && thread_of(thread->object) && thread_tid(thread))
            LIST_ADD(&threads, thread);
    }
    if (threads.count > 1)
        qsort(threads.items, threads.count, sizeof *threads.items, compare_ages);
    return threads;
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

/* The edge from a thread: the other thread that must let go of a lock before this one can go on, or NULL. */
static Thread *wait_for_thread(const Thread *thread, WaitKinds kinds)
{
    bool waits = thread->status == THREAD_BLOCKED || (kinds == WAITS_FOR_ALL_LOCKS && is_parked(thread));
    Thread *owner = waits ? wait_for_lock_owner(thread) : NULL;
    return owner == thread ? NULL : owner;
}

static size_t position_of(const ThreadList *threads, const Thread *thread)
{
    size_t position = 0;
    while (position < threads->count && threads->items[position] != thread)
        position++;
    return position;
}

/* A thread has at most one edge, so follow them from each in turn. A chain that meets itself is a new cycle;
 * one that meets an earlier chain is not. */
void wait_for_find_cycles(WaitKinds kinds,
                          void (*found)(Thread *const *chain, size_t length, size_t cycle_start,
                                        void *context),
                          void *context)
{
    ThreadList threads = wait_for_threads(), visited = {0};
    for (size_t i = 0; i < threads.count; i++) {
        size_t start = visited.count;
        for (Thread *thread = threads.items[i]; thread; thread = wait_for_thread(thread, kinds)) {
            size_t position = position_of(&visited, thread);
            if (position < visited.count) {
                if (position >= start)
                    found(visited.items + start, visited.count - start, position - start, context);
                break;
            }
            LIST_ADD(&visited, thread);
        }
    }
    free(threads.items);
    free(visited.items);
}

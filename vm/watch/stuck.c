/* vm/watch/stuck.c: who waits for whom, and whether anybody can go on. */
#include "vm/watch/stuck.h"

#include "natives/natives.h"
#include "runtime/sched/sched.h"
#include "vm/options/properties.h"
#include "vm/watch/names.h"

#include <sys/stat.h>
#include <unistd.h>

#define CONDITION "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject"

static bool is_stuck(const Thread *thread)
{
    int64_t deadline;
    return sched_is_asleep(thread, &deadline) && deadline == NO_DEADLINE;
}

bool hang_is_suspected(const Thread *self)
{
    static uint64_t last, examined;
    uint64_t stuck = 0; /* changes whenever a stuck thread has run */
    bool all_asleep = true;
    FOR_EACH_THREAD(thread) {
        int64_t deadline;
        all_asleep &= thread == self || sched_is_asleep(thread, &deadline);
        if (is_stuck(thread))
            stuck += (uint64_t)thread->id * 0x9e3779b97f4a7c15u * (thread->carrier->sleep_count + 1u);
    }
    /* A cycle must also be found among threads that keep coming and going, if more slowly. */
    static unsigned ticks;
    bool is_due = stuck != examined && (stuck == last || ++ticks % 10 == 0);
    last = stuck;
    if (is_due)
        examined = stuck;
    return is_due || (all_asleep && stuck == examined && ++ticks % 5 == 0);
}

/* ---- Who waits for whom ---- */

Wait wait_of(const Thread *thread)
{
    Object *lock = wait_for_lock(thread);
    if (!is_stuck(thread))
        return (Wait){ON_NOTHING};
    if (thread->awaited_class)
        return (Wait){ON_CLASS, thread->awaited_class->mirror, thread->awaited_class->initializer};
    if (thread->status == THREAD_BLOCKED)
        return (Wait){ON_MONITOR, lock, wait_for_lock_owner(thread)};
    if (thread->status == THREAD_WAITING && find_frame(thread, "java/lang/Thread", "join"))
        return (Wait){ON_JOIN, lock, thread_of(lock)};
    if (thread->status == THREAD_WAITING)
        return (Wait){ON_NOTIFY, lock};
    if (thread->status != THREAD_PARKED)
        return (Wait){thread->requests & REQUEST_SUSPEND ? ON_RESUME : ON_NOTHING};
    if (lock && synchronizer_owner(lock) &&
        (is_instance_of(lock, "java/util/concurrent/locks/ReentrantLock$Sync") ||
         is_instance_of(lock, "java/util/concurrent/locks/ReentrantReadWriteLock$Sync")))
        return (Wait){ON_LOCK, lock, wait_for_lock_owner(thread)};
    return (Wait){is_instance_of(lock, CONDITION) ? ON_SIGNAL : ON_UNPARK, lock};
}

ThreadList cycle_through(Thread *thread, size_t thread_count)
{
    ThreadList cycle = {0};
    Thread *next = thread;
    do {
        LIST_ADD(&cycle, next);
        next = wait_of(next).other;
    } while (next && next != thread && cycle.count <= thread_count);
    if (next != thread)
        cycle.count = 0;
    return cycle;
}

bool is_idle_daemon(const Thread *thread)
{
    int64_t deadline;
    if (!thread->is_daemon || !sched_is_asleep(thread, &deadline) ||
        (thread->frame < thread->frames_end && method_is_in_program(program_frame(thread)->method)))
        return false;
    const Frame *pool = find_frame(thread, "java/util/concurrent/ThreadPoolExecutor", "getTask");
    return deadline == NO_DEADLINE || find_frame(thread, "jdk/internal/ref/CleanerImpl", "run") ||
           find_frame(thread, "java/util/concurrent/ForkJoinPool", "awaitWork") ||
           (pool && pool[-1].method && !strstr(pool[-1].method->owner->name, "DelayedWorkQueue"));
}

/* A thread of native code might attach itself at any time. The stock launcher has one that never does. */
static bool has_foreign_threads(size_t java_threads)
{
    struct stat tasks;
    enum { DOT_ENTRIES = 2 };
    bool first_is_java = false;
    FOR_EACH_THREAD(thread)
        first_is_java |= thread->carrier->os_id == getpid();
    bool under_launcher = !first_is_java && property_get("sun.java.launcher");
    return stat("/proc/self/task", &tasks) != 0 ||
           tasks.st_nlink > DOT_ENTRIES + java_threads + under_launcher;
}

bool nobody_can_run(const ThreadList *threads, const Thread *self)
{
    bool keeps_vm_alive = false;
    for (size_t i = 0; i < threads->count; i++) {
        const Thread *thread = threads->items[i], *awaited = wait_of(thread).other;
        if (thread != self &&
            ((!is_stuck(thread) && !is_idle_daemon(thread)) || (awaited && !is_stuck(awaited))))
            return false;
        keeps_vm_alive |= !thread->is_daemon && wait_of(thread).reason != ON_NOTHING;
    }
    return keeps_vm_alive && !program_handles_signals && !has_foreign_threads(threads->count);
}

bool cycle_is_for_ever(const ThreadList *cycle)
{
    for (size_t i = 0; i < cycle->count; i++)
        if (wait_of(cycle->items[i]).reason == ON_LOCK &&
            find_frame(cycle->items[i], "java/util/concurrent/locks/", "lockInterruptibly"))
            return false;
    return true;
}

/* vm/watch/hang.c: hangs. A thread is stuck if it sleeps with no deadline and no wake-up on its way. The
 * program hangs when every thread is stuck or only does the library's housekeeping, and nothing outside can
 * wake one. */
#include "vm/watch/hang.h"
#include "natives/natives.h"
#include "runtime/sched/sched.h"
#include "runtime/string.h"
#include "runtime/sync/wait_for.h"
#include "runtime/table.h"
#include "vm/input.h"
#include "vm/properties.h"
#include <stdlib.h>
#include <string.h>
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
            stuck += (uint64_t)thread->id * 0x9e3779b97f4a7c15u * (thread->sleep_count + 1u);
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

typedef enum {
    ON_NOTHING,
    ON_MONITOR,
    ON_LOCK,
    ON_JOIN,
    ON_CLASS,
    ON_NOTIFY,
    ON_SIGNAL,
    ON_UNPARK,
    ON_RESUME
} Reason;

typedef struct {
    Reason reason;
    Object *object;
    Thread *other; /* that must act first, where just one can */
} Wait;

static Wait wait_of(const Thread *thread)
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

/* The threads of the cycle that thread is on, starting with it; none if it is on none. */
static ThreadList cycle_through(Thread *thread, size_t thread_count)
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

/* A daemon of the library that has nothing to do. If its timeout ends, it waits again or goes away. */
static bool is_idle(const Thread *thread)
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
        first_is_java |= thread->os_id == getpid();
    bool under_launcher = !first_is_java && property_get("sun.java.launcher");
    return stat("/proc/self/task", &tasks) != 0 ||
           tasks.st_nlink > DOT_ENTRIES + java_threads + under_launcher;
}

static bool nobody_can_run(const ThreadList *threads, const Thread *self)
{
    bool keeps_vm_alive = false;
    for (size_t i = 0; i < threads->count; i++) {
        const Thread *thread = threads->items[i], *awaited = wait_of(thread).other;
        if (thread != self && ((!is_stuck(thread) && !is_idle(thread)) || (awaited && !is_stuck(awaited))))
            return false;
        keeps_vm_alive |= !thread->is_daemon && wait_of(thread).reason != ON_NOTHING;
    }
    return keeps_vm_alive && !program_handles_signals && !has_foreign_threads(threads->count);
}

/* ---- Explaining ---- */

static void print_name(Text *out, const char *before, const Thread *thread)
{
    text_printf(out, "%s\"", before);
    print_plainly(out, thread_name(thread));
    text_printf(out, "\"");
}

static void print_last_notification(Text *out, const Wait *wait)
{
    const char *verb = wait->reason == ON_SIGNAL ? "signal" : "notify";
    Notification last;
    if (!events_last_notification(wait->object, &last))
        return;
    Text name = {0};
    string_print(&name, last.notifier);
    text_printf(out, "      the last %s%s, by \"", verb, last.all ? "All" : "");
    print_plainly(out, name.chars);
    text_printf(out, "\" at ");
    print_place(out, last.method, last.pc);
    name.length = 0;
    string_print(&name, last.woken);
    text_printf(out, !last.woken ? ", found no one waiting"
                     : last.all  ? ", woke the threads that waited then"
                                 : ", woke \"");
    print_plainly(out, last.woken && !last.all ? name.chars : "");
    text_printf(out, "%s\n", last.woken && !last.all ? "\"" : "");
    text_free(&name);
}

/* True if a thread is blocked on a lock that this waiter kept. */
static bool print_kept_locks(Text *out, const Thread *waiter, const ThreadList *threads)
{
    bool keeps_any = false;
    for (size_t i = 0; i < threads->count; i++) {
        Wait wait = wait_of(threads->items[i]);
        if (wait.other != waiter || (wait.reason != ON_MONITOR && wait.reason != ON_LOCK))
            continue;
        text_printf(out, "      it still holds %s, ", short_name(mention(wait.object)->name));
        print_name(out, "which ", threads->items[i]);
        text_printf(out, " needs\n");
        keeps_any = true;
    }
    return keeps_any;
}

static void print_wait(Diagnosis *diagnosis, Text *out, const Thread *thread)
{
    static const char *const verbs[] = {
        [ON_MONITOR] = "is blocked on ",
        [ON_LOCK] = "is blocked on ",
        [ON_JOIN] = "waits in join",
        [ON_CLASS] = "waits for the initialisation of ",
        [ON_NOTIFY] = "waits to be notified on ",
        [ON_SIGNAL] = "waits to be signalled on ",
        [ON_UNPARK] = "is parked",
        [ON_RESUME] = "is suspended",
    };
    Wait wait = wait_of(thread);
    const char *object = wait.reason == ON_CLASS ? class_java_name(class_of_mirror(wait.object))
                         : wait.object && wait.reason != ON_JOIN ? short_name(mention(wait.object)->name)
                                                                 : "";
    Text deed = {0};
    text_printf(&deed, "%s%s%s", verbs[wait.reason], wait.reason == ON_UNPARK && *object ? " on " : "",
                object);
    print_name(out, "  ", thread);
    text_printf(out, " %s", deed.chars);
    if (wait.other)
        print_name(out,
                   wait.reason == ON_JOIN    ? " for "
                   : wait.reason == ON_CLASS ? ", begun by "
                                             : ", held by ",
                   wait.other);
    else if (wait.reason == ON_LOCK)
        text_printf(out, ", whose owner ended without unlocking it");
    text_printf(out, "\n      at ");
    print_frame(out, program_frame(thread));
    text_printf(out, "\n");
    if (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL)
        print_last_notification(out, &wait);

    text_printf(&diagnosis->edges, "%s{\"tid\": %lld, \"on\": %lld", diagnosis->edges.length ? ", " : "",
                (long long)thread_tid(thread), wait.other ? (long long)thread_tid(wait.other) : 0);
    print_json_field(&diagnosis->edges, "thread", thread_name(thread));
    print_json_field(&diagnosis->edges, "deed", deed.chars);
    text_printf(&diagnosis->edges, "}");
    text_free(&deed);
}

/* A cycle that an interrupt from a running thread could still break is no deadlock yet. */
static bool is_for_ever(const ThreadList *cycle)
{
    for (size_t i = 0; i < cycle->count; i++)
        if (wait_of(cycle->items[i]).reason == ON_LOCK &&
            find_frame(cycle->items[i], "java/util/concurrent/locks/", "lockInterruptibly"))
            return false;
    return true;
}

Diagnosis hang_diagnose(const Thread *self)
{
    enum { MOST_SHOWN = 12 };
    static Table reported; /* the ids of threads whose cycle has been told of */
    ThreadList threads = wait_for_threads();
    Diagnosis diagnosis = {.is_total = nobody_can_run(&threads, self)};
    Table shown = {NULL};
    Text details = {0};
    const char *kind = NULL;

    for (size_t i = 0; i < threads.count; i++) {
        ThreadList cycle = cycle_through(threads.items[i], threads.count);
        void *key = (void *)(uintptr_t)thread_tid(threads.items[i]);
        bool is_news = !table_get(&shown, threads.items[i]) &&
                       (diagnosis.is_total || (!table_get(&reported, key) && is_for_ever(&cycle)));
        for (size_t j = 0; j < cycle.count && is_news; j++) {
            kind = "Deadlock: a cycle of threads, each waiting for the next";
            print_wait(&diagnosis, &details, cycle.items[j]);
            table_put(&shown, cycle.items[j], cycle.items[j]);
            table_put(&reported, (void *)(uintptr_t)thread_tid(cycle.items[j]), key);
        }
        free(cycle.items);
    }

    /* First those that wait for no thread in particular: the rest are stuck behind them. */
    size_t count = 0;
    for (size_t pass = 0; pass < 2 && diagnosis.is_total; pass++) {
        for (size_t i = 0; i < threads.count; i++) {
            Thread *thread = threads.items[i];
            Wait wait = wait_of(thread);
            if (wait.reason == ON_NOTHING || is_idle(thread) || table_get(&shown, thread) ||
                !wait.other != !pass || ++count > MOST_SHOWN)
                continue;
            print_wait(&diagnosis, &details, thread);
            if (!pass && print_kept_locks(&details, thread, &threads) && (!kind || kind[0] != 'D'))
                kind = "Nested monitor lockout: a waiting thread still holds an outer lock";
            else if (!kind && (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL))
                kind = "Lost wake-up: a thread waits, and nobody is left to notify it";
        }
    }
    if (count > MOST_SHOWN)
        text_printf(&details, "  and %zu more threads\n", count - MOST_SHOWN);
    if (details.length)
        text_printf(&diagnosis.text, "%s.\n%s.\n%s",
                    diagnosis.is_total ? "The program hangs: no thread can ever run again"
                                       : "Some threads are stuck, while the others go on",
                    kind ? kind : "Nobody is left to wake these threads", details.chars);
    text_free(&details);
    free(threads.items);
    return diagnosis;
}

/* natives/management/threads.c: ThreadMXBean: thread dumps, deadlocks and processor time. */
#include "natives/lang/snapshot.h"
#include "natives/management/management.h"
#include "runtime/call.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/contention.h"
#include "runtime/sync/wait_for.h"
#include <stdlib.h>
#include <time.h>

static const char thread_info[] = "java/lang/management/ThreadInfo";

/* ThreadInfo takes these with a thread's status. */
enum { STATUS_SUSPENDED = 0x00100000, STATUS_IN_NATIVE = 0x00400000 };

static Object *array_from(Thread *self, Class *component, Object *const *objects, size_t count)
{
    Object *array = array_of(self, component, (int32_t)count);
    for (size_t i = 0; array && i < count; i++)
        variable_set_element(array, i, objects[i]);
    return array;
}

static Object *thread_info_new(Thread *self, const Snapshot *snapshot)
{
    int32_t held = (int32_t)snapshot->monitors.count;
    Object *trace = snapshot_stack_trace(self, snapshot);
    Object *monitors = trace ? array_of(self, known.Object, held) : NULL;
    Object *depths = monitors ? array_of(self, loader_primitive_class('I'), held) : NULL;
    Object *synchronizers =
        depths ? array_from(self, known.Object, snapshot->synchronizers.items, snapshot->synchronizers.count)
               : NULL;
    if (!synchronizers)
        return NULL;
    for (int32_t i = 0; i < held; i++) {
        variable_set_element(monitors, i, snapshot->monitors.items[i].object);
        ELEMENTS(depths, int32_t)[i] = snapshot->monitors.items[i].depth;
    }
    int status = (int)snapshot->status | (snapshot->is_suspended ? STATUS_SUSPENDED : 0) |
                 (snapshot->is_in_native ? STATUS_IN_NATIVE : 0);
    const Contention *contention = &snapshot->contention;
    bool is_timed = contention_is_timed();
    int64_t blocked_millis = is_timed ? contention->blocked_nanos / NANOS_PER_MILLI : -1;
    int64_t waited_millis = is_timed ? contention->waited_nanos / NANOS_PER_MILLI : -1;
    return call_new(
        self, thread_info,
        "(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;"
        "[Ljava/lang/Object;[I[Ljava/lang/Object;)V",
        snapshot->thread, status, snapshot->lock, snapshot->lock_owner, contention->blocked_count,
        blocked_millis, contention->waited_count, waited_millis, trace, monitors, depths, synchronizers);
}

jobjectArray management_dump_threads(JNIEnv *env, jlongArray ids, jboolean with_monitors,
                                     jboolean with_synchronizers, jint max_depth)
{
    ENTER_VM(env);
    SnapshotRequest request = {
        .ids = unwrap(ids),
        .max_depth = max_depth < 0 ? SIZE_MAX : (size_t)max_depth,
        .with_monitors = with_monitors,
        .with_synchronizers = with_synchronizers,
    };
    Snapshots all = snapshots_take(self, request);
    Object *infos = array_of_named(self, thread_info, all.count);
    for (size_t i = 0; i < all.count && !self->exception; i++)
        if (all.items[i].thread)
            variable_set_element(infos, i, thread_info_new(self, &all.items[i]));
    snapshots_free(&all);
    return self->exception ? NULL : local_reference(self, infos);
}

jint management_thread_infos(JNIEnv *env, jlongArray ids, jint max_depth, jobjectArray infos)
{
    ENTER_VM(env);
    const Object *dump = unwrap(management_dump_threads(env, ids, false, false, max_depth));
    if (!dump)
        return JNI_ERR;
    for (int32_t i = 0; i < array_length(dump); i++)
        variable_set_element(unwrap(infos), i, variable_element(dump, i));
    return JNI_OK;
}

/* ---- Deadlocks ---- */

typedef struct {
    Thread *self;
    WaitEdge edge;
    LIST(Object *) threads;
} Search;

/* Like HotSpot, this counts the threads that lead into the cycle. ThreadMXBean knows no virtual threads. */
static void add_deadlock(Chain chain, void *context)
{
    Search *search = context;
    for (size_t i = 0; i < chain.length; i++)
        if (thread_is_virtual(chain.threads[i]))
            return;
    for (size_t i = 0; i < chain.length; i++)
        LIST_ADD(&search->threads, unwrap(local_reference(search->self, chain.threads[i]->object)));
}

static void search_for_deadlocks(void *context)
{
    ThreadList threads = wait_for_platform_threads();
    wait_for_find_cycles(&threads, ((const Search *)context)->edge, add_deadlock, context);
    free(threads.items);
}

jobjectArray management_deadlocks(JNIEnv *env, jboolean monitors_only)
{
    ENTER_VM(env);
    Search search = {.self = self, .edge = monitors_only ? wait_for_monitor_edge : wait_for_lock_edge};
    safepoint_run_alone(self, search_for_deadlocks, &search);
    size_t count = search.threads.count;
    Object *threads = count > 0 ? array_from(self, known.Thread, search.threads.items, count) : NULL;
    free(search.threads.items);
    return local_reference(self, threads);
}

jobjectArray management_monitor_deadlocks(JNIEnv *env)
{
    return management_deadlocks(env, true);
}

/* ---- Processor time ---- */

/* Linux numbers a thread's clocks from its id. pthread_getcpuclockid knows only the one with system time, and
 * may not be given a thread that has just ended. */
static clockid_t thread_clock(int os_id, bool with_system_time)
{
    enum { USER_TIME = 1, ALL_TIME = 2, OF_THREAD = 4, ID_SHIFT = 3 };
    return (clockid_t)(~(unsigned)os_id << ID_SHIFT | OF_THREAD | (with_system_time ? ALL_TIME : USER_TIME));
}

jlong management_cpu_time(JNIEnv *env, jlong id, jboolean with_system_time)
{
    ENTER_VM(env);
    const Thread *thread = id == 0 ? self : thread_with_java_id(id);
    if (thread && thread->carrier->os_id == 0)
        return 0; /* it has yet to run */
    struct timespec time;
    if (!thread || clock_gettime(thread_clock(thread->carrier->os_id, with_system_time), &time) != 0)
        return -1;
    return time.tv_sec * NANOS_PER_SECOND + time.tv_nsec;
}

void management_cpu_times(JNIEnv *env, jlongArray ids, jlongArray times, jboolean with_system_time)
{
    ENTER_VM(env);
    for (int32_t i = 0; i < array_length(unwrap(ids)); i++) {
        jlong time = management_cpu_time(env, ELEMENTS(unwrap(ids), jlong)[i], with_system_time);
        ELEMENTS(unwrap(times), jlong)[i] = time;
    }
}

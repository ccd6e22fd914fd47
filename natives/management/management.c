/* natives/management/management.c: the table of functions that libmanagement asks for, and the counters and
 * switches that it reads by number. The positions and numbers are those of the JDK's interface. */
#include "natives/management/management.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include "runtime/sync/contention.h"
#include <unistd.h>

enum { VERSION_OF_17 = 0x20030000, VERSION_OF_21 = 0x20040000 };

typedef enum {
    CLASSES_LOADED = 1,
    CLASSES_UNLOADED = 2,
    THREADS_STARTED = 3,
    THREADS_LIVE = 4,
    THREADS_PEAK = 5,
    THREADS_DAEMON = 6,
    START_MILLIS = 7,
    COLLECTION_MILLIS = 9,
    COLLECTIONS = 10,
    UPTIME_MILLIS = 11,
    FLAG_COUNT = 104,
    INTERNAL_THREADS = 109,
    PROCESS_ID = 201,
    PHYSICAL_BYTES = 202,
} Counter;

typedef enum { VERBOSE_GC = 21, VERBOSE_CLASS = 22, CONTENTION_IS_TIMED = 23, CPU_TIME_ENABLED = 24 } Switch;

enum { STATISTIC_PEAK_THREADS = 801, STATISTIC_CONTENTION_TIMES = 803, STATISTIC_PEAK_POOL = 805 };

static jint get_version(JNIEnv *env)
{
    return settings.release == 17 ? VERSION_OF_17 : VERSION_OF_21;
}

/* Java refuses the features whose bits are clear, such as allocation counts. */
static jint get_optional_support(JNIEnv *env, uint32_t *support)
{
    enum {
        CONTENTION_TIMES = 1 << 2,
        OWN_CPU_TIME = 1 << 3,
        OTHERS_CPU_TIME = 1 << 4,
        HELD_MONITORS = 1 << 5,
        HELD_SYNCHRONIZERS = 1 << 6
    };
    *support = CONTENTION_TIMES | OWN_CPU_TIME | OTHERS_CPU_TIME | HELD_MONITORS | HELD_SYNCHRONIZERS;
    return JNI_OK;
}

static jlong count_classes(void)
{
    jlong count = 0;
    FOR_EACH_CLASS(klass)
        count += class_type(klass) == 'L';
    return count;
}

/* -1 for what the VM does not count. */
static jlong get_counter(JNIEnv *env, jobject collector, Counter counter)
{
    ENTER_VM(env);
    switch (counter) {
    case CLASSES_LOADED: return count_classes();
    case THREADS_STARTED: return thread_counts(false).started;
    case THREADS_LIVE: return thread_counts(false).live;
    case THREADS_PEAK: return thread_counts(false).peak;
    case THREADS_DAEMON: return thread_counts(false).daemons;
    case START_MILLIS: return start_time.wall_clock / NANOS_PER_MILLI;
    case UPTIME_MILLIS: return (sched_now() - start_time.now) / NANOS_PER_MILLI;
    case COLLECTION_MILLIS: return heap_usage().collection_nanos / NANOS_PER_MILLI;
    case COLLECTIONS: return (jlong)heap_usage().collections;
    case PROCESS_ID: return getpid();
    case PHYSICAL_BYTES: return sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    case CLASSES_UNLOADED:
    case FLAG_COUNT:
    case INTERNAL_THREADS: return 0;
    }
    return -1;
}

static bool *switch_address(Switch which)
{
    static bool cpu_time_enabled = true;
    switch (which) {
    case VERBOSE_GC: return &settings.verbose_gc;
    case VERBOSE_CLASS: return &settings.verbose_class;
    case CPU_TIME_ENABLED: return &cpu_time_enabled;
    default: return NULL;
    }
}

static jboolean get_switch(JNIEnv *env, Switch which)
{
    const bool *value = switch_address(which);
    return which == CONTENTION_IS_TIMED ? contention_is_timed() : value && *value;
}

/* Returns its former value. */
static jboolean set_switch(JNIEnv *env, Switch which, jboolean enabled)
{
    ENTER_VM(env);
    jboolean former = get_switch(env, which);
    if (which == CONTENTION_IS_TIMED)
        contention_set_timing(self, enabled);
    bool *value = switch_address(which);
    if (value)
        *value = enabled;
    return former;
}

static jboolean reset_statistic(JNIEnv *env, jvalue subject, jint statistic)
{
    ENTER_VM(env);
    switch (statistic) {
    case STATISTIC_PEAK_THREADS: thread_counts(true); break;
    case STATISTIC_PEAK_POOL: heap_reset_peak(); break;
    case STATISTIC_CONTENTION_TIMES: break; /* Java turns timing on next, which resets them */
    default: return throw_unsupported(self, "resetting this statistic");
    }
    return JNI_TRUE;
}

/* The VM has no -XX flags, and no threads that Java does not see. */
static jobjectArray get_flag_names(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, array_of(self, known.String, 0));
}

/* These two leave their other arguments unread, and suit any result that is an integer or a pointer. */
static intptr_t find_none(JNIEnv *env)
{
    return 0;
}

#define REFUSAL(name, feature)                   \
    static intptr_t name(JNIEnv *env)            \
    {                                            \
        ENTER_VM(env);                           \
        return throw_unsupported(self, feature); \
    }
REFUSAL(refuse_allocation, "counting the bytes that threads allocate")
REFUSAL(refuse_threshold, "memory thresholds")
REFUSAL(refuse_collection_details, "details and notifications of collections")
REFUSAL(refuse_heap_dump, "heap dumps")
REFUSAL(refuse_flag, "setting HotSpot's flags")
REFUSAL(refuse_command, "diagnostic commands")

/* As 17 has them. libmanagement calls none of the positions left out. */
static void *const functions[] = {
    [2] = get_version,
    [3] = get_optional_support,
    [4] = management_thread_infos,
    [5] = management_pools,
    [6] = management_managers,
    [7] = management_pool_usage,
    [8] = management_pool_peak,
    [9] = refuse_allocation,
    [10] = refuse_allocation,
    [11] = management_memory_usage,
    [12] = get_counter,
    [13] = get_switch,
    [14] = set_switch,
    [16] = management_monitor_deadlocks,
    [18] = get_flag_names,
    [19] = find_none, /* flags */
    [20] = find_none, /* internal threads */
    [21] = reset_statistic,
    [22] = refuse_threshold,
    [23] = refuse_threshold,
    [24] = find_none, /* usage after the last collection, which may be null */
    [25] = refuse_collection_details,
    [26] = refuse_collection_details,
    [27] = management_cpu_time,
    [28] = management_cpu_times,
    [29] = refuse_heap_dump,
    [30] = management_deadlocks,
    [31] = refuse_flag,
    [32] = refuse_allocation,
    [33] = management_dump_threads,
    [34] = refuse_collection_details,
    [35] = refuse_command,
    [36] = refuse_command,
    [37] = refuse_command,
    [38] = refuse_command,
    [39] = refuse_command,
};

EXPORT const void *JVM_GetManagement(jint version)
{
    if (version != get_version(NULL))
        return NULL;
    if (version == VERSION_OF_17)
        return functions;
    /* The later interface has one more function about allocation, and those after it have moved up. */
    enum { INSERTED = 9 };
    static void *later[COUNT_OF(functions) + 1];
    for (size_t i = 0; i < COUNT_OF(later); i++)
        later[i] = i == INSERTED ? (void *)refuse_allocation : functions[i - (i > INSERTED)];
    return later;
}

/* natives/lang/runtime.c: java.lang.Runtime, and Shutdown, through which it ends the process. */
#include "natives/library.h"
#include "runtime/sched/sched.h"
#include <stdlib.h>

EXPORT jint JVM_ActiveProcessorCount(void)
{
    return sched_processors();
}

EXPORT jlong JVM_FreeMemory(void)
{
    ENTER_VM(env_of(thread_current()));
    HeapUsage usage = heap_usage();
    return (jlong)(usage.committed - usage.used);
}

EXPORT jlong JVM_TotalMemory(void)
{
    ENTER_VM(env_of(thread_current()));
    return (jlong)heap_usage().committed;
}

EXPORT jlong JVM_MaxMemory(void)
{
    ENTER_VM(env_of(thread_current()));
    return (jlong)heap_usage().max;
}

EXPORT void JVM_GC(void)
{
    ENTER_VM(env_of(thread_current()));
    safepoint_let_others_run(self);
    heap_collect(self);
}

/* Milliseconds since the last collection. RMI asks, to decide whether to force one. */
EXPORT jlong JVM_MaxObjectInspectionAge(void)
{
    ENTER_VM(env_of(thread_current()));
    HeapUsage usage = heap_usage();
    return (sched_now() - (usage.collections ? usage.last_collection : start_time.now)) / NANOS_PER_MILLI;
}

/* HotSpot writes its class archive here. */
EXPORT void JVM_BeforeHalt(void)
{
}

EXPORT void JVM_Halt(jint status)
{
    ENTER_VM(env_of(thread_current()));
    if (natives_hooks.before_halt)
        natives_hooks.before_halt(self, status);
    safepoint_leave(self); /* the exit handlers of native libraries may block, or use JNI */
    safepoint_end_world();
    exit(status);
}

static Slot native_available_processors(Thread *self, Slot *arguments)
{
    return slot_int(sched_processors());
}

static Slot native_max_memory(Thread *self, Slot *arguments)
{
    return slot_long(JVM_MaxMemory());
}

static Slot native_gc(Thread *self, Slot *arguments)
{
    JVM_GC();
    return SLOT_VOID;
}

const NativeTable runtime_natives = {
    "java/lang/Runtime",
    (const NativeEntry[]){
        {"availableProcessors", .native = native_available_processors, .is_leaf = true},
        {"maxMemory", .native = native_max_memory},
        {"gc", .native = native_gc},
        {0},
    },
};

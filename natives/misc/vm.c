/* natives/misc/vm.c: the library's small questions about the VM: jdk.internal.misc.VM, VMSupport,
 * VectorSupport, AtomicLong and others. */
#include "natives/library.h"
#include "runtime/exception.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include <unistd.h>

/* Nanoseconds since that many seconds after 1970; -1 where that is 2^32 seconds away or more. */
EXPORT jlong JVM_GetNanoTimeAdjustment(JNIEnv *env, jclass type, jlong base)
{
    const int64_t limit = INT64_C(1) << 32;
    int64_t now = sched_wall_clock(), seconds = now / NANOS_PER_SECOND;
    if (base <= seconds - limit || base >= seconds + limit)
        return -1;
    return (seconds - base) * NANOS_PER_SECOND + now % NANOS_PER_SECOND;
}

EXPORT jobjectArray JVM_GetVmArguments(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, string_array_new(self, settings.arguments.items, settings.arguments.count));
}

/* Where VMs meet their tools, whatever java.io.tmpdir says. */
EXPORT jstring JVM_GetTemporaryDirectory(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, string_new(self, "/tmp"));
}

EXPORT jobject JVM_InitAgentProperties(JNIEnv *env, jobject properties)
{
    ENTER_VM(env);
    throw_unsupported(self, "agents");
    return NULL;
}

/* The library may read the limits of the process's control group. */
EXPORT jboolean JVM_IsUseContainerSupport(void)
{
    return JNI_TRUE;
}

EXPORT jboolean JVM_IsContainerized(void)
{
    return access("/.dockerenv", F_OK) == 0 || access("/run/.containerenv", F_OK) == 0;
}

EXPORT jboolean JVM_IsPreviewEnabled(void)
{
    return settings.enable_preview;
}

EXPORT jboolean JVM_IsStaticallyLinked(void)
{
    return JNI_FALSE;
}

/* HotSpot's own linker is meant, which needs generated code. The library then turns to libffi. */
EXPORT jboolean JVM_IsForeignLinkerSupported(void)
{
    return JNI_FALSE;
}

/* No agent can be loaded, so there is none to warn of. */
EXPORT jboolean JVM_PrintWarningAtDynamicAgentLoad(void)
{
    return JNI_FALSE;
}

/* Compare-and-set works on a long. */
EXPORT jboolean JVM_SupportsCX8(void)
{
    return JNI_TRUE;
}

static Slot native_supports_long_cas(Thread *self, Slot *arguments)
{
    return slot_int(JVM_SupportsCX8());
}

static Slot native_get_nano_time_adjustment(Thread *self, Slot *arguments)
{
    return slot_long(JVM_GetNanoTimeAdjustment(env_of(self), NULL, arguments[0].l));
}

/* With no vector instructions, the Vector API computes in Java. */
static Slot native_get_max_lane_count(Thread *self, Slot *arguments)
{
    return slot_int(-1);
}

static Slot native_get_cpu_features(Thread *self, Slot *arguments)
{
    return slot_ref(string_new(self, ""));
}

static Slot native_foreign_linker(Thread *self, Slot *arguments)
{
    throw_unsupported(
        self,
        "the foreign linker of jdk.incubator.foreign; that of java.lang.foreign works on JDK 21 and 25");
    return SLOT_VOID;
}

const NativeTable vm_natives = {
    "jdk/internal/misc/VM",
    (const NativeEntry[]){
        {"initialize", .native = native_nothing, .is_leaf = true},
        {"getNanoTimeAdjustment", .native = native_get_nano_time_adjustment, .is_leaf = true},
        {0},
    },
};

const NativeTable atomic_long_natives = {
    "java/util/concurrent/atomic/AtomicLong",
    (const NativeEntry[]){
        {"VMSupportsCS8", .native = native_supports_long_cas, .is_leaf = true},
        {0},
    },
};

const NativeTable vector_support_natives = {
    "jdk/internal/vm/vector/VectorSupport",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing, .is_leaf = true},
        {"getCPUFeatures", .native = native_get_cpu_features},
        {"getMaxLaneCount", .native = native_get_max_lane_count, .is_leaf = true},
        {0},
    },
};

static const NativeEntry foreign_linker_entries[] = {{"registerNatives", .native = native_foreign_linker},
                                                     {0}};
const NativeTable entry_point_natives = {"jdk/internal/invoke/NativeEntryPoint", foreign_linker_entries};
const NativeTable downcall_natives = {"jdk/internal/foreign/abi/ProgrammableInvoker", foreign_linker_entries};
const NativeTable upcall_natives = {"jdk/internal/foreign/abi/ProgrammableUpcallHandler",
                                    foreign_linker_entries};

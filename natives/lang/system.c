/* natives/lang/system.c: java.lang.System's clocks, identity hashes and properties. */
#include "natives/library.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include <stdlib.h>

EXPORT jlong JVM_CurrentTimeMillis(JNIEnv *env, jclass type)
{
    return sched_wall_clock() / NANOS_PER_MILLI;
}

EXPORT jlong JVM_NanoTime(JNIEnv *env, jclass type)
{
    return sched_now();
}

EXPORT jint JVM_IHashCode(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    return unwrap(object) ? object_hash(self, unwrap(object)) : 0;
}

/* Names and values, in turn. */
EXPORT jobjectArray JVM_GetProperties(JNIEnv *env)
{
    ENTER_VM(env);
    LIST(const char *) texts = {0};
    for (size_t i = 0; i < settings.properties.count; i++) {
        LIST_ADD(&texts, settings.properties.items[i].name);
        LIST_ADD(&texts, settings.properties.items[i].value);
    }
    Object *array = string_array_new(self, texts.items, texts.count);
    free(texts.items);
    return local_reference(self, array);
}

static Slot native_current_time_millis(Thread *self, Slot *arguments)
{
    return slot_long(JVM_CurrentTimeMillis(env_of(self), NULL));
}

static Slot native_nano_time(Thread *self, Slot *arguments)
{
    return slot_long(sched_now());
}

static Slot native_identity_hash_code(Thread *self, Slot *arguments)
{
    return slot_int(JVM_IHashCode(env_of(self), (jobject)arguments[0].ref));
}

const NativeTable system_natives = {
    "java/lang/System",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing, .is_leaf = true},
        {"currentTimeMillis", .native = native_current_time_millis, .is_leaf = true},
        {"nanoTime", .native = native_nano_time, .is_leaf = true},
        {"identityHashCode", .native = native_identity_hash_code, .is_leaf = true},
        {0},
    },
};

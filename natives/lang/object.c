/* natives/lang/object.c: java.lang.Object, and with it the way from wait and notify to the monitors. */
#include "natives/natives.h"
#include "runtime/sync/monitor.h"

EXPORT void JVM_MonitorWait(JNIEnv *env, jobject object, jlong millis)
{
    ENTER_VM(env);
    propagate(monitor_wait(self, unwrap(object), millis));
}

EXPORT void JVM_MonitorNotify(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    propagate(monitor_notify(self, unwrap(object), false));
}

EXPORT void JVM_MonitorNotifyAll(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    propagate(monitor_notify(self, unwrap(object), true));
}

static Slot native_wait(Thread *self, Slot *arguments)
{
    JVM_MonitorWait(env_of(self), (jobject)arguments[0].ref, arguments[1].l);
    return SLOT_VOID;
}

static Slot native_notify(Thread *self, Slot *arguments)
{
    JVM_MonitorNotify(env_of(self), (jobject)arguments[0].ref);
    return SLOT_VOID;
}

static Slot native_notify_all(Thread *self, Slot *arguments)
{
    JVM_MonitorNotifyAll(env_of(self), (jobject)arguments[0].ref);
    return SLOT_VOID;
}

static Slot native_hash_code(Thread *self, Slot *arguments)
{
    return slot_int(object_hash(self, arguments[0].ref));
}

static Slot native_get_class(Thread *self, Slot *arguments)
{
    return slot_ref(arguments[0].ref->klass->mirror);
}

static Slot native_clone(Thread *self, Slot *arguments)
{
    return slot_ref(object_clone(self, arguments[0].ref));
}

const NativeTable object_natives = {
    "java/lang/Object",
    (const NativeEntry[]){
        {"wait", .native = native_wait},
        {"wait0", .native = native_wait},
        {"notify", .native = native_notify},
        {"notifyAll", .native = native_notify_all},
        {"hashCode", .native = native_hash_code, .is_leaf = true},
        {"getClass", .native = native_get_class, .is_leaf = true},
        {"clone", .native = native_clone},
        {0},
    },
};

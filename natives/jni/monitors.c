/* natives/jni/monitors.c: JNI's way to take a monitor. Such a hold belongs to no frame. */
#include "natives/jni/functions.h"
#include "runtime/sync/monitor.h"

static jint MonitorEnter(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    Object *target = unwrap(object);
    if (!check_not_null(self, target))
        return JNI_ERR;
    monitor_enter(self, target, NULL);
    return JNI_OK;
}

static jint MonitorExit(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    return check_not_null(self, unwrap(object)) && monitor_exit(self, unwrap(object), NULL) ? JNI_OK
                                                                                            : JNI_ERR;
}

void jni_add_monitors(JniFunctions *table)
{
    PROVIDE(MonitorEnter);
    PROVIDE(MonitorExit);
}

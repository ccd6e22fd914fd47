/* natives/jni/java_vm.c: JNI's invocation interface, through which native threads join and leave the VM. */
#include "natives/library.h"
#include "runtime/exception.h"
#include "runtime/settings.h"

/* From 9 on, a version of JNI is the release that brought it, in the high half. */
enum { RELEASE_SHIFT = 16 };

jint jni_newest_version(void)
{
    return (settings.release == 17 ? 10 : settings.release == 21 ? 21 : 24) << RELEASE_SHIFT;
}

EXPORT jboolean JVM_IsSupportedJNIVersion(jint version)
{
    switch (version) {
    case JNI_VERSION_1_1:
    case JNI_VERSION_1_2:
    case JNI_VERSION_1_4:
    case JNI_VERSION_1_6:
    case JNI_VERSION_1_8:
    case JNI_VERSION_9:
    case JNI_VERSION_10: return JNI_TRUE;
    case 19 << RELEASE_SHIFT:
    case 20 << RELEASE_SHIFT:
    case 21 << RELEASE_SHIFT:
    case 24 << RELEASE_SHIFT: return version <= jni_newest_version();
    default: return JNI_FALSE;
    }
}

static jint DestroyJavaVM(JavaVM *vm)
{
    return natives_hooks.destroy_vm ? natives_hooks.destroy_vm() : JNI_ERR;
}

static jint attach(void **env, const JavaVMAttachArgs *arguments, bool daemon)
{
    Thread *self = thread_current();
    *env = self ? env_of(self) : NULL;
    if (self)
        return JNI_OK;
    if (safepoint_world_has_ended())
        return JNI_ERR;
    self = thread_attach(daemon);
    if (!self)
        return JNI_ENOMEM;
    self->carrier->is_attached = true;
    if (arguments && !JVM_IsSupportedJNIVersion(arguments->version))
        arguments = NULL;
    Object *group = arguments ? unwrap(arguments->group) : NULL;
    if (!thread_create_object(self, group ? group : thread_group_main(),
                              arguments ? arguments->name : NULL) ||
        !thread_join_group(self, self->object)) {
        exception_take(self);
        thread_detach(self);
        return JNI_ERR;
    }
    safepoint_leave(self);
    *env = env_of(self);
    return JNI_OK;
}

static jint AttachCurrentThread(JavaVM *vm, void **env, void *arguments)
{
    return attach(env, arguments, false);
}

static jint AttachCurrentThreadAsDaemon(JavaVM *vm, void **env, void *arguments)
{
    return attach(env, arguments, true);
}

static jint DetachCurrentThread(JavaVM *vm)
{
    Thread *self = thread_current();
    if (!self)
        return JNI_OK;
    if (frame_skip_calls(self->frame, self->frames_end))
        return JNI_ERR; /* Java code is waiting for this call to return */
    vm_entry_begin(self);
    thread_detach(self);
    return JNI_OK;
}

static jint GetEnv(JavaVM *vm, void **env, jint version)
{
    Thread *self = thread_current();
    *env = NULL;
    if (!self)
        return JNI_EDETACHED;
    if (!JVM_IsSupportedJNIVersion(version))
        return JNI_EVERSION; /* which is also the answer to a request for JVMTI */
    *env = env_of(self);
    return JNI_OK;
}

JavaVM *natives_java_vm(void)
{
    static const struct JNIInvokeInterface_ functions = {
        .DestroyJavaVM = DestroyJavaVM,
        .AttachCurrentThread = AttachCurrentThread,
        .AttachCurrentThreadAsDaemon = AttachCurrentThreadAsDaemon,
        .DetachCurrentThread = DetachCurrentThread,
        .GetEnv = GetEnv,
    };
    static JavaVM vm = &functions;
    return &vm;
}

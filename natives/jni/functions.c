/* natives/jni/functions.c: assembles the JNI function table, and holds its smaller subjects: exceptions,
 * monitors and direct buffers. */
#include "natives/jni/functions.h"
#include "classfile/descriptor.h"
#include "natives/jni/bridge.h"
#include "runtime/call.h"
#include "runtime/link/loader.h"
#include "runtime/string.h"
#include "runtime/sync/monitor.h"
#include <stdio.h>
#include <stdlib.h>

Slot jni_value_load(const void *value, char type)
{
    if (type_is_reference(type))
        return slot_ref(unwrap(*(const jobject *)value));
    return type == 'Z' ? slot_int(*(const jboolean *)value != 0) : value_load(value, type);
}

static jint GetVersion(JNIEnv *env)
{
    return JNI_VERSION_10;
}

static jint GetJavaVM(JNIEnv *env, JavaVM **vm)
{
    *vm = natives_java_vm();
    return JNI_OK;
}

/* ---- Exceptions ---- */

static jint Throw(JNIEnv *env, jthrowable throwable)
{
    ENTER_VM(env);
    if (!check_not_null(self, unwrap(throwable)))
        return JNI_ERR;
    self->exception = unwrap(throwable);
    return JNI_OK;
}

static jint ThrowNew(JNIEnv *env, jclass type, const char *message)
{
    ENTER_JAVA(env);
    Object *text = message ? string_new(self, message) : NULL;
    if (message && !text)
        return JNI_ERR;
    jmethodID constructor =
        (*env)->GetMethodID(env, type, "<init>", message ? "(Ljava/lang/String;)V" : "()V");
    jobject throwable = constructor ? (*env)->NewObject(env, type, constructor, text) : NULL;
    if (!throwable)
        return JNI_ERR;
    self->exception = unwrap(throwable);
    (*env)->DeleteLocalRef(env, throwable);
    return JNI_OK;
}

static jthrowable ExceptionOccurred(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, self->exception);
}

static jboolean ExceptionCheck(JNIEnv *env)
{
    return ((const Thread *)env)->exception != NULL;
}

static void ExceptionClear(JNIEnv *env)
{
    ENTER_VM(env);
    exception_take(self);
}

static void ExceptionDescribe(JNIEnv *env)
{
    ENTER_VM(env);
    bool is_silent = !self->exception || exception_is(self, "java/lang/ThreadDeath");
    Object *throwable = exception_take(self);
    if (is_silent)
        return;
    fprintf(stderr, "Exception in thread \"%s\" ", thread_name(self));
    if (!call_virtual(self, NULL, throwable, "printStackTrace", "()V")) {
        exception_take(self);
        fprintf(stderr, ". Uncaught exception of type %s.\n", class_java_name(throwable->klass));
    }
}

static void FatalError(JNIEnv *env, const char *message)
{
    fprintf(stderr, "FATAL ERROR in native method: %s\n", message);
    abort();
}

/* ---- Monitors ---- */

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

/* ---- Direct buffers ---- */

static jobject NewDirectByteBuffer(JNIEnv *env, void *address, jlong capacity)
{
    ENTER_JAVA(env);
    if (capacity > INT32_MAX) {
        throw_new(self, "java/lang/IllegalArgumentException", "capacity %lld is too large for a ByteBuffer",
                  (long long)capacity);
        return NULL;
    }
    return local_reference(self, direct_buffer_new(self, address, capacity < 0 ? -1 : (int32_t)capacity));
}

static bool is_direct_buffer(const Object *object)
{
    const Class *direct = class_find_loaded(&boot_loader, symbol_of("sun/nio/ch/DirectBuffer"));
    return object && direct && class_is_subtype(object->klass, direct);
}

static void *GetDirectBufferAddress(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    const Object *buffer = unwrap(reference);
    return is_direct_buffer(buffer) ? NAMED_FIELD(buffer, buffer->klass, "address", void *) : NULL;
}

static jlong GetDirectBufferCapacity(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    const Object *buffer = unwrap(reference);
    return is_direct_buffer(buffer) ? NAMED_FIELD(buffer, buffer->klass, "capacity", int32_t) : -1;
}

const JniFunctions *jni_functions(void)
{
    static JniFunctions functions;
    JniFunctions *table = &functions;
    jni_add_arrays(table);
    jni_add_calls(table);
    jni_add_classes(table);
    jni_add_fields(table);
    jni_add_references(table);
    jni_add_strings(table);
    PROVIDE(GetVersion);
    PROVIDE(GetJavaVM);
    PROVIDE(Throw);
    PROVIDE(ThrowNew);
    PROVIDE(ExceptionOccurred);
    PROVIDE(ExceptionCheck);
    PROVIDE(ExceptionClear);
    PROVIDE(ExceptionDescribe);
    PROVIDE(FatalError);
    PROVIDE(MonitorEnter);
    PROVIDE(MonitorExit);
    PROVIDE(NewDirectByteBuffer);
    PROVIDE(GetDirectBufferAddress);
    PROVIDE(GetDirectBufferCapacity);
    return table;
}

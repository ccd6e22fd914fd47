/* natives/jni/exceptions.c: JNI's functions for exceptions. */
#include "natives/jni/functions.h"
#include "runtime/call.h"
#include "runtime/string.h"

#include <stdio.h>
#include <stdlib.h>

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
    return thread_of_env(env)->exception != NULL;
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

void jni_add_exceptions(JniFunctions *table)
{
    PROVIDE(Throw);
    PROVIDE(ThrowNew);
    PROVIDE(ExceptionOccurred);
    PROVIDE(ExceptionCheck);
    PROVIDE(ExceptionClear);
    PROVIDE(ExceptionDescribe);
    PROVIDE(FatalError);
}

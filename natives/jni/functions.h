/* natives/jni/functions.h: what the files that implement the JNI function table share.
 * Each function has the name that the JNI specification gives it. */
#pragma once
#include "natives/library.h"
#include "runtime/exception.h"

typedef struct JNINativeInterface_ JniFunctions;

/* Each file puts its own functions in the table. */
void jni_add_arrays(JniFunctions *table);
void jni_add_buffers(JniFunctions *table);
void jni_add_calls(JniFunctions *table);
void jni_add_classes(JniFunctions *table);
void jni_add_exceptions(JniFunctions *table);
void jni_add_fields(JniFunctions *table);
void jni_add_monitors(JniFunctions *table);
void jni_add_references(JniFunctions *table);
void jni_add_strings(JniFunctions *table);

/* GetStringUTFLengthAsLong, which older versions of jni.h have no name for. */
jlong jni_string_utf_length(JNIEnv *env, jstring string);

#define PROVIDE(function) table->function = function

/* The name in JNI's functions, the C type, the descriptor, and the member of a Slot. */
/* clang-format off */
#define JNI_PRIMITIVES(X) \
    X(Boolean, jboolean, 'Z', i) X(Byte, jbyte, 'B', i) X(Char, jchar, 'C', i) X(Short, jshort, 'S', i) \
    X(Int, jint, 'I', i) X(Long, jlong, 'J', l) X(Float, jfloat, 'F', f) X(Double, jdouble, 'D', d)
/* clang-format on */

/* A value that C code supplied, as a slot holds it. */
Slot jni_value_load(const void *value, char type);

typedef struct {
    Thread *thread;
    Object *exception;
} SetAside;

static inline void jni_restore_exception(const SetAside *aside)
{
    if (!aside->thread->exception)
        aside->thread->exception = aside->exception;
}

/* ENTER_VM, for a function that may run Java. Careless C code calls these with an exception pending, so that
 * one is set aside meanwhile, and is pending again afterwards unless a newer one is. */
#define ENTER_JAVA(env)                                     \
    ENTER_VM(env);                                          \
    __attribute__((cleanup(jni_restore_exception), unused)) \
    const SetAside set_aside = {self, exception_take(self)}

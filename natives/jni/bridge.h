/* natives/jni/bridge.h: calls from Java to native methods in C libraries, and the table that they
 * call back. */
#pragma once
#include "natives/natives.h"

/* The NativeFunction of every method that no NativeTable serves. */
Slot bridge_call(Thread *self, Slot *arguments);

/* Says which C function implements a native method. NULL has it looked up again, by name. */
void bridge_register(Method *method, void *function);

/* Finds that function by its JNI name. NULL with UnsatisfiedLinkError pending. */
void *library_find_native(Thread *self, const Method *method);

/* Fills the JNI function table, and returns it. */
const struct JNINativeInterface_ *jni_functions(void);

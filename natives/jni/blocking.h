/* natives/jni/blocking.h: which calls of the JDK's native code may wait for the outside world. Under a seed,
 * those must not hold up the other threads. */
#pragma once
#include "runtime/class.h"

bool may_block(const Method *method, const Slot *arguments);

/* Under a seed, makes the JNI call of self->frame, which is work. self is running, and is outside meanwhile.
 */
void blocking_call(Thread *self, void (*work)(void *context), void *context);

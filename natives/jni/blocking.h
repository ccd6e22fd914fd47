/* natives/jni/blocking.h: JNI calls under a seed. Those that may wait for the outside world must not hold up
 * the other threads. */
#pragma once
#include "runtime/frame.h"

/* Makes the JNI call of self->frame, which is work. self is running, and is outside meanwhile. */
void blocking_call(Thread *self, void (*work)(void *context), void *context);

/* The file descriptor that the JNI call of this frame works on, where it is one of the JDK's streams or
 * channels; otherwise -1. */
int blocking_file_of(const Frame *frame);

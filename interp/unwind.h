/* interp/unwind.h: leaving frames other than by a plain return. Both work on self->frame. */
#pragma once
#include "interp/code.h"

/* Looks for a handler of the pending exception, popping frames and releasing their monitors as it goes. On
 * true, self->frame is at the handler with the exception on its operand stack. On false, it is the record of
 * the call from C, and the exception is still pending. */
bool unwind_to_handler(Thread *self);

/* What a return does about monitors when they are not simply in order (JVMS 2.11.10): releases a synchronized
 * method's, and throws IllegalMonitorStateException if that is not held or any other still is. */
MUST_CHECK bool unwind_check_return(Thread *self);

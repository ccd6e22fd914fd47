/* runtime/exception.h: throwing from C. The exception stays pending in self->exception until the interpreter
 * unwinds, or C code clears it. Each function here returns false, so that `return throw_new(...)` reads well.
 * Making an exception runs its constructor; if that fails, the newer exception is pending instead. */
#pragma once
#include "runtime/object.h"

/* class_name is internal: "java/lang/IllegalArgumentException". An exception already pending is replaced. */
bool throw_new(Thread *self, const char *class_name, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same, with a null message. */
bool throw_plain(Thread *self, const char *class_name);

/* The same, with a message that this frees. */
bool throw_text(Thread *self, const char *class_name, Text *message);

/* Makes the pending exception's cause the given one. */
bool throw_with_cause(Thread *self, Object *cause);

/* These two run no Java, and the second works when the heap is full. */
bool throw_stack_overflow(Thread *self);
bool throw_out_of_memory(Thread *self, const char *message);

/* UnsupportedOperationException: "syncvm does not support FEATURE". */
bool throw_unsupported(Thread *self, const char *feature);

/* Clears the pending exception, and returns it. */
Object *exception_take(Thread *self);

/* Whether an instance of this class of the boot loader is pending. */
bool exception_is(const Thread *self, const char *class_name);

/* Sets aside the errors that must be ready when memory is not. Call once, after System.initPhase1. */
MUST_CHECK bool exceptions_init(Thread *self);

/* natives/lang/stack_trace.h: from a place in a method to a java.lang.StackTraceElement. */
#pragma once
#include "natives/natives.h"

MUST_CHECK bool stack_trace_element_fill(Thread *self, Object *element, const Method *method, unsigned pc);

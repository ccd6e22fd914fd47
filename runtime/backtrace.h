/* runtime/backtrace.h: a cheap record of a stack, from which stack traces are made only when asked for. */
#pragma once
#include "runtime/class.h"

enum { BACKTRACE_LIMIT = 1024 }; /* frames in a Throwable's trace, as HotSpot has it */

typedef struct {
    Method *method;
    uint32_t pc;
    bool under_hidden_frame; /* the frame above it was left out */
} BacktraceEntry;

/* Records the current stack, innermost first, without hidden frames or the throwable's own construction, in
 * its fields backtrace and depth. Where memory is short, it records nothing and throws nothing. */
void backtrace_fill(Thread *self, Object *throwable);

/* The entries of a throwable whose backtrace is not null; its depth says how many. */
const BacktraceEntry *backtrace_entries(const Object *throwable);

/* runtime/backtrace.c: a backtrace is a byte array of BacktraceEntry records. */
#include "runtime/backtrace.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/sync/thread.h"

/* The first frame that is not filling in or constructing this throwable. */
static Frame *first_frame(const Thread *self, const Object *throwable)
{
    static _Atomic(Symbol) fill;
    if (!fill)
        fill = symbol_of("fillInStackTrace");
    Symbol skipped = fill;
    FOR_EACH_FRAME(frame, self) {
        const Method *method = frame->method;
        if (method->name == symbol_init)
            skipped = symbol_init;
        if (method->name != skipped || !class_is_subtype(throwable->klass, method->owner))
            return frame;
    }
    return self->frames_end;
}

/* Gives how many entries it has written. */
static size_t record_frames(const Thread *self, const Frame *frame, BacktraceEntry *entries, size_t room)
{
    size_t depth = 0;
    bool under_hidden = false;
    for (; frame < self->frames_end && depth < room; frame++) {
        if (!frame->method)
            continue;
        bool hidden = method_has(frame->method, TRAIT_HIDDEN);
        if (!hidden)
            entries[depth++] = (BacktraceEntry){frame->method, interpreter_pc(frame), under_hidden};
        under_hidden = hidden;
    }
    return depth;
}

void backtrace_fill(Thread *self, Object *throwable)
{
    const Frame *first = first_frame(self, throwable);
    size_t room = smaller((size_t)(self->frames_end - first), BACKTRACE_LIMIT);
    Object *backtrace = array_try_new(self, known.byte_array, (int32_t)(room * sizeof(BacktraceEntry)));
    size_t depth = backtrace ? record_frames(self, first, ELEMENTS(backtrace, BacktraceEntry), room) : 0;
    variable_set_reference(throwable, known.Throwable_backtrace, backtrace);
    SET_FIELD(throwable, known.Throwable_depth, int32_t, (int32_t)depth);
}

const BacktraceEntry *backtrace_entries(const Object *throwable)
{
    return ELEMENTS(FIELD(throwable, known.Throwable_backtrace, Object *), BacktraceEntry);
}

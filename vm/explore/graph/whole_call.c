/* vm/explore/graph/whole_call.c: a call is noted as it begins, and its frame tells whether it has ended. */
#include "vm/explore/graph/whole_call.h"

#include "interp/observer.h"
#include "runtime/sched/fibres.h"
#include "vm/explore/graph/pools.h"
#include "vm/explore/sharing/code_kind.h"

typedef struct {
    const Frame *frame;
    const Method *method; /* which tells whether that frame is still the same */
    bool awaits_check;
    CallKind next; /* while it has stopped before one */
    const Frame *next_frame;
} Call;

static LIST(Call) calls; /* by the number of a fibre; it is the running fibre's */

static Call *call_of(const Thread *thread)
{
    while (calls.count <= thread->fibre->number)
        LIST_ADD(&calls, (Call){0});
    return &calls.items[thread->fibre->number];
}

void whole_call_announce(const Thread *self, const Frame *frame, CallKind kind)
{
    *call_of(self) = (Call){.next = kind, .next_frame = frame};
}

CallKind whole_call_next(const Thread *thread)
{
    return call_of(thread)->next;
}

const Object *whole_call_next_receiver(const Thread *thread)
{
    return call_of(thread)->next_frame->locals[0].ref;
}

void whole_call_begin(const Thread *self, const Frame *frame)
{
    *call_of(self) = (Call){frame, frame ? frame->method : NULL};
}

void whole_call_await_check(const Thread *thread)
{
    call_of(thread)->awaits_check = true;
}

bool whole_call_awaits_check(const Thread *thread)
{
    return call_of(thread)->awaits_check && whole_call_frame(thread);
}

/* The program's own code is no part of a call, and neither is a pool's task. */
const Frame *whole_call_frame(const Thread *thread)
{
    const Call *call = call_of(thread);
    if (!call->frame || call->frame < thread->frame || call->frame->method != call->method)
        return NULL;
    for (const Frame *frame = thread->frame; frame < call->frame; frame++)
        if (frame->method && observer_kind(frame->method) == CODE_PROGRAM)
            return NULL;
    return call->frame > thread->frame && pools_frame_runs_task(call->frame) ? NULL : call->frame;
}

bool whole_call_is_around(const Thread *self)
{
    const Frame *outer = whole_call_frame(self);
    return outer && outer != self->frame;
}

void whole_call_break(const Thread *thread)
{
    call_of(thread)->frame = NULL;
}

void whole_call_forget(const Thread *self, const Frame *frame)
{
    if (call_of(self)->frame == frame)
        *call_of(self) = (Call){0};
}

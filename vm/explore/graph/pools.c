/* vm/explore/graph/pools.c: in each hook here, self->frame is the method that has just been entered. */
#include "vm/explore/graph/pools.h"

#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/whole_call.h"

static bool is_loop_of_worker(const Method *method)
{
    return method && strcmp(method->name, "runWorker") == 0 && strcmp(method->owner->name, EXECUTOR) == 0;
}

bool pools_frame_runs_task(const Frame *frame)
{
    const Method *callee = frame[-1].method;
    return is_loop_of_worker(frame->method) && callee && strcmp(callee->name, "run") == 0 &&
           strcmp(callee->owner->name, CONCURRENT "FutureTask") != 0;
}

static bool applies_to_pool(const Thread *self)
{
    return !grain_has(RULE_POOLS | RULE_LIBRARY) && grain_applies_to(self);
}

/* The step lasts as long as that frame does, or until a task has a switch point. */
static void begin_step_of_pool(Thread *self, const Frame *frame, bool stops_first)
{
    whole_call_announce(self, frame, CALL_OTHER);
    if (stops_first)
        grain_stop(self, self->frame->method->owner);
    whole_call_begin(self, frame);
}

void pools_on_call(Thread *self, unsigned stack_depth)
{
    if (!applies_to_pool(self) || whole_call_is_around(self))
        return;
    if (starts_with(self->frame->method->owner->name, FORK_JOIN_POOL))
        proof_assume(ASSUMES_STEALING, "ForkJoinPool");
    begin_step_of_pool(self, self->frame, true);
}

void pools_on_worker(Thread *self, unsigned stack_depth)
{
    if (applies_to_pool(self))
        begin_step_of_pool(self, self->frame, true);
}

void pools_on_next_task(Thread *self, unsigned stack_depth)
{
    if (applies_to_pool(self))
        begin_step_of_pool(self, self->frame + 1, true);
}

void pools_on_result(Thread *self, unsigned stack_depth)
{
    if (!applies_to_pool(self))
        return;
    const Frame *runner = self->frame + 2; /* it called FutureTask.run, which called this */
    bool is_in_worker = runner < self->frames_end && is_loop_of_worker(runner->method);
    begin_step_of_pool(self, is_in_worker ? runner : self->frame, true);
}

void pools_on_end_of_task(Thread *self, unsigned stack_depth)
{
    if (applies_to_pool(self) && is_loop_of_worker(self->frame[1].method))
        begin_step_of_pool(self, self->frame + 1, false);
}

void pools_on_forked_task(Thread *self, unsigned stack_depth)
{
    if (applies_to_pool(self))
        whole_call_begin(self, NULL);
}

void pools_on_end_of_forked_task(Thread *self, unsigned stack_depth)
{
    const Frame *outermost = self->frame;
    while (outermost[1].method && starts_with(outermost[1].method->owner->name, FORK_JOIN_POOL))
        outermost++;
    if (applies_to_pool(self) && outermost != self->frame)
        begin_step_of_pool(self, outermost, true);
}

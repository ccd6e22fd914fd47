/* vm/explore/graph/pools.h: where a step ends in the library's pools of threads (see grain.h).
 * A worker takes one or two steps from the end of a task to the start of the next. */
#pragma once
#include "runtime/sync/thread.h"
#include "vm/watch/names.h"

#define EXECUTOR CONCURRENT "ThreadPoolExecutor"
#define FORK_JOIN_POOL CONCURRENT "ForkJoinPool"

/* Whether the frame is an executor's loop, and its callee a task. A FutureTask is part of the loop up to its
 * result. */
bool pools_frame_runs_task(const Frame *frame);

/* Hooks, for the methods that the table in grain.c lists. */
void pools_on_call(Thread *self, unsigned stack_depth);
void pools_on_worker(Thread *self, unsigned stack_depth);
void pools_on_next_task(Thread *self, unsigned stack_depth);
void pools_on_result(Thread *self, unsigned stack_depth);
void pools_on_end_of_task(Thread *self, unsigned stack_depth);
void pools_on_forked_task(Thread *self, unsigned stack_depth);
void pools_on_end_of_forked_task(Thread *self, unsigned stack_depth);

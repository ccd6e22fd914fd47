/* vm/explore/stepper/stepper.h: --step, in which the learner is the scheduler. Commands come from standard
 * input. */
#pragma once
#include "runtime/sched/fibres.h"

/* With is_replay, the schedule chooses the threads and the learner only sets the pace. */
void stepper_begin(bool is_replay);

/* Before each bytecode of the program, and before any choice there. */
void stepper_before_bytecode(Thread *self);

Fibre *stepper_choose(const Choice *choice);

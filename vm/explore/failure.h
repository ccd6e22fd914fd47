/* vm/explore/failure.h: telling of a schedule that failed. */
#pragma once
#include "runtime/sched/fibres.h"
#include "vm/explore/trial.h"

/* Prints its steps, and which early wake-ups it needed. used_early is by EarlyWake. */
void failure_explain(const Failure *failure, const bool *used_early);

/* The command that repeats a failure of the search. Where the seed alone is not enough, that is the search.
 */
const char *failure_replay_command(const Schedule *plan, bool needs_limit, bool seed_is_enough);

/* vm/explore/failure.h: telling of a schedule that failed. */
#pragma once
#include "runtime/sched/fibres.h"

/* Prints its steps, which early wake-ups it needed, and how to see it again. used_early is by EarlyWake. */
void failure_explain(const char *failure, const bool *used_early, uint64_t seed);

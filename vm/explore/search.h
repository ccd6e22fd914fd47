/* vm/explore/search.h: --explore. Each schedule is tried on a copy of the VM as it stands at the call, so it
 * starts from fresh statics and costs no boot.
 *
 * Both functions FORK, AND RETURN MANY TIMES: once for each trial, in another process, with where that trial
 * says how it went. The caller then runs the program: by plan's turns if *follows_turns, and else by its
 * seed. */
#pragma once
#include "runtime/link/loader.h"
#include "vm/explore/trial.h"

/* If a schedule fails, this also returns NULL in the original process, which is to show that schedule.
 * Otherwise it gives the verdict and ends the process. loader is the program's. */
Trial *search_run(Thread *self, Loader *loader, Schedule *plan, bool *follows_turns);

/* For a replay of a schedule that was preloaded: studies the same trial as the search did, and preloads.
 * Returns NULL in the original process. */
Trial *search_preload(Thread *self, Loader *loader, Schedule *plan, bool *follows_turns);

/* The failure has been shown: says how to see it again, and what else it may depend on. */
void search_conclude(const Schedule *plan, bool has_reached_limit);

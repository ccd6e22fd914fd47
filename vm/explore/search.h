/* vm/explore/search.h: --explore. Each schedule is tried in a fork of the VM as it stands just before main, so it
 * starts from fresh statics and costs no boot. */
#pragma once
#include "vm/explore/schedule.h"

enum { MOST_TURNS = 1 << 20 };

/* How a trial went, in memory that it shares with the search. */
typedef struct {
    enum { TRIAL_INCONCLUSIVE, TRIAL_PASSED, TRIAL_FAILED } verdict;
    uint64_t failure; /* a hash of what went wrong, to tell one failure from another while shrinking */
    bool went_outside;
    size_t turn_count;
    Turn turns[MOST_TURNS];
} Trial;

/* Returns in each trial's process, and once in the original if a schedule fails; otherwise it ends the process.
 * The caller then runs the program: by plan's turns if *follows_turns, and else by its seed. The result is where a
 * trial says how it went, and NULL in the original. */
Trial *search(Schedule *plan, bool *follows_turns);

/* vm/explore/search.h: --explore. Each schedule is tried on a copy of the VM as it stands just before main,
 * so it starts from fresh statics and costs no boot. */
#pragma once
#include "vm/explore/schedule.h"

enum { MOST_TURNS = 1 << 20 };

/* What a trial is to do, and how it went, in memory that it shares with the search. */
typedef struct {
    uint64_t seed;
    bool follows_turns, is_over;
    enum { TRIAL_INCONCLUSIVE, TRIAL_PASSED, TRIAL_FAILED } verdict;
    uint64_t failure; /* a hash of what went wrong, to tell one failure from another while shrinking */
    bool went_outside;
    size_t turn_count; /* first those to follow, and then those of a failure */
    Turn turns[MOST_TURNS];
} Trial;

/* Returns for each trial, in another process, and once in the original if a schedule fails; otherwise it ends
 * the process. The caller then runs the program: by plan's turns if *follows_turns, and else by its seed. The
 * result is where a trial says how it went, and NULL in the original. */
Trial *search(Schedule *plan, bool *follows_turns);

_Noreturn void search_end_trial(void);

/* vm/explore/workers.h: the processes in which trials run. */
#pragma once
#include "vm/explore/schedule.h"

#include <setjmp.h>
#include <sys/types.h>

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

/* A worker is a fork that runs one trial after another, and rewinds itself after each. If it cannot, it ends,
 * and the next trial gets a new one. A byte over the socket starts a trial, and one back says that it is
 * over. */
typedef struct {
    Trial *trial;
    pid_t process; /* 0 where there is no worker */
    int socket;
    bool is_busy;
} Job;

/* ---- In the search ---- */

/* Where a new worker jumps to, leaving the search behind. It then calls worker_serve_trials. */
extern jmp_buf worker_start;

/* job starts as {0}, and is not busy. turns is NULL for a trial that goes by its seed. */
void job_start_trial(Job *job, uint64_t seed, const Turns *turns);

/* The first of these jobs whose trial is over. One is busy. */
Job *jobs_await_trial(Job *jobs, size_t count);

void turns_of_trial(Turns *turns, const Trial *trial);
void jobs_dismiss(Job *jobs, size_t count);
int null_device(void);

/* ---- In a worker ---- */

/* Returns once for each trial, with the process as it was the first time. */
Trial *worker_serve_trials(Schedule *plan, bool *follows_turns);

_Noreturn void worker_end_trial(void);

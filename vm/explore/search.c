/* vm/explore/search.c: trying seeds until one fails, and shrinking that schedule. */
#include "vm/explore/search.h"
#include "vm/options/options.h"
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MOST_SHRINKING_TRIALS = 600 };

/* ---- Shrinking: leave out a run of turns, and keep the result if it fails alike with fewer ---- */

static void shrink(Schedule *plan, uint64_t failure)
{
    Turns best = plan->turns;
    Job job = {0};
    plan->turns = (Turns){0};
    unsigned trials = 0;
    for (size_t size = best.count, before = best.count; size && trials < MOST_SHRINKING_TRIALS;) {
        for (size_t start = 0; start < best.count && trials++ < MOST_SHRINKING_TRIALS;) {
            plan->turns.count = 0;
            for (size_t i = 0; i < best.count; i++)
                if (i < start || i >= start + size)
                    LIST_ADD(&plan->turns, best.items[i]);
            job_start_trial(&job, plan->seed, &plan->turns);
            const Trial *trial = jobs_await_trial(&job, 1)->trial;
            if (trial->verdict == TRIAL_FAILED && trial->failure == failure && trial->turn_count < best.count)
                turns_of_trial(&best, trial);
            else
                start += size;
        }
        size = size > 1 ? (size + 1) / 2 : best.count < before; /* single turns again, while that helps */
        before = best.count;
    }
    jobs_dismiss(&job, 1);
    free(plan->turns.items);
    plan->turns = best;
}

/* ---- Searching ---- */

typedef struct {
    uint64_t tried, inconclusive;
    uint64_t failing_seed, failure; /* the lowest such seed, or UINT64_MAX */
    bool went_outside;
} Tally;

static void show_progress(const Tally *tally, bool is_over)
{
    static time_t shown;
    if ((is_over || time(NULL) != shown) && isatty(STDERR_FILENO))
        fprintf(stderr, is_over ? "\r\033[K" : "\rsyncvm: %" PRIu64 " of %" PRIu64 " schedules", tally->tried,
                options.explore);
    shown = time(NULL);
}

/* Seeds start in order, and all that have started are waited for: so any number of jobs finds the
 * same one. */
static Tally try_seeds(Schedule *plan)
{
    size_t job_count = options.jobs ? options.jobs : 1, running = 0;
    Job *jobs = checked_calloc(job_count, sizeof *jobs), *free_job = NULL;
    Tally tally = {.failing_seed = UINT64_MAX};
    for (uint64_t next = options.seed;;) {
        bool has_more = next - options.seed < options.explore && tally.failing_seed == UINT64_MAX;
        if (has_more && running < job_count) {
            job_start_trial(free_job ? free_job : &jobs[running], next++, NULL);
            running++;
            continue;
        }
        if (!running--)
            break;
        free_job = jobs_await_trial(jobs, job_count);
        const Trial *trial = free_job->trial;
        tally.tried++;
        tally.inconclusive += trial->verdict == TRIAL_INCONCLUSIVE;
        tally.went_outside |= trial->went_outside;
        if (trial->verdict == TRIAL_FAILED && trial->seed < tally.failing_seed) {
            tally.failing_seed = trial->seed;
            tally.failure = trial->failure;
            turns_of_trial(&plan->turns, trial);
        }
        show_progress(&tally, false);
    }
    show_progress(&tally, true);
    jobs_dismiss(jobs, job_count);
    free(jobs);
    return tally;
}

static _Noreturn void report_pass(const Tally *tally)
{
    fprintf(stderr,
            "syncvm: no failure in %" PRIu64 " schedules (seeds %" PRIu64 " to %" PRIu64
            "). That is no proof: other schedules exist.\n",
            tally->tried, options.seed, options.seed + tally->tried - 1);
    if (tally->inconclusive)
        fprintf(stderr, "syncvm: %" PRIu64 " of them were inconclusive: they reached the step limit.\n",
                tally->inconclusive);
    if (tally->went_outside)
        fprintf(stderr, "syncvm: the program waits for input from outside, which a seed cannot replay.\n");
    exit(EXIT_SUCCESS);
}

Trial *search(Schedule *plan, bool *follows_turns)
{
    fflush(NULL);
    if (setjmp(worker_start))
        return worker_serve_trials(plan, follows_turns);
    for (const int *number = (const int[]){SIGINT, SIGTERM, SIGHUP, 0}; *number; number++)
        signal(*number, SIG_DFL); /* no Java runs here to handle them */

    Tally tally = try_seeds(plan);
    if (tally.failing_seed == UINT64_MAX)
        report_pass(&tally);
    plan->seed = tally.failing_seed;
    *follows_turns = plan->turns.count < MOST_TURNS;
    size_t found = plan->turns.count;
    if (*follows_turns)
        shrink(plan, tally.failure);
    fprintf(stderr,
            "syncvm: schedule %" PRIu64 " (seed %" PRIu64
            ") fails. Shrunk (forced switches: %zu, now %zu), it runs like this:\n\n",
            plan->seed - options.seed + 1, plan->seed, found, plan->turns.count);
    dup2(null_device(), STDIN_FILENO);
    return NULL;
}

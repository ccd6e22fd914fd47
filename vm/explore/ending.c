/* vm/explore/ending.c: keeps a controlled run's first failure, and ends the run or its trial. */
#include "vm/explore/ending.h"
#include "runtime/string.h"
#include "vm/explore/failure.h"
#include "vm/explore/graph/pilot.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/memory/pollers.h"
#include "vm/explore/memory/stale.h"
#include "vm/explore/preload.h"
#include "vm/explore/replay.h"
#include "vm/explore/run.h"
#include "vm/explore/schedule_file.h"
#include "vm/explore/search.h"
#include "vm/explore/sharing/races.h"
#include "vm/explore/workers.h"
#include "vm/options/options.h"
#include "vm/watch/watch.h"
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* What is known so far. It is the running fibre's. */
static struct {
    Failure failure;
    uint64_t failure_key;
    bool has_race, is_at_limit;
    bool main_threw_accepted; /* an exception that --ignore names, which makes the status 1 */
    bool has_told_of_polling; /* and goes on, under --deadlock=wait */
    bool used_early[EARLY_SPURIOUS + 1];
} verdict;

/* ---- Failing ---- */

static _Noreturn void end_trial(Ending ending, int status)
{
    Trial *trial = this_run.trial;
    if (trial->task.is_studied)
        preload_study();
    trial->ending = ending == TRIAL_CUT_SHORT && verdict.failure.kind ? TRIAL_FAILED : ending;
    trial->status = status;
    trial->is_at_limit = verdict.is_at_limit;
    trial->task.limit = this_run.plan.limit;
    trial->steps =
        ending == TRIAL_CUT_SHORT && verdict.is_at_limit ? this_run.plan.limit.steps : steps_taken();
    trial->threads = steps_threads_started();
    trial->has_missed_races = options.races && races_hit_limit();
    trial->traces = this_run.traces;
    trial->failure = verdict.failure;
    if (proof_trial)
        pilot_end_run(&this_run.made);
    worker_end_trial(&this_run.made);
}

static void note_failure(FailureKind kind, const char *what, const char *detail)
{
    if (this_run.is_running && !verdict.failure.kind) {
        verdict.failure = (Failure){kind, verdict.is_at_limit};
        interleaving_is_kept = false; /* what comes after a failure does not explain it */
        stale_end();
        snprintf(verdict.failure.what, sizeof verdict.failure.what, "%s", what);
        snprintf(verdict.failure.detail, sizeof verdict.failure.detail, "%s", detail);
        verdict.failure_key = failure_key(&verdict.failure);
    }
    if (this_run.trial && (!this_run.trial->task.goes_on || kind == FAILURE_HANG || kind == FAILURE_ENDLESS))
        end_trial(TRIAL_FAILED, STATUS_PROGRAM_FAULT);
}

uint64_t ending_failure_key(void)
{
    return verdict.failure_key + verdict.has_race;
}

void ending_note_exception(const Object *thrown)
{
    const Object *message = FIELD(thrown, known.Throwable_detailMessage, Object *);
    Text detail = {0};
    if (message)
        string_print(&detail, message);
    note_failure(FAILURE_EXCEPTION, symbol_printf("an uncaught %s", class_java_name(thrown->klass)),
                 detail.chars ? detail.chars : "");
    text_free(&detail);
}

/* Whether --ignore names this class of exception, or a superclass. */
static bool is_accepted(const Class *thrown)
{
    for (const Class *klass = thrown; klass; klass = klass->super)
        if (options_ignore(class_java_name(klass)))
            return true;
    return false;
}

void ending_note_uncaught(const Thread *self, const Object *thrown)
{
    if (!is_accepted(thrown->klass))
        ending_note_exception(thrown);
    else if (self->fibre->number == 1)
        verdict.main_threw_accepted = true;
}

void ending_note_race(void)
{
    verdict.has_race = true;
    note_failure(FAILURE_RACE, "a data race", "");
}

void ending_note_hang(void)
{
    note_failure(FAILURE_HANG, "a hang", "");
}

void ending_note_early_wake(EarlyWake kind)
{
    verdict.used_early[kind] = true;
}

/* ---- Stopping ---- */

void ending_obey(Stop stop)
{
    if (stop == STOP_NONE || (stop == STOP_POLLING && verdict.has_told_of_polling))
        return;
    verdict.is_at_limit =
        stop != STOP_POLLING && this_run.plan.limit.steps && steps_taken() > this_run.plan.limit.steps;
    if (stop == STOP_AT_LIMIT || stop == STOP_ALONE) {
        if (this_run.trial)
            end_trial(stop == STOP_ALONE ? TRIAL_ALONE : TRIAL_CUT_SHORT, EXIT_SUCCESS);
        fprintf(stderr, "syncvm: the run is cut short after %" PRIu64 " steps.\n", this_run.plan.limit.steps);
        _exit(watch_conclude(EXIT_SUCCESS));
    }
    if (stop == STOP_NO_END)
        note_failure(FAILURE_ENDLESS, "a run that does not end", "");
    else if (stop == STOP_LIVELOCK)
        note_failure(FAILURE_HANG, "a livelock", "");
    else
        note_failure(FAILURE_HANG, stop == STOP_POLLING ? "endless polling" : "an endless wait", "");
    if (pollers_exist()) /* a poller would have outlasted the sleep anyway, only in more steps */
        verdict.used_early[EARLY_TIMEOUT] = false;
    Diagnosis diagnosis = {.is_total = true};
    steps_describe(stop, &diagnosis.text);
    stale_describe(&diagnosis.text);
    watch_explain(&diagnosis);
    verdict.has_told_of_polling = stop == STOP_POLLING && options.wait_on_hang;
    if (!verdict.has_told_of_polling)
        _exit(watch_conclude(STATUS_PROGRAM_FAULT));
}

/* ---- Concluding ---- */

static bool save(void)
{
    Schedule taken = this_run.plan;
    taken.turns = this_run.made;
    if (!verdict.is_at_limit)
        taken.limit = (Limit){0};
    Text problem = {0};
    bool is_saved = schedule_save(options.save, taken, &problem);
    if (!is_saved)
        fprintf(stderr, "syncvm: %s\n", problem.chars);
    text_free(&problem);
    return is_saved;
}

int ending_conclude(int status)
{
    if (!this_run.is_running)
        return status;
    if (status != EXIT_SUCCESS && !(status == EXIT_FAILURE && verdict.main_threw_accepted))
        note_failure(FAILURE_EXIT, symbol_printf("exit status %d", status), "");
    if (this_run.trial)
        end_trial(TRIAL_ENDED, verdict.has_race ? STATUS_PROGRAM_FAULT : status);
    this_run.is_running = false;
    if (options.save && !save() && status == EXIT_SUCCESS)
        status = EXIT_FAILURE;
    if (!verdict.is_at_limit)
        replay_end();
    if (verdict.failure.kind)
        stale_explain(verdict.failure.kind == FAILURE_HANG || verdict.has_race);
    if (verdict.failure.kind && (options.explore || options.replay))
        failure_explain(&verdict.failure, verdict.used_early);
    else if (options.explore)
        fprintf(stderr,
                "syncvm: this time it did not fail, so it depends on something outside the schedule.\n");
    if (options.explore)
        search_conclude(&this_run.plan, verdict.is_at_limit);
    bool is_fault = options.explore || verdict.has_race || (options.replay && verdict.failure.kind);
    return is_fault ? STATUS_PROGRAM_FAULT : status;
}

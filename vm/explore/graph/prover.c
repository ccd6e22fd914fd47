/* vm/explore/graph/prover.c: starts the trial, shows its progress, and gives the verdict. */
#include "vm/explore/graph/prover.h"

#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/pages.h"
#include "vm/explore/patience.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include "vm/watch/escape.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { SECONDS_TO_STOP = 5 }; /* in which the trial may find out what grows */

void prover_init(void)
{
    proof = pages_share(sizeof *proof);
    if (!proof)
        give_up("cannot explore: mmap: %s", strerror(errno));
    proof->wanted_rules = RULE_GRAPH | (options.outcomes ? RULE_PRINTS : 0);
    if (settings.wake_order != WAKE_DEFAULT)
        proof->wanted_rules |= RULE_THREADS;
    /* For testing the search against itself. */
    const char *plainness = property_get("syncvm.explore.plain");
    if (plainness)
        proof->wanted_rules |=
            strcmp(plainness, "paths") == 0 ? RULE_UNMATCHED | RULE_SLEEPS : RULE_THREADS | RULE_LIBRARY;
}

/* ---- Running ---- */

static const char *why_stop(void)
{
    return patience_is_interrupted()   ? "it was interrupted"
           : patience_is_out_of_time() ? "its time was up"
                                       : NULL;
}

/* False if the trial had to be ended. */
static bool await(Job *job)
{
    int64_t asked_at = 0;
    for (uint64_t moves = 0; !job_await(job); moves = proof->moves) {
        if (proof->moves != moves)
            job->seen_at = workers_clock(); /* so it is not stuck */
        patience_show("%" PRIu64 " states, %" PRIu64 " steps deep, in %" PRIu64 " of %d MB", proof->states,
                      proof->depth, proof->bytes >> 20, MOST_PROOF_BYTES >> 20);
        if (why_stop() && !atomic_exchange(&proof->must_stop, true))
            asked_at = workers_clock();
        if (asked_at && workers_clock() - asked_at > (int64_t)SECONDS_TO_STOP * NANOS_PER_SECOND)
            return false;
    }
    return true;
}

/* NULL where the trial did not get to say how it went. */
static const Trial *search_once(Job *job, const Tally *tally, unsigned rules)
{
    memset(&proof->is_complete, 0, offsetof(Proof, found) - offsetof(Proof, is_complete));
    proof->can_end = tally->ended > 0;
    Limit limit = {options.steps, options.steps && options.must_end ? MUST_END : MAY_GO_ON};
    Task task = {options.seed, limit, .rules = rules, .is_proof = true, .goes_on = options.outcomes};
    job_start(job, &task, 1, NULL);
    bool is_over = await(job);
    job_dismiss(job);
    return is_over ? job->batch->trials : NULL;
}

static void add_outcomes(Tally *tally)
{
    for (const Found *found = proof->found; found < proof->found + proof->found_count; found++) {
        Turns turns = {(Turn *)proof->turns + found->first_turn, found->turn_count};
        outcomes_add_found(&tally->outcomes, &found->trial, &turns);
    }
}

bool prover_run(Job *job, Tally *tally)
{
    if (why_stop() || settings.wake_order == WAKE_RANDOM || tally->why_stopped) {
        proof_note_incomplete(tally->why_stopped ? tally->why_stopped
                              : why_stop()       ? why_stop()
                                                 : "it does not model --wake=random");
        return false;
    }
    const Trial *trial;
    unsigned rules;
    do {
        rules = proof->wanted_rules;
        trial = search_once(job, tally, rules);
    } while (trial && trial->ending == TRIAL_CUT_SHORT && rules != proof->wanted_rules && !why_stop());
    if (trial && trial->ending == TRIAL_FAILED && trial->failure.kind != FAILURE_CRASH)
        return true;
    if (why_stop() && !proof->is_complete)
        snprintf(proof->why_incomplete, REMARK_SIZE, "%s", why_stop());
    if (!trial || trial->ending != TRIAL_CUT_SHORT || rules != proof->wanted_rules) {
        proof->is_complete = false;
        proof_note_incomplete(trial && trial->ending == TRIAL_TIMED_OUT
                                  ? "one step took over a minute"
                                  : "its process ended early: the system may be short of memory");
    }
    add_outcomes(tally);
    return false;
}

bool prover_left_any(void)
{
    return !proof->is_complete || *proof->assumptions[ASSUMES_EXTREMES] || *proof->assumptions[ASSUMES_CLOCK];
}

void prover_compare(const Tally *tally)
{
    bool has_missed = (options.outcomes && !outcomes_are_all_found(&tally->outcomes)) ||
                      (tally->ended && !proof->reached_end);
    if (proof->is_complete && has_missed) {
        proof->is_complete = false;
        proof_note_incomplete("a random schedule had an outcome that depends on what it does not model, such "
                              "as the time or a random number");
    }
}

uint64_t prover_count_states(void)
{
    return proof->states;
}

/* ---- What a proof assumes ---- */

typedef LIST(Symbol) Sentences;

/* format has one %s, for a remark. There is nothing to say if that is empty. */
static void add_remark(Sentences *sentences, const char *format, const char *remark)
{
    if (*remark)
        LIST_ADD(sentences, symbol_printf(format, remark));
}

static Sentences list_assumptions(void)
{
    Sentences all = {0};
    const char *reordering = proof->assumptions[ASSUMES_NO_REORDERING];
    if (proof->wanted_rules & RULE_HISTORIES)
        LIST_ADD(&all,
                 "reads are stale only in the ways that --memory=jmm shows. Java allows a few more, such as "
                 "a read that sees a later write");
    else if (*reordering)
        add_remark(&all,
                   "memory is sequentially consistent. A real JVM's need not be, because the program %s. Try "
                   "--races or --memory=jmm",
                   reordering);
    else
        LIST_ADD(&all,
                 "memory is sequentially consistent, as it is for this program, which has no data race");
    LIST_ADD(&all, "the library is correct: its locks, queues and pools act atomically, and its caches "
                   "make no difference");
    if (proof->wanted_rules & RULE_DURATIONS)
        LIST_ADD(&all, "running takes no time: a timeout longer than --slow-threads ends only while all "
                       "threads wait or spin");
    if (options.no_spurious)
        LIST_ADD(&all, "there are no spurious wake-ups");
    add_remark(&all, "the time does not matter. The program reads the clock %s, and not every time was tried",
               proof->assumptions[ASSUMES_CLOCK]);
    add_remark(&all, "the two extremes of a Random number stand for all between. Only those were tried %s",
               proof->assumptions[ASSUMES_EXTREMES]);
    add_remark(&all, "a %s looks for tasks in one order, and not in any",
               proof->assumptions[ASSUMES_STEALING]);
    add_remark(&all, "the values of identity hashes do not matter. The program takes that of a %s",
               proof->assumptions[ASSUMES_HASHES]);
    add_remark(&all,
               "it does not matter just when a setting of the library changes. Beside other threads, the "
               "program calls %s",
               proof->assumptions[ASSUMES_SETTINGS]);
    add_remark(&all, "the input stays the same. The program reads %s", proof->assumptions[ASSUMES_INPUT]);
    return all;
}

/* ---- The verdict ---- */

static void print_remark(const char *format, const char *remark)
{
    if (!*remark)
        return;
    Text plain = {0};
    print_plainly(&plain, remark);
    fprintf(stderr, format, plain.chars);
    text_free(&plain);
}

static void print_incomplete(const Tally *tally, bool has_failed)
{
    enum { MANY_STATES = 100000 };
    print_remark("syncvm: the search is incomplete, because %s.\n", proof->why_incomplete);
    fprintf(stderr,
            "syncvm: %s in %" PRIu64 " states, which include all within %" PRIu64 " steps, and %" PRIu64
            " random schedules. %s\n",
            has_failed ? "these outcomes came" : "no failure", proof->states, proof->depth, tally->tried,
            has_failed ? "There may be others." : "That is no proof.");
    print_remark(
        "syncvm: this keeps growing: %s. Bound it or leave it out, and the states may come to an end.\n",
        proof->growth);
    if (!*proof->growth && proof->states > MANY_STATES)
        fprintf(stderr, "syncvm: nothing was seen to keep growing. Try fewer threads, or fewer rounds.\n");
}

static void print_complete(bool has_failed)
{
    if (has_failed)
        fprintf(stderr, "syncvm: some schedules fail. The list is complete.");
    else
        fprintf(stderr, "syncvm: proved: no schedule fails%s.",
                options.outcomes ? ", and the list is complete" : "");
    if (proof->states == 1)
        fprintf(stderr, " The program has only one state that matters. That assumes that:\n");
    else
        fprintf(stderr, " All %" PRIu64 " states were visited. That assumes that:\n", proof->states);
    Sentences assumptions = list_assumptions();
    for (size_t i = 0; i < assumptions.count; i++)
        print_remark("  - %s.\n", assumptions.items[i]);
    free(assumptions.items);
    if (proof->is_endless && !proof->can_end && !has_failed)
        fprintf(stderr, "syncvm: note: the program never ends. If it is meant to, give --must-end.\n");
}

void prover_report(const Tally *tally, bool has_failed)
{
    if (proof->is_complete)
        print_complete(has_failed);
    else
        print_incomplete(tally, has_failed);
    print_remark("syncvm: note: starvation is possible. Thread %s, if others always get the lock first.\n",
                 proof->starvation);
}

static void print_json_remark(Text *out, const char *key, const char *remark)
{
    print_json_field(out, key, *remark ? remark : NULL);
}

void prover_print_json(Text *out)
{
    Sentences assumptions = proof->is_complete ? list_assumptions() : (Sentences){0};
    text_printf(out, " \"assumptions\": [");
    for (size_t i = 0; i < assumptions.count; i++) {
        text_printf(out, "%s\n  ", i ? "," : "");
        print_json_string(out, assumptions.items[i], strlen(assumptions.items[i]));
    }
    text_printf(out, "],\n \"depth\": %" PRIu64, proof->depth);
    print_json_remark(out, "stopped", proof->why_incomplete);
    print_json_remark(out, "growing", proof->growth);
    print_json_remark(out, "starvation", proof->starvation);
    text_printf(out, ",\n");
    free(assumptions.items);
}

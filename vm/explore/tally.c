/* vm/explore/tally.c: counting trials, the closing words of a search that passes, and --summary. */
#include "vm/explore/tally.h"

#include "vm/explore/steps.h"
#include "vm/explore/streams.h"
#include "vm/explore/whole_file.h"
#include "vm/options/options.h"
#include "vm/watch/escape.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_OUTCOMES = 100, SUMMARY_VERSION = 1 };

/* ---- Counting ---- */

static void add_outcome(Tally *tally, const Trial *trial)
{
    const void *key = (const void *)(uintptr_t)(trial->output_hash | 1);
    Outcome *outcome = table_get(&tally->outcome_by_hash, key);
    if (!outcome && tally->outcomes.count == MOST_OUTCOMES) {
        tally->has_more_outcomes = true;
        return;
    }
    if (!outcome) {
        outcome = permanent_alloc(sizeof *outcome);
        outcome->first_seed = trial->task.seed;
        text_append(&outcome->output, trial->output,
                    trial->output_length < KEPT_OUTPUT ? trial->output_length : KEPT_OUTPUT);
        table_put(&tally->outcome_by_hash, key, outcome);
        LIST_ADD(&tally->outcomes, outcome);
    }
    outcome->schedules++;
}

void tally_add(Tally *tally, const Trial *trial)
{
    tally->tried++;
    tally->missed_races += trial->has_missed_races;
    tally->alone += trial->ending == TRIAL_ALONE;
    tally->timed_out += trial->ending == TRIAL_TIMED_OUT;
    if (trial->ending == TRIAL_ENDED) {
        tally->ended++;
        add_outcome(tally, trial);
    } else if (trial->ending == TRIAL_CUT_SHORT) {
        if (!tally->cut_short++ || trial->steps < tally->fewest_steps)
            tally->fewest_steps = trial->steps;
        if (trial->steps > tally->most_steps)
            tally->most_steps = trial->steps;
    }
    bool has_waited = tally->traces.has_waited || trial->traces.has_waited;
    if (!tally->traces.changed_files)
        tally->traces = trial->traces;
    tally->traces.has_waited = has_waited;
}

static bool has_verdict(const Tally *tally)
{
    return tally->ended || tally->cut_short || (tally->alone && !options.must_end);
}

/* ---- For people ---- */

static void print_cut_short(const Tally *tally)
{
    if (tally->cut_short) {
        fprintf(stderr,
                "syncvm: %" PRIu64 " of them were cut short: the program had not ended after %" PRIu64,
                tally->cut_short, tally->fewest_steps);
        if (tally->most_steps > tally->fewest_steps)
            fprintf(stderr, " to %" PRIu64, tally->most_steps);
        fprintf(stderr, " steps. --steps=N sets the limit, and --must-end makes that a failure.\n");
    }
    if (tally->alone)
        fprintf(stderr,
                "syncvm: %" PRIu64
                " of them were cut short: the program had started no thread after %d seconds "
                "of work, so there was nothing to interleave.\n",
                tally->alone, ALONE_SECONDS);
    if (tally->missed_races)
        fprintf(stderr,
                "syncvm: in %" PRIu64
                " of them the race detector ran out of memory, and may have missed races.\n",
                tally->missed_races);
    if (tally->timed_out)
        fprintf(stderr,
                "syncvm: %" PRIu64 " of them were inconclusive: they took over a minute, and were stopped.\n",
                tally->timed_out);
}

/* From the start of the line that has this offset. */
static void print_example(const Outcome *outcome, size_t start)
{
    enum { MOST_SHOWN = 100 };
    const char *line = outcome->output.chars + start;
    size_t length = strcspn(line, "\n");
    Text raw = {0}, shown = {0};
    text_append(&raw, line, length < MOST_SHOWN ? length : MOST_SHOWN);
    print_plainly(&shown, *line ? raw.chars : "(no such line)");
    fprintf(stderr, "  --seed=%" PRIu64 " (%" PRIu64 " like it): %s%s\n", outcome->first_seed,
            outcome->schedules, shown.chars ? shown.chars : "", length > MOST_SHOWN ? "..." : "");
    text_free(&raw);
    text_free(&shown);
}

static void print_outcomes(const Tally *tally)
{
    if (tally->outcomes.count < 2)
        return;
    const Outcome *first = tally->outcomes.items[0], *second = tally->outcomes.items[1];
    size_t at = 0, line_start = 0, line = 1;
    for (; at < first->output.length && first->output.chars[at] == second->output.chars[at]; at++) {
        if (first->output.chars[at] == '\n') {
            line_start = at + 1;
            line++;
        }
    }
    fprintf(stderr, "syncvm: the schedules printed %s%zu different things, which may or may not be a bug. ",
            tally->has_more_outcomes ? "over " : "", tally->outcomes.count);
    if (at == KEPT_OUTPUT) {
        fprintf(stderr, "Compare --seed=%" PRIu64 " with --seed=%" PRIu64 ".\n", first->first_seed,
                second->first_seed);
        return;
    }
    fprintf(stderr, "Two differ at line %zu:\n", line);
    print_example(first, line_start);
    print_example(second, line_start);
}

void tally_print_remarks(const Tally *tally)
{
    if (tally->traces.has_waited)
        fprintf(stderr, "syncvm: the program waits for input from outside, which a seed cannot replay.\n");
    if (tally->traces.changed_files) {
        Text file = {0};
        print_plainly(&file, tally->traces.file);
        fprintf(stderr,
                "syncvm: the program changes files, such as %s. Files are not put back: they carry over from "
                "one schedule to the next.\n",
                file.chars ? file.chars : "one with no name");
        text_free(&file);
    }
    if (streams_remark())
        fprintf(stderr, "syncvm: %s\n", streams_remark());
}

int tally_report(const Tally *tally)
{
    if (tally->why_stopped)
        fprintf(stderr, "syncvm: the search stopped, because %s.\n", tally->why_stopped);
    if (has_verdict(tally))
        fprintf(stderr,
                "syncvm: no failure in %" PRIu64 " schedules (seeds %" PRIu64 " to %" PRIu64
                "). That is no proof: other schedules exist.\n",
                tally->tried, options.seed, options.seed + tally->tried - 1);
    else
        fprintf(stderr,
                "syncvm: no verdict: of %" PRIu64
                " schedules, none got as far as its end or its limit of steps.\n",
                tally->tried);
    print_cut_short(tally);
    print_outcomes(tally);
    tally_print_remarks(tally);
    if (!tally_write_summary(tally, NULL, NULL))
        return EXIT_FAILURE;
    return has_verdict(tally) ? EXIT_SUCCESS : STATUS_NO_VERDICT;
}

/* ---- For programs ---- */

static void print_failure(Text *out, const Failure *failure, const char *replay)
{
    static const char *const kinds[] = {
        [FAILURE_EXCEPTION] = "exception", [FAILURE_HANG] = "hang",       [FAILURE_RACE] = "race",
        [FAILURE_EXIT] = "exit",           [FAILURE_ENDLESS] = "endless", [FAILURE_CRASH] = "vm",
    };
    text_printf(out, "{\"kind\": \"%s\"", kinds[failure->kind]);
    print_json_field(out, "message",
                     symbol_printf("%s%s%s", failure->what, *failure->detail ? ": " : "", failure->detail));
    print_json_field(out, "replay", replay);
    text_printf(out, "}");
}

bool tally_write_summary(const Tally *tally, const Failure *failure, const char *replay)
{
    if (!options.summary)
        return true;
    Text out = {0}, problem = {0};
    text_printf(
        &out,
        "{\"format\": \"syncvm-summary\", \"version\": %d, \"verdict\": \"%s\",\n \"schedules\": %" PRIu64
        ", \"cut_short\": %" PRIu64 ", \"states\": 0,\n \"failure\": ",
        SUMMARY_VERSION,
        failure              ? "failed"
        : has_verdict(tally) ? "passed"
                             : "incomplete",
        tally->tried, tally->cut_short + tally->alone + tally->timed_out);
    if (failure)
        print_failure(&out, failure, replay);
    text_printf(&out, "%s,\n \"outcomes\": [", failure ? "" : "null");
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = tally->outcomes.items[i];
        text_printf(&out, "%s\n  {\"status\": 0, \"output\": ", i ? "," : "");
        print_json_string(&out, outcome->output.chars, outcome->output.length);
        text_printf(&out, ", \"schedules\": %" PRIu64 ", \"seed\": %" PRIu64 "}", outcome->schedules,
                    outcome->first_seed);
    }
    text_printf(&out, "]}\n");
    bool is_written = whole_file_write(options.summary, out.chars, &problem);
    if (!is_written)
        fprintf(stderr, "syncvm: %s\n", problem.chars);
    text_free(&out);
    text_free(&problem);
    return is_written;
}

/* vm/watch/watch.c: connects the watching tools to the VM. */
#include "vm/watch/watch.h"
#include "natives/natives.h"
#include "vm/options.h"
#include "vm/watch/hooks.h"
#include "vm/watch/report.h"
#include "vm/watch/trace.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE *trace_file, *report_file;
static bool has_failed;
static void (*embedder_halt)(Thread *self, int status);

/* ---- Outputs ---- */

static bool open_output(FILE **file, const char *path, Text *problem)
{
    *file = path ? fopen(path, "we") : NULL;
    return *file || !path || complain(problem, "cannot write %s: %s", path, strerror(errno));
}

static void flush_output(FILE *file, const char *path)
{
    static FILE *reported;
    errno = ENOSPC; /* in case the failure was an earlier write's */
    if (!file || (fflush(file) == 0 && !ferror(file)) || reported == file)
        return;
    fprintf(stderr, "syncvm: cannot write %s: %s\n", path, strerror(errno));
    reported = file;
    has_failed = true;
}

static void flush_trace(void)
{
    flush_output(trace_file, options.trace_file);
}

static void complete_outputs(void)
{
    flush_trace();
    if (report_file)
        report_write(report_file);
    flush_output(report_file, options.report);
}

void watch_finish(void)
{
    narrator_pause(complete_outputs, true);
}

bool watch_outputs_are_whole(void)
{
    return !has_failed;
}

static void before_halt(Thread *self, int status)
{
    watch_finish();
    if (embedder_halt)
        embedder_halt(self, status);
    if (has_failed && status == 0)
        _exit(EXIT_FAILURE);
}

/* ---- Hangs ---- */

void watch_explain(Diagnosis *diagnosis)
{
    bool colour = wants_colour();
    fprintf(stderr, "%ssyncvm:%s %s", colour ? "\033[1;31m" : "", colour ? "\033[0m" : "", diagnosis->text.chars);
    report_add_diagnosis(diagnosis);
    text_free(&diagnosis->text);
    text_free(&diagnosis->edges);
}

static void look_for_hang(void *self)
{
    static bool has_explained;
    Diagnosis diagnosis = has_explained ? (Diagnosis){0} : hang_diagnose(self);
    if (!diagnosis.text.length)
        return;
    has_explained = diagnosis.is_total;
    watch_explain(&diagnosis);
    if (has_explained && !options.wait_on_hang) {
        watch_finish();
        _exit(STATUS_PROGRAM_FAULT);
    }
}

static void on_tick(Thread *self)
{
    if (trace_file)
        narrator_pause(flush_trace, false);
    if (hang_is_suspected(self))
        safepoint_run_alone(self, look_for_hang, self);
}

static void dump_alone(void *text)
{
    thread_dump(text);
}

static void on_quit_signal(Thread *self)
{
    Text dump = {0};
    safepoint_run_alone(self, dump_alone, &dump);
    fwrite(dump.chars, 1, dump.length, stderr);
    text_free(&dump);
}

/* ---- Setting up ---- */

static const Watcher *const watchers[] = {&step_watcher, &reentrant_watcher, &output_watcher};

static bool any_wants(const Method *method)
{
    for (size_t i = 0; i < COUNT_OF(watchers); i++)
        if (watchers[i]->wants(method))
            return true;
    return false;
}

static void tell_all(Thread *self, unsigned stack_depth)
{
    for (size_t i = 0; events_listener && i < COUNT_OF(watchers); i++)
        watchers[i]->before_bytecode(self, stack_depth);
}

static bool is_told(void)
{
    return options.trace || options.trace_file || options.report;
}

bool watch_prepare(Text *problem)
{
    embedder_halt = natives_hooks.before_halt;
    natives_hooks.before_halt = before_halt;
    natives_hooks.on_quit_signal = on_quit_signal;
    natives_hooks.on_tick = on_tick;
    if (is_told())
        interp_watch((Watcher){any_wants, tell_all});
    return open_output(&trace_file, options.trace_file, problem) && open_output(&report_file, options.report, problem);
}

void watch_begin(void)
{
    if (!is_told())
        return;
    trace_begin(trace_file);
    if (report_file)
        report_begin();
    events_listener = narrator_listen;
}

/* vm/watch/watch.c: connects the watching tools to the VM. */
#include "vm/watch/watch.h"
#include "natives/natives.h"
#include "runtime/sched/sched.h"
#include "vm/explore/control.h"
#include "vm/explore/sharing/points.h"
#include "vm/options/options.h"
#include "vm/watch/report.h"
#include "vm/watch/stuck.h"
#include "vm/watch/thread_dump.h"
#include "vm/watch/trace.h"
#include "vm/watch/watchers.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE *trace_file, *report_file;
static bool has_failed;
static void (*embedder_halt)(Thread *self, int status);

/* ---- Outputs ---- */

static FILE *open_output(const char *path)
{
    FILE *file = path ? fopen(path, "we") : NULL;
    if (path && !file)
        give_up("cannot write %s: %s", path, strerror(errno));
    return file;
}

static void flush_output(FILE *file, const char *path)
{
    static FILE *reported;
    if (!file || reported == file || (fflush(file) == 0 && !ferror(file)))
        return;
    errno = EIO;
    fputc('\n', file); /* the failure may have been an earlier write's, so find its cause again */
    fflush(file);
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

int watch_conclude(int status)
{
    status = control_conclude(status);
    narrator_pause(complete_outputs, true);
    return has_failed && status == EXIT_SUCCESS ? EXIT_FAILURE : status;
}

static void before_halt(Thread *self, int status)
{
    int concluded = watch_conclude(status);
    if (embedder_halt)
        embedder_halt(self, concluded);
    if (concluded != status)
        _exit(concluded);
}

/* ---- Hangs ---- */

void watch_explain(Diagnosis *diagnosis)
{
    bool colour = wants_colour();
    fprintf(stderr, "%ssyncvm:%s %s", colour ? "\033[1;31m" : "", colour ? "\033[0m" : "",
            diagnosis->text.chars);
    report_add_diagnosis(diagnosis);
    text_free(&diagnosis->text);
    text_free(&diagnosis->edges);
}

void watch_look_for_hang(void *self)
{
    static bool has_explained;
    Diagnosis diagnosis = has_explained ? (Diagnosis){0} : hang_diagnose(self);
    if (!diagnosis.text.length)
        return;
    has_explained = diagnosis.is_total;
    control_note_hang();
    watch_explain(&diagnosis);
    if (has_explained && !options.wait_on_hang)
        _exit(watch_conclude(STATUS_PROGRAM_FAULT));
}

static void on_tick(Thread *self)
{
    if (trace_file)
        narrator_pause(flush_trace, false);
    /* With a million threads a look takes long, so looks get a small share of the time. */
    enum { SHARE = 30 };
    static int64_t next_look;
    int64_t start = sched_now();
    if (start >= next_look && hang_is_suspected(self)) {
        safepoint_run_alone(self, watch_look_for_hang, self);
        next_look = start + (sched_now() - start) * SHARE;
    }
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

static LIST(const Watcher *) watchers;
static bool has_begun;

static bool any_wants(const Method *method)
{
    for (size_t i = 0; i < watchers.count; i++)
        if (watchers.items[i]->wants(method))
            return true;
    return false;
}

static void tell_all(Thread *self, unsigned stack_depth)
{
    for (size_t i = 0; has_begun && i < watchers.count; i++)
        watchers.items[i]->before_bytecode(self, stack_depth);
}

static void listen_under_control(Thread *self, const Event *event)
{
    narrator_listen(self, event);
    control_listen(self, event);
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
    if (!control_prepare(problem))
        return false;
    if (control_is_wanted()) /* first, so that what is told of a bytecode comes after any switch before it */
        LIST_ADD(&watchers, &point_watcher);
    if (options.step)
        options.trace |= TRACE_MONITORS;
    if (is_told()) {
        LIST_ADD(&watchers, &step_watcher);
        LIST_ADD(&watchers, &reentrant_watcher);
        LIST_ADD(&watchers, &output_watcher);
    }
    if (watchers.count)
        interpreter_watch((Watcher){any_wants, tell_all});
    return (!options.trace_file || input_check_output("--trace-file", options.trace_file, problem)) &&
           (!options.report || input_check_output("--report", options.report, problem));
}

void watch_begin(void)
{
    trace_file = open_output(options.trace_file);
    report_file = open_output(options.report);
    trace_begin(trace_file);
    if (report_file)
        report_begin();
    has_begun = true;
    if (control_is_wanted())
        events_listener = is_told() ? listen_under_control : control_listen;
    else if (is_told())
        events_listener = narrator_listen;
}

void watch_silence(void)
{
    watchers.count = 1;
    options.trace = 0;
    options.trace_file = options.report = NULL;
}

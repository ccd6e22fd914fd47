/* vm/watch/hangs/hang.c: puts a hang into words: what kind it is, and what each thread waits for. */
#include "vm/watch/hangs/hang.h"
#include "runtime/sync/continuation.h"
#include "runtime/sync/notifications.h"
#include "runtime/sync/wait_for.h"
#include "runtime/table.h"
#include "vm/watch/concurrent/waits.h"
#include "vm/watch/escape.h"
#include "vm/watch/hangs/diagram.h"
#include "vm/watch/hangs/stuck.h"
#include <stdlib.h>

enum { MOST_SHOWN = 12 }; /* threads, beside those of cycles */

/* The kinds of hang. Where several apply, the later one is the diagnosis. */
typedef enum {
    HANG_OPEN_POOL,
    HANG_UNEXPLAINED,
    HANG_LOST_WAKE_UP,
    HANG_LOCKOUT,
    HANG_PINNING,
    HANG_DEADLOCK
} HangKind;

static const struct {
    const char *name, *heading;
} kinds[] = {
    [HANG_OPEN_POOL] = {"open pool", "An executor was never shut down, so its idle threads keep the program "
                                     "alive. Call its shutdown() after the last task"},
    [HANG_UNEXPLAINED] = {"stuck", "Nobody is left to wake these threads"},
    [HANG_LOST_WAKE_UP] = {"lost wake-up", "Lost wake-up: a thread waits, and nobody is left to notify it"},
    [HANG_LOCKOUT] = {"lockout", "Nested monitor lockout: a waiting thread still holds an outer lock"},
    [HANG_PINNING] = {"pinning", "No carrier is free: virtual threads that could run have none, as those "
                                 "that wait are pinned to theirs"},
    [HANG_DEADLOCK] = {"deadlock", "Deadlock: a cycle of threads, each waiting for the next"},
};

/* A diagnosis in the making. */
typedef struct {
    Diagnosis diagnosis;
    HangKind kind;
    ThreadList threads;
    Table shown; /* the threads that details tells of, and the pools, of which one idle worker is enough */
    Text details;
    Diagram diagram;
    Symbol last_reasons; /* the threads at one latch have the same */
} Findings;

static void print_name(Text *out, const char *before, const Thread *thread)
{
    text_printf(out, "%s", before);
    print_quoted(out, thread_name(thread));
}

static void print_last_notification(Text *out, const Wait *wait)
{
    const char *verb = wait->reason == ON_SIGNAL ? "signal" : "notify";
    Notification last;
    if (!notification_find_last(wait->object, &last))
        return;
    text_printf(out, "      the last %s%s, by ", verb, last.all ? "All" : "");
    print_quoted(out, last.notifier);
    text_printf(out, " at ");
    print_place(out, last.method, last.pc);
    if (!last.woken) {
        text_printf(out, ", found no one waiting");
    } else if (last.all) {
        text_printf(out, ", woke the threads that waited then");
    } else {
        text_printf(out, ", woke ");
        print_quoted(out, last.woken);
    }
    text_printf(out, "\n");
}

static bool is_for_lock(const Thread *thread, Wait wait)
{
    if (wait.reason == ON_SYNCHRONIZER)
        return table_call_of(thread).kind != KIND_FUTURE;
    return wait.reason == ON_MONITOR || wait.reason == ON_LOCK;
}

/* True if a thread is blocked on a lock that this waiter kept. */
static bool print_kept_locks(Text *out, const Thread *waiter, const ThreadList *threads)
{
    size_t count = 0;
    for (size_t i = 0; i < threads->count && count < MOST_SHOWN; i++) {
        Wait wait = final_wait_of(threads->items[i]);
        if (wait.other != waiter || !is_for_lock(threads->items[i], wait))
            continue;
        text_printf(out, "      it still holds %s, ", names_of(wait.object));
        print_name(out, "which ", threads->items[i]);
        text_printf(out, " needs\n");
        count++;
    }
    return count > 0;
}

static void print_pinning(Text *out, const Thread *thread)
{
    if (!thread->carrier || thread_has_own_carrier(thread))
        return;
    print_name(out, "      it is pinned to its carrier, ", thread->carrier->platform);
    if (continuation_pin(thread) == PIN_MONITOR && thread->last_hold > thread->holds)
        text_printf(out, ", as it is synchronized on %s", names_of(thread->last_hold->object));
    text_printf(out, "\n");
}

static bool is_in_synchronizer(Wait wait)
{
    return wait.reason == ON_SYNCHRONIZER || wait.reason == ON_WORK;
}

static void print_deed(Text *out, const Thread *thread, Wait wait)
{
    static const char *const verbs[] = {
        [ON_MONITOR] = "is blocked on ",
        [ON_LOCK] = "is blocked on ",
        [ON_JOIN] = "waits in join",
        [ON_CLASS] = "waits for the initialisation of ",
        [ON_NOTIFY] = "waits to be notified on ",
        [ON_SIGNAL] = "waits to be signalled on ",
        [ON_UNPARK] = "is parked",
        [ON_RESUME] = "is suspended",
        [ON_TASKS] = "closes an executor, and waits for its tasks to end",
        [ON_CARRIER] = "could run, but has no carrier",
    };
    if (is_in_synchronizer(wait)) {
        Call call = table_call_of(thread);
        waits_print_deed(out, thread, &call);
        return;
    }
    text_printf(out, "%s", verbs[wait.reason]);
    if (wait.reason == ON_CLASS)
        text_printf(out, "%s", class_java_name(class_of_mirror(wait.object)));
    else if (wait.object && wait.reason != ON_JOIN)
        text_printf(out, "%s%s", wait.reason == ON_UNPARK ? " on " : "", names_of(wait.object));
}

/* The end of the deed's sentence: who must act first. */
static void print_other(Text *out, Wait wait)
{
    if (is_in_synchronizer(wait))
        return;
    if (wait.other && wait.reason == ON_JOIN)
        print_name(out, " for ", wait.other);
    else if (wait.other)
        print_name(out, wait.reason == ON_CLASS ? ", begun by " : ", held by ", wait.other);
    else if (wait.reason == ON_LOCK)
        text_printf(out, ", whose owner ended without unlocking it");
}

bool hang_print_wait(Text *out, const Thread *thread)
{
    Wait wait = final_wait_of(thread);
    if (wait.reason == ON_NOTHING)
        return false;
    print_deed(out, thread, wait);
    print_other(out, wait);
    return true;
}

/* A thread that runs latch::await has no line in the program. */
static bool print_method_reference(Text *out, const Thread *thread)
{
    const Method *called = NULL;
    FOR_EACH_FRAME(frame, thread) {
        if (called && method_speaks_for_program(frame->method)) {
            const Class *maker = frame->method->owner->nest_host;
            text_printf(out, "      in the method reference ::%s, which is in %s\n", called->name,
                        class_java_name(maker));
            return true;
        }
        called = frame->method;
    }
    return false;
}

static void print_position(Text *out, const Thread *thread, Wait wait)
{
    if (wait.reason == ON_WORK) /* the library's frames would tell the reader nothing */
        return;
    if (wait.reason == ON_CARRIER && !program_frame(thread)) {
        text_printf(out, "      it has yet to begin\n");
        return;
    }
    const Frame *frame = program_frame(thread);
    if (frame && !method_is_in_program(frame->method) && print_method_reference(out, thread))
        return;
    text_printf(out, "      at ");
    if (frame && frame_awaits_its_lock(thread, frame)) {
        text_printf(out, "the entry to synchronized %s.%s", class_java_name(frame->method->owner),
                    frame->method->name);
        frame = program_caller(thread, frame);
        text_printf(out, "%s", frame ? ", called at " : "");
        if (frame)
            print_frame(out, frame);
    } else {
        print_frame(out, frame);
    }
    text_printf(out, "\n");
}

static void print_reasons(Findings *findings, const Thread *thread)
{
    Call call = table_call_of(thread);
    Text text = {0};
    text_append(&text, "", 0);
    waits_print_reasons(&text, thread, &call);
    Symbol reasons = symbol_of_text(&text);
    if (reasons != findings->last_reasons || call.kind == KIND_SEMAPHORE)
        text_printf(&findings->details, "%s", reasons);
    findings->last_reasons = reasons;
}

static void print_wait(Findings *findings, Thread *thread, Wait wait, bool is_in_cycle)
{
    Text *out = &findings->details, deed = {0};
    table_put(&findings->shown, thread, thread);
    print_deed(&deed, thread, wait);
    print_name(out, "  ", thread);
    text_printf(out, " %s", deed.chars);
    print_other(out, wait);
    text_printf(out, "\n");
    print_position(out, thread, wait);
    print_pinning(out, thread);
    if (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL)
        print_last_notification(out, &wait);
    if (is_in_synchronizer(wait))
        print_reasons(findings, thread);
    diagram_add_wait(&findings->diagram, thread, wait, deed.chars, is_in_cycle);
    text_free(&deed);
}

static void note_kind(Findings *findings, HangKind kind)
{
    if (findings->kind < kind)
        findings->kind = kind;
}

/* ---- Cycles ---- */

static Thread *awaited_thread(const Thread *thread)
{
    return wait_of(thread).other;
}

static Thread *awaited_thread_at_last(const Thread *thread)
{
    return final_wait_of(thread).other;
}

static const void *key_of(const Thread *thread)
{
    return (const void *)(uintptr_t)thread_tid(thread);
}

/* While other threads run, a cycle is told of once, and only if nothing can break it. */
static void add_cycle(Chain chain, void *context)
{
    static Table told; /* by key_of */
    Findings *findings = context;
    Thread *const *cycle = chain.threads + chain.cycle_start;
    size_t length = chain.length - chain.cycle_start, oldest = 0;
    bool is_news = true;
    for (size_t i = 0; i < length; i++) {
        is_news &= !table_get(&told, key_of(cycle[i])) && !can_be_interrupted_in_cycle(cycle[i]);
        if (thread_tid(cycle[i]) < thread_tid(cycle[oldest]))
            oldest = i;
    }
    if (!is_news && !findings->diagnosis.is_total)
        return;
    note_kind(findings, HANG_DEADLOCK);
    for (size_t i = 0; i < length; i++) {
        Thread *thread = cycle[(oldest + i) % length];
        print_wait(findings, thread, findings->diagnosis.is_total ? final_wait_of(thread) : wait_of(thread),
                   true);
        table_put(&told, key_of(thread), thread);
    }
}

/* ---- The other threads, when nobody can run ---- */

/* Those that wait for no thread in particular come first, since the rest are stuck behind them. */
typedef enum { RANK_WAITS_FOR_ANYONE, RANK_NEEDS_CARRIER, RANK_WAITS_FOR_ONE, RANK_IDLE, RANK_COUNT } Rank;

static Rank rank_of(Wait wait)
{
    if (wait.reason == ON_WORK)
        return RANK_IDLE;
    if (wait.reason == ON_CARRIER)
        return RANK_NEEDS_CARRIER;
    return wait.other || wait.reason == ON_TASKS ? RANK_WAITS_FOR_ONE : RANK_WAITS_FOR_ANYONE;
}

static void add_stuck_threads(Findings *findings)
{
    size_t shown = 0, left_out = 0;
    for (Rank rank = 0; rank < RANK_COUNT; rank++) {
        for (size_t i = 0; i < findings->threads.count; i++) {
            Thread *thread = findings->threads.items[i];
            Wait wait = final_wait_of(thread);
            if (wait.reason == ON_NOTHING || rank_of(wait) != rank || is_idle_daemon(thread) ||
                table_get(&findings->shown, thread))
                continue;
            if (wait.reason != ON_WORK)
                note_kind(findings, wait.reason == ON_CARRIER ? HANG_PINNING : HANG_UNEXPLAINED);
            if (shown == MOST_SHOWN || (wait.reason == ON_WORK && table_get(&findings->shown, wait.object))) {
                left_out++;
                continue;
            }
            shown++;
            if (wait.reason == ON_WORK)
                table_put(&findings->shown, wait.object, thread);
            print_wait(findings, thread, wait, false);
            if (rank == RANK_WAITS_FOR_ANYONE &&
                print_kept_locks(&findings->details, thread, &findings->threads))
                note_kind(findings, HANG_LOCKOUT);
            if (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL)
                note_kind(findings, HANG_LOST_WAKE_UP);
        }
    }
    if (left_out)
        text_printf(&findings->details, "  and %zu more thread%s\n", left_out, left_out == 1 ? "" : "s");
}

Diagnosis hang_diagnose(const Thread *self)
{
    Findings findings = {.threads = wait_for_threads()};
    Diagnosis *diagnosis = &findings.diagnosis;
    names_set_world_stopped(true);
    diagnosis->is_total = nobody_can_run(&findings.threads, self);
    wait_for_find_cycles(&findings.threads, diagnosis->is_total ? awaited_thread_at_last : awaited_thread,
                         add_cycle, &findings);
    if (diagnosis->is_total)
        add_stuck_threads(&findings);
    if (findings.details.length) {
        text_printf(&diagnosis->text, "%s.\n%s.\n%s",
                    diagnosis->is_total ? "The program hangs: no thread can ever run again"
                                        : "Some threads are stuck, while the others go on",
                    kinds[findings.kind].heading, findings.details.chars);
        diagram_finish(&diagnosis->graph, &findings.diagram, kinds[findings.kind].name,
                       kinds[findings.kind].heading);
    }
    names_set_world_stopped(false);
    text_free(&findings.details);
    free(findings.threads.items);
    return *diagnosis;
}

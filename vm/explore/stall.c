/* vm/explore/stall.c: compares each thread with how it was when the examination first saw it. */
#include "vm/explore/stall.h"

#include "classfile/opcodes.h"
#include "natives/natives.h"
#include "runtime/interpreter.h"
#include "vm/explore/fingerprint.h"
#include "vm/explore/framework.h"
#include "vm/explore/loops.h"
#include "vm/explore/memory/pollers.h"
#include "vm/explore/mentions.h"
#include "vm/explore/strategy.h"
#include "vm/watch/escape.h"
#include "vm/watch/hangs/hang.h"
#include "vm/watch/hangs/stuck.h"
#include "vm/watch/names.h"

#include <stdlib.h>

enum { CIRCLES = 8 /* returns to one fingerprint that are taken as proof */, CIRCLES_TO_CONFIRM = 2 };

/* The pcs at which one of a thread's frames has been seen. */
typedef struct {
    const Method *method;
    unsigned first, last;
} Span;

/* A moment that a thread may come back to. */
typedef struct {
    uint64_t place;       /* a hash of its calls, which is cheap; 0 before there is one */
    uint64_t fingerprint; /* from its second visit, when its locals have settled; or 0 */
} Landmark;

typedef struct Subject {
    bool has_run, has_progressed;
    bool has_slept;        /* with a timeout */
    bool has_left_program; /* it has slept with none of the program's frames, as a timer or a pool's thread
                              does */
    unsigned circles;
    Landmark in_program, in_library;
    LIST(Span) spans; /* of the frames that have stayed, outermost first */
} Subject;

static Subject *subject_of(Examination *examination, const Fibre *fibre)
{
    while (examination->subjects.count <= fibre->number)
        LIST_ADD(&examination->subjects, (Subject){0});
    return &examination->subjects.items[fibre->number];
}

static const Subject *findings_on(const Examination *examination, const Fibre *fibre)
{
    static const Subject unseen;
    return fibre->number < examination->subjects.count ? &examination->subjects.items[fibre->number]
                                                       : &unseen;
}

void stall_open(Examination *examination, bool is_strict, int64_t budget)
{
    for (size_t i = 0; i < examination->subjects.count; i++)
        free(examination->subjects.items[i].spans.items);
    free(examination->subjects.items);
    *examination = (Examination){.is_open = true,
                                 .is_strict = is_strict,
                                 .budget = budget,
                                 .began = thread_counts(false).started,
                                 .collections = heap_usage().collections};
}

/* ---- Observing ---- */

static void note_progress(Examination *examination, const Fibre *fibre)
{
    if (!examination->is_open || fibre->is_housekeeper)
        return;
    subject_of(examination, fibre)->has_progressed = true;
    examination->is_open = !examination->is_strict;
}

void stall_note_clock(Examination *examination, const Fibre *fibre, const Method *reader)
{
    /* These only work out how long to wait. */
    const char *name = reader->owner->name;
    if (!starts_with(name, "java/util/concurrent/") && !starts_with(name, "java/util/Timer") &&
        !starts_with(name, "java/lang/Thread"))
        note_progress(examination, fibre);
}

void stall_note_contact(Examination *examination, const Fibre *fibre, Contact contact)
{
    if (contact == CONTACT_PRINTS && examination->is_strict)
        examination->is_open = false;
    else if (contact != CONTACT_PRINTS && contact != CONTACT_NONE)
        note_progress(examination, fibre);
}

static const Frame *innermost_of_program(const Thread *thread)
{
    FOR_EACH_FRAME(frame, thread)
        if (class_is_under_test(frame->method->owner))
            return frame;
    return NULL;
}

static bool is_about_to_write(const Frame *frame)
{
    if (frame->method->access & ACC_NATIVE)
        return false;
    Opcode opcode = method_code(frame->method).bytecode[interpreter_pc(frame)];
    return opcode == OP_PUTFIELD || opcode == OP_PUTSTATIC || (opcode >= OP_IASTORE && opcode <= OP_SASTORE);
}

static void widen_spans(Subject *subject, const Thread *thread)
{
    size_t depth = (size_t)(thread->frames_end - thread->frame);
    for (size_t i = 0; i < (subject->has_run ? subject->spans.count : depth); i++) {
        const Frame *frame = thread->frames_end - 1 - i;
        unsigned pc = i < depth && frame->method ? interpreter_pc(frame) : 0;
        if (!subject->has_run)
            LIST_ADD(&subject->spans, ((Span){frame->method, pc, pc}));
        Span *span = &subject->spans.items[i];
        if (i >= depth || span->method != frame->method) {
            subject->spans.count = i;
        } else if (pc != span->first || pc != span->last) {
            span->first = pc < span->first ? pc : span->first;
            span->last = pc > span->last ? pc : span->last;
            subject->spans.count = i + 1;
        }
    }
}

static void compare(Examination *examination, Subject *subject, Landmark *landmark, const Thread *thread,
                    const Frame *innermost)
{
    uint64_t place = 1;
    for (const Frame *frame = innermost; frame < thread->frames_end; frame++)
        place = scramble(place + (frame->method ? (uintptr_t)frame->ip : 0));
    if (landmark->place != place) {
        landmark->place = landmark->place ? landmark->place : place;
        return;
    }
    uint64_t fingerprint = fingerprint_of(thread, innermost, &examination->budget);
    if (examination->budget <= 0)
        note_progress(examination, thread->fibre);
    else if (!landmark->fingerprint)
        landmark->fingerprint = fingerprint;
    else
        subject->circles += fingerprint == landmark->fingerprint;
}

void stall_observe(Examination *examination, const Fibre *fibre)
{
    if (!examination->is_open || fibre->is_housekeeper)
        return;
    Subject *subject = subject_of(examination, fibre);
    const Thread *thread = fibre->thread;
    bool is_here = fibre->state == FIBRE_ASLEEP || fibre->state == FIBRE_READY;
    bool is_asleep = is_here && thread->status != THREAD_RUNNABLE; /* even if its time is up already */
    const Frame *own = is_here ? innermost_of_program(thread) : NULL;
    if (!is_here || (own == thread->frame && is_about_to_write(own)))
        note_progress(examination, fibre);
    subject->has_slept |= is_asleep && fibre->deadline != NO_DEADLINE;
    subject->has_left_program |= is_asleep && !own && fibre->deadline != NO_DEADLINE;
    if (own && !subject->has_progressed) {
        widen_spans(subject, thread);
        /* The library's frames under a timed wait hold its deadline, which is new each time. */
        if (subject->circles < CIRCLES && (is_asleep || own == thread->frame))
            compare(examination, subject, &subject->in_program, thread, own);
        else if (subject->circles < CIRCLES)
            compare(examination, subject, &subject->in_library, thread, thread->frame);
    }
    subject->has_run = true;
}

/* ---- Findings ---- */

static bool circles(const Subject *subject)
{
    return subject->circles >= CIRCLES && !subject->has_progressed && !subject->has_left_program;
}

static bool polls(const Subject *subject)
{
    for (size_t i = circles(subject) ? subject->spans.count : 0; i-- > 0;) {
        const Span *span = &subject->spans.items[i];
        bool is_own =
            span->method && class_is_under_test(span->method->owner) && !(span->method->access & ACC_NATIVE);
        LoopKind kind = is_own ? loops_kind_around(span->method, span->first, span->last) : LOOP_NONE;
        if (kind != LOOP_NONE)
            return kind == LOOP_WITH_EXIT;
    }
    return false;
}

static bool has_waited_all_along(const Subject *subject, const Fibre *fibre)
{
    return !subject->has_run && fibre->state == FIBRE_ASLEEP && fibre->deadline == NO_DEADLINE;
}

/* A signal, or the collector by way of a weak reference or a finalizer, can change what a thread reads. And
 * memory outside the heap is in no fingerprint. */
static bool may_be_helped(const Examination *examination)
{
    bool awaits_collector = heap_usage().collections < examination->collections + 2 && mentions_collector();
    return awaits_collector || program_handles_signals ||
           mentions_any((const char *const[]){"addShutdownHook", "allocateDirect",
                                              "java/nio/MappedByteBuffer", "sun/misc/Unsafe",
                                              "java/lang/foreign/", NULL});
}

bool stall_is_certain(Examination *examination)
{
    if (!examination->is_open || !circles(findings_on(examination, fibre_current())))
        return false;
    FOR_EACH_FIBRE(fibre) {
        const Subject *subject = findings_on(examination, fibre);
        if (!fibre->is_housekeeper && !circles(subject) && !has_waited_all_along(subject, fibre) &&
            (subject->has_run || !is_idle_daemon(fibre->thread)))
            return false;
    }
    /* One may have circled before another changed what it reads. */
    if (!examination->is_confirming) {
        examination->is_confirming = true;
        for (size_t i = 0; i < examination->subjects.count; i++)
            if (examination->subjects.items[i].circles >= CIRCLES)
                examination->subjects.items[i].circles = CIRCLES - CIRCLES_TO_CONFIRM;
        return false;
    }
    bool any_polls = false;
    FOR_EACH_FIBRE(fibre)
        any_polls |= !fibre->thread->is_daemon && polls(findings_on(examination, fibre));
    examination->is_open = false;
    return any_polls && examination->began == thread_counts(false).started && !may_be_helped(examination);
}

bool stall_is_likely(const Examination *examination)
{
    if (!examination->is_open)
        return false;
    bool any_waits = false;
    FOR_EACH_FIBRE(fibre) {
        const Subject *subject = findings_on(examination, fibre);
        if (fibre->is_housekeeper)
            continue;
        bool waits = circles(subject) || has_waited_all_along(subject, fibre);
        bool ticks = fibre->thread->is_daemon ? subject->has_slept : subject->has_left_program;
        if (!waits && !ticks && !is_idle_daemon(fibre->thread))
            return false;
        any_waits |= waits && !fibre->thread->is_daemon && innermost_of_program(fibre->thread);
    }
    return any_waits;
}

/* ---- Telling ---- */

static void print_deed(Text *out, const Subject *subject, const Fibre *fibre)
{
    if (pollers_include(fibre))
        text_printf(out, "polls: it goes round a loop, and keeps reading a stale value");
    else if (polls(subject))
        text_printf(out, "polls: it goes round a loop, and nothing that it reads changes");
    else if (circles(subject))
        text_printf(out, "goes round a loop that changes nothing");
    else if (!has_waited_all_along(subject, fibre))
        text_printf(out, "%s", subject->has_slept ? "wakes now and then" : "is still running");
    else if (!hang_print_wait(out, fibre->thread))
        text_printf(out, "waits");
}

static void print_stack(Text *out, const Thread *thread)
{
    enum { MOST_FRAMES = 6 };
    const Frame *own = innermost_of_program(thread);
    unsigned count = 0;
    FOR_EACH_FRAME(frame, thread) {
        bool is_shown = !own || frame + 1 == own || class_is_under_test(frame->method->owner);
        if (is_shown && !method_has(frame->method, TRAIT_HIDDEN) && count++ < MOST_FRAMES) {
            text_printf(out, "      at ");
            print_frame(out, frame);
            text_printf(out, "\n");
        }
    }
}

void stall_describe(const Examination *examination, Text *out)
{
    enum { MOST_SHOWN = 12 };
    size_t count = 0;
    FOR_EACH_FIBRE(fibre) {
        const Thread *thread = fibre->thread;
        const Subject *subject = findings_on(examination, fibre);
        if (fibre->is_housekeeper || fibre->state == FIBRE_AWAY ||
            (!subject->has_run && !innermost_of_program(thread)) || ++count > MOST_SHOWN)
            continue;
        text_printf(out, "  \"");
        print_plainly(out, thread_name(thread));
        text_printf(out, "\"%s ", thread->is_daemon ? ", a daemon," : "");
        print_deed(out, subject, fibre);
        text_printf(out, "\n");
        print_stack(out, thread);
    }
    if (count > MOST_SHOWN)
        text_printf(out, "  and %zu more threads\n", count - MOST_SHOWN);
}

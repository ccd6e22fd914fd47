/* vm/explore/stepper.c: the prompt. A command sets a goal, and its thread is chosen until the goal is
 * reached. */
#include "vm/explore/stepper.h"
#include "classfile/disassembler.h"
#include "runtime/interpreter.h"
#include "runtime/sync/wait_for.h"
#include "runtime/table.h"
#include "vm/options/options.h"
#include "vm/watch/escape.h"
#include "vm/watch/narrator.h"
#include "vm/watch/slots.h"
#include "vm/watch/watch.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum { GOAL_REACHED, GOAL_BYTECODE, GOAL_LINE, GOAL_EVENT, GOAL_END } Goal;

static const char help[] =
    "  step [THREAD]     s   run one bytecode\n"
    "  next [THREAD]     n   run to another source line\n"
    "  event [THREAD]    e   run to just after a monitor event\n"
    "  frames [THREAD]   f   show the calls, locals and operand stacks\n"
    "  threads           t   show what each thread will do next\n"
    "  monitors          m   show owners, entry sets and wait sets\n"
    "  continue          c   run to the end\n"
    "  quit              q\n"
    "THREAD is a name or a number; without one, the last. An empty line repeats a command.\n";

/* The running fibre's. */
static struct {
    Goal goal;
    Fibre *focus;
    const Frame *start_frame;
    int start_line;
    bool follows_schedule, saw_event;
    LIST(const Mention *) monitors;
    Table is_listed;   /* among those, by Mention */
    Text last_command; /* which an empty line repeats */
} stepper = {GOAL_BYTECODE};

static int line_of(const Frame *frame)
{
    return method_line(frame->method, interpreter_pc(frame));
}

static const Frame *frame_in_program(const Thread *thread)
{
    const Frame *frame = program_frame(thread);
    return frame && method_is_in_program(frame->method) ? frame : NULL;
}

/* ---- Showing ---- */

static bool is_visible(const Thread *thread)
{
    return !thread->fibre->is_housekeeper && strcmp(thread_name(thread), "DestroyJavaVM") != 0;
}

static void print_next_action(Text *out, const Thread *thread)
{
    const Frame *frame = frame_in_program(thread);
    Object *lock = thread->fibre->state == FIBRE_ASLEEP ? wait_for_lock(thread) : NULL;
    if (thread->fibre->state != FIBRE_READY) {
        text_printf(out, "%s%s%s",
                    thread->status == THREAD_BLOCKED    ? "is blocked"
                    : thread->status == THREAD_SLEEPING ? "sleeps"
                                                        : "waits",
                    lock ? " on " : "", lock ? short_name(mention(lock)->name) : "");
    } else if (frame && frame == thread->frame) {
        CodeAttribute code = method_code(frame->method);
        text_printf(out, "next %u: ", interpreter_pc(frame));
        disassemble_instruction(out, &frame->method->owner->file, &code, interpreter_pc(frame));
        text_printf(out, "  [");
        print_operand_stack(out, frame, print_slot_plainly);
        text_printf(out, "]");
    } else {
        text_printf(out, frame ? "can go on" : "is ready to start");
    }
    if (frame) {
        text_printf(out, "  at ");
        print_frame(out, frame);
    }
}

static void print_threads(Text *out)
{
    ThreadList threads = wait_for_threads();
    for (size_t i = 0; i < threads.count; i++) {
        const Thread *thread = threads.items[i];
        if (!is_visible(thread))
            continue;
        Text line = {0};
        text_printf(&line, "%c %2lld %-12s ", thread->fibre == stepper.focus ? '*' : ' ',
                    (long long)thread_tid(thread), thread_name(thread));
        print_next_action(&line, thread);
        print_plainly(out, line.chars);
        text_printf(out, "\n");
        text_free(&line);
    }
    free(threads.items);
}

/* Only an innermost frame's operand stack is whole: the arguments of a call become the callee's to change. */
static void print_frames(Text *out, const Thread *thread)
{
    FOR_EACH_FRAME(frame, thread) {
        if (method_has(frame->method, TRAIT_HIDDEN))
            continue;
        text_printf(out, "  at ");
        print_frame(out, frame);
        if (method_is_in_program(frame->method) && !(frame->method->access & ACC_NATIVE)) {
            text_printf(out, "\n      locals: ");
            print_locals(out, frame, print_slot_plainly);
        }
        if (frame == thread->frame && frame == frame_in_program(thread) &&
            !(frame->method->access & ACC_NATIVE)) {
            text_printf(out, "\n      operand stack: [");
            print_operand_stack(out, frame, print_slot_plainly);
            text_printf(out, "]");
        }
        text_printf(out, "\n");
    }
}

static void print_members(Text *out, const char *set, const Mention *monitor, bool waiting)
{
    FOR_EACH_THREAD(thread) {
        bool is_waiting;
        if (narrator_queue_of(thread, &is_waiting) == monitor && is_waiting == waiting) {
            text_printf(out, "%s%s", set, thread_name(thread));
            set = ", ";
        }
    }
}

/* Those that have a thread in them, in the order of their first use. */
static void print_monitors(Text *out)
{
    for (size_t i = 0; i < stepper.monitors.count; i++) {
        const Mention *monitor = stepper.monitors.items[i];
        Text sets = {0};
        print_members(&sets, "  entry set: ", monitor, false);
        print_members(&sets, "  wait set: ", monitor, true);
        const char *name = short_name(monitor->name), *members = sets.chars ? sets.chars : "";
        if (monitor->owner)
            text_printf(out, "  %s  owner: %s (holds: %d)%s\n", name, thread_name(monitor->owner),
                        monitor->count, members);
        else if (*members)
            text_printf(out, "  %s  owner: nobody%s\n", name, members);
        text_free(&sets);
    }
    if (!out->length)
        text_printf(out, "  No monitor is in use.\n");
}

/* ---- Commands ---- */

/* A byte at a time, so that the rest of standard input stays the program's. False at its end. */
static bool read_command(Text *line)
{
    char byte = 0;
    Text typed = {0};
    while (read(STDIN_FILENO, &byte, 1) == 1 && byte != '\n')
        if (byte != '\r' && (typed.length || byte != ' '))
            text_append(&typed, &byte, 1);
    if (!isatty(STDIN_FILENO))
        fprintf(stderr, "%s\n", typed.chars ? typed.chars : "");
    if (typed.length) {
        text_free(line);
        *line = typed;
    }
    return byte == '\n' || typed.length;
}

static Thread *thread_called(const char *name)
{
    char *rest;
    long long number = strtoll(name, &rest, 10);
    FOR_EACH_THREAD(thread)
        if (is_visible(thread) &&
            (!*name ? thread->fibre == stepper.focus
                    : strcmp(thread_name(thread), name) == 0 || (!*rest && number == thread_tid(thread))))
            return thread;
    return NULL;
}

static void set_goal(Text *out, Goal wanted, const Thread *thread)
{
    const Fibre *fibre = thread->fibre;
    if (stepper.follows_schedule && fibre != fibre_current()) {
        text_printf(out, "In a replay, the schedule chooses the thread.\n");
    } else if (fibre->state != FIBRE_READY &&
               (fibre->state != FIBRE_ASLEEP || fibre->early != EARLY_TIMEOUT)) {
        text_printf(out, "%s cannot run now: choose another thread.\n", thread_name(thread));
    } else {
        stepper.goal = wanted;
        stepper.focus = thread->fibre;
        stepper.start_frame = frame_in_program(thread);
        stepper.start_line = stepper.start_frame ? line_of(stepper.start_frame) : 0;
        stepper.saw_event = false;
    }
}

static void obey(Text *out, const char *command)
{
    size_t length = strcspn(command, " ");
    const char *name = command + length + strspn(command + length, " ");
    const Thread *thread = thread_called(name);
#define IS(word) (strncmp(command, word, length) == 0)
    if (IS("threads"))
        print_threads(out);
    else if (IS("monitors"))
        print_monitors(out);
    else if (IS("continue"))
        stepper.goal = GOAL_END;
    else if (IS("quit"))
        _exit(watch_conclude(EXIT_SUCCESS));
    else if (!IS("step") && !IS("next") && !IS("event") && !IS("frames"))
        text_printf(out, "%s", help);
    else if (!thread)
        text_printf(out, *name ? "There is no thread '%s'.\n" : "That thread has ended: name another.%s\n",
                    name);
    else if (IS("frames"))
        print_frames(out, thread);
    else
        set_goal(out, IS("step") ? GOAL_BYTECODE : IS("next") ? GOAL_LINE : GOAL_EVENT, thread);
}

static void prompt(void)
{
    Text *command = &stepper.last_command;
    Text out = {0};
    print_threads(&out);
    for (stepper.goal = GOAL_REACHED; stepper.goal == GOAL_REACHED;) {
        fprintf(stderr, "%s(syncvm) ", out.chars ? out.chars : "");
        text_free(&out);
        if (read_command(command))
            obey(&out, command->chars ? command->chars : "help");
        else
            stepper.goal = GOAL_END;
    }
}

/* ---- Running ---- */

static void note_line(const Line *line)
{
    if (line->monitor && !table_get(&stepper.is_listed, line->monitor)) {
        table_put(&stepper.is_listed, line->monitor, &stepper);
        LIST_ADD(&stepper.monitors, line->monitor);
    }
    stepper.saw_event |= line->monitor && (stepper.follows_schedule || line->thread->fibre == stepper.focus);
}

void stepper_begin(bool is_replay)
{
    stepper.follows_schedule = is_replay;
    stepper.focus = fibre_current();
    narrator_add_reader(note_line);
    fprintf(stderr, "syncvm: %s; \"help\" lists the commands.\n",
            is_replay ? "stepping through a saved schedule" : "you choose which thread runs");
}

void stepper_before_bytecode(Thread *self)
{
    if (self->fibre != stepper.focus && !stepper.follows_schedule)
        return;
    if (stepper.goal == GOAL_BYTECODE || (stepper.goal == GOAL_EVENT && stepper.saw_event) ||
        (stepper.goal == GOAL_LINE &&
         (self->frame != stepper.start_frame || line_of(self->frame) != stepper.start_line)))
        stepper.goal = GOAL_REACHED;
    if (stepper.goal == GOAL_REACHED && stepper.follows_schedule) {
        stepper.focus = self->fibre;
        prompt();
    }
}

Fibre *stepper_choose(const Choice *choice)
{
    if (choice->is_wake || stepper.goal == GOAL_END)
        return choice->usual;
    bool any_visible = false;
    for (size_t i = 0; i < choice->ready_count; i++)
        any_visible |= is_visible(choice->candidates[i]->thread);
    if (!any_visible)
        return choice->usual;
    if (stepper.goal == GOAL_REACHED || stepper.focus->state != FIBRE_READY ||
        !is_visible(stepper.focus->thread))
        prompt();
    return stepper.goal == GOAL_END ? choice->usual : stepper.focus;
}

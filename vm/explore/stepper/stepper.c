/* vm/explore/stepper/stepper.c: a command sets a goal, and its thread is chosen until the goal is reached. */
#include "vm/explore/stepper/stepper.h"
#include "runtime/interpreter.h"
#include "runtime/table.h"
#include "vm/explore/stepper/command.h"
#include "vm/explore/stepper/terminal.h"
#include "vm/options/options.h"
#include "vm/watch/insides/expression.h"
#include "vm/watch/insides/object_layout.h"
#include "vm/watch/insides/views.h"
#include "vm/watch/names.h"
#include "vm/watch/story.h"
#include "vm/watch/watch.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum { GOAL_REACHED, GOAL_BYTECODE, GOAL_LINE, GOAL_EVENT, GOAL_DATA, GOAL_END } Goal;

/* The running fibre's. */
static struct {
    Goal goal;
    Fibre *focus; /* whose goal it is */
    /* Unless this is NULL, the program runs by itself until a thread of this name can take the goal on. */
    Symbol awaited;
    const Frame *start_frame;
    int start_line;
    bool follows_schedule;
    bool saw_event;    /* of the kind that the goal asks for */
    Table has_started; /* by the name of a thread */
    Command last_command;
} stepper = {GOAL_BYTECODE, .last_command = {VERB_HELP, ""}};

/* ---- Goals ---- */

static int line_of(const Frame *frame)
{
    return method_line(frame->method, interpreter_pc(frame));
}

static bool answers_to(const Thread *thread, const char *name)
{
    char *rest;
    long long number = strtoll(name, &rest, 10);
    return strcmp(thread_name(thread), name) == 0 || (!*rest && number == thread_tid(thread));
}

/* By its name or its number. "" is the thread that ran last. */
static Thread *thread_called(const char *name)
{
    FOR_EACH_THREAD(thread)
        if (views_shows(thread) && (*name ? answers_to(thread, name) : thread->fibre == stepper.focus))
            return thread;
    return NULL;
}

static void focus_on(const Thread *thread)
{
    stepper.awaited = NULL;
    stepper.focus = thread->fibre;
    stepper.start_frame = views_frame_of(thread);
    stepper.start_line = stepper.start_frame ? line_of(stepper.start_frame) : 0;
    stepper.saw_event = false;
}

static bool is_goal_met(const Thread *self)
{
    if (stepper.goal == GOAL_LINE)
        return self->frame != stepper.start_frame || line_of(self->frame) != stepper.start_line;
    return stepper.goal == GOAL_BYTECODE || (stepper.goal != GOAL_END && stepper.saw_event);
}

static void note_line(const Line *line)
{
    bool is_event = line->topic == TRACE_MONITORS && line->object;
    bool is_wanted = stepper.goal == GOAL_DATA ? line->topic == TRACE_DATA : is_event;
    stepper.saw_event |= is_wanted && !line->is_redundant &&
                         (stepper.follows_schedule || line->thread->fibre == stepper.focus);
}

/* ---- Commands. Each takes its operand, and adds its answer to out. ---- */

static bool has_ended(const char *name)
{
    return !*name || table_get(&stepper.has_started, symbol_of(name));
}

static void explain_absence(Text *out, const char *name)
{
    if (has_ended(name))
        text_printf(out, "%s has ended: name another thread.\n", *name ? name : "That thread");
    else
        text_printf(out, "There is no thread '%s'.\n", name);
}

static bool can_run(const Fibre *fibre)
{
    return fibre->state == FIBRE_READY || (fibre->state == FIBRE_ASLEEP && fibre->early == EARLY_TIMEOUT);
}

static void set_goal(Text *out, const char *name, Goal goal)
{
    const Thread *thread = thread_called(name);
    bool is_number = !name[strspn(name, "0123456789")];
    if (!thread && (is_number || has_ended(name))) {
        explain_absence(out, name);
    } else if (!thread) {
        text_printf(out, "There is no thread '%s' yet, so the program runs on until it starts.\n", name);
        stepper.goal = goal;
        stepper.awaited = symbol_of(name);
    } else if (stepper.follows_schedule && thread->fibre != fibre_current()) {
        text_printf(out, "The schedule runs on until it chooses %s.\n", thread_name(thread));
        stepper.goal = goal;
        stepper.awaited = symbol_of(name);
    } else if (!can_run(thread->fibre)) {
        text_printf(out, "%s cannot run now: choose another thread.\n", thread_name(thread));
    } else {
        stepper.goal = goal;
        focus_on(thread);
    }
}

static void show_frames(Text *out, const char *name)
{
    const Thread *thread = thread_called(name);
    if (thread)
        views_print_frames(out, thread);
    else
        explain_absence(out, name);
}

static void show_object(Text *out, const char *name)
{
    Object *object = expression_evaluate(*name ? name : "this", thread_called(""), out);
    if (object)
        object_layout_print(out, object);
    else
        text_printf(out, " Give a variable that holds an object; \"frames\" lists the locals.\n");
}

static void obey(Text *out, Command command)
{
    const char *operand = command.operand;
    switch (command.verb) {
    case VERB_STEP: set_goal(out, operand, GOAL_BYTECODE); break;
    case VERB_NEXT: set_goal(out, operand, GOAL_LINE); break;
    case VERB_EVENT: set_goal(out, operand, GOAL_EVENT); break;
    case VERB_DATA: set_goal(out, operand, GOAL_DATA); break;
    case VERB_FRAMES: show_frames(out, operand); break;
    case VERB_THREADS: views_print_threads(out, thread_called("")); break;
    case VERB_MONITORS: views_print_monitors(out); break;
    case VERB_OBJECT: show_object(out, operand); break;
    case VERB_CONTINUE: stepper.goal = GOAL_END; break;
    case VERB_QUIT: _exit(watch_conclude(EXIT_SUCCESS));
    case VERB_HELP: command_print_help(out); break;
    }
}

/* Obeys commands until one sets a goal. */
static void prompt(void)
{
    Text answer = {0}, line = {0};
    views_print_threads(&answer, thread_called(""));
    terminal_say(&answer);
    for (stepper.goal = GOAL_REACHED; stepper.goal == GOAL_REACHED;) {
        if (!terminal_ask(&line))
            stepper.goal = GOAL_END;
        else if (command_parse(line.chars, &stepper.last_command, &answer))
            obey(&answer, stepper.last_command);
        terminal_say(&answer);
        text_free(&line);
    }
}

/* ---- Running ---- */

void stepper_begin(bool is_replay)
{
    stepper.follows_schedule = is_replay;
    stepper.focus = fibre_current();
    views_begin();
    story_add_reader(note_line);
    terminal_catch_signals();
    fprintf(stderr, "syncvm: %s; \"help\" lists the commands.\n",
            is_replay ? "stepping through a saved schedule" : "you choose which thread runs");
}

void stepper_before_bytecode(Thread *self)
{
    if (stepper.goal == GOAL_END)
        return;
    terminal_end_if_signalled();
    table_put(&stepper.has_started, thread_name(self), &stepper);
    if (stepper.awaited) {
        if (stepper.follows_schedule && self == thread_called(stepper.awaited))
            focus_on(self);
        return;
    }
    if ((self->fibre == stepper.focus || stepper.follows_schedule) && is_goal_met(self))
        stepper.goal = GOAL_REACHED;
    if (stepper.goal == GOAL_REACHED && stepper.follows_schedule) {
        stepper.focus = self->fibre;
        prompt();
    }
}

/* The oldest of the program's threads that is ready, or NULL. */
static Fibre *oldest_ready(const Choice *choice)
{
    for (size_t i = 0; i < choice->ready_count; i++)
        if (views_shows(choice->candidates[i]->thread))
            return choice->candidates[i];
    return NULL;
}

/* While a thread is awaited, the oldest runs. That is most likely the one to start it, and the threads that
 * the learner has put in place stay there. */
static Fibre *choose_while_awaiting(const Choice *choice)
{
    const Thread *thread = thread_called(stepper.awaited);
    if (!thread)
        return choice->current->intent.yields ? choice->usual : oldest_ready(choice);
    focus_on(thread);
    return NULL;
}

Fibre *stepper_choose(const Choice *choice)
{
    if (stepper.goal == GOAL_END)
        return choice->usual;
    terminal_end_if_signalled();
    if (choice->is_wake || !oldest_ready(choice))
        return choice->usual;
    Fibre *meanwhile = stepper.awaited ? choose_while_awaiting(choice) : NULL;
    if (meanwhile)
        return meanwhile;
    if (stepper.goal == GOAL_REACHED || stepper.focus->state != FIBRE_READY ||
        !views_shows(stepper.focus->thread))
        prompt();
    if (stepper.awaited)
        return oldest_ready(choice);
    return stepper.goal == GOAL_END ? choice->usual : stepper.focus;
}

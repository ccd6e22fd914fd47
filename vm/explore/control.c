/* vm/explore/control.c: makes and records the choices of a controlled run, and says how it ended. */
#include "vm/explore/control.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/points.h"
#include "vm/explore/races.h"
#include "vm/explore/search.h"
#include "vm/explore/stepper.h"
#include "vm/explore/strategy.h"
#include "vm/options.h"
#include "vm/watch/watch.h"
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STEP_LIMIT = 20000000 /* watched bytecodes in a trial */ };

static Schedule plan;
static bool follows_turns, is_running;
static Table turn_at;      /* of the plan's Turns, by key_of */
static size_t turns_taken; /* of those */
static Turns made;
static Trial *trial;
static Text failure;
static bool has_race, used_early[EARLY_SPURIOUS + 1];
static const Class *newest_checked;

bool control_is_wanted(void)
{
    return options.has_seed || options.explore || options.replay || options.save || options.step ||
           options.races;
}

static _Noreturn void refuse_replay(const char *why)
{
    fprintf(stderr, "syncvm: cannot replay %s: %s\n", options.replay, why);
    _exit(EXIT_FAILURE);
}

/* ---- The classes ---- */

/* Several loaders may each have a class by one name, so one match is enough. */
static void check_new_classes(void)
{
    const Class *newest = all_classes;
    for (const Class *klass = newest; klass != newest_checked; klass = klass->next) {
        bool is_listed = false, matches = false;
        for (size_t i = 0; i < plan.classes.count && class_is_in_program(klass); i++) {
            if (strcmp(plan.classes.items[i].name, klass->name) == 0) {
                is_listed = true;
                matches |= plan.classes.items[i].hash == hash_bytes(klass->file.bytes, klass->file.length);
            }
        }
        if (is_listed && !matches)
            refuse_replay(symbol_printf("class %s has changed since it was saved", class_java_name(klass)));
    }
    newest_checked = newest;
}

/* Does once what every trial would do again: loads, verifies and translates the classes that the program
 * names. A run of one seed does the same, so that it is that trial exactly. No initialiser runs. */
static void warm_up(Thread *self, Class *main_class)
{
    enum { MOST_CLASSES = 100 };
    LIST(Class *) classes = {0};
    LIST_ADD(&classes, main_class);
    for (size_t i = 0; i < classes.count && i < MOST_CLASSES; i++) {
        const Class *klass = classes.items[i];
        for (unsigned m = 0; m < klass->method_count && class_link(self, classes.items[i]); m++)
            interpreter_prepare(&klass->methods[m]);
        exception_take(self);
        for (unsigned index = 1; index < klass->file.constant_count && class_is_in_program(klass); index++) {
            if (constant_tag(&klass->file, index) != CONSTANT_Class)
                continue;
            Class *named = class_find(self, klass->loader, constant_text(&klass->file, index));
            exception_take(self);
            size_t known = 0;
            while (known < classes.count && classes.items[known] != named)
                known++;
            if (named && known == classes.count)
                LIST_ADD(&classes, named);
        }
    }
    free(classes.items);
}

/* ---- Choosing ---- */

static const void *key_of(uint32_t thread, uint64_t choice)
{
    return (const void *)(uintptr_t)(choice << 24 ^ thread);
}

/* While shrinking, a turn that no longer fits is passed over. */
static Fibre *follow_plan(const Choice *choice)
{
    const Turn *turn = table_get(&turn_at, key_of(choice->current->number, choice->current->choices));
    if (options.replay)
        check_new_classes();
    for (size_t i = 0; turn && i < choice->count; i++) {
        if (choice->candidates[i]->number == turn->chosen) {
            turns_taken++;
            return choice->candidates[i];
        }
    }
    if (turn && options.replay)
        refuse_replay(symbol_printf(
            "the run has gone another way at turn %zu: are the arguments and the input the same?",
            (size_t)(turn - plan.turns.items) + 1));
    return choice->usual;
}

static Fibre *choose(const Choice *choice)
{
    Fibre *chosen = follows_turns  ? follow_plan(choice)
                    : options.step ? stepper_choose(choice)
                                   : strategy_choose(choice);
    if (chosen != choice->usual && (trial || options.save))
        LIST_ADD(&made, ((Turn){choice->current->number, chosen->number, choice->current->choices}));
    if (!choice->is_wake && chosen->state == FIBRE_ASLEEP)
        used_early[chosen->early] = true;
    return chosen;
}

static void look_for_hang(void)
{
    watch_look_for_hang(NULL);
}

static void went_outside(const Method *method)
{
    static bool has_said;
    if (!has_said)
        fprintf(stderr, "syncvm: %s.%s waits for input from outside, which a seed cannot replay.\n",
                class_java_name(method->owner), method->name);
    has_said = true;
    if (trial)
        trial->went_outside = true;
}

static const Policy policy = {choose, points_before_lock, look_for_hang, went_outside};

/* ---- Beginning ---- */

static const char *draft_path(void)
{
    return symbol_printf("%s.%d.tmp", options.save, (int)getpid());
}

static bool read_plan(Text *problem)
{
    Text text = {0}, why = {0};
    bool is_read = input_read_text(options.replay, &text, problem) &&
                   (schedule_parse(text.chars ? text.chars : "", &plan, &why) ||
                    complain(problem, "cannot replay %s: %s", options.replay, why.chars));
    text_free(&text);
    text_free(&why);
    options.races |= plan.races;
    settings.wake_order = plan.wake_order;
    return follows_turns = is_read;
}

bool control_prepare(Text *problem)
{
    if (!control_is_wanted())
        return true;
    if (!options.has_seed)
        options.seed = 1;
    plan = (Schedule){options.seed, options.races, options.step, settings.wake_order};
    if (options.replay && !read_plan(problem))
        return false;
    every_bytecode_is_a_point = plan.every_bytecode;
    FILE *probe = options.save ? fopen(draft_path(), "we") : NULL;
    if (options.save && !probe)
        return complain(problem, "cannot write %s: %s", options.save, strerror(errno));
    if (probe) {
        fclose(probe);
        remove(draft_path());
    }
    fibres_init();
    return true;
}

void control_begin(Thread *self, Class *main_class)
{
    if (!control_is_wanted())
        return;
    if (main_class)
        warm_up(self, main_class);
    sched_yield_now(self); /* the library's own threads get as far as their first wait */
    if (options.replay)
        check_new_classes();
    if (options.explore)
        trial = search(&plan, &follows_turns);
    if (trial)
        watch_silence();
    interleaving_is_kept = !trial && (options.explore || options.replay);
    for (size_t i = 0; follows_turns && i < plan.turns.count; i++)
        table_put(&turn_at, key_of(plan.turns.items[i].thread, plan.turns.items[i].choice),
                  &plan.turns.items[i]);
    strategy_begin(plan.seed);
    fibres_set_policy(&policy, (int64_t)(scramble(plan.seed) % NANOS_PER_SECOND));
    watch_begin();
    if (options.step)
        stepper_begin(follows_turns);
    is_running = true;
}

/* ---- Running ---- */

void control_listen(Thread *self, const Event *event)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    if (event->kind == EVENT_UNCAUGHT)
        control_note_failure("an uncaught ", class_java_name(event->object->klass));
    if (event->kind == EVENT_WAIT || event->kind == EVENT_NOTIFY || event->kind == EVENT_REACQUIRE ||
        event->kind == EVENT_BLOCK)
        interleaving_note(self,
                          event->kind == EVENT_NOTIFY  ? "notify"
                          : event->kind == EVENT_BLOCK ? "block"
                                                       : "wait",
                          "");
    if (options.races)
        races_listen(self, event, points_are_open(self));
}

void control_count_step(void)
{
    static uint64_t steps;
    if (trial && ++steps > STEP_LIMIT)
        search_end_trial();
}

/* ---- Ending ---- */

static _Noreturn void end_trial(void)
{
    trial->failure = hash_bytes(failure.chars, failure.length);
    for (; failure.length && trial->turn_count < made.count && trial->turn_count < MOST_TURNS;
         trial->turn_count++)
        trial->turns[trial->turn_count] = made.items[trial->turn_count];
    trial->verdict = failure.length ? TRIAL_FAILED : TRIAL_PASSED;
    search_end_trial();
}

void control_note_failure(const char *kind, const char *detail)
{
    has_race |= strcmp(kind, "a data race") == 0;
    if (is_running && !failure.length)
        text_printf(&failure, "%s%s", kind, detail ? detail : "");
    if (trial)
        end_trial();
}

/* Under another name first, so that the file is never seen half written. */
static bool save_schedule(void)
{
    Schedule saved = {plan.seed, options.races, plan.every_bytecode, plan.wake_order, .turns = made};
    FOR_EACH_CLASS(klass)
        if (class_is_in_program(klass) && !strchr(klass->name, '\n'))
            LIST_ADD(&saved.classes,
                     ((ClassHash){klass->name, hash_bytes(klass->file.bytes, klass->file.length)}));
    Text text = {0};
    schedule_print(&text, &saved);
    const char *draft = draft_path();
    FILE *file = fopen(draft, "we");
    bool is_saved = file && fputs(text.chars, file) >= 0 && fflush(file) == 0 && fsync(fileno(file)) == 0 &&
                    rename(draft, options.save) == 0;
    if (!is_saved) {
        fprintf(stderr, "syncvm: cannot write %s: %s\n", options.save, strerror(errno));
        remove(draft);
    }
    if (file)
        fclose(file);
    text_free(&text);
    free(saved.classes.items);
    return is_saved;
}

/* The command as it was typed, with the search taken out. */
static void print_replay_command(Text *out)
{
    static const char *const dropped[] = {"--explore", "--jobs",   "--seed",
                                          "--save",    "--report", "--trace-file"};
    text_printf(out, "To see it again%s:\n  %s",
                options.save ? "" : ", not shrunk (--save=FILE keeps the shrunk one)",
                options.target ? program_invocation_name : "in place of --explore, give");
    if (options.save)
        text_printf(out, " --replay=%s", shell_word(options.save));
    else
        text_printf(out, " --seed=%" PRIu64, plan.seed);
    for (size_t i = 0; i < options.command.count; i++) {
        const char *word = options.command.items[i];
        size_t d = i + options.arguments.count < options.command.count ? 0 : COUNT_OF(dropped);
        while (d < COUNT_OF(dropped) && !starts_with(word, dropped[d]))
            d++;
        if (d == COUNT_OF(dropped))
            text_printf(out, " %s", shell_word(word));
        else if (d > 0 && !strchr(word, '=')) /* its value is the next word */
            i++;
    }
    text_printf(out, "\n");
}

static void explain_failure(void)
{
    Text out = {0};
    text_printf(&out, "\nsyncvm: this schedule ends in %s. Its steps, in order:\n", failure.chars);
    interleaving_print(&out);
    if (used_early[EARLY_SPURIOUS])
        text_printf(&out, "It needed a spurious wake-up, which the specification allows (--no-spurious "
                          "leaves those out).\n");
    if (used_early[EARLY_TIMEOUT])
        text_printf(&out, "It needed a timeout or a sleep to end while a slow thread could still run "
                          "(--no-slow-threads leaves those out).\n");
    if (options.explore)
        print_replay_command(&out);
    fputs(out.chars, stderr);
    text_free(&out);
}

int control_conclude(int status)
{
    if (!is_running)
        return status;
    if (status != EXIT_SUCCESS)
        control_note_failure("exit status ", symbol_printf("%d", status));
    if (trial)
        end_trial();
    is_running = false;
    if (options.save && !save_schedule() && status == EXIT_SUCCESS)
        status = EXIT_FAILURE;
    if (options.replay && !options.step && turns_taken < plan.turns.count)
        refuse_replay("the run ended before the schedule did: are the program and its arguments the same?");
    if (failure.length && interleaving_is_kept)
        explain_failure();
    else if (options.explore)
        fprintf(stderr,
                "syncvm: this time it did not fail, so it depends on something outside the schedule.\n");
    return options.explore || has_race || (options.replay && failure.length) ? STATUS_PROGRAM_FAULT : status;
}

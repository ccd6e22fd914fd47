/* vm/explore/control.c: makes and records the choices of a controlled run, and says how it ended. */
#include "vm/explore/control.h"
#include "runtime/settings.h"
#include "vm/explore/failure.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/replay.h"
#include "vm/explore/schedule_file.h"
#include "vm/explore/search.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/points.h"
#include "vm/explore/sharing/races.h"
#include "vm/explore/stepper.h"
#include "vm/explore/strategy.h"
#include "vm/explore/warm_up.h"
#include "vm/options/options.h"
#include "vm/watch/watch.h"
#include <stdlib.h>
#include <string.h>

enum { STEP_LIMIT = 20000000 /* watched bytecodes in a trial */ };

static Schedule plan;
static bool follows_turns, is_running;
static Turns made;
static Trial *trial;
static Text failure;
static bool has_race, used_early[EARLY_SPURIOUS + 1];

bool control_is_wanted(void)
{
    return options.has_seed || options.explore || options.replay || options.save || options.step ||
           options.races;
}

/* ---- Choosing ---- */

static Fibre *choose(const Choice *choice)
{
    Fibre *chosen = follows_turns  ? replay_choose(choice)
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

bool control_prepare(Text *problem)
{
    if (!control_is_wanted())
        return true;
    if (!options.has_seed)
        options.seed = 1;
    plan = (Schedule){.version = SCHEDULE_VERSION,
                      .release = RELEASE_OF_VERSION_1,
                      .seed = options.seed,
                      .races = options.races,
                      .every_bytecode = options.step,
                      .wake_order = settings.wake_order};
    if ((options.replay && !schedule_load(options.replay, &plan, problem)) ||
        (options.save && !schedule_can_save(options.save, problem)))
        return false;
    fibres_follow_version_1 = plan.version == 1;
    follows_turns = options.replay != NULL;
    plan.races |= options.races;
    options.races = plan.races;
    settings.wake_order = plan.wake_order;
    every_bytecode_is_a_point = plan.every_bytecode;
    fibres_init();
    return true;
}

void control_begin(Thread *self, Class *main_class)
{
    if (!control_is_wanted()) {
        watch_begin();
        return;
    }
    if (main_class)
        warm_up(self, main_class);
    sched_yield_now(self); /* the library's own threads get as far as their first wait */

    if (options.explore)
        trial = search(&plan, &follows_turns);
    if (trial)
        watch_silence();
    interleaving_is_kept = !trial && (options.explore || options.replay);
    if (follows_turns)
        replay_begin(&plan);
    strategy_begin(plan.seed);
    fibres_set_policy(&policy, (int64_t)(scramble(plan.seed) % NANOS_PER_SECOND));
    watch_begin();
    if (options.step)
        stepper_begin(follows_turns);
    is_running = true;
}

/* ---- Running ---- */

/* Whether --ignore names this class of exception, or a superclass. */
static bool is_accepted(const Class *thrown)
{
    for (const Class *klass = thrown; klass; klass = klass->super)
        if (options_ignore(class_java_name(klass)))
            return true;
    return false;
}

void control_listen(Thread *self, const Event *event)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    if (event->kind == EVENT_UNCAUGHT && !is_accepted(event->object->klass))
        control_note_failure("an uncaught ", class_java_name(event->object->klass));
    if (event->kind == EVENT_WAIT || event->kind == EVENT_NOTIFY || event->kind == EVENT_REACQUIRE ||
        event->kind == EVENT_BLOCK)
        interleaving_note(self,
                          event->kind == EVENT_NOTIFY  ? "notify"
                          : event->kind == EVENT_BLOCK ? "block"
                                                       : "wait",
                          "");
    if (options.races)
        races_listen(self, event, works_for_program(self));
}

void control_count_step(void)
{
    static uint64_t steps;
    if (trial && ++steps > STEP_LIMIT)
        worker_end_trial();
}

/* ---- Ending ---- */

static _Noreturn void end_trial(void)
{
    trial->failure = hash_bytes(failure.chars, failure.length);
    for (; failure.length && trial->turn_count < made.count && trial->turn_count < MOST_TURNS;
         trial->turn_count++)
        trial->turns[trial->turn_count] = made.items[trial->turn_count];
    trial->verdict = failure.length ? TRIAL_FAILED : TRIAL_PASSED;
    worker_end_trial();
}

void control_note_failure(const char *kind, const char *detail)
{
    has_race |= strcmp(kind, "a data race") == 0;
    if (is_running && !failure.length)
        text_printf(&failure, "%s%s", kind, detail ? detail : "");
    if (trial)
        end_trial();
}

void control_note_race(void)
{
    control_note_failure("a data race", NULL);
}

void control_note_hang(void)
{
    control_note_failure("a hang", NULL);
}

static bool save(void)
{
    Schedule taken = plan;
    taken.turns = made;
    Text problem = {0};
    bool is_saved = schedule_save(options.save, taken, &problem);
    if (!is_saved)
        fprintf(stderr, "syncvm: %s\n", problem.chars);
    text_free(&problem);
    return is_saved;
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
    if (options.save && !save() && status == EXIT_SUCCESS)
        status = EXIT_FAILURE;
    replay_end();
    if (failure.length && interleaving_is_kept)
        failure_explain(failure.chars, used_early, plan.seed);
    else if (options.explore)
        fprintf(stderr,
                "syncvm: this time it did not fail, so it depends on something outside the schedule.\n");
    return options.explore || has_race || (options.replay && failure.length) ? STATUS_PROGRAM_FAULT : status;
}

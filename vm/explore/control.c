/* vm/explore/control.c: sets a controlled run up, and makes and records its choices. */
#include "vm/explore/control.h"
#include "runtime/known.h"
#include "runtime/settings.h"
#include "vm/explore/ending.h"
#include "vm/explore/graph/contacts.h"
#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/hooks.h"
#include "vm/explore/graph/moves.h"
#include "vm/explore/graph/pilot.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/state.h"
#include "vm/explore/graph/traversal.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/junit.h"
#include "vm/explore/lengths.h"
#include "vm/explore/memory/memory.h"
#include "vm/explore/replay.h"
#include "vm/explore/run.h"
#include "vm/explore/schedule_file.h"
#include "vm/explore/search.h"
#include "vm/explore/sharing/points.h"
#include "vm/explore/sharing/reach.h"
#include "vm/explore/stepper/stepper.h"
#include "vm/explore/steps.h"
#include "vm/explore/strategy.h"
#include "vm/explore/warm_up.h"
#include "vm/explore/whole_file.h"
#include "vm/options/options.h"
#include "vm/watch/watch.h"
#include <stdlib.h>
#include <unistd.h>

ControlledRun this_run;

bool control_is_wanted(void)
{
    return options.has_seed || options.explore || options.replay || options.save || options.step ||
           options.races;
}

/* ---- The policy ---- */

static void end_if_test_is_over(void)
{
    if (junit_test_is_over())
        _exit(watch_conclude(EXIT_SUCCESS));
}

static Fibre *choose(const Choice *choice)
{
    const Fibre *current = choice->current;
    if (!choice->is_wake && current->state != FIBRE_READY)
        end_if_test_is_over();
    if (!choice->is_wake)
        ending_obey(steps_take(current));
    Fibre *chosen = this_run.follows_turns ? replay_choose(choice)
                    : proof_trial          ? pilot_choose(choice)
                    : options.step         ? stepper_choose(choice)
                                           : strategy_choose(choice);
    if (chosen != choice->usual) {
        if (this_run.trial || options.save)
            LIST_ADD(&this_run.made, ((Turn){current->number, chosen->number, current->choices}));
        interleaving_note_turn(current);
    }
    if (!choice->is_wake && choice->ready_count && chosen->state == FIBRE_ASLEEP)
        ending_note_early_wake(chosen->early);
    return chosen;
}

static unsigned choose_value(Fibre *fibre, unsigned count)
{
    unsigned value = this_run.follows_turns ? replay_choose_value(fibre, count)
                     : proof_trial          ? pilot_choose_value(count)
                     : options.step         ? 0
                                            : strategy_choose_value(count);
    if (value && (this_run.trial || options.save))
        LIST_ADD(&this_run.made, ((Turn){fibre->number, value, fibre->value_choices, .is_value = true}));
    fibre->value_choices++;
    return value;
}

unsigned control_choose_value(Thread *self, unsigned count)
{
    return count > 1 && this_run.is_running && points_apply_to(self) ? choose_value(self->fibre, count) : 0;
}

static void look_for_hang(void)
{
    end_if_test_is_over();
    /* Threads that take turns to sleep are idle all the time, and a look is slow. If one will wake, only some
     * of the others can be in a deadlock, and that will still be there later. */
    enum { IDLES_PER_LOOK = 32 };
    static unsigned idles;
    bool will_wake = false;
    FOR_EACH_FIBRE(fibre)
        if (!fibre->thread->is_daemon && fibre->deadline != NO_DEADLINE)
            will_wake = true;
    if (!will_wake || fibres_follow_version_1 || ++idles % IDLES_PER_LOOK == 0)
        watch_look_for_hang(NULL);
}

static void went_outside(const Method *method)
{
    proof_refuse(fibre_current()->thread, "waits for input from outside");
    if (!this_run.traces.has_waited)
        fprintf(stderr, "syncvm: %s.%s waits for input from outside, which a seed cannot replay.\n",
                class_java_name(method->owner), method->name);
    this_run.traces.has_waited = true;
}

static void before_native(Thread *self)
{
    Contact contact = outside_before_call(self, &this_run.traces);
    steps_note_contact(self, contact);
    if (proof_trial)
        contacts_before_call(self, contact, &this_run.traces);
}

static void after_native(Thread *self)
{
    if (!fibres_follow_version_1)
        outside_after_call(self);
    if (proof_trial)
        contacts_after_call(self);
}

static void reads_clock(Thread *self, const Method *reader)
{
    steps_note_clock(self, reader);
    hooks_note_clock(self, reader);
}

static void before_lock(Thread *self, Object *object)
{
    grain_before_lock(self, object);
    points_before_lock(self, object);
}

/* Schedules before version 3 have no switch points for such objects. */
static void shares(Object *object)
{
    if (this_run.plan.version < 3 || object->klass == known.String || object->klass == known.Class)
        return;
    this_run.plan.has_shared_in_c |= reach_of_object(object) == REACH_PRIVATE;
    reach_share(object);
    if (proof_trial)
        state_add_root(object);
}

static Policy policy = {choose,      before_lock,   look_for_hang, went_outside,
                        reads_clock, before_native, after_native,  shares};

/* While JUnit finds and prepares a test, each thread runs until it blocks. */
static const Policy before_test = {.idle = look_for_hang, .after_native = after_native};

/* ---- Beginning ---- */

static bool load_plan(Text *problem)
{
    Schedule *plan = &this_run.plan;
    unsigned release = plan->release;
    if (starts_with(options.replay, SCHEDULE_WORD))
        return schedule_parse_word(options.replay, plan) ||
               complain(problem, "cannot replay %s: it is damaged. Was all of it copied?", options.replay);
    if (!schedule_load(options.replay, plan, problem))
        return false;
    return plan->release == release ||
           complain(problem, "cannot replay %s: it was made on JDK %u, and this is JDK %u. Give --jdk=%u.",
                    options.replay, plan->release, release, plan->release);
}

bool control_prepare(Text *problem)
{
    if (!control_is_wanted())
        return true;
    if (!options.has_seed)
        options.seed = 1;
    Schedule *plan = &this_run.plan;
    *plan = (Schedule){.version = SCHEDULE_VERSION,
                       .release = (unsigned)settings.release,
                       .seed = options.seed,
                       .races = options.races,
                       .every_bytecode = options.step,
                       .weak_memory = options.memory == MEMORY_JMM,
                       .wake_order = settings.wake_order,
                       .slow_threads = options.slow_threads};
    if ((options.replay && !load_plan(problem)) || !whole_file_check("--save", options.save, problem) ||
        !whole_file_check("--summary", options.summary, problem))
        return false;
    if (options.steps || options.must_end)
        plan->limit = lengths_limit(&(Lengths){0}, 0);
    fibres_follow_version_1 = plan->version == 1;
    this_run.follows_turns = options.replay != NULL;
    plan->races |= options.races;
    options.races = plan->races;
    options.memory = plan->weak_memory ? MEMORY_JMM : MEMORY_SC;
    settings.wake_order = plan->wake_order;
    every_bytecode_is_a_point = plan->every_bytecode;
    fibres_init();
    points_prepare();
    memory_prepare();
    if (options.explores_all || plan->rules)
        hooks_prepare();
    return true;
}

void control_start_schedule(Thread *self, Loader *loader)
{
    Schedule *plan = &this_run.plan;
    points_begin(self);
    if (options.explore)
        this_run.trial = search_run(self, loader, plan, &this_run.follows_turns);
    else if (plan->preload_steps)
        this_run.trial = search_preload(self, loader, plan, &this_run.follows_turns);
    if (this_run.trial)
        watch_silence();
    if (!this_run.trial && (options.explore || options.replay))
        interleaving_begin();
    if (this_run.follows_turns)
        replay_begin(plan);
    memory_begin(!this_run.trial);
    strategy_begin(plan->seed);
    outside_begin(plan->seed);
    bool is_proof = this_run.trial && this_run.trial->task.is_proof;
    steps_begin(plan->limit, this_run.trial,
                !fibres_follow_version_1 && !is_proof && (this_run.follows_turns || !options.step));
    policy.next = plan->rules ? moves_next : NULL;
    fibres_set_policy(&policy);
    fibres_begin_schedule((int64_t)(scramble(plan->seed) % NANOS_PER_SECOND), plan->slow_threads);
    if (plan->rules) {
        hooks_begin(plan);
        moves_begin(choose_value);
    }
    if (is_proof)
        pilot_begin(this_run.trial, traversal_run);
    watch_begin();
    if (options.step && !this_run.trial)
        stepper_begin(this_run.follows_turns);
    this_run.is_running = true;
}

void control_begin(Thread *self, Class *main_class)
{
    if (!control_is_wanted()) {
        watch_begin();
        return;
    }
    bool is_test = main_class && junit_bind(main_class);
    if (is_test) /* naming a schedule in @Explore changes the test's class */
        this_run.plan.classes.count = 0;
    else if (main_class)
        warm_up(self, main_class);
    sched_yield_now(self); /* the library's own threads get as far as their first wait */
    if (is_test)
        fibres_set_policy(&before_test);
    else
        control_start_schedule(self, main_class ? main_class->loader : &boot_loader);
}

/* ---- Running ---- */

void control_watch_for_stall(EndRule rule)
{
    this_run.plan.limit = steps_watch_for_stall(rule);
}

void control_count_step(void)
{
    enum { BYTECODES_PER_CHECK = 1 << 20 };
    static unsigned bytecodes;
    if (++bytecodes % BYTECODES_PER_CHECK == 0)
        ending_obey(steps_check_time());
}

void control_listen(Thread *self, const Event *event)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    if (event->kind == EVENT_UNCAUGHT)
        ending_note_uncaught(self, event->object);
    if (event->kind == EVENT_START)
        steps_note_thread();
    interleaving_listen(self, event);
    points_listen(self, event);
    memory_listen(self, event);
    if (proof_trial) {
        grain_listen(event);
        state_listen(self, event);
    }
}

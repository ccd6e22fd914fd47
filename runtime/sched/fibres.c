/* runtime/sched/fibres.c: one thread at a time, on a virtual clock. */
#undef _FORTIFY_SOURCE /* whose longjmp refuses to go to another stack */
#include "runtime/sched/fibres.h"
#include "classfile/opcodes.h"
#include "runtime/events.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    NANOS_PER_READING = 5000, /* so that a loop that watches the clock ends */
    SLICE = 2000,             /* switch points in a row after which a thread must let others run */
    SPIN = 200,               /* the same for a thread that writes nothing */
    PATIENT_SLICES = 100,
    RECENT_READS = 64,
};

bool fibres_are_on, fibres_follow_version_1;
static const Policy *policy;
static LIST(Fibre *) fibres, ended; /* the living are in order of their numbers */
static Fibre *current;
static uint32_t last_number;
static _Atomic(Thread *) to_wake_soon;
static ucontext_t blank_context;
static sem_t news; /* a fibre is back, or a signal has come */

/* The virtual clock. A fibre that is away may read `now`; the rest is the running fibre's. */
static _Atomic int64_t now = 1000LL * NANOS_PER_SECOND;
static struct {
    int64_t slow_threads;
    uint64_t points; /* switch points so far */
    unsigned points_in_slice, busy_slices;
    const void *recent_reads[RECENT_READS];
} pace;

/* ---- Reading the clock ---- */

/* The method that is asking the time, or NULL where the VM asks for itself. */
static const Method *clock_reader(const Thread *self)
{
    if (!self || self->fibre->state == FIBRE_AWAY || self->status != THREAD_RUNNABLE)
        return NULL;
    FOR_EACH_FRAME(frame, self) {
        const Method *method = frame->method;
        if (!(method->access & ACC_NATIVE))
            return method_code(method).bytecode[interpreter_pc(frame)] == OP_INVOKESTATIC ? method : NULL;
        if (strcmp(method->name, "getNanoTimeAdjustment") != 0)
            return NULL;
    }
    return NULL;
}

/* These only keep statistics, the first time that something is loaded. */
static bool is_loading(const Class *klass)
{
    static const char *const names[] = {"java/lang/ClassLoader", "java/net/URLClassLoader",
                                        "java/util/zip/",        "java/util/ResourceBundle",
                                        "jdk/internal/loader/",  "jdk/internal/perf/"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (starts_with(klass->name, names[i]))
            return true;
    return false;
}

/* A reading takes a little time. Those of the VM and of class loading take none, so that a run sees the same
 * times whether or not its classes were loaded beforehand. */
int64_t fibres_now(void)
{
    if (fibres_follow_version_1 || !policy)
        return atomic_fetch_add(&now, NANOS_PER_READING);
    Thread *self = thread_current();
    const Method *reader = clock_reader(self);
    if (!reader || is_loading(reader->owner))
        return now;
    if (policy->reads_clock)
        policy->reads_clock(self, reader);
    return atomic_fetch_add(&now, NANOS_PER_READING);
}

/* ---- Setting up ---- */

Fibre *fibre_current(void)
{
    return current;
}

static Fibre *fibre_new(void)
{
    Fibre *fibre = permanent_alloc(sizeof *fibre);
    fibre->number = ++last_number;
    fibre->is_housekeeper = !policy && current;
    LIST_ADD(&fibres, fibre);
    return fibre;
}

void fibres_init(void)
{
    fibres_are_on = true;
    sem_init(&news, 0, 0);
    getcontext(&blank_context);
    current = fibre_new();
}

void fibres_set_policy(const Policy *chosen)
{
    policy = chosen;
}

const Policy *fibres_policy(void)
{
    return policy;
}

void fibres_begin_schedule(int64_t offset, int64_t slow_threads)
{
    pace.slow_threads = slow_threads;
    if (fibres_follow_version_1) {
        now += offset;
        return;
    }
    /* What came before leaves no mark on the clock or on the counts, however much was loaded. */
    now = ALIGN_UP(now, NANOS_PER_SECOND) + offset;
    pace.points = pace.points_in_slice = pace.busy_slices = 0;
    for (size_t i = 0; i < fibres.count; i++)
        fibres.items[i]->choices = fibres.items[i]->asleep_since = fibres.items[i]->reads_in_row = 0;
}

Fibre *fibre_at(size_t index)
{
    return index < fibres.count ? fibres.items[index] : NULL;
}

void fibre_adopt(Thread *self)
{
    current->thread = self;
    self->fibre = current;
}

/* ---- Choosing ---- */

static void make_ready(Fibre *fibre)
{
    fibre->state = FIBRE_READY;
    fibre->has_permit = false;
}

static int64_t earliest_deadline(void)
{
    int64_t earliest = NO_DEADLINE;
    for (size_t i = 0; i < fibres.count; i++)
        if (fibres.items[i]->state == FIBRE_ASLEEP && fibres.items[i]->deadline < earliest)
            earliest = fibres.items[i]->deadline;
    return earliest;
}

static void advance_to(int64_t time)
{
    if (time != NO_DEADLINE && time > now)
        now = time;
}

/* No fibre is ready. Time passes at once, unless the outside world may have something to say first. */
static void pass_idle_time(void)
{
    bool any_away = false;
    for (size_t i = 0; i < fibres.count; i++)
        any_away |= fibres.items[i]->state == FIBRE_AWAY;
    if (policy && policy->idle && !any_away)
        policy->idle();
    int64_t deadline = earliest_deadline();
    pace.busy_slices = 0;
    if (deadline == NO_DEADLINE) {
        sem_wait(&news);
        return;
    }
    if (!any_away || !sched_await_semaphore(&news, deadline - now))
        advance_to(deadline);
}

static Fibre *decide(Choice *choice)
{
    choice->current = current;
    Fibre *chosen = policy && policy->choose ? policy->choose(choice) : choice->usual;
    current->choices++;
    return chosen;
}

/* The current fibre goes on if it can. Otherwise they take turns, in order of their numbers. */
static Fibre *usual_choice(Fibre *const *ready, size_t count)
{
    if (current->state == FIBRE_READY && !current->intent.yields)
        return current;
    for (size_t i = 0; i < count; i++)
        if (ready[i]->number > current->number)
            return ready[i];
    return ready[0];
}

static Fibre *choose_next(void)
{
    static LIST(Fibre *) candidates;
    for (candidates.count = 0;; pass_idle_time()) {
        Thread *signalled = to_wake_soon ? atomic_exchange(&to_wake_soon, NULL) : NULL;
        if (signalled)
            fibre_wake(signalled);
        for (size_t i = 0; i < fibres.count; i++) {
            Fibre *fibre = fibres.items[i];
            if (fibre->state == FIBRE_ASLEEP && fibre->deadline <= now)
                make_ready(fibre);
            if (fibre->state == FIBRE_READY && fibre->is_housekeeper &&
                !(fibre == current && fibre->intent.yields))
                return fibre;
            if (fibre->state == FIBRE_READY)
                LIST_ADD(&candidates, fibre);
        }
        if (candidates.count)
            break;
    }
    size_t ready_count = candidates.count;
    for (size_t i = 0; i < fibres.count; i++)
        if (fibres.items[i]->state == FIBRE_ASLEEP && fibres.items[i]->early)
            LIST_ADD(&candidates, fibres.items[i]);
    Fibre *chosen = decide(&(Choice){.usual = usual_choice(candidates.items, ready_count),
                                     .candidates = candidates.items,
                                     .count = candidates.count,
                                     .ready_count = ready_count});
    if (chosen->state == FIBRE_ASLEEP) {
        chosen->woke_spuriously = chosen->early == EARLY_SPURIOUS;
        if (chosen->early == EARLY_TIMEOUT)
            advance_to(chosen->deadline);
        make_ready(chosen);
    }
    return chosen;
}

Thread *fibre_choose_to_wake(Thread *first)
{
    if (!first->queue_next)
        return first;
    LIST(Fibre *) members = {0};
    for (Thread *thread = first; thread; thread = thread->queue_next)
        LIST_ADD(&members, thread->fibre);
    Fibre *chosen = decide(&(Choice){NULL, first->fibre, members.items, members.count, members.count, true});
    free(members.items);
    return chosen->thread;
}

/* ---- Switching. The thread that leaves is outside, as far as the collector is concerned. ---- */

static _Noreturn void resume(Fibre *next)
{
    current = next;
    thread_set_current(next->thread);
    if (next->has_jump)
        _longjmp(next->jump, 1);
    setcontext(&next->context);
    fatal("cannot switch to a fibre");
}

static void switch_to(Fibre *next)
{
    Fibre *leaving = current;
    if (next == leaving)
        return;
    pace.points_in_slice = 0;
    if (fibres_follow_version_1)
        next->reads_in_row = 0;
    leaving->has_jump = true;
    if (!_setjmp(leaving->jump))
        resume(next);
}

static void switch_outside(void *next)
{
    switch_to(next);
}

/* ---- Time that passes while threads are busy ---- */

static bool all_are_spinning(void)
{
    for (size_t i = 0; i < fibres.count; i++)
        if (fibres.items[i]->state == FIBRE_READY && !fibres.items[i]->spin_memory)
            return false;
    return true;
}

/* A guard is a long timed wait, such as for a pool to finish. It is not meant to expire, so the clock stops
 * short of it until the others have taken as many steps as a very slow machine would in that time. */
static int64_t latest_unguarded_time(bool is_spinning)
{
    enum { NANOS_PER_SPIN = 50000, NANOS_PER_STEP = 5000, FEWEST_STEPS = 20000, MOST_STEPS = 4000000 };
    int64_t latest = NO_DEADLINE;
    for (size_t i = 0; i < fibres.count; i++) {
        const Fibre *fibre = fibres.items[i];
        int64_t waited = (int64_t)(pace.points - fibre->asleep_since), duration = fibre->guard_duration;
        int64_t patience = FEWEST_STEPS + duration / (is_spinning ? NANOS_PER_SPIN : NANOS_PER_STEP);
        if (fibre->state != FIBRE_ASLEEP || !duration || waited > patience || waited > MOST_STEPS)
            continue;
        int64_t margin = duration / 2 < NANOS_PER_SECOND ? duration / 2 : NANOS_PER_SECOND;
        if (fibre->deadline - margin < latest)
            latest = fibre->deadline - margin;
    }
    return latest;
}

/* Threads that stay busy may be waiting for a sleeper, so time passes ever faster, and soon if they only
 * spin. It does not pass latest. */
static void pass_busy_time(bool is_spinning, int64_t latest)
{
    pace.busy_slices += is_spinning && pace.busy_slices < PATIENT_SLICES ? PATIENT_SLICES / 4 : 1;
    unsigned haste = pace.busy_slices > PATIENT_SLICES ? (pace.busy_slices - PATIENT_SLICES) / 2 : 0;
    int64_t step = (int64_t)NANOS_PER_READING << (haste < 30 ? haste : 30), deadline = earliest_deadline();
    int64_t time = deadline - now <= step ? deadline : now + step;
    if (time == deadline && time <= latest)
        pace.busy_slices = 0;
    advance_to(time < latest ? time : latest);
}

/* These two count a switch point, and say whether the thread must let others run. */
static bool count_point_as_version_1(Intent intent)
{
    current->reads_in_row = intent.writes ? 0 : current->reads_in_row + 1;
    bool is_spinning = intent.yields || current->reads_in_row >= SPIN;
    if (!is_spinning && ++pace.points_in_slice < SLICE)
        return false;
    pass_busy_time(is_spinning, NO_DEADLINE);
    pace.points_in_slice = current->reads_in_row = 0;
    return true;
}

/* A thread that walks through an array only reads, but it is not spinning. */
static bool reads_anew(const void *variable)
{
    const void **recent = &pace.recent_reads[(uintptr_t)variable / sizeof(int32_t) % RECENT_READS];
    bool is_new = variable && *recent != variable;
    *recent = variable;
    return is_new;
}

static bool is_in_program(const Thread *self)
{
    FOR_EACH_FRAME(frame, self)
        if (frame->method->owner != known.Thread)
            return method_is_in_program(frame->method);
    return false;
}

static bool count_point(const Thread *self, Intent intent)
{
    /* The count of choices jumps to the next thousand at each of the program's own accesses. So a schedule
     * still finds its later turns when an earlier one is left out, and the thread blocks less or more often.
     */
    enum { CHOICES_PER_ACCESS = 1000 };
    bool is_own = is_in_program(self);
    if (is_own && intent.object)
        current->choices = ALIGN_UP(current->choices, CHOICES_PER_ACCESS);

    /* The library yields a few hundred times before it parks, which is no sign that it waits for a sleeper.
     */
    current->reads_in_row = intent.writes || reads_anew(intent.object) ? 0 : current->reads_in_row + 1;
    bool is_spinning = (intent.yields && is_own) || current->reads_in_row >= SPIN;
    current->spin_memory = is_spinning ? SPIN + 1 : current->spin_memory - (current->spin_memory > 0);
    bool all_spin = is_spinning && all_are_spinning();
    if (++pace.points % SLICE == 0 || all_spin)
        pass_busy_time(all_spin, latest_unguarded_time(all_spin));
    if (!is_spinning && ++pace.points_in_slice < SLICE)
        return intent.yields;
    pace.points_in_slice = current->reads_in_row = 0;
    return true;
}

/* ---- Stopping ---- */

void fibre_switch_point(Thread *self, Intent intent)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    intent.yields = fibres_follow_version_1 ? count_point_as_version_1(intent) : count_point(self, intent);
    current->intent = intent;
    Fibre *next = choose_next();
    current->intent.yields = false;
    if (next != current)
        safepoint_run_outside(self, switch_outside, next);
}

void fibre_before_lock(Thread *self, Object *object)
{
    if (policy && policy->before_lock)
        policy->before_lock(self, object);
}

/* Only the program's own calls of wait and park wake for no reason: the library always waits in a loop. */
static EarlyWake early_wake_of(const Thread *self, int64_t deadline)
{
    /* Where no timeout may be early, the stepper's user can still choose a short sleeper. */
    const int64_t short_timeout = 2LL * NANOS_PER_SECOND;
    if (deadline - now <= (pace.slow_threads ? pace.slow_threads : short_timeout))
        return EARLY_TIMEOUT;
    if (self->status == THREAD_RUNNABLE || self->status == THREAD_BLOCKED || self->status == THREAD_SLEEPING)
        return EARLY_NEVER;
    int depth = 0; /* the native method, perhaps its wrapper, and then the caller */
    FOR_EACH_FRAME(frame, self) {
        if (depth < 3 && method_is_in_program(frame->method))
            return strcmp(frame[-1].method ? frame[-1].method->name : "", "join") != 0 ? EARLY_SPURIOUS
                                                                                       : EARLY_NEVER;
        depth += strcmp(frame->method->name, "wait0") != 0; /* from release 21, wait is one call deeper */
    }
    return EARLY_NEVER;
}

void fibre_sleep(Thread *self, int64_t deadline)
{
    Fibre *fibre = self->fibre;
    if (fibre->has_permit || fibre->state == FIBRE_AWAY) {
        fibre->has_permit = false;
        return;
    }
    fibre->state = FIBRE_ASLEEP;
    fibre->deadline = deadline;
    fibre->early = fibre->is_housekeeper ? EARLY_NEVER : early_wake_of(self, deadline);
    fibre->intent = (Intent){self->monitor, self->frame < self->frames_end ? self->frame->ip : NULL, true};
    fibre->is_starting_threads = false;
    fibre->reads_in_row = fibre->spin_memory = 0;
    fibre->asleep_since = pace.points;
    bool is_guard = deadline != NO_DEADLINE && self->status != THREAD_SLEEPING && !fibre->is_housekeeper &&
                    deadline - now > pace.slow_threads;
    fibre->guard_duration = is_guard ? deadline - now : 0;
    switch_to(choose_next());
}

void fibre_wake(Thread *thread)
{
    if (thread->fibre->state == FIBRE_ASLEEP)
        make_ready(thread->fibre);
    else
        thread->fibre->has_permit = true;
}

void fibre_wake_soon(Thread *thread)
{
    to_wake_soon = thread;
    sem_post(&news);
}

/* ---- Starting and ending ---- */

static void fibre_main(void)
{
    current->body(current->thread);
    size_t at = 0;
    while (fibres.items[at] != current)
        at++;
    memmove(&fibres.items[at], &fibres.items[at + 1], (--fibres.count - at) * sizeof(Fibre *));
    current->state = FIBRE_ENDED;
    LIST_ADD(&ended, current); /* for its stack, which only another fibre can take */
    switch_to(choose_next());
}

bool fibre_start(Thread *thread, void (*body)(Thread *self), size_t stack_size)
{
    char *stack = ended.count && ended.items[ended.count - 1]->stack_size == stack_size
                      ? ended.items[--ended.count]->stack
                      : sched_map_stack(stack_size);
    if (!stack)
        return false;
    Fibre *fibre = thread->fibre = fibre_new();
    fibre->thread = thread;
    fibre->body = body;
    fibre->stack = stack;
    fibre->stack_size = stack_size;
    fibre->intent.site = thread->object->klass;
    fibre->context = blank_context;
    fibre->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = stack_size};
    makecontext(&fibre->context, fibre_main, 0);
    current->is_starting_threads = true;
    return true;
}

/* ---- Native code that may block. It runs on the fibre's own stack, lent to another kernel thread. ---- */

static void *carry_fibre(void *context)
{
    Fibre *fibre = context;
    ucontext_t home;
    fibre->helper = &home;
    thread_set_current(fibre->thread);
    fibre->helper_id = gettid();
    swapcontext(&home, &fibre->context);
    fibre->helper_id = 0;
    fibre->state = FIBRE_READY;
    sem_post(&news);
    return NULL;
}

/* Runs on a small stack of its own, since the fibre's may be in use from the moment that the carrier starts.
 */
static void dispatch_carrier(void)
{
    pthread_t carrier;
    if (pthread_create(&carrier, NULL, carry_fibre, current) != 0)
        give_up("cannot start a thread for blocking input");
    pthread_detach(carrier);
    resume(choose_next());
}

void fibres_signal_away(int number)
{
    for (size_t i = 0; i < fibres.count; i++) {
        int id = fibres.items[i]->helper_id;
        if (id)
            tgkill(getpid(), id, number);
    }
}

void fibre_run_away(Thread *self, void (*work)(void *context), void *context)
{
    static char stack[256 * 1024];
    Fibre *fibre = self->fibre;
    if (!policy || fibre->state == FIBRE_AWAY) {
        work(context);
        return;
    }
    if (policy->went_outside)
        policy->went_outside(self->frame->method);
    ucontext_t dispatcher;
    getcontext(&dispatcher);
    dispatcher.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&dispatcher, dispatch_carrier, 0);
    fibre->state = FIBRE_AWAY;
    fibre->has_jump = false;
    swapcontext(&fibre->context, &dispatcher);
    work(context);
    swapcontext(&fibre->context, fibre->helper);
}

/* runtime/sched/fibres.c: one thread at a time, on a virtual clock. */
#include "runtime/sched/fibres.h"
#include "runtime/events.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include <time.h>

enum {
    NANOS_PER_READING = 5000, /* so that a loop that watches the clock ends */
    SLICE = 2000,             /* switch points in a row after which a thread must let others run */
    SPIN = 200,               /* the same for a thread that writes nothing */
    PATIENT_SLICES = 100,
};

/* A thread can be so slow that a timeout this short expires while it could still run. */
static const int64_t LONGEST_OVERTAKEN_TIMEOUT = 2LL * NANOS_PER_SECOND;

bool fibres_are_on, fibres_follow_version_1;
static const Policy *policy;
static LIST(Fibre *) fibres, ended; /* the living are in order of their numbers */
static Fibre *current;
static uint32_t last_number;
static _Atomic int64_t now = 1000LL * NANOS_PER_SECOND;
static unsigned points_in_slice, reads_in_row, busy_slices;
static _Atomic(Thread *) to_wake_soon;
static sem_t news; /* a fibre is back, or a signal has come */

int64_t fibres_now(void)
{
    return atomic_fetch_add(&now, NANOS_PER_READING);
}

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
    current = fibre_new();
}

void fibres_set_policy(const Policy *chosen, int64_t offset)
{
    policy = chosen;
    now += offset;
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
    if (policy && !any_away)
        policy->idle();
    int64_t deadline = earliest_deadline();
    busy_slices = 0;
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
    Fibre *chosen = policy ? policy->choose(choice) : choice->usual;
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

static void switch_to(Fibre *next)
{
    Fibre *leaving = current;
    if (next == leaving)
        return;
    points_in_slice = reads_in_row = 0;
    current = next;
    thread_set_current(next->thread);
    swapcontext(&leaving->context, &next->context);
}

static void switch_outside(void *next)
{
    switch_to(next);
}

/* Threads that stay busy may be waiting for a sleeper, so time passes ever faster: at once if they
 * only read. */
static void end_slice(bool is_spinning)
{
    busy_slices += is_spinning && busy_slices < PATIENT_SLICES ? PATIENT_SLICES / 4 : 1;
    unsigned haste = busy_slices > PATIENT_SLICES ? (busy_slices - PATIENT_SLICES) / 2 : 0;
    int64_t step = (int64_t)NANOS_PER_READING << (haste < 30 ? haste : 30), deadline = earliest_deadline();
    if (deadline - now <= step)
        busy_slices = 0;
    advance_to(deadline - now <= step ? deadline : now + step);
    points_in_slice = reads_in_row = 0;
}

void fibre_switch_point(Thread *self, Intent intent)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    reads_in_row = intent.writes ? 0 : reads_in_row + 1;
    if (intent.yields || ++points_in_slice >= SLICE || reads_in_row >= SPIN) {
        end_slice(intent.yields || reads_in_row >= SPIN);
        intent.yields = true;
    }
    current->intent = intent;
    Fibre *next = choose_next();
    current->intent.yields = false;
    if (next != current)
        safepoint_run_outside(self, switch_outside, next);
}

void fibre_before_lock(Thread *self, Object *object)
{
    if (policy)
        policy->before_lock(self, object);
}

/* Only the program's own calls of wait and park wake for no reason: the library always waits in a loop. */
static EarlyWake early_wake_of(const Thread *self, int64_t deadline)
{
    if (deadline - now <= LONGEST_OVERTAKEN_TIMEOUT)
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
    getcontext(&fibre->context);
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
    swapcontext(&home, &fibre->context);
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
    current = choose_next();
    thread_set_current(current->thread);
    setcontext(&current->context);
}

void fibre_run_away(Thread *self, void (*work)(void *context), void *context)
{
    static char stack[256 * 1024];
    Fibre *fibre = self->fibre;
    if (!policy || fibre->state == FIBRE_AWAY) {
        work(context);
        return;
    }
    policy->went_outside(self->frame->method);
    ucontext_t dispatcher;
    getcontext(&dispatcher);
    dispatcher.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&dispatcher, dispatch_carrier, 0);
    fibre->state = FIBRE_AWAY;
    swapcontext(&fibre->context, &dispatcher);
    work(context);
    swapcontext(&fibre->context, fibre->helper);
}

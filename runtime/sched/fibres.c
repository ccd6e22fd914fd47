/* runtime/sched/fibres.c: one thread at a time. */
#undef _FORTIFY_SOURCE /* whose longjmp refuses to go to another stack */
#include "runtime/sched/fibres.h"
#include "runtime/events.h"
#include "runtime/sched/fibre_clock.h"
#include "runtime/sync/safepoint.h"
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

typedef LIST(Fibre *) FibreList;

bool fibres_are_on, fibres_follow_version_1;
static const Policy *policy;
static Fibre *first_living, **end_of_living = &first_living;
static FibreList ended; /* whose stacks can be used again */
static Fibre *current;
static uint32_t last_number;
static _Atomic(Thread *) to_wake_soon;
static ucontext_t blank_context;
static sem_t news; /* a fibre is back, or a signal has come */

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
    *end_of_living = fibre;
    end_of_living = &fibre->next;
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

Fibre *fibres_first(void)
{
    return first_living;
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

/* No fibre is ready. Time passes at once, unless the outside world may have something to say first. */
static void pass_idle_time(void)
{
    bool any_away = false;
    FOR_EACH_FIBRE(fibre)
        any_away |= fibre->state == FIBRE_AWAY;
    if (policy && policy->idle && !any_away)
        policy->idle();
    int64_t deadline = fibre_clock_earliest_deadline();
    fibre_clock_note_idle();
    if (deadline == NO_DEADLINE) {
        sem_wait(&news);
        return;
    }
    if (!any_away || !sched_await_semaphore(&news, deadline - fibre_clock_peek()))
        fibre_clock_advance_to(deadline);
}

Fibre *fibres_decide(const Choice *choice)
{
    Fibre *chosen = policy && policy->choose ? policy->choose(choice) : choice->usual;
    choice->current->choices++;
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

/* Lists the ready fibres, with those whose time has come. Gives a housekeeper that is to run at once, or
 * NULL. */
static Fibre *list_ready(FibreList *ready)
{
    Thread *signalled = to_wake_soon ? atomic_exchange(&to_wake_soon, NULL) : NULL;
    if (signalled)
        fibre_wake(signalled);
    ready->count = 0;
    FOR_EACH_FIBRE(fibre) {
        if (fibre->state == FIBRE_ASLEEP && fibre->deadline <= fibre_clock_peek())
            make_ready(fibre);
        if (fibre->state != FIBRE_READY)
            continue;
        if (fibre->is_housekeeper && !(fibre == current && fibre->intent.yields))
            return fibre;
        LIST_ADD(ready, fibre);
    }
    return NULL;
}

static void wake_early(Fibre *fibre)
{
    fibre->woke_spuriously = fibre->early == EARLY_SPURIOUS;
    if (fibre->early == EARLY_TIMEOUT)
        fibre_clock_advance_to(fibre->deadline);
    make_ready(fibre);
}

static Fibre *choose_next(void)
{
    static FibreList candidates;
    Fibre *next = policy && policy->next ? policy->next() : NULL;
    while (!next) {
        next = list_ready(&candidates);
        if (next || candidates.count)
            break;
        pass_idle_time();
    }
    if (next)
        return next;

    size_t ready_count = candidates.count;
    FOR_EACH_FIBRE(fibre)
        if (fibre->state == FIBRE_ASLEEP && fibre->early)
            LIST_ADD(&candidates, fibre);
    Fibre *chosen = fibres_decide(&(Choice){.current = current,
                                            .usual = usual_choice(candidates.items, ready_count),
                                            .candidates = candidates.items,
                                            .count = candidates.count,
                                            .ready_count = ready_count});
    if (chosen->state == FIBRE_ASLEEP)
        wake_early(chosen);
    return chosen;
}

Thread *fibre_choose_to_wake(Thread *first)
{
    if (!first->queue_next)
        return first;
    FibreList members = {0};
    for (Thread *thread = first; thread; thread = thread->queue_next)
        LIST_ADD(&members, thread->fibre);
    Fibre *chosen =
        fibres_decide(&(Choice){current, first->fibre, members.items, members.count, members.count, true});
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

void fibres_run_next(void)
{
    resume(choose_next());
}

static void switch_to(Fibre *next)
{
    Fibre *leaving = current;
    if (next == leaving)
        return;
    fibre_clock_note_switch(next);
    leaving->has_jump = true;
    if (!_setjmp(leaving->jump))
        resume(next);
}

static void switch_outside(void *next)
{
    switch_to(next);
}

/* ---- Stopping ---- */

void fibre_switch_point(Thread *self, Intent intent)
{
    if (self->fibre->state == FIBRE_AWAY)
        return;
    intent.yields = fibre_clock_count_point(self, intent);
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

void fibres_note_shared(Object *object)
{
    if (policy && policy->shares && thread_current()->fibre->state != FIBRE_AWAY)
        policy->shares(object);
}

/* Only the program's own calls of wait and park wake for no reason: the library always waits in a loop. */
bool fibre_may_wake_spuriously(const Thread *thread)
{
    if (thread->status == THREAD_RUNNABLE || thread->status == THREAD_BLOCKED ||
        thread->status == THREAD_SLEEPING)
        return false;
    int depth = 0; /* the native method, perhaps its wrapper, and then the caller */
    FOR_EACH_FRAME(frame, thread) {
        if (depth < 3 && method_is_in_program(frame->method))
            return strcmp(frame[-1].method ? frame[-1].method->name : "", "join") != 0;
        depth += strcmp(frame->method->name, "wait0") != 0; /* from release 21, wait is one call deeper */
    }
    return false;
}

static EarlyWake early_wake_of(const Thread *self, int64_t deadline)
{
    if (fibre_clock_is_near(deadline))
        return EARLY_TIMEOUT;
    return fibre_may_wake_spuriously(self) ? EARLY_SPURIOUS : EARLY_NEVER;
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
    fibre_clock_note_sleep(fibre);
    switch_to(choose_next());
}

void fibre_wake(Thread *thread)
{
    if (thread->fibre->state == FIBRE_ASLEEP)
        make_ready(thread->fibre);
    else
        thread->fibre->has_permit = true;
}

void fibre_come_back(Fibre *fibre)
{
    fibre->state = FIBRE_READY;
    sem_post(&news);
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
    Fibre **link = &first_living;
    while (*link != current)
        link = &(*link)->next;
    *link = current->next;
    if (!current->next)
        end_of_living = link;
    current->state = FIBRE_ENDED;
    LIST_ADD(&ended, current); /* it is still on that stack, but only another fibre can take it */
    switch_to(choose_next());
}

bool fibre_start(Thread *thread, void (*body)(Thread *self), size_t stack_size)
{
    bool can_reuse = ended.count && ended.items[ended.count - 1]->stack_size == stack_size;
    char *stack = can_reuse ? ended.items[--ended.count]->stack : sched_map_stack(stack_size);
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

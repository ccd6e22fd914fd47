/* runtime/sync/safepoint.c: stopping the world, and stopping one thread. */
#include "runtime/sync/safepoint.h"
#include "runtime/sched/sched.h"
#include <pthread.h>

/* Whoever stops the world holds the mutex throughout. It sets `stopping` and then reads each thread's
 * `running`; a returning thread does the reverse. All four are sequentially consistent, so one of them sees
 * the other. */
static pthread_mutex_t world = PTHREAD_MUTEX_INITIALIZER;
static _Atomic bool stopping;

static void wait_for_the_world(Thread *self)
{
    self->carrier->running = false;
    pthread_mutex_lock(&world);
    self->carrier->running = true;
    pthread_mutex_unlock(&world);
}

void safepoint_return(Thread *self)
{
    self->carrier->running = true;
    if (UNLIKELY(stopping))
        wait_for_the_world(self);
}

static NOINLINE void run_below(Thread *self, void (*work)(void *context), void *context)
{
    self->carrier->c_stack_in_use = __builtin_frame_address(0);
    atomic_store_explicit(&self->carrier->running, false, memory_order_release);
    work(context);
    safepoint_return(self);
}

NOINLINE void safepoint_run_outside(Thread *self, void (*work)(void *context), void *context)
{
    __builtin_unwind_init(); /* puts the callers' registers on the stack, where the collector sees them */
    run_below(self, work, context);
    atomic_signal_fence(memory_order_seq_cst); /* a tail call would pop them again */
}

typedef struct {
    void (*work)(void *context);
    void *context;
} Job;

/* False if it is outside already. */
static bool ask_to_stop(Carrier *carrier)
{
    if (!carrier->running)
        return false;
    atomic_load(&carrier->mounted)->requests |= REQUEST_SAFEPOINT;
    return true;
}

static void stop_the_world(void *context)
{
    const Job *job = context;
    pthread_mutex_lock(&world);
    stopping = true;
    FOR_EACH_CARRIER(carrier)
        ask_to_stop(carrier);
    FOR_EACH_CARRIER(carrier)
        while (ask_to_stop(carrier)) /* again, since another thread may have been mounted */
            sched_yield();
    job->work(job->context);
    stopping = false;
    pthread_mutex_unlock(&world);
}

void safepoint_run_alone(Thread *self, void (*work)(void *context), void *context)
{
    Job job = {work, context};
    if (self)
        safepoint_run_outside(self, stop_the_world, &job);
    else
        stop_the_world(&job);
}

bool safepoint_poll(Thread *self)
{
    if (atomic_fetch_and(&self->requests, ~(uint32_t)REQUEST_SAFEPOINT) & REQUEST_SAFEPOINT) {
        safepoint_leave(self);
        safepoint_return(self);
    }
    while (self->requests & REQUEST_SUSPEND)
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_NONE);
    if (!(atomic_fetch_and(&self->requests, ~(uint32_t)REQUEST_STOP) & REQUEST_STOP))
        return true;
    self->exception = atomic_exchange(&self->stop_exception, NULL);
    return self->exception == NULL;
}

void thread_stop(Thread *thread, Object *exception)
{
    thread->stop_exception = exception;
    thread->requests |= REQUEST_STOP;
    sched_wake(thread);
}

static void do_nothing(void *context)
{
}

void thread_suspend(Thread *self, Thread *thread)
{
    thread->requests |= REQUEST_SUSPEND;
    if (thread != self)
        safepoint_run_alone(self, do_nothing, NULL); /* by then it has polled, or is outside */
    while (self->requests & REQUEST_SUSPEND)
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_REFERENCES);
}

void thread_resume(Thread *thread)
{
    thread->requests &= ~(uint32_t)REQUEST_SUSPEND;
    sched_wake(thread);
}

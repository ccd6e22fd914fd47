/* runtime/sync/virtual_thread.c: mounting, unmounting, and keeping the library's scheduler informed. */
#include "runtime/sync/virtual_thread.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/sync/continuation.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/roster.h"
#include <pthread.h>

/* Values of VirtualThread.state, which differ between updates. The library turns WAITING into WAIT, and so
 * on, once the thread is unmounted. All but the first two came with JEP 491. */
static struct {
    int32_t NEW, PARKED, BLOCKING, BLOCKED, WAITING, WAIT, TIMED_WAITING, TIMED_WAIT;
} states;

static Symbol symbol_park, symbol_park_nanos;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these */
static Object **to_unblock; /* a root: the first of a list through VirtualThread.next */
static Thread *unblocker;   /* the library's thread that takes them */

static Variable state_variable(const Thread *thread)
{
    return (Variable){thread->object, known.VirtualThread_state, 'I'};
}

static int32_t state_of(const Object *object)
{
    return VOLATILE_FIELD(object, known.VirtualThread_state, int32_t);
}

static int32_t state_named(const char *name)
{
    return field_get(class_static_field(known.VirtualThread, name), NULL).i;
}

void virtual_threads_init(void)
{
    symbol_park = symbol_of("park");
    symbol_park_nanos = symbol_of("parkNanos");
    states.NEW = state_named("NEW");
    states.PARKED = state_named("PARKED");
    if (!virtual_threads_own_monitors())
        return;
    states.BLOCKING = state_named("BLOCKING");
    states.BLOCKED = state_named("BLOCKED");
    states.WAITING = state_named("WAITING");
    states.WAIT = state_named("WAIT");
    states.TIMED_WAITING = state_named("TIMED_WAITING");
    states.TIMED_WAIT = state_named("TIMED_WAIT");
    to_unblock = heap_root_new(NULL, false);
}

bool virtual_threads_share_carriers(void)
{
    return !fibres_are_on && settings.wake_order == WAKE_DEFAULT;
}

bool virtual_threads_own_monitors(void)
{
    return known.VirtualThread_onWaitingList != 0;
}

Thread *virtual_thread_of(Object *object)
{
    Thread *existing = thread_of(object);
    if (existing)
        return existing;
    Thread *thread = roster_take();
    thread->slots = NULL;
    thread->frame = thread->frames_end = NULL;
    roster_enrol(thread, object, true);
    Variable record = {object, known.Thread_eetop, 'J'};
    existing =
        (Thread *)variable_update(record, ACCESS_COMPARE_AND_EXCHANGE, slot_ref(thread), SLOT_VOID).ref;
    if (!existing)
        return thread;
    roster_give_back(thread); /* two threads are starting it */
    return existing;
}

void virtual_thread_forget(Thread *thread)
{
    SET_VOLATILE_FIELD(thread->object, known.Thread_eetop, Thread *, NULL);
    roster_give_back(thread);
}

bool virtual_thread_is_new(const Object *object)
{
    return state_of(object) == states.NEW;
}

bool virtual_thread_is_dormant(const Thread *thread)
{
    int32_t state = state_of(thread->object);
    if (thread->suspension == SUSPENDED_IN_YIELD)
        return thread->status == THREAD_PARKED && state == states.PARKED;
    return thread->suspension && (state == states.BLOCKED || state == states.WAIT);
}

/* ---- Mounting ---- */

void virtual_thread_mount(Thread *self, Thread *host)
{
    self->carrier = host->carrier;
    atomic_store_explicit(&host->carrier->mounted, self, memory_order_release);
    atomic_store_explicit(&host->carrier->mount_count, host->carrier->mount_count + 1, memory_order_relaxed);
}

void virtual_thread_unmount(Thread *self, Thread *host, bool has_ended)
{
    if (has_ended) {
        host->exception = exception_take(self);
        while (monitor_exit_newest(self, NULL))
            continue;
        EMIT(self, EVENT_END);
    }
    atomic_store_explicit(&host->carrier->mounted, host, memory_order_release);
    self->carrier = NULL;
    if (has_ended)
        virtual_thread_forget(self);
}

/* The library's method that wants to yield is a few frames down. */
static ThreadStatus status_of_yield(const Thread *self)
{
    enum { DEEPEST = 6 };
    for (const Frame *frame = self->frame; frame < self->frame + DEEPEST && frame->method; frame++) {
        if (frame->method->name == symbol_park)
            return THREAD_PARKED;
        if (frame->method->name == symbol_park_nanos)
            return THREAD_TIMED_PARKED;
    }
    return THREAD_RUNNABLE;
}

void virtual_thread_yield(Thread *self)
{
    self->suspension = SUSPENDED_IN_YIELD;
    thread_set_status(self, status_of_yield(self));
    if (self->status != THREAD_RUNNABLE)
        EMIT(self, EVENT_PARK, FIELD(self->object, known.Thread_parkBlocker, Object *));
    continuation_suspend(self);
}

bool virtual_thread_resume(Thread *self)
{
    if (self->suspension != SUSPENDED_IN_YIELD)
        return monitor_resume(self);
    self->suspension = NOT_SUSPENDED;
    if (self->status != THREAD_RUNNABLE) {
        thread_set_status(self, THREAD_RUNNABLE);
        EMIT(self, EVENT_RESUME);
    }
    return true;
}

/* ---- Monitors ---- */

bool virtual_thread_can_unmount(const Thread *self)
{
    const Continuation *running = self->carrier->continuation;
    return running && running->is_virtual && virtual_threads_own_monitors() &&
           continuation_pin(self) == PIN_NONE && continuations_have_room();
}

void virtual_thread_begin_block(Thread *self)
{
    variable_store(state_variable(self), ORDER_VOLATILE, slot_int(states.BLOCKING));
}

void virtual_thread_begin_wait(Thread *self, int64_t millis)
{
    SET_VOLATILE_FIELD(self->object, known.VirtualThread_notified, uint8_t, false);
    SET_FIELD(self->object, known.VirtualThread_timeout, int64_t, millis);
    variable_store(state_variable(self), ORDER_VOLATILE,
                   slot_int(millis ? states.TIMED_WAITING : states.WAITING));
}

/* In any other state, the thread is on its way off a carrier, where the library looks at `notified`; or it is
 * scheduled already. */
void virtual_thread_notify(Thread *thread)
{
    SET_VOLATILE_FIELD(thread->object, known.VirtualThread_notified, uint8_t, true);
    int32_t state = state_of(thread->object);
    if (state == states.WAIT || state == states.TIMED_WAIT)
        variable_update(state_variable(thread), ACCESS_COMPARE_AND_EXCHANGE, slot_int(states.BLOCKED),
                        slot_int(state));
}

void virtual_thread_unblock(Thread *thread)
{
    Object *object = thread->object;
    Variable is_listed = {object, known.VirtualThread_onWaitingList, 'Z'};
    if (variable_update(is_listed, ACCESS_EXCHANGE, slot_int(true), SLOT_VOID).i)
        return;
    pthread_mutex_lock(&mutex);
    variable_store_reference(object, known.VirtualThread_next, ORDER_VOLATILE, *to_unblock);
    *to_unblock = object;
    Thread *taker = unblocker;
    pthread_mutex_unlock(&mutex);
    if (taker)
        sched_wake(taker);
}

Object *virtual_threads_take_unblocked(Thread *self)
{
    for (;;) {
        pthread_mutex_lock(&mutex);
        unblocker = self;
        Object *first = *to_unblock;
        *to_unblock = NULL;
        pthread_mutex_unlock(&mutex);
        if (first)
            return first;
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_NONE);
    }
}

/* runtime/sync/wait_set.c: wait and notify (JLS 17.2). The invariants are in monitor.h. */
#include "runtime/sync/wait_set.h"
#include "runtime/exception.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/continuation.h"
#include "runtime/sync/entry_set.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/notifications.h"
#include "runtime/sync/park.h"
#include "runtime/sync/virtual_thread.h"
#include <stdlib.h>

/* ---- Waiting ---- */

/* Joins the wait set and then releases the lock, so that no notification can fall between the two. The Holds
 * stay as they are, which is how all of them come back. */
static void join_wait_set(Thread *self, Object *object, int64_t millis)
{
    Queues *queues = queues_inflate(self, object);
    atomic_store_explicit(&self->monitor, object, memory_order_release);
    pthread_mutex_lock(&queues->mutex);
    threadset_add(&queues->wait_set, self, IN_WAIT_SET);
    EMIT(self, EVENT_WAIT, object, .amount = millis);
    atomic_store_explicit(&object->lock, 0, memory_order_release);
    thread_set_status(self, millis ? THREAD_TIMED_WAITING : THREAD_WAITING);
    entry_set_wake_heirs(queues);
}

/* After a timeout or an interrupt. False if a notification came first (M5). */
static bool leave_wait_set(Thread *self, Queues *queues, WakeReason reason)
{
    pthread_mutex_lock(&queues->mutex);
    bool waiting = self->queue == IN_WAIT_SET;
    if (waiting) {
        threadset_remove(&queues->wait_set, self);
        entry_set_join(queues, self);
        EMIT(self, EVENT_WAKE, queues->object, .amount = reason);
    }
    pthread_mutex_unlock(&queues->mutex);
    return waiting;
}

/* self has the lock again. A thread that was both notified and interrupted returns normally, with its
 * interrupt pending (JLS 17.2.4). */
static bool end_wait(Thread *self, Object *object, bool notified)
{
    EMIT(self, EVENT_REACQUIRE, object);
    return notified || thread_check_interrupt(self, NULL);
}

/* The library has the thread resumed after a notification, a timeout or an interrupt. */
static _Noreturn void wait_unmounted(Thread *self, Object *object, int64_t millis)
{
    self->suspension = SUSPENDED_IN_WAIT;
    virtual_thread_begin_wait(self, millis);
    join_wait_set(self, object, millis);
    continuation_suspend(self);
}

bool wait_set_resume(Thread *self, Object *object)
{
    WakeReason reason = thread_is_interrupted(self) ? WOKEN_BY_INTERRUPT : WOKEN_BY_TIMEOUT;
    if (self->queue == IN_WAIT_SET && leave_wait_set(self, queues_of(object), reason))
        self->suspension = SUSPENDED_IN_UNNOTIFIED_WAIT;
    bool notified = self->suspension == SUSPENDED_IN_WAIT;
    if (!entry_set_try(self, object))
        return false;
    end_wait(self, object, notified); /* an exception stays pending */
    return true;
}

/* Sleeps until self is notified, or has another reason to leave the wait set. Gives that other reason, which
 * counts only if no notification gets there first. */
static WakeReason sleep_in_wait_set(Thread *self, int64_t deadline)
{
    bool is_spurious = false;
    while (self->queue == IN_WAIT_SET && !is_spurious && !thread_is_interrupted(self) &&
           (deadline == NO_DEADLINE || sched_now() < deadline)) {
        sched_block(self, deadline, C_STACK_HOLDS_NONE);
        is_spurious = sched_woke_spuriously(self);
    }
    if (thread_is_interrupted(self))
        return WOKEN_BY_INTERRUPT;
    return is_spurious ? WOKEN_SPURIOUSLY : WOKEN_BY_TIMEOUT;
}

bool monitor_wait(Thread *self, Object *object, int64_t millis)
{
    if (millis < 0)
        return throw_new(self, "java/lang/IllegalArgumentException", "timeout value is negative");
    if (!monitor_is_owner(self, object))
        return monitor_throw_not_owner(self);
    if (!thread_check_interrupt(self, NULL))
        return false;
    if (virtual_thread_can_unmount(self))
        wait_unmounted(self, object, millis);

    int64_t deadline = millis ? sched_deadline(millis, NANOS_PER_MILLI) : NO_DEADLINE;
    join_wait_set(self, object, millis);
    WakeReason reason = sleep_in_wait_set(self, deadline);
    bool notified = self->queue != IN_WAIT_SET || !leave_wait_set(self, queues_of(object), reason);
    entry_set_await(self, object);
    return end_wait(self, object, notified);
}

/* ---- Notifying ---- */

/* Moves one waiter or all to the entry set, where they sleep on until an exit wakes them. */
static void move_waiters(Thread *self, Queues *queues, bool all)
{
    LIST(Thread *) woken = {0};
    Object *first = NULL;
    while (queues->wait_set.first) {
        Thread *waiter = all ? queues->wait_set.first : threadset_choose(&queues->wait_set);
        threadset_remove(&queues->wait_set, waiter);
        entry_set_join(queues, waiter);
        if (waiter->suspension)
            virtual_thread_notify(waiter);
        if (!first)
            first = waiter->object;
        if (events_listener)
            LIST_ADD(&woken, waiter);
        if (!all)
            break;
    }
    entry_set_update_mark(queues); /* by the owner, whose own exit cannot miss it */
    notification_note(self, queues->object, first, all);
    EMIT(self, EVENT_NOTIFY, queues->object, .amount = all, .woken = woken.items, .woken_count = woken.count);
    free(woken.items);
}

bool monitor_notify(Thread *self, Object *object, bool all)
{
    if (!monitor_is_owner(self, object))
        return monitor_throw_not_owner(self);
    Queues *queues = queues_of(object);
    if (queues) {
        pthread_mutex_lock(&queues->mutex);
        move_waiters(self, queues, all);
        pthread_mutex_unlock(&queues->mutex);
    } else {
        notification_note(self, object, NULL, all);
        EMIT(self, EVENT_NOTIFY, object, .amount = all);
    }
    return true;
}

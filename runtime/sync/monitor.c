/* runtime/sync/monitor.c: monitors under contention, and wait and notify. The invariants are in monitor.h.
 *
 *        entry set          owner           wait set
 *     --1-> [ . . . ] --2-> [  .  ] --3-> [ . . . ]       1 block   2 acquire   3 wait
 *               ^              | 5             |          4 notify, timeout or interrupt, and then 2 again
 *               +--------------|-------4-------+          5 release
 *                              v
 *
 * An exit does not normally give the lock to a sleeping thread, which would leave it idle until that thread
 * had woken. It frees the lock and wakes one thread, the heir, which competes with any that are running. An
 * heir that has lost for a millisecond gets the lock handed over, so none starves. */
#include "runtime/sync/monitor.h"
#include "runtime/exception.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/sync/notifications.h"
#include "runtime/sync/park.h"
#include "runtime/sync/queues.h"
#include "runtime/sync/roster.h"
#include <stdlib.h>

enum {
    SPIN_ROUNDS = 6,        /* looks at the lock before blocking; the pause between them doubles */
    FIRST_SPIN_PAUSES = 16, /* each look takes the cache line from the owner, so look seldom */
    STARVING_NANOS = NANOS_PER_MILLI,
    UNFENCED_SLEEP_MILLIS = 10, /* see M4 */
};

/* With --wake, the entry set is served strictly in that order. */
static bool order_is_strict(void)
{
    return settings.wake_order != WAKE_DEFAULT;
}

static bool try_lock(Object *object, const Thread *owner)
{
    uint32_t unowned = 0;
    return object->lock == 0 && atomic_compare_exchange_strong(&object->lock, &unowned, owner->id);
}

Thread *monitor_owner(const Object *object)
{
    return roster_find(object->lock);
}

/* ---- The entry set. These hold queues->mutex. ---- */

/* Sets or clears MARK_WAKE_ON_EXIT as M4 requires. True if this call set it. */
static bool update_mark(Queues *queues)
{
    bool needed = queues->entry_set.first && !queues->heir;
    if (needed == !!(queues->object->mark & MARK_WAKE_ON_EXIT))
        return false;
    queues->object->mark ^= MARK_WAKE_ON_EXIT;
    return needed;
}

static void leave_entry_set(Queues *queues, Thread *owner)
{
    if (queues->entry_set.first == owner)
        queues->hand_over = false;
    if (queues->heir == owner)
        queues->heir = NULL;
    threadset_remove(&queues->entry_set, owner);
}

/* After a release: makes a thread the heir or the owner, and returns it for the caller to wake; or NULL. */
static Thread *choose_successor(Queues *queues)
{
    Thread *next = queues->entry_set.first && !queues->heir ? threadset_choose(&queues->entry_set) : NULL;
    if (next && (queues->hand_over || order_is_strict()) && try_lock(queues->object, next))
        leave_entry_set(queues, next);
    else if (next)
        queues->heir = next;
    update_mark(queues);
    return next;
}

static void join_entry_set(Queues *queues, Thread *thread)
{
    thread->queued_since = 0;
    thread->blocked_count++;
    thread_set_status(thread, THREAD_BLOCKED);
    threadset_add(&queues->entry_set, thread, IN_ENTRY_SET);
}

/* self was woken as heir, but another thread was quicker. */
static void give_up_inheritance(Thread *self, Queues *queues)
{
    queues->heir = NULL;
    if (!self->queued_since)
        self->queued_since = sched_now();
    else if (sched_now() - self->queued_since > STARVING_NANOS)
        queues->hand_over = true;
}

/* One try by a member of the entry set. Sets *unfenced if M4 forbids self a long sleep. */
static bool try_from_entry_set(Thread *self, Queues *queues, bool *unfenced)
{
    for (int look = 0; look < 2; look++) { /* an exit just before the mark was set woke nobody */
        if (try_lock(queues->object, self)) {
            leave_entry_set(queues, self);
            update_mark(queues);
            return true;
        }
        if (queues->heir == self)
            give_up_inheritance(self, queues);
        if (!update_mark(queues))
            break;
        *unfenced = !fibres_are_on;
    }
    return false;
}

/* ---- Entering ---- */

static bool spin_for_lock(Thread *self, Object *object)
{
    if (order_is_strict() || events_listener || sched_processors() == 1)
        return false;
    for (int round = 0; round < SPIN_ROUNDS; round++) {
        for (int i = 0; i < FIRST_SPIN_PAUSES << round; i++)
            sched_pause();
        if (try_lock(object, self))
            return true;
    }
    return false;
}

/* self is in the entry set, or has just been handed the lock. Returns as the owner. */
static void await_lock(Thread *self, Object *object)
{
    bool unfenced = false;
    /* With no queues left, self is the owner, and was the last in them. */
    for (Queues *queues; (queues = queues_of(object)) != NULL;) {
        pthread_mutex_lock(&queues->mutex);
        bool owner = monitor_is_owner(self, object) || try_from_entry_set(self, queues, &unfenced);
        pthread_mutex_unlock(&queues->mutex);
        if (owner)
            break;
        int64_t deadline = unfenced ? sched_deadline(UNFENCED_SLEEP_MILLIS, NANOS_PER_MILLI) : NO_DEADLINE;
        sched_block(self, deadline, C_STACK_HOLDS_REFERENCES);
        if (unfenced && sched_now() >= deadline)
            unfenced = !sched_fence_others();
    }
    atomic_store_explicit(&self->monitor, NULL, memory_order_release);
    thread_set_status(self, THREAD_RUNNABLE);
}

static void acquire(Thread *self, Object *object, bool by_jni)
{
    if (try_lock(object, self) || spin_for_lock(self, object))
        return;
    Queues *queues = queues_inflate(self, object);
    atomic_store_explicit(&self->monitor, object, memory_order_release);
    pthread_mutex_lock(&queues->mutex);
    join_entry_set(queues, self);
    EMIT(self, EVENT_BLOCK, object, .by_jni = by_jni);
    pthread_mutex_unlock(&queues->mutex);
    await_lock(self, object);
}

static void add_hold(Thread *self, Hold hold)
{
    if (!hold.frame) {
        for (Hold *other = self->last_hold; hold.nested && other > self->holds; other--) { /* M3 */
            if (other->object == hold.object && !other->nested) {
                other->nested = true;
                hold.nested = false;
            }
        }
        LIST_ADD(&self->jni_holds, hold);
        return;
    }
    if (self->last_hold + 1 == self->holds_limit) {
        size_t count = (size_t)(self->holds_limit - self->holds);
        self->holds = checked_realloc(self->holds, 2 * count, sizeof(Hold));
        self->last_hold = self->holds + count - 1;
        self->holds_limit = self->holds + 2 * count;
    }
    *++self->last_hold = hold;
}

void monitor_enter_slow(Thread *self, Object *object, Frame *frame)
{
    bool nested = monitor_is_owner(self, object);
    if (!nested && fibres_are_on)
        fibre_before_lock(self, object);
    if (!nested)
        acquire(self, object, !frame);
    add_hold(self, (Hold){object, frame, nested});
    EMIT(self, EVENT_ACQUIRE, object, .by_jni = !frame);
}

/* ---- Exiting ---- */

void monitor_wake_heir(Object *object)
{
    Queues *queues = queues_of(object);
    pthread_mutex_lock(&queues->mutex);
    Thread *next = choose_successor(queues);
    pthread_mutex_unlock(&queues->mutex);
    if (next)
        sched_wake(next);
}

/* The holds that one frame, or JNI, has: from first up to end. */
typedef struct {
    Hold *first, *end;
} Holds;

static Holds holds_of(const Thread *self, const Frame *frame)
{
    Hold *jni = self->jni_holds.items;
    if (!frame)
        return (Holds){jni, jni ? jni + self->jni_holds.count : NULL};
    Holds holds = {self->last_hold + 1, self->last_hold + 1};
    while (holds.first[-1].frame == frame)
        holds.first--;
    return holds;
}

static Hold *find_oldest_hold(Holds holds, const Object *object)
{
    for (Hold *hold = holds.first; hold != holds.end; hold++)
        if (hold->object == object)
            return hold;
    return NULL;
}

static Hold *find_newest_hold(Holds holds, const Object *object)
{
    for (Hold *hold = holds.end; hold != holds.first;)
        if ((--hold)->object == object)
            return hold;
    return NULL;
}

/* Gives up any one hold. Bytecode that javac did not write may do so out of order. */
static void drop_hold(Thread *self, Hold *hold)
{
    Hold dropped = *hold;
    EMIT(self, EVENT_RELEASE, dropped.object, .by_jni = !dropped.frame);
    const Hold *last = dropped.frame ? self->last_hold-- : self->jni_holds.items + --self->jni_holds.count;
    memmove(hold, hold + 1, (size_t)(last - hold) * sizeof *hold);
    if (dropped.nested)
        return;
    Hold *other = dropped.frame ? NULL : find_oldest_hold(holds_of(self, NULL), dropped.object);
    if (!other)
        other = find_oldest_hold((Holds){dropped.frame ? hold : self->holds + 1, self->last_hold + 1},
                                 dropped.object);
    if (other)
        other->nested = false; /* M3 */
    else
        monitor_release(dropped.object);
}

static bool throw_not_owner(Thread *self)
{
    return throw_new(self, "java/lang/IllegalMonitorStateException", "current thread is not owner");
}

bool monitor_exit_slow(Thread *self, Object *object, const Frame *frame)
{
    bool is_newest = frame && self->last_hold->frame == frame && self->last_hold->object == object;
    Hold *hold = is_newest ? self->last_hold : find_newest_hold(holds_of(self, frame), object);
    if (!hold)
        return frame ? throw_plain(self, "java/lang/IllegalMonitorStateException") : throw_not_owner(self);
    drop_hold(self, hold);
    return true;
}

bool monitor_exit_oldest(Thread *self, const Frame *frame)
{
    Holds holds = holds_of(self, frame);
    if (holds.first == holds.end)
        return false;
    drop_hold(self, holds.first);
    return true;
}

bool monitor_exit_newest(Thread *self, const Frame *frame)
{
    if (frame ? self->last_hold->frame != frame : !self->jni_holds.count)
        return false;
    drop_hold(self, frame ? self->last_hold : &self->jni_holds.items[self->jni_holds.count - 1]);
    return true;
}

/* ---- Waiting and notifying (JLS 17.2) ---- */

/* Joins the wait set and then releases the lock, so that no notification can fall between the two. The Holds
 * stay as they are, which is how all of them come back. */
static void join_wait_set(Thread *self, Object *object, int64_t millis)
{
    Queues *queues = queues_inflate(self, object);
    self->waited_count++;
    atomic_store_explicit(&self->monitor, object, memory_order_release);
    pthread_mutex_lock(&queues->mutex);
    threadset_add(&queues->wait_set, self, IN_WAIT_SET);
    EMIT(self, EVENT_WAIT, object, .amount = millis);
    atomic_store_explicit(&object->lock, 0, memory_order_release);
    thread_set_status(self, millis ? THREAD_TIMED_WAITING : THREAD_WAITING);
    Thread *next = choose_successor(queues);
    pthread_mutex_unlock(&queues->mutex);
    if (next)
        sched_wake(next);
}

/* After a timeout or an interrupt. False if a notification came first (M5). */
static bool leave_wait_set(Thread *self, Queues *queues, WakeReason reason)
{
    pthread_mutex_lock(&queues->mutex);
    bool waiting = self->queue == IN_WAIT_SET;
    if (waiting) {
        threadset_remove(&queues->wait_set, self);
        join_entry_set(queues, self);
        EMIT(self, EVENT_WAKE, queues->object, .amount = reason);
    }
    pthread_mutex_unlock(&queues->mutex);
    return waiting;
}

bool monitor_wait(Thread *self, Object *object, int64_t millis)
{
    if (millis < 0)
        return throw_new(self, "java/lang/IllegalArgumentException", "timeout value is negative");
    if (!monitor_is_owner(self, object))
        return throw_not_owner(self);
    if (!thread_check_interrupt(self, NULL))
        return false;

    int64_t deadline = millis ? sched_deadline(millis, NANOS_PER_MILLI) : NO_DEADLINE;
    join_wait_set(self, object, millis);
    bool is_spurious = false;
    while (self->queue == IN_WAIT_SET && !is_spurious && !thread_is_interrupted(self) &&
           (!millis || sched_now() < deadline)) {
        sched_block(self, deadline, C_STACK_HOLDS_NONE);
        is_spurious = sched_woke_spuriously(self);
    }
    WakeReason reason = thread_is_interrupted(self) ? WOKEN_BY_INTERRUPT
                        : is_spurious               ? WOKEN_SPURIOUSLY
                                                    : WOKEN_BY_TIMEOUT;
    bool notified = self->queue != IN_WAIT_SET || !leave_wait_set(self, queues_of(object), reason);
    await_lock(self, object);
    EMIT(self, EVENT_REACQUIRE, object);

    /* A thread that was both notified and interrupted returns normally, with its interrupt pending
     * (JLS 17.2.4). */
    return notified || thread_check_interrupt(self, NULL);
}

/* Moves one waiter or all to the entry set, where they sleep on until an exit wakes them. */
static void move_waiters(Thread *self, Queues *queues, bool all)
{
    LIST(Thread *) woken = {0};
    Object *first = NULL;
    for (bool more = true; more && queues->wait_set.first; more = all) {
        Thread *waiter = all ? queues->wait_set.first : threadset_choose(&queues->wait_set);
        threadset_remove(&queues->wait_set, waiter);
        join_entry_set(queues, waiter);
        first = first ? first : waiter->object;
        if (events_listener)
            LIST_ADD(&woken, waiter);
    }
    update_mark(queues); /* by the owner, whose own exit cannot miss it */
    notification_note(self, queues->object, first, all);
    EMIT(self, EVENT_NOTIFY, queues->object, .amount = all, .woken = woken.items, .woken_count = woken.count);
    free(woken.items);
}

bool monitor_notify(Thread *self, Object *object, bool all)
{
    if (!monitor_is_owner(self, object))
        return throw_not_owner(self);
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

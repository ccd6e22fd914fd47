/* runtime/sync/entry_set.c: who gets a contended lock next. The invariants are in monitor.h.
 *
 * An exit does not normally give the lock to a sleeping thread, which would leave it idle until that thread
 * had woken. It frees the lock and wakes one thread, the heir, which competes with any that are running. An
 * heir that has lost for a millisecond gets the lock handed over, so none starves.
 *
 * An unmounted heir may have to wait for a carrier, and every carrier may be kept by a thread that is blocked
 * on this very monitor. So the unmounted threads queue apart, with an heir of their own, and nobody else
 * waits for them (M6). */
#include "runtime/sync/entry_set.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/sync/continuation.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/virtual_thread.h"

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

/* ---- The set. These hold queues->mutex. ---- */

static Entrants *part_for(Queues *queues, const Thread *thread)
{
    return thread->suspension ? &queues->unmounted : &queues->mounted;
}

static bool needs_heir(const Entrants *part)
{
    return part->threads.first && !part->heir;
}

bool entry_set_update_mark(Queues *queues)
{
    bool needed = needs_heir(&queues->mounted) || needs_heir(&queues->unmounted);
    bool is_set = queues->object->mark & MARK_WAKE_ON_EXIT;
    if (needed == is_set)
        return false;
    queues->object->mark ^= MARK_WAKE_ON_EXIT;
    return needed;
}

void entry_set_join(Queues *queues, Thread *thread)
{
    thread->queued_since = 0;
    thread_set_status(thread, THREAD_BLOCKED);
    threadset_add(&part_for(queues, thread)->threads, thread, IN_ENTRY_SET);
}

static void leave(Queues *queues, Thread *owner)
{
    Entrants *part = part_for(queues, owner);
    if (queues->mounted.threads.first == owner)
        queues->hand_over = false;
    if (part->heir == owner)
        part->heir = NULL;
    threadset_remove(&part->threads, owner);
}

/* Makes a mounted thread the heir or the owner, and gives the platform thread that sleeps for it. */
static Thread *choose_mounted(Queues *queues)
{
    Thread *next = threadset_choose(&queues->mounted.threads), *sleeper = next->carrier->platform;
    ASSERT(M6, !next->suspension);
    if ((queues->hand_over || order_is_strict()) && try_lock(queues->object, next))
        leave(queues, next);
    else
        queues->mounted.heir = next;
    return sleeper;
}

void entry_set_wake_heirs(Queues *queues)
{
    Thread *sleeper = needs_heir(&queues->mounted) ? choose_mounted(queues) : NULL;
    if (needs_heir(&queues->unmounted)) {
        queues->unmounted.heir = queues->unmounted.threads.first;
        virtual_thread_unblock(queues->unmounted.heir);
    }
    entry_set_update_mark(queues);
    pthread_mutex_unlock(&queues->mutex);
    if (sleeper)
        sched_wake(sleeper);
}

/* self was woken as heir, but another thread was quicker. */
static void give_up_inheritance(Thread *self, Queues *queues)
{
    part_for(queues, self)->heir = NULL;
    if (self->suspension)
        return;
    if (!self->queued_since)
        self->queued_since = sched_now();
    else if (sched_now() - self->queued_since > STARVING_NANOS)
        queues->hand_over = true;
}

/* A member may find the lock free before the exit that freed it has chosen who is next. With --wake, it must
 * not go out of turn, so it makes that choice itself. Under a seed, no thread runs in between. */
static bool take_or_pass_on(Thread *self, Queues *queues)
{
    Thread *next = order_is_strict() && !fibres_are_on ? threadset_choose(&queues->mounted.threads) : self;
    if (!try_lock(queues->object, next))
        return false;
    leave(queues, next);
    if (next != self)
        sched_wake(next->carrier->platform);
    return next == self;
}

/* One try by a member of the entry set. If it fails and has to set the mark, an exit that is under way may
 * miss that mark (M4). *unfenced then says that self must not sleep for long until it has fenced the
 * others. */
static bool try_as_member(Thread *self, Queues *queues, bool *unfenced)
{
    for (int look = 0; look < 2; look++) { /* an exit just before the mark was set woke nobody */
        if (take_or_pass_on(self, queues)) {
            entry_set_update_mark(queues);
            return true;
        }
        if (part_for(queues, self)->heir == self)
            give_up_inheritance(self, queues);
        if (!entry_set_update_mark(queues))
            break;
        *unfenced = !fibres_are_on;
    }
    return false;
}

/* ---- Waiting for the lock ---- */

/* False if self must sleep again. */
static bool become_owner(Thread *self, Object *object, bool *unfenced)
{
    Queues *queues = queues_of(object);
    if (queues) { /* with none left, self was the last in them, and has been handed the lock */
        pthread_mutex_lock(&queues->mutex);
        bool owns = monitor_is_owner(self, object) || try_as_member(self, queues, unfenced);
        ASSERT(M4, owns || (object->mark & MARK_WAKE_ON_EXIT) || part_for(queues, self)->heir);
        pthread_mutex_unlock(&queues->mutex);
        if (!owns)
            return false;
    }
    atomic_store_explicit(&self->monitor, NULL, memory_order_release);
    self->suspension = NOT_SUSPENDED;
    thread_set_status(self, THREAD_RUNNABLE);
    return true;
}

/* A fence costs every processor some time, and a missed mark is rare. So self first takes a short sleep, from
 * which an exit nearly always wakes it, and fences only if none has. */
void entry_set_await(Thread *self, Object *object)
{
    bool unfenced = false;
    while (!become_owner(self, object, &unfenced)) {
        int64_t deadline = unfenced ? sched_deadline(UNFENCED_SLEEP_MILLIS, NANOS_PER_MILLI) : NO_DEADLINE;
        sched_block(self, deadline, C_STACK_HOLDS_REFERENCES);
        if (unfenced && sched_now() >= deadline) {
            sched_fence_others(self);
            unfenced = false;
        }
    }
}

/* An unmounted thread has no short sleep, so it fences at once. */
bool entry_set_try(Thread *self, Object *object)
{
    for (bool unfenced = false; !become_owner(self, object, &unfenced); unfenced = false) {
        if (!unfenced) {
            virtual_thread_begin_block(self);
            return false;
        }
        sched_fence_others(self);
    }
    return true;
}

/* Most locks are held only for a moment, which is less than it takes to sleep and be woken. */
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

void entry_set_acquire(Thread *self, Object *object, const Frame *frame)
{
    if (try_lock(object, self) || spin_for_lock(self, object))
        return;
    Queues *queues = queues_inflate(self, object);
    if (frame && virtual_thread_can_unmount(self))
        self->suspension = SUSPENDED_IN_MONITORENTER;
    atomic_store_explicit(&self->monitor, object, memory_order_release);
    pthread_mutex_lock(&queues->mutex);
    entry_set_join(queues, self);
    EMIT(self, EVENT_BLOCK, object, .by_jni = !frame);
    pthread_mutex_unlock(&queues->mutex);
    if (!self->suspension)
        entry_set_await(self, object);
    else if (!entry_set_try(self, object))
        continuation_suspend(self);
}

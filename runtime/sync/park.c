/* runtime/sync/park.c: the ways to block that involve no monitor. */
#include "runtime/sync/park.h"
#include "runtime/events.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/safepoint.h"

/* The library copies a virtual thread's flag to the platform thread of its carrier, and clears the original
 * itself. */
static Object *flag_holder(const Thread *thread)
{
    return thread->carrier->platform->object;
}

static bool flag_is_set(const Thread *thread)
{
    return VOLATILE_FIELD(flag_holder(thread), known.Thread_interrupted, uint8_t);
}

/* Thread.stop ends a wait as an interrupt does. */
bool thread_is_interrupted(const Thread *thread)
{
    return flag_is_set(thread) || (thread->requests & REQUEST_STOP);
}

bool thread_check_interrupt(Thread *self, const char *message)
{
    if ((self->requests & REQUEST_STOP) && !safepoint_poll(self))
        return false;
    if (!flag_is_set(self))
        return true;
    SET_VOLATILE_FIELD(flag_holder(self), known.Thread_interrupted, uint8_t, false);
    return message ? throw_new(self, "java/lang/InterruptedException", "%s", message)
                   : throw_plain(self, "java/lang/InterruptedException");
}

bool thread_sleep(Thread *self, int64_t amount, int64_t nanos_per_unit)
{
    if (amount < 0)
        return throw_new(self, "java/lang/IllegalArgumentException", "timeout value is negative");
    if (amount == 0) {
        sched_yield_now(self);
    } else {
        int64_t deadline = sched_deadline(amount, nanos_per_unit);
        EMIT(self, EVENT_SLEEP);
        thread_set_status(self, THREAD_SLEEPING);
        while (!thread_is_interrupted(self) && sched_now() < deadline)
            sched_block(self, deadline, C_STACK_HOLDS_NONE);
        thread_set_status(self, THREAD_RUNNABLE);
        EMIT(self, EVENT_RESUME);
    }
    return thread_check_interrupt(self, "sleep interrupted");
}

void thread_park(Thread *self, bool absolute, int64_t time)
{
    if (atomic_exchange(&self->carrier->park_permit, false) || time < 0)
        return;
    int64_t deadline = NO_DEADLINE;
    if (absolute) {
        int64_t millis = time - sched_wall_clock() / NANOS_PER_MILLI;
        deadline = sched_deadline(millis > 0 ? millis : 0, NANOS_PER_MILLI);
    } else if (time) {
        deadline = sched_deadline(time, 1);
    }
    EMIT(self, EVENT_PARK, FIELD(self->object, known.Thread_parkBlocker, Object *));
    thread_set_status(self, deadline == NO_DEADLINE ? THREAD_PARKED : THREAD_TIMED_PARKED);
    while (!sched_woke_spuriously(self) && !self->carrier->park_permit && !thread_is_interrupted(self) &&
           (deadline == NO_DEADLINE || sched_now() < deadline))
        sched_block(self, deadline, C_STACK_HOLDS_NONE);
    thread_set_status(self, THREAD_RUNNABLE);
    atomic_exchange(&self->carrier->park_permit, false);
    EMIT(self, EVENT_RESUME);
}

void thread_interrupt(Thread *thread)
{
    EMIT(thread_current(), EVENT_INTERRUPT, .other = thread);
    sched_wake(thread);
}

void thread_unpark(Thread *thread)
{
    EMIT(thread_current(), EVENT_UNPARK, .other = thread);
    if (!atomic_exchange(&thread->carrier->park_permit, true))
        sched_wake(thread);
}

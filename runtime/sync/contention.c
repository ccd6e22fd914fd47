/* runtime/sync/contention.c: counts and times the spells in which a thread is not runnable. */
#include "runtime/sync/contention.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/safepoint.h"

static _Atomic bool is_timed;

static bool is_waiting(int status)
{
    return status > THREAD_RUNNABLE && status != THREAD_BLOCKED;
}

static void end_spell(Contention *contention, int status)
{
    int64_t now = sched_now();
    if (status == THREAD_BLOCKED)
        contention->blocked_nanos += now - contention->since;
    else if (is_waiting(status))
        contention->waited_nanos += now - contention->since;
    contention->since = now;
}

static void begin_timing(void *context)
{
    FOR_EACH_CARRIER(carrier) {
        carrier->contention.blocked_nanos = carrier->contention.waited_nanos = 0;
        carrier->contention.since = sched_now();
    }
    is_timed = true;
}

void contention_set_timing(Thread *self, bool is_on)
{
    if (is_on && !is_timed)
        safepoint_run_alone(self, begin_timing, NULL);
    is_timed = is_on;
}

bool contention_is_timed(void)
{
    return is_timed;
}

void contention_note(Thread *thread, ThreadStatus status)
{
    Contention *contention = &thread->carrier->contention;
    if (UNLIKELY(is_timed))
        end_spell(contention, thread->status);
    contention->blocked_count += status == THREAD_BLOCKED;
    contention->waited_count += is_waiting(status);
}

Contention contention_of(const Thread *thread)
{
    Contention contention = thread->carrier->contention;
    if (is_timed)
        end_spell(&contention, thread->status);
    return contention;
}

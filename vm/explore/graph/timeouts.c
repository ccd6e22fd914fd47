/* vm/explore/graph/timeouts.c: moves the virtual clock and the fibres' deadlines. */
#include "vm/explore/graph/timeouts.h"

#include "runtime/sched/fibre_clock.h"
#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/sharing/code_kind.h"

/* The clock starts at a time that no ordinary number is near, so that its readings can be recognised. */
#define FIRST_INSTANT ((int64_t)77777777 * NANOS_PER_SECOND)
#define MONTH ((int64_t)31 * 24 * 60 * 60 * NANOS_PER_SECOND)

/* The running fibre's. */
static struct {
    bool has_short_ones;
    int64_t epoch_millis;    /* currentTimeMillis when nanoTime is 0 */
    LIST(int64_t) last_ends; /* by the number of a fibre: when a timeout last woke it */
} timeouts;

/* Moves the clock. The housekeepers sleep through that, and with all_oversleep so do the others. */
static void advance(int64_t nanos, bool all_oversleep)
{
    fibre_clock_advance_to(fibre_clock_peek() + nanos);
    FOR_EACH_FIBRE(fibre)
        if (fibre->state == FIBRE_ASLEEP && fibre->deadline < NO_DEADLINE - nanos &&
            (all_oversleep || fibre->is_housekeeper))
            fibre->deadline += nanos;
}

void timeouts_begin(bool has_short_ones)
{
    timeouts.has_short_ones = has_short_ones;
    timeouts.epoch_millis = (sched_wall_clock() - fibre_clock_peek()) / NANOS_PER_MILLI;
    advance(FIRST_INSTANT - fibre_clock_peek(), true);
}

void timeouts_note_sleep(Fibre *fibre)
{
    if (fibre->early == EARLY_TIMEOUT && !timeouts.has_short_ones)
        fibre->early = fibre_may_wake_spuriously(fibre->thread) ? EARLY_SPURIOUS : EARLY_NEVER;
    if (timeouts_is_long(fibre))
        proof_want_rule(RULE_DURATIONS);
}

int64_t timeouts_time_left(const Fibre *fibre)
{
    int status = fibre->thread->status;
    int64_t left = fibre->deadline - fibre_clock_peek();
    if (fibre->is_housekeeper || left > MONTH ||
        (status != THREAD_SLEEPING && status != THREAD_TIMED_WAITING && status != THREAD_TIMED_PARKED))
        return NO_DEADLINE;
    return left > 0 ? left : 0;
}

bool timeouts_is_short(const Fibre *fibre)
{
    return fibre->state == FIBRE_ASLEEP && fibre->early == EARLY_TIMEOUT;
}

bool timeouts_is_long(const Fibre *fibre)
{
    return fibre->state == FIBRE_ASLEEP && fibre->early != EARLY_TIMEOUT &&
           timeouts_time_left(fibre) != NO_DEADLINE;
}

static void note_end(const Fibre *fibre)
{
    while (timeouts.last_ends.count <= fibre->number)
        LIST_ADD(&timeouts.last_ends, 0);
    timeouts.last_ends.items[fibre->number] = fibre_clock_peek();
    grain_note_timeout(fibre->thread);
}

bool timeouts_has_ended_since(const Fibre *fibre, int64_t instant)
{
    return fibre->number < timeouts.last_ends.count && instant < timeouts.last_ends.items[fibre->number];
}

void timeouts_end_early(Fibre *fibre)
{
    int64_t left = timeouts_time_left(fibre);
    fibre_wake(fibre->thread);
    advance(left, true);
    note_end(fibre);
}

void timeouts_pass(int64_t nanos)
{
    advance(nanos, false);
    FOR_EACH_FIBRE(fibre) {
        if (fibre->state == FIBRE_ASLEEP && timeouts_time_left(fibre) == 0) {
            fibre_wake(fibre->thread);
            note_end(fibre);
        }
    }
}

bool timeouts_is_instant(int64_t value, int64_t *from_now)
{
    int64_t now = fibre_clock_peek(), now_millis = timeouts.epoch_millis + now / NANOS_PER_MILLI;
    int64_t first_millis = timeouts.epoch_millis + FIRST_INSTANT / NANOS_PER_MILLI;
    if (value >= FIRST_INSTANT && value <= now + MONTH)
        *from_now = value - now;
    else if (value >= first_millis && value <= now_millis + MONTH / NANOS_PER_MILLI)
        *from_now = value - now_millis;
    else
        return false;
    return true;
}

bool timeouts_are_kept_by(const Class *klass)
{
    return STARTS_WITH_ANY(klass->name, "java/util/concurrent/", "java/util/Timer", "java/lang/Thread");
}

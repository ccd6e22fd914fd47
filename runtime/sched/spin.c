/* runtime/sched/spin.c: yielding while the machine has processors to spare, and spinning while it has none.
 */
#include "runtime/sched/spin.h"
#include "runtime/sched/sched.h"
#include <sched.h>

/* A carrier yields LEAST_SPINS times, and once more for each unit of its spin_credit. The credit is halved
 * whenever that was in vain. */
enum { LEAST_SPINS = 2, MOST_SPINS = 64 };

/* A yield that takes this long has given the processor to a thread that computes. The kernel would have let a
 * sleeper that is woken interrupt that thread, but one that has yielded must wait for its whole time slice.
 * So then nobody yields for a while: the longer, the more often in a row this has happened. */
enum { SLOW_YIELD_NANOS = 500000, LEAST_RESPITE = 2, MOST_RESPITE = 128 };
static _Atomic int64_t busy_until; /* nobody yields before this time */
static _Atomic int64_t respite;    /* the length of that spell, as a multiple of the slow yield's */

static void note_slow_yield(int64_t start, int64_t end)
{
    if (start < busy_until) /* another thread has met the same spell */
        return;
    int64_t lost = end - start;
    bool is_still_busy = start - busy_until < 2 * lost;
    respite = is_still_busy ? smaller(4 * respite, MOST_RESPITE) : LEAST_RESPITE;
    busy_until = end + smaller(lost * respite, NANOS_PER_SECOND);
}

/* Gives the time afterwards. */
static int64_t yield_and_note(int64_t before)
{
    sched_yield();
    int64_t now = sched_real_time();
    if (now - before > SLOW_YIELD_NANOS)
        note_slow_yield(before, now);
    return now;
}

void spin_yield(void)
{
    int64_t now = sched_real_time();
    if (now >= busy_until)
        yield_and_note(now);
}

static bool is_woken(const Carrier *carrier)
{
    return atomic_load_explicit(&carrier->wake_state, memory_order_relaxed) == CARRIER_WOKEN;
}

/* While the processors are busy, a thread keeps its own and spins for about as long as a wake-up takes. That
 * is of use only if the thread that last woke it can be running meanwhile, on another processor. */
static bool spin_in_place(const Carrier *carrier, int64_t now)
{
    enum { SPIN_NANOS = 20000 };
    if (!carrier->spin_credit ||
        atomic_load_explicit(&carrier->waker_processor, memory_order_relaxed) == sched_getcpu())
        return false;
    while (!is_woken(carrier) && sched_real_time() - now < SPIN_NANOS)
        sched_pause();
    return is_woken(carrier);
}

bool spin_until_woken(Carrier *carrier, int64_t deadline)
{
    int64_t now = sched_real_time();
    if (now < busy_until && spin_in_place(carrier, now))
        return true;
    for (int i = 0; i < LEAST_SPINS + carrier->spin_credit && now >= busy_until; i++) {
        if (is_woken(carrier)) {
            carrier->spin_credit = MOST_SPINS;
            return true;
        }
        if (now >= deadline)
            return true;
        now = yield_and_note(now);
    }
    carrier->spin_credit /= 2;
    return false;
}

void spin_note_sleep(Carrier *carrier, int64_t nanos)
{
    enum { SHORT_SLEEP_NANOS = 100000 }; /* a little more spinning would have spared it */
    if (nanos < SHORT_SLEEP_NANOS)
        carrier->spin_credit = MOST_SPINS;
}

void spin_note_waker(Carrier *carrier)
{
    atomic_store_explicit(&carrier->waker_processor, sched_getcpu(), memory_order_relaxed);
}

/* runtime/sched/sched.c: the real machine: Linux's clocks, futexes and membarrier. Under a seed, it defers to
 * fibres.c. */
#include "runtime/sched/sched.h"
#include "runtime/known.h"
#include "runtime/machine.h"
#include "runtime/sched/fibres.h"
#include "runtime/sched/spin.h"
#include "runtime/sync/safepoint.h"
#include <errno.h>
#include <linux/futex.h>
#include <linux/membarrier.h>
#include <sched.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static int processors;
static bool can_fence;

/* ---- Clocks ---- */

static int64_t read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * NANOS_PER_SECOND + now.tv_nsec;
}

int64_t sched_real_time(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

int64_t sched_now(void)
{
    return fibres_are_on ? fibres_now() : sched_real_time();
}

int64_t sched_wall_clock(void)
{
    const int64_t virtual_epoch = 1700000000LL * NANOS_PER_SECOND;
    return fibres_are_on ? virtual_epoch + fibres_now() : read_clock(CLOCK_REALTIME);
}

int64_t sched_deadline(int64_t amount, int64_t nanos_per_unit)
{
    int64_t now = sched_now();
    int64_t most = (NO_DEADLINE - 1 - now) / nanos_per_unit;
    return amount < most ? now + amount * nanos_per_unit : NO_DEADLINE - 1;
}

/* ---- Sleeping and waking ---- */

/* The kernel puts the thread to sleep only if the word still says CARRIER_ASLEEP. So a wake-up that comes
 * between the exchange and the system call is not lost. */
static void sleep_on_futex(Carrier *carrier, int64_t deadline)
{
    uint32_t awake = CARRIER_AWAKE;
    if (!atomic_compare_exchange_strong(&carrier->wake_state, &awake, CARRIER_ASLEEP))
        return; /* it has been woken already */
    struct timespec until = {deadline / NANOS_PER_SECOND, deadline % NANOS_PER_SECOND};
    int64_t start = sched_real_time();
    carrier->sleep_count++;
    syscall(SYS_futex, &carrier->wake_state, FUTEX_WAIT_BITSET_PRIVATE, CARRIER_ASLEEP,
            deadline == NO_DEADLINE ? NULL : &until, NULL, FUTEX_BITSET_MATCH_ANY);
    spin_note_sleep(carrier, sched_real_time() - start);
}

typedef struct {
    Thread *self;
    int64_t deadline;
} Sleep;

static void sleep_outside(void *context)
{
    const Sleep *sleep = context;
    if (fibres_are_on) {
        fibre_sleep(sleep->self, sleep->deadline);
        return;
    }
    Carrier *carrier = sleep->self->carrier;
    atomic_store_explicit(&carrier->wake_deadline, sleep->deadline, memory_order_relaxed);
    if (!spin_until_woken(carrier, sleep->deadline))
        sleep_on_futex(carrier, sleep->deadline);
    atomic_exchange(&carrier->wake_state, CARRIER_AWAKE); /* this also makes the waker's writes visible */
}

void sched_block(Thread *self, int64_t deadline, CStack c_stack)
{
    Sleep sleep = {self, deadline};
    if (c_stack == C_STACK_HOLDS_REFERENCES) {
        safepoint_run_outside(self, sleep_outside, &sleep);
    } else {
        safepoint_leave(self);
        sleep_outside(&sleep);
        safepoint_return(self);
    }
}

void sched_wake(Thread *thread)
{
    if (fibres_are_on) {
        fibre_wake(thread);
        return;
    }
    Carrier *carrier = thread->carrier;
    spin_note_waker(carrier);
    if (atomic_exchange(&carrier->wake_state, CARRIER_WOKEN) ==
        CARRIER_ASLEEP) /* only then is a system call needed */
        syscall(SYS_futex, &carrier->wake_state, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

bool sched_is_asleep(const Thread *thread, int64_t *deadline)
{
    if (fibres_are_on) {
        *deadline = thread->fibre->deadline;
        return thread->fibre->state == FIBRE_ASLEEP;
    }
    bool asleep = thread->carrier->wake_state == CARRIER_ASLEEP;
    *deadline = asleep ? atomic_load(&thread->carrier->wake_deadline) : 0;
    return asleep;
}

bool sched_woke_spuriously(Thread *self)
{
    if (!fibres_are_on || !self->fibre->woke_spuriously)
        return false;
    self->fibre->woke_spuriously = false;
    return true;
}

/* The classes of java.util.concurrent yield only in a short spin, mostly as a last try before they park. */
static bool is_spinning_in_library(const Thread *self)
{
    FOR_EACH_FRAME(frame, self)
        if (frame->method->owner != known.Thread)
            return starts_with(frame->method->owner->name, "java/util/concurrent/");
    return false;
}

void sched_yield_now(Thread *self)
{
    if (fibres_are_on) {
        fibre_switch_point(self, (Intent){.yields = true});
        return;
    }
    bool is_spin = is_spinning_in_library(self);
    safepoint_leave(self);
    if (is_spin)
        spin_yield();
    else
        sched_yield();
    safepoint_return(self);
}

/* ---- The machine ---- */

int sched_processors(void)
{
    enum { VIRTUAL_PROCESSORS = 4 }; /* the same everywhere, and enough for the library to use threads */
    return fibres_are_on ? VIRTUAL_PROCESSORS : processors;
}

bool sched_await_semaphore(sem_t *semaphore, int64_t nanos)
{
    int64_t deadline = sched_real_time() + nanos % NANOS_PER_SECOND;
    struct timespec until = {deadline / NANOS_PER_SECOND + nanos / NANOS_PER_SECOND,
                             deadline % NANOS_PER_SECOND};
    return sem_clockwait(semaphore, CLOCK_MONOTONIC, &until) == 0 || errno != ETIMEDOUT;
}

/* Where the kernel lacks membarrier, stopping the world does as well: each thread fences as it stops. */
void sched_fence_others(Thread *self)
{
    if (!can_fence || syscall(SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0) != 0)
        safepoint_stop_briefly(self);
}

void sched_init(void)
{
    processors = machine_processors();
    /* Once a process has several threads, this takes milliseconds. */
    can_fence = syscall(SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0) == 0;
}

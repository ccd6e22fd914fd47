/* runtime/sched/sched.h: the seam between Java threads and the machine. All blocking and all reading of
 * clocks on behalf of a program goes through here. */
#pragma once
#include "runtime/object.h"

#include <semaphore.h>

#define NO_DEADLINE INT64_MAX
enum { NANOS_PER_MILLI = 1000000, NANOS_PER_SECOND = 1000000000 };

/* Nanoseconds, as System.nanoTime, and since 1970. */
int64_t sched_now(void);
int64_t sched_wall_clock(void);

/* As sched_now, but even under a seed. No program may get to see it. */
int64_t sched_real_time(void);

/* That long from now; it saturates just short of NO_DEADLINE. */
int64_t sched_deadline(int64_t amount, int64_t nanos_per_unit);

/* What the collector must scan of a blocked thread's C stack. Stale words there can keep garbage alive, so
 * code that knows it holds no references says so. */
typedef enum { C_STACK_HOLDS_REFERENCES, C_STACK_HOLDS_NONE } CStack;

/* Sleeps until sched_wake, which may have come already, or the deadline. It can also return for no reason, so
 * call it in a loop that tests a condition. The collector may run meanwhile. */
void sched_block(Thread *self, int64_t deadline, CStack c_stack);

/* Ends the thread's current or next sched_block. What the caller wrote before is visible to it. */
void sched_wake(Thread *thread);

/* Whether a thread is in sched_block with no wake-up on its way, and until when. */
bool sched_is_asleep(const Thread *thread, int64_t *deadline);

/* Whether the last sched_block ended because the scheduler wants a wait or a park to return for no reason. */
bool sched_woke_spuriously(Thread *self);

/* For news from a signal handler or another kernel thread. False if this much real time passes first. */
bool sched_await_semaphore(sem_t *semaphore, int64_t nanos);

/* As Thread.yield. */
void sched_yield_now(Thread *self);

/* How many processors this process may use. */
int sched_processors(void);

/* Makes every running thread execute a full memory fence, so that they need none of their own. The collector
 * may run meanwhile. */
void sched_fence_others(Thread *self);

/* Zeroed memory for a stack, or NULL; and giving it back. */
char *sched_map_stack(size_t size);
void sched_unmap_stack(void *stack, size_t size);

/* Gives the calling pthread a stack for signal handlers, unless it has one. With that, even an overflow of
 * its C stack can be reported. */
enum { SIGNAL_STACK_SIZE = 64 << 10 };
void sched_use_signal_stack(char stack[SIGNAL_STACK_SIZE]);

/* Call before the second thread starts. */
void sched_init(void);

/* One turn of a busy wait. */
static inline void sched_pause(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

/* runtime/sync/park.h: sleep, park and interrupt (JLS 17.2.3, 17.3). */
#pragma once
#include "runtime/sync/thread.h"

/* As Thread.sleep, with its exceptions. */
MUST_CHECK bool thread_sleep(Thread *self, int64_t amount, int64_t nanos_per_unit);

/* As Unsafe.park: time is nanoseconds from now, 0 for no limit; or, if absolute, milliseconds since 1970. */
void thread_park(Thread *self, bool absolute, int64_t time);
void thread_unpark(Thread *thread);

/* The interrupt flag is the Java field Thread.interrupted. Java sets it, and then has the thread woken.
 * The thread is mounted. */
void thread_interrupt(Thread *thread);
bool thread_is_interrupted(const Thread *thread);

/* If the flag is set, clears it, throws InterruptedException and returns false. message may be NULL. */
MUST_CHECK bool thread_check_interrupt(Thread *self, const char *message);

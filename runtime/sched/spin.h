/* runtime/sched/spin.h: what a thread tries before it sleeps in the kernel. It is only for speed.
 *
 * Waking a sleeping processor costs as much as dozens of yields, so threads that wake each other in quick
 * turns do better never to sleep. Each carrier learns how long it pays to go on looking for a wake-up. */
#pragma once
#include "runtime/sync/carrier.h"

/* Looks for a while. True if the carrier has been woken or the deadline has passed, so that there is no need
 * to sleep any more. */
bool spin_until_woken(Carrier *carrier, int64_t deadline);

/* Offers the processor to other threads, unless that has lately proved slow. */
void spin_yield(void);

/* The carrier did go to sleep, for this long. */
void spin_note_sleep(Carrier *carrier, int64_t nanos);

/* The calling thread is about to wake the carrier. */
void spin_note_waker(Carrier *carrier);

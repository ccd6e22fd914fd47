/* vm/watch/synchronizers.h: what a thread waits for inside java.util.concurrent, in the terms of the class
 * that the program used and not of the locks under it. The world is stopped. */
#pragma once
#include "runtime/sync/thread.h"

typedef enum {
    IN_NO_SYNCHRONIZER, /* that is known here */
    IN_SYNCHRONIZER,
    IN_IDLE_POOL, /* it is a pool's thread that has no task */
} SynchronizerWait;

/* For a parked thread. */
SynchronizerWait synchronizer_wait_of(const Thread *thread);

/* Appends what a thread that is in one is doing, such as "waits for a permit of Semaphore#1, which has 0". */
void synchronizer_describe_wait(Text *out, const Thread *thread);

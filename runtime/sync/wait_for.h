/* runtime/sync/wait_for.h: the wait-for graph. A thread that is blocked on a monitor, or parked on an
 * AbstractOwnableSynchronizer such as a ReentrantLock's, waits for its owner; a cycle is a deadlock.
 * Call these with the world stopped. The caller frees the items of a list. */
#pragma once
#include "runtime/sync/thread.h"

typedef LIST(Thread *) ThreadList;

/* The living threads that have their java.lang.Thread, oldest first. */
ThreadList wait_for_threads(void);

/* The object whose monitor a thread is blocked on or waits on, or the blocker that it parked with;
 * or NULL. */
Object *wait_for_lock(const Thread *thread);

/* The living thread that owns that lock, or NULL. */
Thread *wait_for_lock_owner(const Thread *thread);

/* The java.lang.Thread that has object exclusively, where that is an AbstractOwnableSynchronizer; or NULL. */
Object *synchronizer_owner(const Object *object);

typedef enum { WAITS_FOR_MONITORS, WAITS_FOR_ALL_LOCKS } WaitKinds;

/* Reports each cycle once. Each thread of chain waits for the next, and the last for the one at cycle_start.
 * Those before that index lead into the cycle from an older thread, and are stuck behind it. */
void wait_for_find_cycles(WaitKinds kinds,
                          void (*found)(Thread *const *chain, size_t length, size_t cycle_start,
                                        void *context),
                          void *context);

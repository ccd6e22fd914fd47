/* runtime/sync/wait_for.h: the wait-for graph. A thread that is blocked on a monitor, or parked on an
 * AbstractOwnableSynchronizer such as a ReentrantLock's, waits for its owner; a cycle is a deadlock.
 * Call these with the world stopped. The caller frees the items of a list. */
#pragma once
#include "runtime/sync/thread.h"

typedef LIST(Thread *) ThreadList;

/* The living threads that have their java.lang.Thread, virtual ones too, oldest first. */
ThreadList wait_for_threads(void);
ThreadList wait_for_platform_threads(void);

/* The object whose monitor a thread is blocked on or waits on, or the blocker that it parked with;
 * or NULL. */
Object *wait_for_lock(const Thread *thread);

/* The living thread that owns that lock, or NULL. */
Thread *wait_for_lock_owner(const Thread *thread);

/* The java.lang.Thread that has object exclusively, where that is an AbstractOwnableSynchronizer; or NULL. */
Object *synchronizer_owner(const Object *object);

/* An edge of the graph: the other thread that must act before this one can go on, or NULL. */
typedef Thread *(*WaitEdge)(const Thread *thread);
Thread *wait_for_monitor_edge(const Thread *thread);
Thread *wait_for_lock_edge(const Thread *thread); /* for a monitor or a synchronizer */

/* Each thread waits for the next, and the last for the one at cycle_start. Those before that index lead into
 * the cycle from an older thread, and are stuck behind it. */
typedef struct {
    Thread *const *threads;
    size_t length, cycle_start;
} Chain;

/* Reports once each cycle that these threads lead to. */
void wait_for_find_cycles(const ThreadList *threads, WaitEdge edge, void (*found)(Chain chain, void *context),
                          void *context);

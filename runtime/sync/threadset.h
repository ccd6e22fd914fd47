/* runtime/sync/threadset.h: an entry set or a wait set. The mutex of its Queues guards it. */
#pragma once
#include "runtime/sync/thread.h"

/* Thread.queue */
typedef enum { IN_NO_SET, IN_ENTRY_SET, IN_WAIT_SET } Membership;

/* In order of arrival. */
typedef struct {
    Thread *first, *last;
} ThreadSet;

void threadset_add(ThreadSet *set, Thread *thread, Membership membership);
void threadset_remove(ThreadSet *set, Thread *thread);

/* The member that settings.wake_order lets go first. The set is not empty. */
Thread *threadset_choose(const ThreadSet *set);

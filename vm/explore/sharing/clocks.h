/* vm/explore/sharing/clocks.h: the happens-before order (JLS 17.4.5), kept with vector clocks.
 *
 * Each thread counts its own time, which goes up at each release. Its clock says how far it has heard of
 * every other thread's time. A channel is anything that threads synchronise through, named by an address: a
 * volatile or atomic variable, the lock word of a monitor, or a Class for its initialisation. Releasing adds
 * the thread's clock to the channel's, and acquiring adds the channel's to the thread's. */
#pragma once
#include "runtime/sync/thread.h"

void clocks_release(const Thread *self, const void *channel);
void clocks_acquire(const Thread *self, const void *channel);

/* Orders what an access that is not plain should, given whether it read and whether it wrote. */
void clocks_access(const Thread *self, const void *channel, Order order, bool reads, bool writes);
void clocks_fence(const Thread *self, Order order);

void clocks_start(const Thread *self, const Thread *started);
void clocks_end(const Thread *self);

/* self has waited for the end of every thread that is no daemon, as the VM does before its shutdown hooks. */
void clocks_outlive_all(const Thread *self);

/* What a class's initialiser did happens before each use of the class or of a subclass. */
void clocks_use_class(const Thread *self, const Class *klass);

/* A collection has marked the live objects. All that was done so far happens before the dead ones are
 * finalized, cleaned or found on a reference queue. */
void clocks_collect(void);

uint32_t clocks_own_time(const Thread *self);

/* Whether what the fibre with this number did at that time of its own happens before self's next step. */
bool clocks_has_heard(const Thread *self, uint32_t fibre, uint32_t time);

/* The memory that all clocks take, in bytes. */
size_t clocks_size(void);

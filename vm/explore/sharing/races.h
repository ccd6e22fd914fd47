/* vm/explore/sharing/races.h: the race detector. Two plain accesses of one variable race when one is a write
 * and neither happens before the other (JLS 17.4.5). clocks.h knows that order. */
#pragma once
#include "runtime/events.h"

void races_begin(void);

/* Whether the detector is at work. It is not without --races, nor once its clocks outgrow their limit. */
bool races_are_sought(void);

/* Checks and remembers a plain load or store, of one variable or many. */
void races_check(Thread *self, const Access *access);

/* Threads that start and end, and the monitors that they hold. */
void races_listen(Thread *self, const Event *event);

/* self has taken, or is about to free, a lock of java.util.concurrent. */
void races_note_lock(Thread *self, Object *synchronizer, bool is_held);

/* After StampedLock.tryOptimisticRead a read may race, provided that the thread then validates its stamp. */
void races_note_optimism(Thread *self, bool is_optimistic);

/* The collector has marked the live objects. */
void races_collect(void);

/* Whether the detector has had to forget accesses, or to stop, so that it may have missed races. */
bool races_hit_limit(void);

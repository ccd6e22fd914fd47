/* vm/explore/sharing/races.h: a happens-before race detector (JLS 17.4.5), with vector clocks. Only one
 * thread runs. */
#pragma once
#include "runtime/events.h"

/* A write and a read of one of the object's volatile variables. */
void races_release(Thread *self, const Object *object);
void races_acquire(Thread *self, const Object *object);

/* What a class's initialiser did happens before each use of the class, even one that first waits for it. */
void races_release_class(Thread *self, const Class *klass);
void races_use_class(Thread *self, const Class *klass);

/* A plain variable: a field of holder, or with no field its element at index. */
typedef struct {
    Object *holder; /* the Class object for a static field */
    const void *address;
    const Field *field;
    int32_t index;
} Seat;

void races_access(Thread *self, const Seat *variable, bool writes);

/* self has taken, or is about to free, a lock of java.util.concurrent. */
void races_note_lock(Thread *self, Object *synchronizer, bool is_held);

/* Between StampedLock.tryOptimisticRead and validate, reads are allowed to race. */
void races_note_optimism(Thread *self, bool is_optimistic);

/* counts is false for the library's incidental locks, such as println's, which would hide races. */
void races_listen(Thread *self, const Event *event, bool counts);

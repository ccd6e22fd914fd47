/* runtime/heap/references.h: soft, weak, final and phantom references. The collector puts those whose
 * referent died on a pending list, which the library's Reference Handler thread empties. */
#pragma once
#include "runtime/object.h"

bool references_are_pending(void);

/* Takes the whole list, which is linked through Reference.discovered; NULL if it is empty. */
Object *references_take_pending(void);

/* Blocks until the list is not empty. Only one thread calls this. */
void references_await_pending(Thread *self);

/* ---- For the collector, with the world stopped ---- */

/* Starts a collection. With clear_soft, no soft reference keeps its referent. */
void references_begin(bool clear_soft);

/* Notes a marked Reference, whose referent has not been traced. */
void references_discover(Object *reference);

/* Once all that is strongly reachable is marked: clears, revives and queues. */
void references_process(void);

/* runtime/sync/roster.h: the records of all Java threads, and their ids. */
#pragma once
#include "runtime/sync/thread.h"

/* A record that is not alive and has no holds, with an id that no other record has. */
Thread *roster_take(void);

/* Makes the record a living thread that is about to run. object may be NULL for now. */
void roster_enrol(Thread *thread, Object *object, bool daemon);

/* Ends a thread that has no carrier, and takes back its record. That of a platform thread stays with its
 * carrier instead. */
void roster_give_back(Thread *thread);

/* The living thread that has this id, or NULL. */
Thread *roster_find(uint32_t id);

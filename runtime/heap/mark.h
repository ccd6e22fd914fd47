/* runtime/heap/mark.h: finding the live objects. The world is stopped. */
#pragma once
#include "runtime/object.h"

/* Replaces the last collection's marks: afterwards exactly the objects that must stay are marked, and nothing
 * weak points to any other. */
void mark_live_objects(bool clear_soft);

/* Marks an object, or NULL, and all that it reaches. */
void mark_from(Object *object);

/* In roots.c: marks from the strong roots; and afterwards clears the weak ones whose objects are
 * not marked. */
void roots_mark(void);
void roots_clear_dead(void);

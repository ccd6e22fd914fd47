/* vm/explore/graph/library.h: the library's own part of a state.
 *
 * The library's static fields lead to most of the heap, and little of that ever changes. So the objects that
 * the library has when the search begins are fixed: they count by their address, and only those of their
 * variables count that have been written since. What is written while classes are loaded and linked is left
 * out, as the contents of caches. */
#pragma once
#include "runtime/sync/thread.h"

/* Just before the first checkpoint. */
void library_begin(void);

/* An old object is any that was there when the search began. It has its address in every state. */
bool library_is_old(const Object *object);
bool library_is_fixed(const Object *object);

/* Whether it is the bytes of an old string, which nobody changes. */
bool library_is_text(const Object *object);

/* Before a store or an update by any code. */
void library_note_store(const Thread *self, const Access *access);

/* self is changing the library's own state, whose uses have no switch points. If that is a setting which the
 * program has asked to change, the verdict must say so (P2). library_note_store calls this. */
void library_note_change(const Thread *self);

/* The initialiser of a class of the library has ended. */
void library_note_class(const Class *klass);

/* Adds to the walk. */
void library_walk(void);

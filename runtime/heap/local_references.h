/* runtime/heap/local_references.h: the objects that JNI code holds through local references.
 *
 * Carrier.local_references is a stack with an entry for each such reference. A NULL entry opens a call of a
 * native method, and a marker opens each frame of PushLocalFrame. A reference is just the object's address,
 * so deleting one means searching for it. Where it is not near the top, a note of the deletion is pushed
 * instead, and the notes are settled together later. So references may be deleted in any order at little
 * cost. */
#pragma once
#include "runtime/sync/thread.h"

/* Removes the newest entry for object in the innermost call. An argument of that call has none. */
void local_references_delete(Thread *self, Object *object);

void local_references_push_frame(Thread *self);

/* Does nothing if the innermost call has pushed no frame. */
void local_references_pop_frame(Thread *self);

/* For the collector: visits each object that is still held on the carrier of a platform thread. */
void local_references_visit(const Thread *thread, void (*visit)(Object *object));

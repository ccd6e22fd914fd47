/* vm/explore/sharing/version1.h: the switch points that schedules of version 1 were made with.
 *
 * A schedule counts choices, so replaying one of those takes exactly these points. They are frozen: nothing
 * here may be improved, and nothing else uses it. Races in such a replay are found in the usual way. */
#pragma once
#include "runtime/sync/thread.h"

bool version1_wants(const Method *method);
void version1_before_bytecode(Thread *self, unsigned stack_depth);
void version1_before_lock(Thread *self, Object *object);

/* The collector has marked the live objects. */
void version1_collect(void);

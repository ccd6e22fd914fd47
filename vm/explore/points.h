/* vm/explore/points.h: where threads may be switched, and what the race detector is shown. */
#pragma once
#include "interp/interp.h"

extern const Watcher point_watcher;

/* Makes every bytecode of the program a switch point. */
extern bool every_bytecode_is_a_point;

void points_before_lock(Thread *self, Object *object);

/* Whether the thread is at work on the program's behalf: in its code, or in collections and concurrency
 * classes that its code called. Not so in class loading, linking, the library's initialisers or I/O. */
bool points_are_open(const Thread *self);

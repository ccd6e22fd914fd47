/* vm/explore/sharing/points.h: where threads may be switched, and what the race detector is shown. */
#pragma once
#include "interp/interp.h"

extern const Watcher point_watcher;

/* Makes every bytecode of the program a switch point. */
extern bool every_bytecode_is_a_point;

void points_before_lock(Thread *self, Object *object);

/* vm/explore/sharing/points.h: where threads may be switched, and what the race detector is shown. */
#pragma once
#include "interp/interp.h"
#include "runtime/events.h"

extern const Watcher point_watcher;

/* Makes every bytecode of the program a switch point. */
extern bool every_bytecode_is_a_point;

/* Before the runtime starts, once the options and fibres_follow_version_1 are settled. */
void points_prepare(void);

/* From now on accesses are seen. Whatever exists already counts as shared. */
void points_begin(Thread *self);

/* Every event of a run under control, from points_begin on. */
void points_listen(Thread *self, const Event *event);

void points_before_lock(Thread *self, Object *object);

/* vm/explore/sharing/points.h: where threads may be switched, and what the race detector is shown.
 *
 * A switch point comes before each step that another thread could notice: an access of a shared variable
 * (reach.h), the taking of a shared lock, or one of a few calls (landmarks.h). */
#pragma once
#include "interp/interp.h"
#include "runtime/events.h"
#include "runtime/sched/fibres.h"

/* Makes every bytecode of the program a switch point. Set before points_prepare. */
extern bool every_bytecode_is_a_point;

/* For that, for the stepper, and for schedules of version 1. Otherwise it wants no method. */
extern const Watcher point_watcher;

/* Before the runtime starts, once the options and fibres_follow_version_1 are settled. */
void points_prepare(void);

/* From now on accesses are seen. Whatever exists already counts as shared. */
void points_begin(Thread *self);

/* Every event of a run under control, from points_begin on. */
void points_listen(Thread *self, const Event *event);

void points_before_lock(Thread *self, Object *object);

/* ---- For the other files of this folder ---- */

/* Whether the thread's steps may be points: it is no housekeeper, and the run has begun. */
bool points_apply_to(const Thread *self);

/* A switch point before a step that touches object, which verb and what describe for the interleaving.
 * True if another thread ran meanwhile. */
bool points_switch(Thread *self, const void *object, bool writes, const char *verb, const char *what);

/* vm/explore/preload.h: doing before the snapshot what the first few trials show that every trial would do
 * again: loading classes, initialising the library's, and translating and linking the code that ran. None of
 * the program's initialisers runs.
 *
 * A preloaded run can still differ from a plain one, as in its identity hashes. So the search checks a
 * failure without preloading before it shows it. */
#pragma once
#include "runtime/link/loader.h"

/* In the search, before the first worker starts. self will do the work, and loader is the program's. */
void preload_init(Thread *self, Loader *loader);

/* In each trial that is studied: notes what it has needed so far. */
void preload_study(void);

/* Does what was noted. *position follows the work. If a part of it turns out to have effects, such as
 * starting a thread or seeding a generator, the process ends there. */
void preload_apply(size_t *position);

/* In the search, after a worker has ended at that position. False if there is no such part to leave out. */
bool preload_leave_out(size_t position);

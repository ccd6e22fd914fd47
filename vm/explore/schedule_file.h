/* vm/explore/schedule_file.h: schedules on disk. On false, problem says why. */
#pragma once
#include "vm/explore/schedule.h"

MUST_CHECK bool schedule_load(const char *path, Schedule *schedule, Text *problem);

/* The release of the JDK that a schedule was made on, or 0 where the file is no sound schedule. This needs no
 * running VM. */
unsigned schedule_release_of(const char *path);

/* Finds out beforehand whether the folder can be written, and leaves the file alone. */
MUST_CHECK bool schedule_can_save(const char *path, Text *problem);

/* With the program's classes as they are now. The file is never seen half written. */
MUST_CHECK bool schedule_save(const char *path, Schedule schedule, Text *problem);

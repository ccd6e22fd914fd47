/* vm/explore/schedule_file.h: schedules on disk. On false, problem says why. */
#pragma once
#include "vm/explore/schedule.h"

MUST_CHECK bool schedule_load(const char *path, Schedule *schedule, Text *problem);

/* The release of the JDK that a schedule was made on, or 0 where the file is no sound schedule. This needs no
 * running VM. */
unsigned schedule_release_of(const char *path);

/* With the program's classes as they are now. The file is never seen half written. */
MUST_CHECK bool schedule_save(const char *path, Schedule schedule, Text *problem);

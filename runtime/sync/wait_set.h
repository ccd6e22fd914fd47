/* runtime/sync/wait_set.h: for monitor.c. Object.wait and notify are in monitor.h. */
#pragma once
#include "runtime/sync/thread.h"

/* monitor_resume, for a thread that was suspended in wait. */
bool wait_set_resume(Thread *self, Object *object);

/* runtime/runtime.h: bringing the runtime up. */
#pragma once
#include "runtime/sync/thread.h"

/* Makes the heap, attaches the calling pthread and loads the known classes, as settings says. Runs no Java.
 * The interpreter has been initialised. On NULL, problem says why. */
Thread *runtime_init(Text *problem);

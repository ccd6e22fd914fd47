/* runtime/link/user_loader.h: loading with a ClassLoader that is written in Java (JVMS 5.3.2). */
#pragma once
#include "runtime/link/loader.h"

/* As loader_find, for a loader other than the boot loader, and a name that is no array's. */
Class *user_loader_find(Thread *self, Loader *loader, Symbol name);

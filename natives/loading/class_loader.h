/* natives/loading/class_loader.h: what the natives need to know about the library's own loaders. */
#pragma once
#include "runtime/link/loader.h"

/* Whether this is the boot loader or the platform loader, which between them define the Java SE modules. */
bool loader_is_of_platform(const Loader *loader);

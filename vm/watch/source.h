/* vm/watch/source.h: finding a class's source file. */
#pragma once
#include "runtime/class.h"

/* The text of a class's source file, where it is found near the class path or the current folder; or NULL.
 * The caller frees it. */
const char *source_of(const Class *klass);

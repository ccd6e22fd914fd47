/* vm/explore/interleaving.h: the steps of a failing run, with a column for each thread. */
#pragma once
#include "runtime/sync/thread.h"

extern bool interleaving_is_kept;

/* The thread does this now, at its innermost place in the program. The strings are permanent. */
void interleaving_note(const Thread *self, const char *verb, const char *what);

void interleaving_print(Text *out);

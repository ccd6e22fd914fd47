/* vm/explore/interleaving.h: the steps of a failing run, with a column for each thread. Of a long run it
 * keeps those around the forced switches, and the last ones. */
#pragma once
#include "runtime/sched/fibres.h"

extern bool interleaving_is_kept;

/* The thread does this now, at its innermost place in the program. The strings are permanent. */
void interleaving_note(const Thread *self, const char *verb, const char *what);

/* The schedule has made a choice other than the usual one, while this fibre ran. */
void interleaving_note_turn(const Fibre *current);

void interleaving_print(Text *out);

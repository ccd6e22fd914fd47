/* vm/explore/shrink.h: finding the few turns of a failing schedule that matter. */
#pragma once
#include "vm/explore/workers.h"

/* The limit for a run that is to fail as this trial did. */
Limit shrink_limit_for(const Trial *failed);

/* Whether a trial of the same seed fails alike: by these turns, or with NULL by the seed alone. */
bool shrink_fails_alike(Job *job, const Trial *failed, const Turns *turns);

/* Replaces the failed trial's turns with fewer that fail alike. */
void shrink_turns(Job *job, const Trial *failed, Turns *turns);

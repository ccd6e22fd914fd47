/* vm/explore/control.h: a run whose schedule the VM decides: by a seed, a saved file, or the learner. */
#pragma once
#include "runtime/events.h"

/* Whether the options ask for such a run. */
bool control_is_wanted(void);

/* Before the runtime starts: reads --replay, and checks the path of --save. Does nothing for an
 * ordinary run. */
MUST_CHECK bool control_prepare(Text *problem);

/* Just before the first bytecode of any program: begins to watch it, and to control it if that is wanted.
 * main_class may be NULL. Under --explore this is where trials fork. */
void control_begin(Thread *self, Class *main_class);

void control_listen(Thread *self, const Event *event);

/* A trial that takes too many steps ends as inconclusive. */
void control_count_step(void);

/* The first failure is the run's. detail may be NULL. A trial ends here. */
void control_note_failure(const char *kind, const char *detail);

void control_note_race(void);
void control_note_hang(void);

/* The run is over: saves the schedule, tells of a failure, and gives the exit status. */
int control_conclude(int status);

/* vm/explore/control.h: a run whose schedule the VM decides: by a seed, a saved file, or the learner. */
#pragma once
#include "runtime/events.h"
#include "vm/explore/schedule.h"

/* Whether the options ask for such a run. */
bool control_is_wanted(void);

/* Before the runtime starts: reads --replay, and checks the paths of --save and --summary. Does nothing for
 * an ordinary run. */
MUST_CHECK bool control_prepare(Text *problem);

/* Just before the first bytecode of any program: begins to watch it, and to control it if that is wanted.
 * main_class may be NULL.
 *
 * Under --explore this FORKS, AND RETURNS MANY TIMES: once for each trial, in another process, and once in
 * this one if there is a failure to show. If there is none, the process ends here. */
void control_begin(Thread *self, Class *main_class);

/* The part of that which forks. For a JUnit test it is put off, and this is called when the test begins.
 * loader is the program's. */
void control_start_schedule(Thread *self, Loader *loader);

void control_listen(Thread *self, const Event *event);

/* Watched code has run a little further. A trial that only computes, and starts no thread, ends in time. */
void control_count_step(void);

/* A choice among the values below count, which a schedule records as it does a choice of thread. 0 is the
 * usual answer, and the one that shrinking tends to. No other thread runs meanwhile. It is 0 where there is
 * nothing to choose, and for a thread that is not under control. */
unsigned control_choose_value(Thread *self, unsigned count);

/* Gives the run a limit with this rule, and until then looks whether its threads only poll. */
void control_watch_for_stall(EndRule rule);

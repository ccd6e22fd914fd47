/* vm/explore/graph/grain.h: where a step ends, under the rules of --explore=all.
 *
 * Every switch point multiplies the states. So a thread goes on through those at which a switch could show
 * nothing new: inside one call of a lock or a blocking queue, and where it only sleeps, prints, joins or
 * ends. A program that could tell the difference gets finer rules (Rule, in schedule.h). */
#pragma once
#include "interp/interp.h"
#include "runtime/events.h"
#include "runtime/sched/fibres.h"
#include "vm/explore/schedule.h"

void grain_begin(unsigned rules);

/* Whether the run has any of these Rules. An ordinary run has none. */
bool grain_has(unsigned rules);

/* The running fibre has stopped. Whether that is at a switch point which it goes on through. */
bool grain_goes_on(const Fibre *running);

/* Whether the rules apply to what self is doing. */
bool grain_applies_to(const Thread *self);

/* A switch point on entering the innermost method, which may change object. */
void grain_stop(Thread *self, const void *object);

/* What to call on entering a method of the library, and on returning from it; or NULL. */
Hook grain_entry_hook(const Method *method);
Hook grain_return_hook(const Method *method);

/* Whether the method of PrintStream that self has entered is a switch point, whoever called it. */
bool grain_stops_at_print(const Thread *self);

void grain_before_lock(Thread *self, const Object *object);

/* A timeout has woken the thread. */
void grain_note_timeout(const Thread *thread);

/* Every event of the search's own trial. */
void grain_listen(const Event *event);

/* vm/explore/graph/timeouts.h: time, under the rules of --explore=all.
 *
 * Running takes no time. A short timeout, of up to --slow-threads, may end at any moment; the clock then
 * jumps, and everybody else oversleeps by as much. A long one ends only as time passes, which it does when
 * every thread waits, or only goes round in circles. So what matters to a state is how long each sleeper has
 * left, and never what time it is. */
#pragma once
#include "runtime/sched/fibres.h"

/* With has_short_ones false, every timeout is long. */
void timeouts_begin(bool has_short_ones);

/* Call for a fibre that has just fallen asleep. */
void timeouts_note_sleep(Fibre *fibre);

/* Whether it is asleep with a timeout of that kind. One of over a month is of neither, and never ends. */
bool timeouts_is_short(const Fibre *fibre);
bool timeouts_is_long(const Fibre *fibre);

/* In nanoseconds; NO_DEADLINE for a fibre that is in no timed wait. */
int64_t timeouts_time_left(const Fibre *fibre);

/* Ends one short timeout. */
void timeouts_end_early(Fibre *fibre);

/* Lets time pass, and wakes those that are due. */
void timeouts_pass(int64_t nanos);

/* Whether a timeout has woken the fibre since nanoTime gave this instant. */
bool timeouts_has_ended_since(const Fibre *fibre, int64_t instant);

/* Whether this long is a time that the clock has given, or a deadline. If so, *from_now is how far ahead. */
bool timeouts_is_instant(int64_t value, int64_t *from_now);

/* Whether a class of the library reads the clock only to work out how long to wait. */
bool timeouts_are_kept_by(const Class *klass);

/* runtime/sched/fibre_clock.h: the virtual clock, as fibres.c uses it. Only the running fibre calls these. */
#pragma once
#include "runtime/sched/fibres.h"

/* The time. Unlike fibres_now, asking takes none. */
int64_t fibre_clock_peek(void);

/* Of the fibres that are asleep, or NO_DEADLINE. */
int64_t fibre_clock_earliest_deadline(void);

/* Does nothing for NO_DEADLINE, or for a time that has passed. */
void fibre_clock_advance_to(int64_t time);

/* Whether a timeout is so short that it can expire while a slow thread could still run. */
bool fibre_clock_is_near(int64_t deadline);

/* Counts a switch point, at which time may pass. True if the thread must now let others run. */
bool fibre_clock_count_point(const Thread *self, Intent intent);

void fibre_clock_note_sleep(Fibre *fibre); /* whose deadline is set */
void fibre_clock_note_switch(Fibre *next);
void fibre_clock_note_idle(void); /* no fibre is ready */

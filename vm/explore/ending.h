/* vm/explore/ending.h: how a controlled run (control.h) fails, is stopped, and is reported at its end. */
#pragma once
#include "vm/explore/steps.h"

/* The first failure is the run's. A trial ends here. */
void ending_note_exception(const Object *thrown);
void ending_note_race(void);
void ending_note_hang(void);

/* The exception has ended this thread, which is a failure unless --ignore names it. */
void ending_note_uncaught(const Thread *self, const Object *thrown);

/* A sleeper has been woken early while another thread could run. A failure's explanation says so. */
void ending_note_early_wake(EarlyWake kind);

/* Stands for the run's failure so far in a digest. It is 0 for none. */
uint64_t ending_failure_key(void);

/* Ends the run or its trial where steps.h says that it should stop. */
void ending_obey(Stop stop);

/* The run is over: saves the schedule, tells of a failure, and gives the exit status. */
int ending_conclude(int status);

/* vm/explore/run.h: the controlled run that is under way, as control.c and ending.c share it. */
#pragma once
#include "vm/explore/trial.h"

/* It is the running fibre's. */
typedef struct {
    Schedule plan;
    bool follows_turns; /* those of the plan, as a replay does */
    bool is_running;
    Trial *trial; /* NULL for a run in the open */
    Turns made;   /* the choices so far that were not the usual ones */
    Traces traces;
} ControlledRun;

extern ControlledRun this_run;

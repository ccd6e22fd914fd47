/* vm/watch/watch.h: setting up and finishing the tools that watch a run, as the options ask. */
#pragma once
#include "vm/watch/hang.h"

enum { STATUS_PROGRAM_FAULT = 3 };

/* Before any Java runs: opens the outputs, so that a wrong path is refused at once. */
MUST_CHECK bool watch_prepare(Text *problem);

/* Once the library has started. */
void watch_begin(void);

/* Completes the outputs, once. Whatever threads do afterwards is not recorded. */
void watch_finish(void);

/* False if an output could not be written; that has been said. */
bool watch_outputs_are_whole(void);

/* Prints a diagnosis, adds it to the report, and frees it. */
void watch_explain(Diagnosis *diagnosis);

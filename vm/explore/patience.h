/* vm/explore/patience.h: the user who waits for a search: signals, --for, and the line of progress. */
#pragma once
#include "classfile/base.h"

/* From now on Ctrl-C, SIGTERM and SIGHUP ask the search to stop. */
void patience_begin(void);

/* Gives those signals back to the program. Each worker calls this too. */
void patience_end(void);

bool patience_is_interrupted(void);
bool patience_is_out_of_time(void);

/* Says how far the search is, if it is time to: each second on a terminal, and otherwise every ten. */
void patience_show(const char *format, ...) PRINTF_LIKE(1, 2);

/* Wipes that line from a terminal. */
void patience_clear(void);

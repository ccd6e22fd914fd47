/* vm/explore/stepper/terminal.h: the stepper's dealings with the learner: lines in, answers out, and Ctrl-C.
 */
#pragma once
#include "classfile/base.h"

/* Prompts for a line of standard input, and fills an empty Text with it. False at the end of the input. The
 * caller frees the text either way. */
bool terminal_ask(Text *line);

/* Prints the answer on standard error, and frees it. */
void terminal_say(Text *answer);

/* The library's handlers of SIGINT and the like need Java threads to run, and those would wait for a command.
 * So the stepper notes such a signal too, and ends the process itself when it next looks. */
void terminal_catch_signals(void);
void terminal_end_if_signalled(void);

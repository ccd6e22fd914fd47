/* vm/launch/restart.h: starting the command again on another JDK, where the program turns out to need one.
 *
 * A process can load only one JDK, so it replaces itself through exec. That is done only until the program's
 * own code is about to run: so far no input has been read, and no output written. Each restart asks for a
 * newer release than the last, so they come to an end. */
#pragma once
#include "vm/jdk.h"

/* Call first, with the command's words. True if this process is a restart. */
bool restart_prepare(char **argv);

/* Call before finding the JDK, with what a glance at the program showed. Gives what to ask for. */
JdkNeed restart_settle_need(JdkNeed seen);

/* The program might run on a JDK that meets this need. Returns only if there is no restart. */
void restart_try(JdkNeed need);

/* The same where it is sure to need one, which restart_advise will then say. */
void restart_require(JdkNeed need);

/* The program is about to run. */
void restart_forbid(void);

/* After a failure: prints a line on standard error, if the program needed another JDK. */
void restart_advise(void);

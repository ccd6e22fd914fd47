/* vm/launch/launcher.h: from a command line to an exit status. */
#pragma once
#include "classfile/base.h"

enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_WRONG_OPTION = 2 };

/* Runs the program. Does not return if that calls System.exit. */
EXPORT int syncvm_main(int argc, char **argv);

/* vm/launch/main_class.h: from what the command line names to a class, and its main method. On failure,
 * problem says why. */
#pragma once
#include "runtime/class.h"

/* Before the boot: settles the class path and the other properties that depend on what is to run. */
MUST_CHECK bool main_class_prepare(Text *problem);

/* Loads it, but does not link it. For a jar or a module, the library reports failure itself, and exits. */
Class *main_class_load(Thread *self, Text *problem);

MUST_CHECK bool main_class_link(Thread *self, Class *klass, Text *problem);

/* Calls main with the program's arguments. True if there is one; what it throws stays pending. */
MUST_CHECK bool main_class_run(Thread *self, Class *klass, Text *problem);

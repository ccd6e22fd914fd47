/* vm/explore/warm_up.h: doing once what every trial would do again. */
#pragma once
#include "runtime/class.h"

/* Loads, verifies and translates the classes that the program names. A run of one seed does the same, so that
 * it is that trial exactly. No initialiser runs, and nothing is thrown. */
void warm_up(Thread *self, Class *main_class);

/* vm/launch/locale.h: names with accents, where the locale has none. */
#pragma once
#include "runtime/class.h"

/* As boot_start. Under LANG=C the library cannot name a file that has an accent, so where the run depends on
 * one, it is shown a UTF-8 locale while it starts. The program and its children see the environment as it
 * was. */
Thread *locale_boot(Text *problem);

/* Appends what to do, if the pending exception is about a class that the locale cannot name. */
void locale_advise(const Thread *self, Text *problem);

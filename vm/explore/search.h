/* vm/explore/search.h: --explore. Each schedule is tried on a copy of the VM as it stands just before main,
 * so it starts from fresh statics and costs no boot. */
#pragma once
#include "vm/explore/workers.h"

/* Returns for each trial, in another process, and once in the original if a schedule fails; otherwise it ends
 * the process. The caller then runs the program: by plan's turns if *follows_turns, and else by its seed. The
 * result is where a trial says how it went, and NULL in the original. */
Trial *search(Schedule *plan, bool *follows_turns);

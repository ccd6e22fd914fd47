/* vm/explore/sharing/race.h: one data race that races.h has found, and putting it into words. */
#pragma once
#include "runtime/class.h"

/* Who made an access, and where. */
typedef struct {
    Symbol thread_name, locks; /* the locks' names, each followed by a newline */
    int64_t tid;
    const Method *blamed, *called; /* the program's innermost method; the library's that it called, or NULL */
    const Method *innermost;
    uint16_t blamed_pc, innermost_pc;
    uint32_t fibre;
} Site;

typedef struct {
    Variable variable;
    const Field *field; /* or NULL */
    Site sites[2];      /* the earlier access and the later */
    bool writes[2];
} Race;

/* For both, the variable's holder is alive. */
void race_print(Text *out, const Race *race);
void race_add_to_story(Thread *self, const Race *race);

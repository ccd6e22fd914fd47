/* vm/explore/rows.h: the steps of a failing run, as interleaving.c records them and as they are printed. */
#pragma once
#include "runtime/sched/fibres.h"

enum {
    MOST_DEEDS = 4, /* of a row with more, the first ones and the last are kept */
    AT_ENTRY = -3,  /* as a line: before the first of a synchronized method */
};

/* Something that other threads can notice, such as "reads n = 0". */
typedef struct {
    char *words;          /* which the row owns */
    const void *variable; /* the address of what it reads or writes, or NULL */
    bool writes, is_in_race;
    uint64_t repeats; /* how many times it was done again at once, as in a loop that spins */
} Deed;

/* One source line that a thread passes. */
typedef struct {
    uint64_t number; /* from 0 */
    const Fibre *fibre;
    Symbol thread;
    const Method *method;
    int line;
    const char *verb, *what; /* its first switch point, which stands in where there are no deeds */
    Deed deeds[MOST_DEEDS];
    uint64_t deed_count; /* with those that are not kept */
    bool is_in_race;     /* through an access that is none of its deeds, such as one in the library */
    bool is_cut;         /* another thread ran in the middle of this line, so it matters which part this is */
    bool is_wanted;      /* it is near a forced switch, or in a race */
} Row;

static inline size_t row_kept_deeds(const Row *row)
{
    return smaller(row->deed_count, MOST_DEEDS);
}

/* A column for each thread. A gap in the rows' numbers is told, and a loop's turns are folded. */
void rows_print(Text *out, const Row *rows, size_t count);

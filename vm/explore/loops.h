/* vm/explore/loops.h: what kind of loop some bytecodes lie in. */
#pragma once
#include "runtime/class.h"

typedef enum {
    LOOP_NONE,
    LOOP_FOR_EVER,  /* only an exception leaves it, as with `while (true)` */
    LOOP_WITH_EXIT, /* it goes on until something is true */
} LoopKind;

/* The locals that cannot affect what the loops around a pc do, such as a count of tries that they only add
 * to. There is a bit for each of the first 64. */
uint64_t loops_idle_locals(const Method *method, unsigned at);

/* Of the innermost loop that has all the pcs from first to last. Loops that count or iterate are passed over:
 * they end by themselves. */
LoopKind loops_kind_around(const Method *method, unsigned first, unsigned last);

/* vm/explore/loops.h: what kind of loop some bytecodes lie in. */
#pragma once
#include "runtime/class.h"

typedef enum {
    LOOP_NONE,
    LOOP_FOR_EVER,  /* only an exception leaves it, as with `while (true)` */
    LOOP_WITH_EXIT, /* it goes on until something is true */
} LoopKind;

/* Of the innermost loop that has all the pcs from first to last. Loops that count or iterate are passed over:
 * they end by themselves. */
LoopKind loop_around(const Method *method, unsigned first, unsigned last);

/* classfile/disassemble/regions.h: pairs each monitorenter with the monitorexits that undo it.
 * It assumes that locks nest, as compilers make them; the VM itself does not. */
#pragma once
#include "classfile/classfile.h"

typedef struct {
    uint16_t region;  /* that a monitorenter begins, or else the innermost open one; from 1, 0 for none */
    uint16_t outer;   /* at a monitorenter, the region around the one that it begins */
    uint16_t unlocks; /* at the start of a catch-all that unlocks and throws again, that region */
    bool reached, in_catch_all;
} RegionMark;

/* One mark for each pc. Regions are numbered in the order of the code. The caller frees the marks. */
RegionMark *regions_find(const CodeAttribute *code);

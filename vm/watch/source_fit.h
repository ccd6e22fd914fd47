/* vm/watch/source_fit.h: how likely a text is to be the source of a class. */
#pragma once
#include "classfile/classfile.h"

/* 0 for a text that cannot be: it declares another package, or has too few lines. Otherwise it grows with
 * each name and modifier that is where it should be. text may be anything at all. */
int source_fit(const char *text, const ClassFile *file);

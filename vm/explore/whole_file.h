/* vm/explore/whole_file.h: files that are never seen half written. On false, problem says why. */
#pragma once
#include "classfile/base.h"

/* Finds out beforehand whether the option's file can be written, and leaves it alone. path may be NULL. */
MUST_CHECK bool whole_file_check(const char *option, const char *path, Text *problem);

MUST_CHECK bool whole_file_write(const char *path, const char *text, Text *problem);

/* vm/near.h: finding the file that was meant, where the folder or the letter case is wrong. */
#pragma once
#include "classfile/base.h"

/* The nearest file called name, in any letter case, in or below folders that ':' separates; or NULL. */
const char *near_file(const char *folders, const char *name);

/* For a path that leads to no file: appends ". Did you mean ...?" if one is near. Returns false. */
bool near_suggest(const char *path, Text *problem);

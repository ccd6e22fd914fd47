/* vm/launch/class_path.h: the class path as people give it, and where a class file belongs on it. */
#pragma once
#include "classfile/classfile.h"

/* Replaces each entry that is an asterisk, alone or after a folder, with the jars in that folder. */
const char *class_path_expand(const char *class_path);

/* Reads and checks a class file that the user named. Its bytes are never freed. */
MUST_CHECK bool class_path_open_file(const char *path, ClassFile *file, Text *problem);

/* The folder that must be on the class path for the file at path to be found as the class called name.
 * NULL where its own name or those of its folders rule that out. */
const char *class_path_root_of(const char *path, const char *name, Text *problem);

/* vm/launch/listing.h: --disassemble, which lists a class on standard output. */
#pragma once
#include "classfile/classfile.h"

/* Shows the source too, if that is beside the class file at path or in the current folder. */
void listing_print(const ClassFile *file, const char *path);

/* Needs no JDK, and none of the classes that this one refers to. */
MUST_CHECK bool listing_print_file(const char *path, Text *problem);

/* vm/launch/peek.h: reading the start of a class file before any Java can run. False where there is none. */
#pragma once
#include "classfile/base.h"

typedef uint8_t ClassHeader[8]; /* the magic number, and the minor and major versions */

MUST_CHECK bool peek_at_file(const char *path, ClassHeader header);

/* Borrows the zip library of the JDK that has been found, which stays loaded. */
MUST_CHECK bool peek_in_jar(const char *jar, const char *entry, ClassHeader header);

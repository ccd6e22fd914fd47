/* classfile/format.h: the format checks (JVMS 4.8), as the parser sees them. */
#pragma once
#include "classfile/classfile.h"

/* The access flags that count: those that the file's version defines, with what old compilers left out. */
uint16_t class_access(const ClassFile *file, unsigned flags);
uint16_t field_access(unsigned flags);
uint16_t method_access(const ClassFile *file, Symbol name, unsigned flags);

/* Fills error, and returns false. */
COLD bool class_error(ClassError *error, const char *class_name, const char *format, ...) PRINTF_LIKE(3, 4);

#define CLASS_FORMAT_ERROR "java/lang/ClassFormatError"

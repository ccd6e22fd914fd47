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

/* Checks a file whose constants have been found and end at offset body. name is for messages. */
MUST_CHECK bool format_check(const ClassFile *file, size_t body, const char *name, ClassError *error);

/* Whether a file of this version gives a meaning to the attribute called name. Where it does not, the
 * attribute was not checked, and must be ignored. */
bool format_has_attribute(const ClassFile *file, const char *name);

/* classfile/descriptor.h: field and method descriptors (JVMS 4.3).
 * Unless a function says otherwise, its descriptor is well formed. */
#pragma once
#include "classfile/base.h"

enum { MOST_ARRAY_DIMENSIONS = 255, MOST_PARAMETER_SLOTS = 255 /* with `this` */ };

/* The character after the field type (or V) that starts at type. Parameters are walked as
 * `for (const char *p = descriptor + 1; *p != ')'; p = descriptor_next(p))`. */
const char *descriptor_next(const char *type);

/* The return type of a method descriptor. */
const char *descriptor_result(const char *descriptor);

int descriptor_parameter_count(const char *descriptor);

/* The local variables that the parameters fill, without `this`. */
int descriptor_parameter_slots(const char *descriptor);

/* The slots that a value fills, from the first character of its type. */
static inline int type_slots(char type)
{
    return type == 'J' || type == 'D' ? 2 : type != 'V';
}

static inline bool type_is_reference(char type)
{
    return type == 'L' || type == '[';
}

/* "int" for 'I', "void" for 'V'; NULL for anything that is not a primitive type. */
const char *type_keyword(char type);

/* Appends the type that starts at type as source code has it: "java.lang.String[]". */
void descriptor_print_type(Text *out, const char *type);

/* Appends the parameter types, without brackets: "int, java.lang.String". */
void descriptor_print_parameters(Text *out, const char *descriptor);

/* Appends an internal name with dots for slashes: "java.lang.String", "[Ljava.lang.String;". */
void descriptor_print_name(Text *out, const char *name);

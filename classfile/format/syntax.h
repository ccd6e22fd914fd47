/* classfile/format/syntax.h: what names and descriptors may look like (JVMS 4.2, 4.3, 4.4.7).
 * version is the major version of the class file: before 49, names were Java's identifiers. */
#pragma once
#include "classfile/base.h"

bool syntax_is_modified_utf8(const uint8_t *bytes, size_t length, unsigned version);

/* As a Class entry has it: "java/lang/Object", or an array's descriptor. */
bool syntax_is_class_name(const char *name, unsigned version);
bool syntax_is_field_name(const char *name, unsigned version);
bool syntax_is_method_name(const char *name, unsigned version);

bool syntax_is_field_descriptor(const char *descriptor, unsigned version);
bool syntax_is_method_descriptor(const char *descriptor, unsigned version);

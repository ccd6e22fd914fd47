/* classfile/writer.h: writing the small class files that the VM makes for itself. Start from {0}. */
#pragma once
#include "classfile/classfile.h"

typedef struct {
    Text constants; /* the pool's entries */
    uint16_t constant_count;
} ConstantWriter;

void write_u1(Text *out, unsigned value);
void write_u2(Text *out, unsigned value);

/* Each adds an entry, whether or not there is one like it, and gives its index. */

unsigned write_class(ConstantWriter *pool, const char *name);
unsigned write_member(ConstantWriter *pool, ConstantTag tag, unsigned owner, const char *name,
                      const char *descriptor);

/* A field_info or method_info up to and including its count of attributes. */
void write_member_info(Text *out, ConstantWriter *pool, unsigned access, const char *name,
                       const char *descriptor, unsigned attribute_count);

/* A Code attribute with no handlers. Frees bytecode. */
void write_code(Text *out, ConstantWriter *pool, unsigned max_stack, unsigned max_locals, Text *bytecode);

/* The whole file, given all that follows the constant pool. Frees both. */
Text write_class_file(ConstantWriter *pool, Text *body);

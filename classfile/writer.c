/* classfile/writer.c: writing class files (JVMS 4.1). */
#include "classfile/writer.h"
#include <string.h>

void write_u1(Text *out, unsigned value)
{
    text_append(out, &(uint8_t){(uint8_t)value}, 1);
}

void write_u2(Text *out, unsigned value)
{
    text_append(out, (uint8_t[]){(uint8_t)(value >> 8), (uint8_t)value}, 2);
}

static void write_u4(Text *out, uint32_t value)
{
    write_u2(out, value >> 16);
    write_u2(out, value);
}

/* Every entry that is written here starts with a u2. */
static unsigned write_entry(ConstantWriter *pool, ConstantTag tag, unsigned first)
{
    write_u1(&pool->constants, tag);
    write_u2(&pool->constants, first);
    return ++pool->constant_count;
}

static unsigned write_utf8(ConstantWriter *pool, const char *text)
{
    unsigned index = write_entry(pool, CONSTANT_Utf8, (unsigned)strlen(text));
    text_append(&pool->constants, text, strlen(text));
    return index;
}

unsigned write_class(ConstantWriter *pool, const char *name)
{
    return write_entry(pool, CONSTANT_Class, write_utf8(pool, name));
}

static unsigned write_pair(ConstantWriter *pool, ConstantTag tag, unsigned first, unsigned second)
{
    unsigned index = write_entry(pool, tag, first);
    write_u2(&pool->constants, second);
    return index;
}

unsigned write_member(ConstantWriter *pool, ConstantTag tag, unsigned owner, const char *name,
                      const char *descriptor)
{
    unsigned name_index = write_utf8(pool, name);
    return write_pair(pool, tag, owner,
                      write_pair(pool, CONSTANT_NameAndType, name_index, write_utf8(pool, descriptor)));
}

void write_member_info(Text *out, ConstantWriter *pool, unsigned access, const char *name,
                       const char *descriptor, unsigned attribute_count)
{
    write_u2(out, access);
    write_u2(out, write_utf8(pool, name));
    write_u2(out, write_utf8(pool, descriptor));
    write_u2(out, attribute_count);
}

void write_code(Text *out, ConstantWriter *pool, unsigned max_stack, unsigned max_locals, Text *bytecode)
{
    enum { FIXED_PART = 12 };
    write_u2(out, write_utf8(pool, "Code"));
    write_u4(out, (uint32_t)bytecode->length + FIXED_PART);
    write_u2(out, max_stack);
    write_u2(out, max_locals);
    write_u4(out, (uint32_t)bytecode->length);
    text_append(out, bytecode->chars, bytecode->length);
    write_u2(out, 0); /* handlers */
    write_u2(out, 0); /* attributes */
    text_free(bytecode);
}

Text write_class_file(ConstantWriter *pool, Text *body)
{
    Text file = {0};
    write_u4(&file, CLASSFILE_MAGIC);
    write_u2(&file, 0);
    write_u2(&file, CLASSFILE_SETTLED_VERSION);
    write_u2(&file, pool->constant_count + 1u);
    text_append(&file, pool->constants.chars, pool->constants.length);
    text_append(&file, body->chars, body->length);
    text_free(&pool->constants);
    text_free(body);
    return file;
}

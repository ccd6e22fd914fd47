/* classfile/constants.c: reading the constant pool (JVMS 4.4). */
#include "classfile/classfile.h"

#include <stdatomic.h>
#include <string.h>

Symbol constant_utf8(const ClassFile *file, unsigned index)
{
    Symbol symbol = atomic_load_explicit(&file->symbols[index], memory_order_acquire);
    if (!symbol) { /* threads that race here store the same symbol */
        const uint8_t *info = constant_info(file, index);
        symbol = symbol_intern((const char *)info + 2, read_u2(info));
        atomic_store_explicit(&file->symbols[index], symbol, memory_order_release);
    }
    return symbol;
}

bool constant_utf8_is(const ClassFile *file, unsigned index, const char *text)
{
    const uint8_t *info = constant_info(file, index);
    size_t length = strlen(text);
    return read_u2(info) == length && !memcmp(info + 2, text, length);
}

Symbol constant_text(const ClassFile *file, unsigned index)
{
    return constant_utf8(file, read_u2(constant_info(file, index)));
}

uint64_t constant_bits(const ClassFile *file, unsigned index)
{
    const uint8_t *info = constant_info(file, index);
    ConstantTag tag = constant_tag(file, index);
    if (tag == CONSTANT_Long || tag == CONSTANT_Double)
        return (uint64_t)read_u4(info) << 32 | read_u4(info + 4);
    return read_u4(info);
}

MemberRef constant_member(const ClassFile *file, unsigned index)
{
    const uint8_t *info = constant_info(file, index);
    const uint8_t *name_and_type = constant_info(file, read_u2(info + 2));
    return (MemberRef){.owner = read_u2(info),
                       .name = constant_utf8(file, read_u2(name_and_type)),
                       .descriptor = constant_utf8(file, read_u2(name_and_type + 2))};
}

/* classfile/symbol.h: interned names and descriptors, in modified UTF-8 (JVMS 4.4.7). */
#pragma once
#include "classfile/base.h"

/* A NUL-terminated string that lasts for ever. Equal symbols are the same pointer. */
typedef const char *Symbol;

/* Any thread may call these. Finding a symbol that exists takes no lock. */
Symbol symbol_intern(const char *chars, size_t length);
Symbol symbol_of(const char *string);
Symbol symbol_printf(const char *format, ...) PRINTF_LIKE(1, 2);
Symbol symbol_of_text(Text *text); /* which it frees */

/* Takes constant time. */
size_t symbol_length(Symbol symbol);

/* Names that the VM compares against often. They hold from symbols_init on, which may be called again. */
extern Symbol symbol_init, symbol_clinit, symbol_void_descriptor; /* <init>, <clinit>, ()V */
void symbols_init(void);

/* Takes one UTF-16 unit from the front of well-formed modified UTF-8. */
static inline unsigned symbol_next_unit(const char **at)
{
    unsigned unit = (uint8_t)(*(*at)++);
    int following = unit >= 0xe0 ? 2 : unit >= 0xc0;
    for (unit &= following ? 0x1f : 0x7f; following > 0; following--)
        unit = unit << 6 | (*(*at)++ & 0x3f);
    return unit;
}

/* classfile/symbol.h: interned names and descriptors, in modified UTF-8 (JVMS 4.4.7). */
#pragma once
#include "classfile/base.h"

/* A NUL-terminated string that lasts for ever. Equal symbols are the same pointer. */
typedef const char *Symbol;

/* Any thread may call these. Finding a symbol that exists takes no lock. */
Symbol symbol_intern(const char *chars, size_t length);
Symbol symbol_of(const char *string);

/* Takes constant time. */
size_t symbol_length(Symbol symbol);

/* Names that the VM compares against often. They hold from symbols_init on, which may be called again. */
extern Symbol symbol_init, symbol_clinit, symbol_void_descriptor; /* <init>, <clinit>, ()V */
void symbols_init(void);

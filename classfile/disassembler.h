/* classfile/disassembler.h: class files as text, in UTF-8 with control characters escaped.
 * The file must have passed the format checks, but its code need not be verified. */
#pragma once
#include "classfile/classfile.h"

/* Appends a listing laid out as `javap -c -p` does, with source lines and monitor regions in comments.
 * source is the text of the class's source file; with NULL, only the numbers of lines are given. */
void disassemble_class(Text *out, const ClassFile *file, const char *source);

/* Appends the instruction at pc on one line, with no offset and no newline: `getfield Counter.count:I`,
 * `ldc "hello"`, `if_icmpge 21`. */
void disassemble_instruction(Text *out, const ClassFile *file, const CodeAttribute *code, unsigned pc);

/* Appends a float or a double as Java prints it: "1.5", "2.0E100", "NaN". */
void disassemble_real(Text *out, double value, bool is_float);

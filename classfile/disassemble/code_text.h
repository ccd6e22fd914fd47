/* classfile/disassemble/code_text.h: a method's bytecode as text. */
#pragma once
#include "classfile/disassembler.h"

enum { MEMBER_INDENT = 4 };

/* The listing of one class, as disassembler.h was asked for it. */
typedef struct {
    Text *out;
    const ClassFile *file;
    LIST(const char *) source_lines;
    bool is_full;
    MarginWriter write_margin;
    void *context;
} Listing;

/* Lists the Code attribute of a method that has one. */
void code_text_list(const Listing *listing, const MemberInfo *method);

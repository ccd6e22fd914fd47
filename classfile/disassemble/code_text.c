/* classfile/disassemble/code_text.c: one instruction on a line, and all of a method's in columns. */
#include "classfile/disassemble/code_text.h"

#include "classfile/descriptor.h"
#include "classfile/disassemble/attribute_text.h"
#include "classfile/disassemble/constant_text.h"
#include "classfile/disassemble/regions.h"
#include "classfile/opcodes.h"

#include <stdlib.h>

enum { OPERAND_COLUMN = 24, COMMENT_COLUMN = 44, MOST_CASES_ON_A_LINE = 8 };

/* Where there is a margin, it stands between the operands and the comment. */
enum { MARGIN_COLUMN = 34, COMMENT_AFTER_MARGIN_COLUMN = 76 };

/* ---- Instructions ---- */

static bool is_switch(Opcode opcode)
{
    return opcode == OP_TABLESWITCH || opcode == OP_LOOKUPSWITCH;
}

static bool has_constant(Opcode opcode)
{
    OperandFormat format = opcode_table[opcode].format;
    return format >= FORMAT_CONSTANT_BYTE && format <= FORMAT_DIMENSIONS;
}

/* False where the bytes at pc are no instruction. */
static bool print_mnemonic(Text *out, const CodeAttribute *code, unsigned pc)
{
    const uint8_t *at = code->bytecode + pc;
    bool sound = bytecode_checked_length(code->bytecode, pc, code->length);
    if (!opcode_name(*at))
        text_printf(out, "(unknown opcode %u)", *at);
    else if (!sound)
        text_printf(out, "(malformed %s)", opcode_name(*at));
    else if (*at == OP_WIDE)
        text_printf(out, "%s_w", opcode_name(at[1]));
    else
        text_printf(out, "%s", opcode_name(*at));
    return sound;
}

/* The operands as numbers. Not for switches. */
static void print_operands(Text *out, const uint8_t *bytecode, unsigned pc)
{
    const uint8_t *at = bytecode + pc;
    LocalAccess access = bytecode_local_access(bytecode, pc);
    switch (opcode_table[*at].format) {
    case FORMAT_BYTE: text_printf(out, "%d", (int8_t)at[1]); break;
    case FORMAT_SHORT: text_printf(out, "%d", (int16_t)read_u2(at + 1)); break;
    case FORMAT_CONSTANT_BYTE:
    case FORMAT_CONSTANT: text_printf(out, "#%u", bytecode_constant(bytecode, pc)); break;
    case FORMAT_INTERFACE_CALL:
    case FORMAT_DYNAMIC_CALL:
    case FORMAT_DIMENSIONS: text_printf(out, "#%u,  %u", bytecode_constant(bytecode, pc), at[3]); break;
    case FORMAT_BRANCH:
    case FORMAT_BRANCH_WIDE: text_printf(out, "%d", (int)bytecode_target(bytecode, pc, 0)); break;
    case FORMAT_ARRAY_TYPE:
        if (newarray_descriptor(at[1]))
            descriptor_print_type(out, newarray_descriptor(at[1]) + 1);
        else
            text_printf(out, "%u", at[1]);
        break;
    default:
        text_printf(out, "%u", access.local);
        if (access.opcode == OP_IINC)
            text_printf(out, ", %d", access.increment);
    }
}

void disassemble_instruction(Text *out, const ClassFile *file, const CodeAttribute *code, unsigned pc)
{
    const uint8_t *bytecode = code->bytecode;
    if (!print_mnemonic(out, code, pc) || opcode_table[bytecode[pc]].format == FORMAT_NONE)
        return;
    text_printf(out, " ");
    if (is_switch(bytecode[pc])) {
        unsigned count = bytecode_target_count(bytecode, pc);
        text_printf(out, "{");
        for (unsigned i = 1; i < count && i <= MOST_CASES_ON_A_LINE; i++)
            text_printf(out, "%d: %d, ", bytecode_switch_key(bytecode, pc, i),
                        (int)bytecode_target(bytecode, pc, i));
        text_printf(out, "%sdefault: %d}", count > MOST_CASES_ON_A_LINE + 1 ? "..., " : "",
                    (int)bytecode_target(bytecode, pc, 0));
    } else if (has_constant(bytecode[pc])) {
        constant_print(out, file, bytecode_constant(bytecode, pc), STYLE_BRIEF);
        if (bytecode[pc] == OP_MULTIANEWARRAY)
            text_printf(out, ", %u", bytecode[pc + 3]);
    } else {
        print_operands(out, bytecode, pc);
    }
}

void disassemble_constant(Text *out, const ClassFile *file, unsigned index)
{
    constant_print(out, file, index, STYLE_JAVAP);
}

/* ---- Code ---- */

/* Adds at least one space. */
static void pad(Text *out, size_t line_start, size_t column)
{
    size_t width = out->length - line_start;
    text_printf(out, "%*s", width < column ? (int)(column - width) : 1, "");
}

static void list_switch_heading(Text *out, const uint8_t *bytecode, unsigned pc)
{
    unsigned cases = bytecode_target_count(bytecode, pc) - 1;
    if (bytecode[pc] == OP_TABLESWITCH)
        text_printf(out, "{ // %d to %d", bytecode_switch_key(bytecode, pc, 1),
                    bytecode_switch_key(bytecode, pc, cases));
    else
        text_printf(out, "{ // %u", cases);
}

static void list_switch_cases(Text *out, const uint8_t *bytecode, unsigned pc)
{
    for (unsigned i = 1; i < bytecode_target_count(bytecode, pc); i++)
        text_printf(out, "%22d: %d\n", bytecode_switch_key(bytecode, pc, i),
                    (int)bytecode_target(bytecode, pc, i));
    text_printf(out, "%22s: %d\n          }\n", "default", (int)bytecode_target(bytecode, pc, 0));
}

/* Goes on with the line that began at line_start, and gives the margin's remaining lines. */
static const char *list_margin_line(Text *out, size_t line_start, const char *margin)
{
    size_t length = strcspn(margin, "\n");
    pad(out, line_start, MARGIN_COLUMN);
    text_printf(out, "|%s%.*s", length ? " " : "", (int)length, margin);
    return margin + length + (margin[length] == '\n');
}

static void list_monitor_note(Text *out, Opcode opcode, RegionMark mark)
{
    if (!mark.region)
        text_printf(out, "// unlocks a monitor that no monitorenter on this path locked");
    else if (opcode == OP_MONITORENTER)
        text_printf(out, "// monitor region %u begins", mark.region);
    else
        text_printf(out, "// monitor region %u ends%s", mark.region,
                    mark.in_catch_all ? ", on an exception" : "");
}

/* False where the bytes at pc are no instruction. margin is NULL in a listing that has none. */
static bool list_instruction(const Listing *listing, const CodeAttribute *code, unsigned pc, RegionMark mark,
                             const char *margin)
{
    Text *out = listing->out;
    size_t start = out->length;
    Opcode opcode = code->bytecode[pc];
    text_printf(out, "    %4u: ", pc);
    size_t shift =
        out->length - start - strlen("       0: "); /* offsets of five digits push the operands on */
    bool sound = print_mnemonic(out, code, pc);
    if (sound && opcode_table[opcode].format != FORMAT_NONE) {
        pad(out, start, OPERAND_COLUMN + shift + (opcode == OP_NEWARRAY));
        if (is_switch(opcode))
            list_switch_heading(out, code->bytecode, pc);
        else
            print_operands(out, code->bytecode, pc);
    }
    size_t comment_column = margin ? COMMENT_AFTER_MARGIN_COLUMN : COMMENT_COLUMN;
    if (margin)
        margin = list_margin_line(out, start, margin);
    if (sound && has_constant(opcode)) {
        pad(out, start, comment_column);
        text_printf(out, "// ");
        disassemble_constant(out, listing->file, bytecode_constant(code->bytecode, pc));
    } else if (opcode == OP_MONITORENTER || opcode == OP_MONITOREXIT) {
        pad(out, start, comment_column);
        list_monitor_note(out, opcode, mark);
    }
    text_printf(out, "\n");
    while (margin && *margin) {
        margin = list_margin_line(out, out->length, margin);
        text_printf(out, "\n");
    }
    if (sound && is_switch(opcode))
        list_switch_cases(out, code->bytecode, pc);
    return sound;
}

static void list_source_line(const Listing *listing, int line)
{
    text_printf(listing->out, "      // line %d", line);
    if (line >= 1 && (size_t)line <= listing->source_lines.count) {
        const char *text = listing->source_lines.items[line - 1];
        text_printf(listing->out, ": ");
        for (text += strspn(text, " \t"); *text && *text != '\n' && *text != '\r'; text++)
            text_append(listing->out, (uint8_t)*text < ' ' ? " " : text, 1);
    }
    text_printf(listing->out, "\n");
}

/* For each pc, the source line that starts there, or 0. The caller frees it. */
static uint16_t *find_line_starts(const ClassFile *file, const CodeAttribute *code)
{
    uint16_t *lines = checked_calloc(code->length, sizeof *lines);
    for (AttributeWalk walk = attributes_walk(code->attributes); attribute_next(&walk);)
        if (constant_utf8_is(file, walk.name, "LineNumberTable"))
            for (size_t at = 2; at < walk.body.length; at += 4)
                lines[read_u2(walk.body.bytes + at)] = read_u2(walk.body.bytes + at + 2);
    return lines;
}

static void list_handlers(const Listing *listing, const CodeAttribute *code)
{
    Text *out = listing->out;
    if (code->handler_count)
        text_printf(out, "    Exception table:\n       from    to  target type\n");
    for (unsigned i = 0; i < code->handler_count; i++) {
        ExceptionHandler handler = code_handler(code, i);
        text_printf(out, "       %5u %5u %5u   %s", handler.start_pc, handler.end_pc, handler.handler_pc,
                    handler.catch_type ? "Class " : "any");
        if (handler.catch_type)
            constant_print(out, listing->file, handler.catch_type, STYLE_BRIEF);
        text_printf(out, "\n");
    }
}

/* margins is NULL, or has a Text for each offset. */
static void list_instructions(const Listing *listing, const CodeAttribute *code, const Text *margins)
{
    RegionMark *marks = regions_find(code);
    uint16_t *lines = find_line_starts(listing->file, code);
    for (unsigned pc = 0; pc < code->length; pc += bytecode_length(code->bytecode, pc)) {
        if (lines[pc])
            list_source_line(listing, lines[pc]);
        if (marks[pc].unlocks)
            text_printf(listing->out,
                        "      // catch-all for monitor region %u: unlocks, then throws again\n",
                        marks[pc].unlocks);
        const char *margin = !margins ? NULL : margins[pc].chars ? margins[pc].chars : "";
        if (!list_instruction(listing, code, pc, marks[pc], margin))
            break;
    }
    free(lines);
    free(marks);
}

void code_text_list(const Listing *listing, const MemberInfo *method)
{
    CodeAttribute code = code_of(listing->file, method);
    Text *margins = listing->write_margin ? checked_calloc(code.length, sizeof *margins) : NULL;
    if (margins)
        listing->write_margin(margins, (unsigned)(method - listing->file->methods), listing->context);
    text_printf(listing->out, "    Code:\n");
    if (listing->is_full)
        text_printf(listing->out, "      max_stack: %u, max_locals: %u\n", code.max_stack, code.max_locals);
    list_instructions(listing, &code, margins);
    list_handlers(listing, &code);
    if (listing->is_full)
        attributes_print(listing->out, listing->file, code.attributes, method, MEMBER_INDENT);
    for (unsigned pc = 0; margins && pc < code.length; pc++)
        text_free(&margins[pc]);
    free(margins);
}

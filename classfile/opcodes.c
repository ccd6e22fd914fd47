/* classfile/opcodes.c: decoding instructions. */
#include "classfile/opcodes.h"

const OpcodeInfo opcode_table[256] = {
#define OPCODE(NAME, value, mnemonic, format, pops, pushes) \
    [value] = {mnemonic, FORMAT_##format, pops, pushes},
#include "classfile/opcodes.def"
#undef OPCODE
};

/* 0 where the length varies. */
static const uint8_t format_lengths[FORMAT_WIDE + 1] = {
    [FORMAT_NONE] = 1,        [FORMAT_BYTE] = 2,           [FORMAT_SHORT] = 3,
    [FORMAT_LOCAL] = 2,       [FORMAT_INCREMENT] = 3,      [FORMAT_CONSTANT_BYTE] = 2,
    [FORMAT_CONSTANT] = 3,    [FORMAT_INTERFACE_CALL] = 5, [FORMAT_DYNAMIC_CALL] = 5,
    [FORMAT_DIMENSIONS] = 4,  [FORMAT_ARRAY_TYPE] = 2,     [FORMAT_BRANCH] = 3,
    [FORMAT_BRANCH_WIDE] = 5,
};

const char *opcode_name(unsigned opcode)
{
    return opcode < COUNT_OF(opcode_table) ? opcode_table[opcode].name : NULL;
}

/* Where the operands of the switch at pc start. They are 4-byte words, and word 0 is the default. */
static unsigned switch_start(unsigned pc)
{
    return ALIGN_UP(pc + 1, 4);
}

static int32_t switch_word(const uint8_t *bytecode, unsigned pc, size_t index)
{
    return (int32_t)read_u4(bytecode + switch_start(pc) + 4 * index);
}

static int64_t switch_case_count(const uint8_t *bytecode, unsigned pc)
{
    if (bytecode[pc] == OP_LOOKUPSWITCH)
        return switch_word(bytecode, pc, 1);
    return (int64_t)switch_word(bytecode, pc, 2) - switch_word(bytecode, pc, 1) + 1;
}

unsigned bytecode_length(const uint8_t *bytecode, unsigned pc)
{
    switch (bytecode[pc]) {
    case OP_WIDE: return bytecode[pc + 1] == OP_IINC ? 6 : 4;
    case OP_TABLESWITCH: return switch_start(pc) - pc + 12 + 4 * (unsigned)switch_case_count(bytecode, pc);
    case OP_LOOKUPSWITCH: return switch_start(pc) - pc + 8 + 8 * (unsigned)switch_case_count(bytecode, pc);
    default: return format_lengths[opcode_table[bytecode[pc]].format];
    }
}

unsigned bytecode_checked_length(const uint8_t *bytecode, unsigned pc, unsigned code_length)
{
    Opcode opcode = bytecode[pc];
    if (!opcode_table[opcode].name)
        return 0;
    if (opcode == OP_WIDE) {
        OperandFormat widened = pc + 1 < code_length ? opcode_table[bytecode[pc + 1]].format : FORMAT_NONE;
        if (widened != FORMAT_LOCAL && widened != FORMAT_INCREMENT)
            return 0;
    } else if (opcode == OP_TABLESWITCH || opcode == OP_LOOKUPSWITCH) {
        bool table = opcode == OP_TABLESWITCH;
        if (switch_start(pc) + (table ? 12 : 8) > code_length)
            return 0;
        int64_t cases = switch_case_count(bytecode, pc);
        if (cases < (table ? 1 : 0) || cases > code_length)
            return 0;
    }
    unsigned length = bytecode_length(bytecode, pc);
    return pc + length <= code_length ? length : 0;
}

bool opcode_falls_through(Opcode opcode)
{
    bool leaves = opcode == OP_GOTO || opcode == OP_GOTO_W || opcode == OP_ATHROW ||
                  (opcode >= OP_RET && opcode <= OP_RETURN); /* with the switches and the other returns */
    return !leaves;
}

unsigned bytecode_target_count(const uint8_t *bytecode, unsigned pc)
{
    switch (opcode_table[bytecode[pc]].format) {
    case FORMAT_BRANCH:
    case FORMAT_BRANCH_WIDE: return 1;
    case FORMAT_TABLE:
    case FORMAT_LOOKUP: return (unsigned)switch_case_count(bytecode, pc) + 1;
    default: return 0;
    }
}

unsigned bytecode_target(const uint8_t *bytecode, unsigned pc, unsigned index)
{
    switch (opcode_table[bytecode[pc]].format) {
    case FORMAT_BRANCH: return pc + (unsigned)(int16_t)read_u2(bytecode + pc + 1);
    case FORMAT_BRANCH_WIDE: return pc + read_u4(bytecode + pc + 1);
    case FORMAT_TABLE: return pc + (unsigned)switch_word(bytecode, pc, index ? 2 + index : 0);
    default: return pc + (unsigned)switch_word(bytecode, pc, index ? 1 + 2 * index : 0);
    }
}

int32_t bytecode_switch_key(const uint8_t *bytecode, unsigned pc, unsigned index)
{
    if (bytecode[pc] == OP_TABLESWITCH)
        return switch_word(bytecode, pc, 1) + (int32_t)(index - 1);
    return switch_word(bytecode, pc, 2 * (size_t)index);
}

LocalAccess bytecode_local_access(const uint8_t *bytecode, unsigned pc)
{
    const uint8_t *at = bytecode + pc;
    Opcode opcode = at[0];
    if (opcode >= OP_ILOAD_0 && opcode <= OP_ALOAD_3)
        return (LocalAccess){OP_ILOAD + (opcode - OP_ILOAD_0) / 4, (opcode - OP_ILOAD_0) % 4, 0};
    if (opcode >= OP_ISTORE_0 && opcode <= OP_ASTORE_3)
        return (LocalAccess){OP_ISTORE + (opcode - OP_ISTORE_0) / 4, (opcode - OP_ISTORE_0) % 4, 0};
    switch (opcode_table[opcode].format) {
    case FORMAT_LOCAL: return (LocalAccess){opcode, at[1], 0};
    case FORMAT_INCREMENT: return (LocalAccess){opcode, at[1], (int8_t)at[2]};
    case FORMAT_WIDE:
        return (LocalAccess){at[1], read_u2(at + 2), (int16_t)(at[1] == OP_IINC ? read_u2(at + 4) : 0)};
    default: return (LocalAccess){OP_NOP, 0, 0};
    }
}

unsigned local_access_slots(LocalAccess access)
{
    Opcode opcode = access.opcode;
    if (opcode == OP_LLOAD || opcode == OP_DLOAD || opcode == OP_LSTORE || opcode == OP_DSTORE)
        return 2;
    return opcode != OP_NOP;
}

const char *newarray_descriptor(unsigned operand)
{
    static const char descriptors[][3] = {[4] = "[Z", "[C", "[F", "[D", "[B", "[S", "[I", "[J"};
    return operand < COUNT_OF(descriptors) && descriptors[operand][0] ? descriptors[operand] : NULL;
}

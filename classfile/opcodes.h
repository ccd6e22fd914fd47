/* classfile/opcodes.h: the instruction set (JVMS 6.5), from the one list in opcodes.def. */
#pragma once
#include "classfile/base.h"

/* OP_NOP, OP_ACONST_NULL, ... OP_JSR_W: the specification's mnemonics in capitals. */
typedef enum {
#define OPCODE(NAME, value, ...) OP_##NAME = (value),
#include "classfile/opcodes.def"
#undef OPCODE
} Opcode;

/* The mnemonic, such as "monitorenter"; NULL for a byte that is no opcode. */
const char *opcode_name(unsigned opcode);

/* The size in bytes of the well-formed instruction at pc. */
unsigned bytecode_length(const uint8_t *bytecode, unsigned pc);

/* Whether control can go on from this opcode to the next instruction. It can after a jsr, by way of ret. */
bool opcode_falls_through(Opcode opcode);

/* How many places the instruction at pc can jump to: 0 for most, 1 for a branch or jsr, and for a switch
 * one more than its cases. */
unsigned bytecode_target_count(const uint8_t *bytecode, unsigned pc);

/* The pc of one of those places. Target 0 of a switch is its default, and target i is case i - 1. */
unsigned bytecode_target(const uint8_t *bytecode, unsigned pc, unsigned index);

/* The value that leads a switch to its target index, which is at least 1. */
int32_t bytecode_switch_key(const uint8_t *bytecode, unsigned pc, unsigned index);

/* A load, store, iinc or ret, with the forms `iload_0`, `iload 0` and `wide iload 0` made one. */
typedef struct {
    Opcode opcode; /* the plain form, such as OP_ILOAD; OP_NOP where the instruction names no local */
    uint16_t local;
    int16_t increment; /* of iinc */
} LocalAccess;

LocalAccess bytecode_local_access(const uint8_t *bytecode, unsigned pc);

/* How many locals it names: 2 for a long or a double, and 0 for OP_NOP. */
unsigned local_access_slots(LocalAccess access);

/* What follows an opcode in the bytecode. */
typedef enum {
    FORMAT_NONE,
    FORMAT_BYTE,           /* s1 value */
    FORMAT_SHORT,          /* s2 value */
    FORMAT_LOCAL,          /* u1 local */
    FORMAT_INCREMENT,      /* u1 local, s1 value */
    FORMAT_CONSTANT_BYTE,  /* u1 constant */
    FORMAT_CONSTANT,       /* u2 constant */
    FORMAT_INTERFACE_CALL, /* u2 constant, u1 argument slots, 0 */
    FORMAT_DYNAMIC_CALL,   /* u2 constant, 0, 0 */
    FORMAT_DIMENSIONS,     /* u2 constant, u1 dimensions */
    FORMAT_ARRAY_TYPE,     /* u1 element type */
    FORMAT_BRANCH,         /* s2 offset */
    FORMAT_BRANCH_WIDE,    /* s4 offset */
    FORMAT_TABLE,          /* padding, s4 default, s4 low, s4 high, s4 offsets */
    FORMAT_LOOKUP,         /* padding, s4 default, s4 count, pairs of s4 key and s4 offset */
    FORMAT_WIDE,           /* u1 opcode, u2 local, and for iinc s2 value */
} OperandFormat;

/* A row of opcodes.def, which explains pops and pushes. All is zero for a byte that is no opcode. */
typedef struct {
    const char *name;
    OperandFormat format;
    char pops[5], pushes[7];
} OpcodeInfo;

extern const OpcodeInfo opcode_table[256];

/* As bytecode_length, for bytecode of code_length bytes that nothing has checked yet.
 * 0 where the instruction is malformed or runs past the end. */
unsigned bytecode_checked_length(const uint8_t *bytecode, unsigned pc, unsigned code_length);

/* The index into the constant pool that the instruction at pc holds. */
static inline unsigned bytecode_constant(const uint8_t *bytecode, unsigned pc)
{
    return bytecode[pc] == OP_LDC ? bytecode[pc + 1] : read_u2(bytecode + pc + 1);
}

/* The descriptor of the array that newarray makes from this operand, such as "[I"; NULL for a wrong one. */
const char *newarray_descriptor(unsigned operand);

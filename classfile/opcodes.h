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

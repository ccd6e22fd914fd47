/* vm/explore/sharing/lazy_fields.c: reads the bytecode around a store that has raced. */
#include "vm/explore/sharing/lazy_fields.h"
#include "classfile/opcodes.h"

static bool tests_equality(Opcode opcode)
{
    return opcode == OP_IFEQ || opcode == OP_IFNE || opcode == OP_IF_ICMPEQ || opcode == OP_IF_ICMPNE ||
           opcode == OP_IFNULL || opcode == OP_IFNONNULL;
}

/* What may stand between a load and its test, as in `int n = lengthPlusOne - 1; if (n == -1)`. */
static bool only_shuffles(Opcode opcode)
{
    return opcode <= OP_ALOAD_3 || (opcode >= OP_ISTORE && opcode <= OP_ASTORE_3) || opcode == OP_DUP ||
           opcode == OP_ISUB || opcode == OP_LCMP;
}

static unsigned skip_shuffles(const uint8_t *bytecode, unsigned pc)
{
    do
        pc += bytecode_length(bytecode, pc);
    while (only_shuffles(bytecode[pc]));
    return pc;
}

/* Whether the value that is loaded at pc is tested, and one way on from there passes over the store. */
static bool guards(const uint8_t *bytecode, unsigned pc, unsigned store_pc)
{
    unsigned test = skip_shuffles(bytecode, pc);
    if (test > store_pc || !tests_equality(bytecode[test]))
        return false;
    unsigned next = skip_shuffles(bytecode, test);
    if (bytecode[next] == OP_GETFIELD) /* `if (name != null) return name;` */
        next += bytecode_length(bytecode, next);
    if (bytecode[next] == OP_GOTO) /* `return view != null ? view : (view = ...);` */
        test = next;
    return bytecode_target(bytecode, test, 0) > store_pc ||
           (bytecode[next] >= OP_IRETURN && bytecode[next] <= OP_RETURN);
}

bool lazy_fields_is_store(const Method *method, unsigned pc)
{
    if (method->access & ACC_NATIVE)
        return false;
    const uint8_t *bytecode = method_code(method).bytecode;
    if (bytecode[pc] != OP_PUTFIELD)
        return false;
    for (unsigned at = 0; at < pc; at += bytecode_length(bytecode, at))
        if (bytecode[at] == OP_GETFIELD && read_u2(bytecode + at + 1) == read_u2(bytecode + pc + 1) &&
            guards(bytecode, at, pc))
            return true;
    return false;
}

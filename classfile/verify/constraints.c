/* classfile/verify/constraints.c: the static constraints on code (JVMS 4.9.1). */
#include "classfile/descriptor.h"
#include "classfile/verify/state.h"

#include <string.h>

/* ---- Layout ---- */

void constraints_find_instructions(Verifier *verifier)
{
    const CodeAttribute *code = &verifier->code;
    for (unsigned pc = 0, length; pc < code->length; pc += length) {
        length = bytecode_checked_length(code->bytecode, pc, code->length);
        if (!length) {
            verifier->pc = pc;
            verifier_fail(verifier, "Bad instruction");
            return;
        }
        verifier->marks[pc] = MARK_INSTRUCTION;
    }
}

static bool is_boundary(const Verifier *verifier, unsigned pc)
{
    return pc == verifier->code.length || verifier_is_instruction(verifier, pc);
}

static void check_handlers(Verifier *verifier)
{
    for (unsigned i = 0; i < verifier->code.handler_count && !verifier->failed; i++) {
        ExceptionHandler handler = code_handler(&verifier->code, i);
        if (!is_boundary(verifier, handler.start_pc) || !is_boundary(verifier, handler.end_pc))
            verifier_fail_format(verifier, "Illegal exception table range from %u to %u", handler.start_pc,
                                 handler.end_pc);
        if (!is_boundary(verifier, handler.handler_pc) ||
            (verifier->inferring && verifier->host && handler.handler_pc == 0))
            verifier_fail_format(verifier, "Illegal exception table handler_pc %u", handler.handler_pc);
        verifier->marks[handler.start_pc] |= MARK_TRY_START;
        verifier->marks[handler.handler_pc] |= MARK_TARGET;
        if (!handler.catch_type)
            continue;
        Type caught = verifier_class_at(verifier, handler.catch_type);
        if (!hierarchy_is_assignable(verifier, caught, verifier->throwable_type))
            verifier_mismatch(verifier, verifier->throwable_type, caught,
                              "Catch type is not a subclass of Throwable in exception handler %u",
                              handler.handler_pc);
    }
}

static void check_variable_ranges(Verifier *verifier)
{
    for (AttributeWalk walk = attributes_walk(verifier->code.attributes); attribute_next(&walk);) {
        if (!constant_utf8_is(verifier->file, walk.name, "LocalVariableTable"))
            continue;
        for (size_t at = 2; at < walk.body.length; at += 10) {
            unsigned start = read_u2(walk.body.bytes + at), end = start + read_u2(walk.body.bytes + at + 2);
            if (!is_boundary(verifier, start) || !is_boundary(verifier, end))
                verifier_fail_format(verifier, "Illegal local variable table range from %u to %u", start,
                                     end);
        }
    }
}

void constraints_check_tables(Verifier *verifier)
{
    check_handlers(verifier);
    if (!verifier->inferring)
        check_variable_ranges(verifier);
}

/* ---- Operands ---- */

static void check_local(Verifier *verifier, LocalAccess access)
{
    unsigned last = access.local + local_access_slots(access) - 1;
    if (last >= verifier->code.max_locals)
        verifier_fail(verifier, "Illegal local variable number %u, where max_locals is %u", last,
                      verifier->code.max_locals);
}

static void check_targets(Verifier *verifier)
{
    const uint8_t *bytecode = verifier->code.bytecode;
    for (unsigned i = 0, count = bytecode_target_count(bytecode, verifier->pc); i < count; i++) {
        unsigned target = bytecode_target(bytecode, verifier->pc, i);
        if (verifier_is_instruction(verifier, target))
            verifier->marks[target] |= MARK_TARGET;
        else
            verifier_fail(verifier, "Illegal target of jump or branch: no instruction starts at %d",
                          (int)target);
    }
}

static void check_switch(Verifier *verifier)
{
    const uint8_t *bytecode = verifier->code.bytecode;
    unsigned pc = verifier->pc;
    for (unsigned at = pc + 1; at % 4 != 0 && verifier->file->major_version < 51; at++)
        if (bytecode[at])
            verifier_fail(verifier, "Nonzero padding byte in lookupswitch or tableswitch");
    for (unsigned i = 2, count = bytecode_target_count(bytecode, pc); i < count; i++)
        if (bytecode_switch_key(bytecode, pc, i - 1) >= bytecode_switch_key(bytecode, pc, i))
            verifier_fail(verifier, "Bad lookupswitch instruction: its keys are not in increasing order");
}

static bool check_constant(Verifier *verifier, unsigned index, bool suits)
{
    if (!suits)
        verifier_fail(verifier, "Illegal type at constant pool entry %u", index);
    return suits;
}

/* How many slots ldc would push for this entry; 0 where it is not loadable. */
static int loadable_slots(const ClassFile *file, unsigned index)
{
    switch (constant_tag(file, index)) {
    case CONSTANT_Integer:
    case CONSTANT_Float:
    case CONSTANT_String:
    case CONSTANT_MethodHandle:
    case CONSTANT_MethodType: return 1;
    case CONSTANT_Class: return file->major_version >= 49;
    case CONSTANT_Long:
    case CONSTANT_Double: return 2;
    case CONSTANT_Dynamic: return type_slots(*constant_member(file, index).descriptor);
    default: return 0;
    }
}

static void check_class_operand(Verifier *verifier, const uint8_t *instruction, Symbol name)
{
    size_t dimensions = *name == '[' ? strspn(name, "[") : 0;
    if (*instruction == OP_NEW && dimensions > 0)
        verifier_fail(verifier, "Illegal new instruction: it cannot make an array");
    if (*instruction == OP_ANEWARRAY && dimensions >= MOST_ARRAY_DIMENSIONS)
        verifier_fail(verifier, "Illegal anewarray instruction, array has more than 255 dimensions");
    if (*instruction == OP_MULTIANEWARRAY && (instruction[3] == 0 || instruction[3] > dimensions))
        verifier_fail(verifier, "Illegal dimension in multianewarray instruction: %u", instruction[3]);
}

static bool is_direct_supertype(Verifier *verifier, Symbol name)
{
    const ClassFile *file = verifier->file;
    if (name == file->super_name)
        return true;
    verifier_spend(verifier, file->interface_count);
    for (unsigned i = 0; i < file->interface_count && !verifier->inferring; i++)
        if (constant_text(file, read_u2(file->interfaces + 2 * i)) == name)
            return true;
    return false;
}

/* invokespecial reaches this class, its superclasses and its direct superinterfaces. */
static void check_special_owner(Verifier *verifier, Symbol owner, ConstantTag tag)
{
    if (!verifier->host || type_named(owner) == verifier->this_type || is_direct_supertype(verifier, owner))
        return;
    bool inherited = verifier->inferring
                         ? hierarchy_is_superclass(verifier, owner)
                         : hierarchy_is_assignable(verifier, verifier->this_type, type_named(owner));
    if (!inherited)
        verifier_mismatch(
            verifier, type_named(owner), verifier->this_type,
            "Bad invokespecial instruction: current class isn't assignable to reference class.");
    else if (verifier->host->release >= 25 && hierarchy_is_interface(verifier, owner))
        verifier_fail(
            verifier,
            "Bad invokespecial instruction: interface method to invoke is not in a direct superinterface.");
    else if (verifier->host->release < 25 &&
             tag == CONSTANT_InterfaceMethodref) /* these go by the tag alone */
        verifier_fail(
            verifier,
            "Bad invokespecial instruction: interface method reference is in an indirect superinterface.");
}

static bool call_may_refer_to(Opcode opcode, ConstantTag tag, unsigned version)
{
    switch (opcode) {
    case OP_INVOKEVIRTUAL: return tag == CONSTANT_Methodref;
    case OP_INVOKEINTERFACE: return tag == CONSTANT_InterfaceMethodref;
    case OP_INVOKEDYNAMIC: return tag == CONSTANT_InvokeDynamic;
    default: return tag == CONSTANT_Methodref || (tag == CONSTANT_InterfaceMethodref && version >= 52);
    }
}

static void check_call(Verifier *verifier, const uint8_t *instruction, unsigned index)
{
    Opcode opcode = *instruction;
    ConstantTag tag = constant_tag(verifier->file, index);
    if (!check_constant(verifier, index, call_may_refer_to(opcode, tag, verifier->file->major_version)))
        return;
    MemberRef method = constant_member(verifier->file, index);
    verifier_spend(verifier, symbol_length(method.descriptor));
    if (*method.name == '<' && (opcode != OP_INVOKESPECIAL || method.name != symbol_init))
        verifier_fail(verifier, "Illegal call to internal method");
    else if (opcode == OP_INVOKESPECIAL && method.name != symbol_init)
        check_special_owner(verifier, type_name(verifier_class_at(verifier, method.owner)), tag);
    else if (opcode == OP_INVOKEINTERFACE &&
             instruction[3] != descriptor_parameter_slots(method.descriptor) + 1)
        verifier_fail(verifier, "Inconsistent args count operand in invokeinterface");
    else if (opcode == OP_INVOKEINTERFACE && instruction[4])
        verifier_fail(verifier, "Fourth operand byte of invokeinterface must be zero");
    else if (opcode == OP_INVOKEDYNAMIC && read_u2(instruction + 3))
        verifier_fail(verifier, "Third and fourth operand bytes of invokedynamic must be zero");
}

static void check_constant_operand(Verifier *verifier, const uint8_t *instruction)
{
    const ClassFile *file = verifier->file;
    Opcode opcode = *instruction;
    unsigned index = bytecode_constant(instruction, 0);
    if (opcode <= OP_LDC2_W) {
        check_constant(verifier, index, loadable_slots(file, index) == (opcode == OP_LDC2_W ? 2 : 1));
    } else if (opcode <= OP_PUTFIELD) {
        if (check_constant(verifier, index, constant_tag(file, index) == CONSTANT_Fieldref) &&
            !verifier->inferring && opcode >= OP_GETFIELD &&
            *constant_text(file, read_u2(constant_info(file, index))) == '[')
            verifier_fail(verifier, "Expecting reference to class at constant pool index %u", index);
    } else if (opcode <= OP_INVOKEDYNAMIC) {
        check_call(verifier, instruction, index);
    } else if (check_constant(verifier, index, constant_tag(file, index) == CONSTANT_Class)) {
        check_class_operand(verifier, instruction, constant_text(file, index));
    }
}

static void check_instruction(Verifier *verifier, const uint8_t *instruction)
{
    LocalAccess access = bytecode_local_access(instruction, 0);
    if (!verifier->inferring &&
        (*instruction == OP_JSR || *instruction == OP_JSR_W || access.opcode == OP_RET))
        verifier_fail(verifier, "Bad instruction: subroutines need a class file of version 50 or older");
    switch (opcode_table[*instruction].format) {
    case FORMAT_CONSTANT_BYTE:
    case FORMAT_CONSTANT:
    case FORMAT_INTERFACE_CALL:
    case FORMAT_DYNAMIC_CALL:
    case FORMAT_DIMENSIONS: check_constant_operand(verifier, instruction); break;
    case FORMAT_ARRAY_TYPE:
        if (!newarray_descriptor(instruction[1]))
            verifier_fail(verifier, "Illegal primitive array type %u", instruction[1]);
        break;
    case FORMAT_TABLE:
    case FORMAT_LOOKUP:
        check_switch(verifier);
        check_targets(verifier);
        break;
    case FORMAT_BRANCH:
    case FORMAT_BRANCH_WIDE: check_targets(verifier); break;
    default:
        if (access.opcode != OP_NOP)
            check_local(verifier, access);
    }
}

void constraints_check_operands(Verifier *verifier)
{
    const CodeAttribute *code = &verifier->code;
    for (unsigned pc = 0; pc < code->length && !verifier->failed; pc += bytecode_length(code->bytecode, pc)) {
        verifier->pc = pc;
        check_instruction(verifier, code->bytecode + pc);
    }
    verifier->pc = NO_PC;
}

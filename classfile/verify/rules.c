/* classfile/verify/rules.c: what each instruction asks of a frame, and does to it (JVMS 4.10.1.9).
 * Type checking and inference share these rules. Most instructions need only their row of opcodes.def. */
#include "classfile/descriptor.h"
#include "classfile/verify/state.h"

#include <string.h>

#define BAD_OPERAND "Bad type on operand stack"
#define BAD_LOCAL "Bad local variable type"

/* ---- The operand stack ---- */

static void push_slot(Verifier *verifier, Type type)
{
    if (verifier->frame.depth == verifier->code.max_stack)
        verifier_fail(verifier, "Operand stack overflow: max_stack is %u", verifier->code.max_stack);
    else
        verifier->frame.stack[verifier->frame.depth++] = type;
}

static void push(Verifier *verifier, Type type)
{
    push_slot(verifier, type);
    if (type_is_wide(type))
        push_slot(verifier, type_high_half(type));
}

/* Pops one value, of one slot or two. The halves of a value on the stack are always together. */
static Type pop_any(Verifier *verifier)
{
    TypeFrame *frame = &verifier->frame;
    if (frame->depth == 0) {
        verifier_fail(verifier, "Operand stack underflow");
        return TYPE_TOP;
    }
    frame->depth -= frame->depth > 1 && type_is_high_half(frame->stack[frame->depth - 1]) ? 2 : 1;
    return frame->stack[frame->depth];
}

/* Returns the type that was there, which may be more specific. */
static Type pop(Verifier *verifier, Type expected)
{
    if (verifier->frame.depth == 0)
        verifier_mismatch(verifier, expected, TYPE_TOP, "Operand stack underflow");
    Type found = pop_any(verifier);
    if (found != expected && !hierarchy_is_assignable(verifier, found, expected))
        verifier_mismatch(verifier, expected, found, BAD_OPERAND);
    return found;
}

/* Pops a reference, whether or not its constructor has run. */
static Type pop_reference(Verifier *verifier)
{
    Type found = pop_any(verifier);
    if (!type_is_initialized(found) && !type_is_uninitialized(found))
        verifier_unexpected(verifier, "a reference", found, BAD_OPERAND);
    return found;
}

/* Pops null, or an array whose descriptor goes on with one of these characters. */
static Type pop_array(Verifier *verifier, const char *elements, const char *expected)
{
    Type found = pop_any(verifier);
    bool suits = type_is_array(found) ? strchr(elements, type_name(found)[1]) != NULL
                                      : found == TYPE_NULL || (type_has_name(found) && !verifier->host);
    if (!suits)
        verifier_unexpected(verifier, expected, found, BAD_OPERAND);
    return found;
}

/* letter is from opcodes.def. */
static Type pop_letter(Verifier *verifier, char letter)
{
    switch (letter) {
    case 'I': return pop(verifier, TYPE_INT);
    case 'J': return pop(verifier, TYPE_LONG);
    case 'F': return pop(verifier, TYPE_FLOAT);
    case 'D': return pop(verifier, TYPE_DOUBLE);
    case 'i': return pop_array(verifier, "I", "int[]");
    case 'j': return pop_array(verifier, "J", "long[]");
    case 'f': return pop_array(verifier, "F", "float[]");
    case 'd': return pop_array(verifier, "D", "double[]");
    case 'c': return pop_array(verifier, "C", "char[]");
    case 's': return pop_array(verifier, "S", "short[]");
    case 'b': return pop_array(verifier, "BZ", "byte[] or boolean[]");
    case 'a': return pop_array(verifier, "L[", "an array of references");
    default: return pop(verifier, verifier->object_type);
    }
}

/* Pops what the instruction's row says. Returns the deepest of those values. */
static Type pop_operands(Verifier *verifier, const OpcodeInfo *info)
{
    Type deepest = TYPE_TOP;
    for (size_t i = strlen(info->pops); i > 0; i--)
        deepest = pop_letter(verifier, info->pops[i - 1]);
    return deepest;
}

/* pop, dup, swap and their kin move slots of any type, but never half of a value. */
static void apply_shuffle(Verifier *verifier, Opcode opcode)
{
    const OpcodeInfo *info = &opcode_table[opcode];
    TypeFrame *frame = &verifier->frame;
    unsigned pops = (unsigned)strlen(info->pops), pushes = (unsigned)strlen(info->pushes);
    if (frame->depth < pops) {
        verifier_fail(verifier, "Operand stack underflow");
        return;
    }
    unsigned moved = opcode == OP_SWAP ? 1 : pushes > pops ? pushes - pops : pops;
    Type taken[5]; /* numbered as in the row */
    for (unsigned i = 1; i <= pops; i++) {
        taken[i] = frame->stack[frame->depth - i];
        if (taken[i] == TYPE_TOP || (type_is_high_half(taken[i]) && (i == pops || i == moved)))
            verifier_unexpected(verifier, "a whole value", taken[i], BAD_OPERAND);
    }
    frame->depth -= pops;
    for (unsigned i = 0; i < pushes && !verifier->failed; i++)
        push_slot(verifier, taken[info->pushes[i] - '0']);
}

/* ---- Locals ---- */

static Type read_local(Verifier *verifier, unsigned local, Type expected)
{
    Type found = frame_local(&verifier->frame, local);
    if (found == expected && type_is_wide(found) &&
        frame_local(&verifier->frame, local + 1) != type_high_half(found))
        found = TYPE_TOP;
    if (found != expected)
        verifier_mismatch(verifier, expected, found, BAD_LOCAL);
    return expected;
}

static void write_local(Verifier *verifier, unsigned local, Type type)
{
    TypeFrame *frame = &verifier->frame;
    if (local > frame->local_count)
        verifier_spend(verifier, local - frame->local_count);
    if (verifier->failed)
        return;
    verifier->locals_changed = true;
    frame_set_local(frame, local, type);
    if (type_is_wide(type))
        frame_set_local(frame, local + 1, type_high_half(type));
}

static void apply_local_access(Verifier *verifier, LocalAccess access)
{
    const OpcodeInfo *info = &opcode_table[access.opcode];
    const TypeFrame *frame = &verifier->frame;
    Type held = frame_local(frame, access.local);
    switch (access.opcode) {
    case OP_IINC: read_local(verifier, access.local, TYPE_INT); break;
    case OP_RET:
        if (!type_has_tag(held, TYPE_RETURN_ADDRESS))
            verifier_unexpected(verifier, "a return address", held, BAD_LOCAL);
        break;
    case OP_ALOAD:
        if (!type_is_initialized(held) && !type_is_uninitialized(held))
            verifier_unexpected(verifier, "a reference", held, BAD_LOCAL);
        push_slot(verifier, held);
        break;
    case OP_ASTORE: {
        bool address = frame->depth > 0 && type_has_tag(frame->stack[frame->depth - 1], TYPE_RETURN_ADDRESS);
        write_local(verifier, access.local, address ? pop_any(verifier) : pop_reference(verifier));
        break;
    }
    default:
        if (*info->pops)
            write_local(verifier, access.local, pop_letter(verifier, *info->pops));
        else
            push(verifier, read_local(verifier, access.local, type_of_descriptor(info->pushes)));
    }
}

/* ---- Constants, fields and calls ---- */

static MemberRef member_at(Verifier *verifier, unsigned index)
{
    MemberRef member = constant_member(verifier->file, index);
    verifier_spend(verifier, symbol_length(member.descriptor));
    return member;
}

static Type constant_type(Verifier *verifier, unsigned index)
{
    switch (constant_tag(verifier->file, index)) {
    case CONSTANT_Integer: return TYPE_INT;
    case CONSTANT_Float: return TYPE_FLOAT;
    case CONSTANT_Long: return TYPE_LONG;
    case CONSTANT_Double: return TYPE_DOUBLE;
    case CONSTANT_String: return type_named(symbol_of("java/lang/String"));
    case CONSTANT_Class: return type_named(symbol_of("java/lang/Class"));
    case CONSTANT_MethodHandle: return type_named(symbol_of("java/lang/invoke/MethodHandle"));
    case CONSTANT_MethodType: return type_named(symbol_of("java/lang/invoke/MethodType"));
    default: return type_of_descriptor(member_at(verifier, index).descriptor);
    }
}

/* A constructor may set its own class's fields before it calls super(). */
static bool is_early_assignment(Verifier *verifier, MemberRef field)
{
    const ClassFile *file = verifier->file;
    const TypeFrame *frame = &verifier->frame;
    if (frame->depth == 0 || frame->stack[frame->depth - 1] != TYPE_UNINITIALIZED_THIS ||
        verifier_class_at(verifier, field.owner) != verifier->this_type)
        return false;
    verifier_spend(verifier, file->field_count);
    for (unsigned i = 0; i < file->field_count; i++)
        if (file->fields[i].name == field.name && file->fields[i].descriptor == field.descriptor)
            return true;
    return false;
}

static void apply_field_access(Verifier *verifier, Opcode opcode, MemberRef field)
{
    Type type = type_of_descriptor(field.descriptor);
    bool writes = opcode == OP_PUTFIELD || opcode == OP_PUTSTATIC;
    if (writes)
        pop(verifier, type);
    if (opcode == OP_PUTFIELD && is_early_assignment(verifier, field))
        pop_any(verifier);
    else if (opcode == OP_PUTFIELD || opcode == OP_GETFIELD)
        hierarchy_check_protected(verifier, field, pop(verifier, verifier_class_at(verifier, field.owner)));
    if (!writes)
        push(verifier, type);
}

static void pop_arguments(Verifier *verifier, Symbol descriptor)
{
    TypeFrame *frame = &verifier->frame;
    unsigned slots = (unsigned)descriptor_parameter_slots(descriptor);
    if (slots > frame->depth) {
        verifier_fail(verifier, "Operand stack underflow: the arguments fill %u slots", slots);
        return;
    }
    /* A descriptor is read from the left, so each argument in turn is made the top of the stack. */
    unsigned first = frame->depth - slots, end = first;
    for (const char *type = descriptor + 1; *type != ')' && !verifier->failed; type = descriptor_next(type)) {
        frame->depth = end += (unsigned)type_slots(*type);
        pop(verifier, type_of_descriptor(type));
    }
    frame->depth = first;
}

static void replace_type(Type *slots, unsigned count, Type old, Type new)
{
    for (unsigned i = 0; i < count; i++)
        if (slots[i] == old)
            slots[i] = new;
}

/* After the call, every copy of the reference has its class. */
static void apply_constructor_call(Verifier *verifier, MemberRef constructor)
{
    TypeFrame *frame = &verifier->frame;
    Type owner = verifier_class_at(verifier, constructor.owner), receiver = pop_any(verifier),
         made = verifier->this_type;
    bool suits = owner == made || type_name(owner) == verifier->file->super_name;
    if (type_has_tag(receiver, TYPE_UNINITIALIZED)) {
        made = verifier_class_at(verifier, bytecode_constant(verifier->code.bytecode, type_pc(receiver)));
        suits = owner == made;
        hierarchy_check_protected(verifier, constructor, made);
    } else if (receiver != TYPE_UNINITIALIZED_THIS) {
        verifier_unexpected(verifier, "an uninitialized object", receiver,
                            "Bad operand type when invoking <init>");
    }
    if (!suits && verifier->host)
        verifier_mismatch(verifier, made, owner, "Call to wrong <init> method");
    if (!verifier_spend(verifier, (size_t)frame->local_count + frame->depth))
        return;
    replace_type(frame->locals, frame->local_count, receiver, made);
    replace_type(frame->stack, frame->depth, receiver, made);
    verifier->locals_changed = true;
    if (receiver == TYPE_UNINITIALIZED_THIS)
        frame->this_uninitialized = false;
}

static void apply_call(Verifier *verifier, Opcode opcode, MemberRef method)
{
    pop_arguments(verifier, method.descriptor);
    if (method.name == symbol_init)
        apply_constructor_call(verifier, method);
    else if (opcode == OP_INVOKESPECIAL)
        pop(verifier, verifier->this_type);
    else if (opcode == OP_INVOKEINTERFACE)
        pop(verifier, verifier_class_at(verifier, method.owner));
    else if (opcode == OP_INVOKEVIRTUAL)
        hierarchy_check_protected(verifier, method, pop(verifier, verifier_class_at(verifier, method.owner)));
    const char *result = descriptor_result(method.descriptor);
    if (*result != 'V')
        push(verifier, type_of_descriptor(result));
}

static void apply_return(Verifier *verifier, Opcode opcode)
{
    verifier_spend(verifier, symbol_length(verifier->method->descriptor));
    const char *result = descriptor_result(verifier->method->descriptor);
    if (opcode == OP_RETURN) {
        if (*result != 'V')
            verifier_mismatch(verifier, type_of_descriptor(result), TYPE_TOP,
                              "Method expects a return value");
        if (verifier->frame.this_uninitialized && verifier->method->name == symbol_init)
            verifier_fail(verifier, "Constructor must call super() or this() before return");
        return;
    }
    Type found = pop_operands(verifier, &opcode_table[opcode]);
    if (*result == 'V')
        verifier_unexpected(verifier, "void", found, "Method does not expect a return value");
    else if (!hierarchy_is_assignable(verifier, found, type_of_descriptor(result)))
        verifier_mismatch(verifier, type_of_descriptor(result), found, "Bad return type");
}

/* ---- Every instruction ---- */

/* The type that an instruction with an 'A', 'N' or 'R' in its row pushes. */
static Type pushed_reference(Verifier *verifier, const uint8_t *instruction, Type deepest_operand)
{
    switch (*instruction) {
    case OP_ACONST_NULL: return TYPE_NULL;
    case OP_NEW: return type_with_pc(TYPE_UNINITIALIZED, verifier->pc);
    case OP_NEWARRAY: return type_named(symbol_of(newarray_descriptor(instruction[1])));
    case OP_CHECKCAST: return verifier_class_at(verifier, bytecode_constant(instruction, 0));
    case OP_ANEWARRAY: {
        Type component = verifier_class_at(verifier, bytecode_constant(instruction, 0));
        verifier_spend(verifier, symbol_length(type_name(component)));
        return type_array_of(component);
    }
    case OP_AALOAD:
        if (!type_is_array(deepest_operand))
            return deepest_operand; /* null */
        verifier_spend(verifier, symbol_length(type_name(deepest_operand)));
        return type_component(deepest_operand);
    default:
        return type_with_pc(TYPE_RETURN_ADDRESS, bytecode_target(verifier->code.bytecode, verifier->pc, 0));
    }
}

static void apply_row(Verifier *verifier, const uint8_t *instruction)
{
    const OpcodeInfo *info = &opcode_table[*instruction];
    Type deepest = pop_operands(verifier, info);
    switch (*info->pushes) {
    case '\0': break;
    case 'A':
    case 'N':
    case 'R': push(verifier, pushed_reference(verifier, instruction, deepest)); break;
    default: push(verifier, type_of_descriptor(info->pushes));
    }
}

/* These instructions never look inside an object, so it need not be initialized; but old files get that
 * freedom only in tests for null. */
static bool takes_uninitialized(const Verifier *verifier, Opcode opcode)
{
    if (opcode == OP_IFNULL || opcode == OP_IFNONNULL)
        return true;
    return (opcode == OP_IF_ACMPEQ || opcode == OP_IF_ACMPNE || opcode == OP_MONITORENTER ||
            opcode == OP_MONITOREXIT) &&
           !(verifier->inferring && verifier->host);
}

static void apply_instruction(Verifier *verifier)
{
    const uint8_t *instruction = verifier->code.bytecode + verifier->pc;
    Opcode opcode = *instruction;
    LocalAccess access = bytecode_local_access(instruction, 0);
    if (access.opcode != OP_NOP) {
        apply_local_access(verifier, access);
    } else if (opcode >= OP_INVOKEVIRTUAL && opcode <= OP_INVOKEDYNAMIC) {
        apply_call(verifier, opcode, member_at(verifier, bytecode_constant(instruction, 0)));
    } else if (opcode >= OP_GETSTATIC && opcode <= OP_PUTFIELD) {
        apply_field_access(verifier, opcode, member_at(verifier, bytecode_constant(instruction, 0)));
    } else if (opcode >= OP_LDC && opcode <= OP_LDC2_W) {
        push(verifier, constant_type(verifier, bytecode_constant(instruction, 0)));
    } else if (opcode >= OP_POP && opcode <= OP_SWAP) {
        apply_shuffle(verifier, opcode);
    } else if (opcode >= OP_IRETURN && opcode <= OP_RETURN) {
        apply_return(verifier, opcode);
    } else if (opcode == OP_ATHROW) {
        pop(verifier, verifier->throwable_type);
    } else if (opcode == OP_ARRAYLENGTH) {
        pop_array(verifier, "BCDFIJSZL[", "an array");
        push(verifier, TYPE_INT);
    } else if (opcode == OP_MULTIANEWARRAY) {
        for (unsigned i = 0; i < instruction[3]; i++)
            pop(verifier, TYPE_INT);
        push(verifier, verifier_class_at(verifier, bytecode_constant(instruction, 0)));
    } else if (takes_uninitialized(verifier, opcode)) {
        for (const char *letter = opcode_table[opcode].pops; *letter; letter++)
            pop_reference(verifier);
    } else {
        apply_row(verifier, instruction);
    }
}

/* Skips the handlers that have seen the same locals already. */
static void visit_handlers(Verifier *verifier, bool this_uninitialized, Arrival *arrive, void *context)
{
    unsigned pc = verifier->pc, count = verifier->code.handler_count;
    bool changed = verifier->locals_changed;
    verifier->locals_changed = false;
    if (count == 0 || !(changed || verifier->marks[pc] & MARK_TRY_START) || !verifier_spend(verifier, count))
        return;
    for (unsigned i = 0; i < count && !verifier->failed; i++) {
        ExceptionHandler handler = code_handler(&verifier->code, i);
        if (pc < handler.start_pc || pc >= handler.end_pc || (!changed && pc != handler.start_pc))
            continue;
        Type caught =
            handler.catch_type ? verifier_class_at(verifier, handler.catch_type) : verifier->throwable_type;
        TypeFrame frame = verifier->frame;
        frame.stack = &caught;
        frame.depth = 1;
        frame.this_uninitialized = this_uninitialized;
        arrive(verifier, handler.handler_pc, &frame, context);
    }
}

void rules_apply(Verifier *verifier, Arrival *arrive, void *context)
{
    bool this_uninitialized = verifier->frame.this_uninitialized;
    verifier->depth_before = verifier->frame.depth;
    verifier->frame_is_known = true;
    visit_handlers(verifier, this_uninitialized, arrive, context);
    apply_instruction(verifier);
    /* A constructor may throw at any point, so handlers must suit the object both before and after it. */
    if (verifier->code.bytecode[verifier->pc] == OP_INVOKESPECIAL)
        visit_handlers(verifier, this_uninitialized, arrive, context);
}

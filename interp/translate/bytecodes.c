/* interp/translate/bytecodes.c: what each bytecode becomes. */
#include "classfile/descriptor.h"
#include "interp/linked.h"
#include "interp/translate/translator.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"

static const uint8_t *operands(const Translator *t)
{
    return t->code.bytecode + t->pc + 1;
}

static void push_constant(Translator *t, Slot constant, int size)
{
    stack_push(t, (Value){.kind = CONSTANT, .constant = constant}, size);
}

static bool top_is_constant(const Translator *t, int size)
{
    return t->stack[t->depth - (unsigned)size].kind == CONSTANT;
}

/* ---- Guards, which come just before their access: see observer.h ---- */

static void emit_guard(Translator *t, Linked guard, unsigned holder)
{
    if (guard.operation != DO_NOTHING)
        emit_instruction(t, guard.operation, GUARD_MARK, holder, 0)->x = guard.operand;
}

static void guard_element(Translator *t, unsigned array, bool stores, bool is_reference)
{
    if (observer_count)
        emit_guard(t, observer_guard(&(AccessSite){t->method, t->plan.kind, NULL, stores, is_reference}),
                   array);
}

static void guard_field(Translator *t, Opcode opcode, unsigned holder, bool stores)
{
    if (!observer_count)
        return;
    const Field *field = linked_field_if_ready(t->method, opcode, read_u2(operands(t)));
    AccessSite site = {t->method, t->plan.kind, field, stores,
                       field && type_is_reference(field->descriptor[0])};
    emit_guard(t, field ? observer_guard(&site) : (Linked){DO_LINK}, holder);
}

/* ---- Arithmetic and arrays: those that only pop, compute and push ---- */

typedef struct {
    uint16_t operation, with_constant;
    uint8_t a_size, b_size, result_size; /* in slots; 0 where there is no such value */
    bool commutes;
} Simple;

enum { NO_K_FORM = OPERATION_COUNT };

/* clang-format off */
#define SAME(NAME, ...) [OP_##NAME] = {DO_##NAME, NO_K_FORM, __VA_ARGS__}
#define WITH_K(NAME, ...) [OP_##NAME] = {DO_##NAME, DO_##NAME##_K, __VA_ARGS__}
static const Simple simple_bytecodes[UINT8_MAX + 1] = {
    WITH_K(IADD, 1, 1, 1, true), WITH_K(LADD, 2, 2, 2, true), SAME(FADD, 1, 1, 1), WITH_K(DADD, 2, 2, 2),
    SAME(ISUB, 1, 1, 1),         SAME(LSUB, 2, 2, 2),         SAME(FSUB, 1, 1, 1), SAME(DSUB, 2, 2, 2),
    WITH_K(IMUL, 1, 1, 1, true), WITH_K(LMUL, 2, 2, 2, true), SAME(FMUL, 1, 1, 1), WITH_K(DMUL, 2, 2, 2, true),
    WITH_K(IDIV, 1, 1, 1),       SAME(LDIV, 2, 2, 2),         SAME(FDIV, 1, 1, 1), SAME(DDIV, 2, 2, 2),
    WITH_K(IREM, 1, 1, 1),       SAME(LREM, 2, 2, 2),         SAME(FREM, 1, 1, 1), SAME(DREM, 2, 2, 2),
    SAME(INEG, 1, 0, 1),         SAME(LNEG, 2, 0, 2),         SAME(FNEG, 1, 0, 1), SAME(DNEG, 2, 0, 2),
    WITH_K(ISHL, 1, 1, 1),       WITH_K(ISHR, 1, 1, 1),       WITH_K(IUSHR, 1, 1, 1),
    WITH_K(LSHL, 2, 1, 2),       WITH_K(LSHR, 2, 1, 2),       WITH_K(LUSHR, 2, 1, 2),
    WITH_K(IAND, 1, 1, 1, true), WITH_K(IOR, 1, 1, 1, true),  WITH_K(IXOR, 1, 1, 1, true),
    WITH_K(LAND, 2, 2, 2, true), SAME(LOR, 2, 2, 2),          SAME(LXOR, 2, 2, 2),
    SAME(I2L, 1, 0, 2), SAME(I2F, 1, 0, 1), SAME(I2D, 1, 0, 2), SAME(L2I, 2, 0, 1), SAME(L2F, 2, 0, 1),
    SAME(L2D, 2, 0, 2), SAME(F2I, 1, 0, 1), SAME(F2L, 1, 0, 2), SAME(F2D, 1, 0, 2), SAME(D2I, 2, 0, 1),
    SAME(D2L, 2, 0, 2), SAME(D2F, 2, 0, 1), SAME(I2B, 1, 0, 1), SAME(I2C, 1, 0, 1), SAME(I2S, 1, 0, 1),
    SAME(LCMP, 2, 2, 1), SAME(FCMPL, 1, 1, 1), SAME(FCMPG, 1, 1, 1), SAME(DCMPL, 2, 2, 1), SAME(DCMPG, 2, 2, 1),
    SAME(ARRAYLENGTH, 1, 0, 1), SAME(BALOAD, 1, 1, 1), SAME(CALOAD, 1, 1, 1), SAME(SALOAD, 1, 1, 1),
    [OP_IALOAD] = {DO_ALOAD_32, NO_K_FORM, 1, 1, 1}, [OP_FALOAD] = {DO_ALOAD_32, NO_K_FORM, 1, 1, 1},
    [OP_LALOAD] = {DO_ALOAD_64, NO_K_FORM, 1, 1, 2}, [OP_DALOAD] = {DO_ALOAD_64, NO_K_FORM, 1, 1, 2},
    [OP_AALOAD] = {DO_ALOAD_64, NO_K_FORM, 1, 1, 1},
    SAME(MONITORENTER, 1, 0, 0), SAME(MONITOREXIT, 1, 0, 0),
};
/* clang-format on */

/* Rewrites x - k as x + -k, and k + x as x + k, since only a second operand can be a constant. Gives the form
 * to use. */
static const Simple *put_constant_second(Translator *t, Opcode opcode)
{
    const Simple *form = &simple_bytecodes[opcode];
    Value *b = &t->stack[t->depth - form->b_size], *a = b - form->a_size;
    if ((opcode == OP_ISUB || opcode == OP_LSUB) && b->kind == CONSTANT) {
        b->constant.l = -b->constant.l;
        return &simple_bytecodes[opcode == OP_ISUB ? OP_IADD : OP_LADD];
    }
    if (form->commutes && a->kind == CONSTANT && b->kind == IN_SLOT) {
        Value constant = *a;
        *a = *b;
        *b = constant;
    }
    return form;
}

/* The _K forms of division do not look out for a divisor of 0 or -1. */
static bool can_take_constant(const Translator *t, const Simple *form)
{
    if (form->with_constant == NO_K_FORM || !top_is_constant(t, form->b_size))
        return false;
    bool divides = form->operation == DO_IDIV || form->operation == DO_IREM;
    return !divides || t->stack[t->depth - 1].constant.i > 0;
}

static void translate_simple(Translator *t, Opcode opcode)
{
    const Simple *form = put_constant_second(t, opcode);
    if (can_take_constant(t, form)) {
        Slot constant = stack_pop(t, form->b_size).constant;
        unsigned first = stack_pop_slot(t, form->a_size);
        emit_result(t, form->with_constant, first, 0, form->result_size)->x.value = constant;
        return;
    }
    unsigned second = form->b_size ? stack_pop_slot(t, form->b_size) : 0;
    unsigned first = stack_pop_slot(t, form->a_size);
    if (opcode >= OP_IALOAD && opcode <= OP_SALOAD)
        guard_element(t, first, false, opcode == OP_AALOAD);
    emit_result(t, form->operation, first, second, form->result_size);
}

static void translate_array_store(Translator *t, Operation operation, int size)
{
    unsigned value = stack_pop_slot(t, size), index = stack_pop_slot(t, 1), array = stack_pop_slot(t, 1);
    guard_element(t, array, true, operation == DO_AASTORE);
    emit_instruction(t, operation, value, array, index);
}

static void translate_newarray(Translator *t)
{
    Class *array_class = loader_primitive_class(newarray_descriptor(operands(t)[0])[1])->array_class;
    emit_result(t, DO_NEWARRAY, stack_pop_slot(t, 1), 0, 1)->x.klass = array_class;
}

/* ---- Locals ---- */

/* False for a ret, which jumps to the place that its local holds. */
static bool translate_local(Translator *t)
{
    LocalAccess access = bytecode_local_access(t->code.bytecode, t->pc);
    if (t->renumbered)
        access.local = t->renumbered[access.local];
    int size = (int)local_access_slots(access);
    if (access.opcode == OP_RET) {
        stack_settle_from(t, 0);
        emit_instruction(t, DO_RET, 0, access.local, 0);
    } else if (access.opcode == OP_IINC) {
        stack_settle_copies_of(t, access.local);
        emit_instruction(t, DO_IADD_K, access.local, access.local, 0)->x.value = slot_int(access.increment);
    } else if (access.opcode >= OP_ILOAD && access.opcode <= OP_ALOAD) {
        stack_push(t, value_in_slot(access.local), size);
    } else {
        stack_store_local(t, access.local, size);
    }
    return access.opcode != OP_RET;
}

/* ---- Symbolic references ---- */

/* The instruction itself where it needs no loading and no initialising; otherwise a LINK. */
static Linked link_early(const Translator *t, Opcode opcode)
{
    return t->is_plain ? (Linked){DO_LINK} : linked_if_ready(t->method, opcode, read_u2(operands(t)));
}

static void translate_ldc(Translator *t, unsigned index)
{
    int size = type_slots(constant_type(t->file, index));
    ConstantTag tag = constant_tag(t->file, index);
    if (tag >= CONSTANT_Integer && tag <= CONSTANT_Double)
        push_constant(t, slot_long((int64_t)constant_bits(t->file, index)), size);
    else
        emit_result(t, DO_LINK, 0, 0, size);
}

static void translate_field(Translator *t, Opcode opcode)
{
    int size = type_slots(constant_member(t->file, read_u2(operands(t))).descriptor[0]);
    bool is_put = opcode == OP_PUTFIELD || opcode == OP_PUTSTATIC;
    Linked linked = link_early(t, opcode);
    if (linked.operation == DO_CONST) { /* a static field that can never change again */
        push_constant(t, linked.operand.value, size);
        return;
    }
    unsigned value = is_put ? stack_pop_slot(t, size) : 0;
    unsigned object = opcode == OP_GETFIELD || opcode == OP_PUTFIELD ? stack_pop_slot(t, 1) : 0;
    guard_field(t, opcode, object, is_put);
    emit_result(t, linked.operation, object, value, is_put ? 0 : size)->x = linked.operand;
}

/* An object is registered for finalization as its constructors run (JLS 12.6.1). An accessor that reflection
 * has made for deserialising may skip some of those, so it registers the object itself. */
static bool registers_finalizer(const Method *caller)
{
    return caller->owner->skips_access_checks ||
           (caller->owner->finalizer_in_line && caller->name == symbol_init);
}

static bool is_constructor_of_object(const Translator *t, MemberRef callee)
{
    return callee.name == symbol_init && callee.descriptor == symbol_void_descriptor &&
           constant_text(t->file, callee.owner) == known.Object->name;
}

/* The arguments are settled where the callee's locals will be, except the first: the call moves that one. */
static void translate_invoke(Translator *t, Opcode opcode)
{
    MemberRef callee = constant_member(t->file, read_u2(operands(t)));
    bool has_receiver = opcode != OP_INVOKESTATIC && opcode != OP_INVOKEDYNAMIC;
    unsigned slots = (unsigned)descriptor_parameter_slots(callee.descriptor) + has_receiver;
    unsigned first = t->depth - slots;
    if (callee.name == symbol_init && registers_finalizer(t->method))
        emit_instruction(t, DO_REGISTER_FINALIZER, 0, t->stack[first].slot, 0);
    if (!t->is_plain && is_constructor_of_object(t, callee)) {
        stack_pop(t, 1); /* it is empty, and its receiver cannot be null */
        return;
    }

    stack_settle_from(t, first + 1);
    unsigned source = stack_slot(t, first);
    if (slots) {
        t->depth = first + 1;
        source = stack_pop_slot(t, 1);
    }
    const Class *from = t->method->owner;
    if (opcode == OP_INVOKESPECIAL && callee.name != symbol_init && class_is_interface(from) &&
        !from->is_trusted)
        emit_instruction(t, DO_CHECK_SPECIAL, 0, source, 0);
    emit_result(t, DO_LINK, source, stack_slot(t, first), type_slots(*descriptor_result(callee.descriptor)));
}

static void translate_with_class(Translator *t, Opcode opcode)
{
    Linked linked = link_early(t, opcode);
    emit_result(t, linked.operation, opcode == OP_NEW ? 0 : stack_pop_slot(t, 1), 0, 1)->x = linked.operand;
}

static void translate_multianewarray(Translator *t)
{
    unsigned dimensions = operands(t)[2];
    stack_settle_from(t, t->depth - dimensions);
    t->depth -= dimensions;
    emit_result(t, DO_LINK, stack_slot(t, t->depth), dimensions, 1);
}

/* ---- Control ---- */

static unsigned branch_target(const Translator *t)
{
    return bytecode_target(t->code.bytecode, t->pc, 0);
}

/* Compares the top int with k. Where both are known, only the way that it goes is translated. */
static bool translate_if_constant(Translator *t, Comparison comparison, int32_t k)
{
    if (!top_is_constant(t, 1)) {
        emit_jump(t, DO_IF_EQ_K + comparison, stack_pop_slot(t, 1), 0, branch_target(t))->x.k = k;
        return true;
    }
    bool taken = comparison_holds(comparison, stack_pop(t, 1).constant.i, k);
    if (taken)
        emit_goto(t, branch_target(t));
    return !taken;
}

static void translate_if_pair(Translator *t, Operation operation)
{
    unsigned second = stack_pop_slot(t, 1), first = stack_pop_slot(t, 1);
    emit_jump(t, operation, first, second, branch_target(t));
}

/* lcmp, dcmpl or dcmpg, together with the branch that usually follows it. A NaN counts as greater for dcmpg,
 * so only < and <= are false of it. For dcmpl the same holds once the operands have changed places. */
static void translate_comparison(Translator *t, Opcode opcode)
{
    static const Operation after_dcmpg[] = {DO_IF_DEQ,     DO_IF_DNE,     DO_IF_DLT,
                                            DO_IF_NOT_DLT, DO_IF_NOT_DLE, DO_IF_DLE};
    Opcode next = t->code.bytecode[t->next_pc];
    if (t->is_plain || t->places[t->next_pc].is_target || next < OP_IFEQ || next > OP_IFLE) {
        translate_simple(t, opcode);
        return;
    }
    t->pc = t->next_pc;
    t->next_pc += bytecode_length(t->code.bytecode, t->pc);
    Comparison comparison = next - OP_IFEQ;
    unsigned second = stack_pop_slot(t, 2), first = stack_pop_slot(t, 2);
    if (opcode == OP_LCMP)
        emit_jump(t, DO_IF_LEQ + comparison, first, second, branch_target(t));
    else if (opcode == OP_DCMPG)
        emit_jump(t, after_dcmpg[comparison], first, second, branch_target(t));
    else
        emit_jump(t, after_dcmpg[comparison_mirrored(comparison)], second, first, branch_target(t));
}

/* A switch's first target is its default. */
static void translate_switch(Translator *t, Operation operation)
{
    const uint8_t *bytecode = t->code.bytecode;
    unsigned key = stack_pop_slot(t, 1), count = bytecode_target_count(bytecode, t->pc) - 1;
    SwitchTable *table = permanent_alloc(sizeof(SwitchTable) + count * sizeof(SwitchCase));
    table->count = count;
    for (unsigned i = 0; i <= count; i++) {
        unsigned target = bytecode_target(bytecode, t->pc, i);
        emit_reach(t, target, t->depth);
        if (i == 0)
            table->default_jump = (int32_t)target;
        else
            table->cases[i - 1] = (SwitchCase){bytecode_switch_key(bytecode, t->pc, i), (int32_t)target};
    }
    stack_settle_from(t, 0);
    emit_instruction(t, operation, 0, key, 0)->x.table = table;
}

static void translate_jsr(Translator *t)
{
    if (!t->kinds) /* only a look at the whole subroutine tells if it returns, and with how deep a stack */
        t->kinds = slot_kinds_of(t->file, t->method->info);
    FrameKinds on_return =
        t->next_pc < t->code.length ? slot_kinds_at(t->kinds, t->next_pc) : (FrameKinds){0};
    if (on_return.local_count)
        emit_reach_landing(t, t->next_pc, on_return.depth);
    push_constant(t, slot_int((int32_t)t->next_pc), 1);
    emit_jump(t, DO_GOTO, 0, 0, branch_target(t));
}

/* Whether a return may have monitors to give up or to check, and so can throw. */
static bool takes_locks(const Translator *t)
{
    return (t->method->access & ACC_SYNCHRONIZED) || t->has_monitorenter;
}

/* A boolean, byte, char or short is returned as an int, which is first cut down to that type (JVMS 6.5,
 * ireturn). The JDK's own code never needs that. */
static bool must_narrow(const Translator *t, char type)
{
    return !t->method->owner->is_trusted && type != 'V' && type_size(type) < sizeof(int32_t);
}

static void narrow(Translator *t, char type)
{
    switch (type) {
    case 'Z': emit_result(t, DO_IAND_K, stack_pop_slot(t, 1), 0, 1)->x.value = slot_int(1); break;
    case 'B': translate_simple(t, OP_I2B); break;
    case 'C': translate_simple(t, OP_I2C); break;
    default: translate_simple(t, OP_I2S); break;
    }
}

static Operation choose_return(const Translator *t, char type)
{
    if (t->method->access & ACC_SYNCHRONIZED)
        return DO_RETURN_SYNCHRONIZED;
    if (t->has_monitorenter)
        return DO_RETURN_BALANCED;
    if (type == 'V')
        return DO_RETURN_VOID;
    return type == 'Z' && must_narrow(t, type) ? DO_RETURN_BOOLEAN : DO_RETURN;
}

static void translate_return(Translator *t)
{
    char type = *descriptor_result(t->method->descriptor);
    int size = type_slots(type);
    emit_hook(t, t->plan.on_return);
    if (size && !takes_locks(t) && top_is_constant(t, size)) {
        Slot narrowed;
        value_store(&narrowed, type, stack_pop(t, size).constant);
        emit_instruction(t, DO_RETURN_CONST, 0, 0, 0)->x.value = value_load(&narrowed, type);
        return;
    }
    Operation operation = choose_return(t, type);
    if (must_narrow(t, type) && operation != DO_RETURN_BOOLEAN) /* which narrows by itself */
        narrow(t, type);
    emit_instruction(t, operation, 0, size ? stack_pop_slot(t, size) : 0, 0);
}

/* `return c ? x : y` jumps to its return, which may as well be here. Not where returning can throw, since the
 * handlers there might be others. */
static void translate_goto(Translator *t)
{
    Opcode at_target = t->code.bytecode[branch_target(t)];
    if (at_target >= OP_IRETURN && at_target <= OP_RETURN && !t->is_plain && !takes_locks(t))
        translate_return(t);
    else
        emit_goto(t, branch_target(t));
}

/* clang-format off */
bool translate_bytecode(Translator *t)
{
    Opcode opcode = t->code.bytecode[t->pc];
    switch (opcode) {
    case OP_NOP: break;
    case OP_ACONST_NULL: push_constant(t, slot_ref(NULL), 1); break;
    case OP_ICONST_M1 ... OP_ICONST_5: push_constant(t, slot_int((int)opcode - OP_ICONST_0), 1); break;
    case OP_LCONST_0 ... OP_LCONST_1: push_constant(t, slot_long(opcode - OP_LCONST_0), 2); break;
    case OP_FCONST_0 ... OP_FCONST_2: push_constant(t, slot_float((float)(opcode - OP_FCONST_0)), 1); break;
    case OP_DCONST_0 ... OP_DCONST_1: push_constant(t, slot_double(opcode - OP_DCONST_0), 2); break;
    case OP_BIPUSH: push_constant(t, slot_int((int8_t)operands(t)[0]), 1); break;
    case OP_SIPUSH: push_constant(t, slot_int((int16_t)read_u2(operands(t))), 1); break;
    case OP_LDC: translate_ldc(t, operands(t)[0]); break;
    case OP_LDC_W ... OP_LDC2_W: translate_ldc(t, read_u2(operands(t))); break;

    case OP_ILOAD ... OP_ALOAD_3: case OP_ISTORE ... OP_ASTORE_3: case OP_IINC: case OP_RET: case OP_WIDE:
        return translate_local(t);

    case OP_IASTORE: case OP_FASTORE: translate_array_store(t, DO_ASTORE_32, 1); break;
    case OP_LASTORE: case OP_DASTORE: translate_array_store(t, DO_ASTORE_64, 2); break;
    case OP_CASTORE: case OP_SASTORE: translate_array_store(t, DO_ASTORE_16, 1); break;
    case OP_BASTORE: translate_array_store(t, DO_BASTORE, 1); break;
    case OP_AASTORE: translate_array_store(t, DO_AASTORE, 1); break;

    case OP_POP: stack_pop(t, 1); break;
    case OP_POP2: stack_pop(t, 2); break;
    case OP_DUP ... OP_DUP_X2: stack_duplicate(t, 1, opcode - OP_DUP); break;
    case OP_DUP2 ... OP_DUP2_X2: stack_duplicate(t, 2, opcode - OP_DUP2); break;
    case OP_SWAP: stack_swap(t); break;

    case OP_LCMP: case OP_DCMPL: case OP_DCMPG: translate_comparison(t, opcode); break;
    case OP_IFEQ ... OP_IFLE: return translate_if_constant(t, opcode - OP_IFEQ, 0);
    case OP_IF_ICMPEQ ... OP_IF_ICMPLE:
        if (top_is_constant(t, 1))
            return translate_if_constant(t, opcode - OP_IF_ICMPEQ, stack_pop(t, 1).constant.i);
        translate_if_pair(t, DO_IF_EQ + (opcode - OP_IF_ICMPEQ));
        break;
    case OP_IF_ACMPEQ ... OP_IF_ACMPNE: translate_if_pair(t, DO_IF_LEQ + (opcode - OP_IF_ACMPEQ)); break;
    case OP_IFNULL ... OP_IFNONNULL:
        emit_jump(t, DO_IF_NULL + (opcode - OP_IFNULL), stack_pop_slot(t, 1), 0, branch_target(t));
        break;
    case OP_GOTO: case OP_GOTO_W: translate_goto(t); return false;
    case OP_JSR: case OP_JSR_W: translate_jsr(t); return false;
    case OP_TABLESWITCH: translate_switch(t, DO_TABLESWITCH); return false;
    case OP_LOOKUPSWITCH: translate_switch(t, DO_LOOKUPSWITCH); return false;
    case OP_IRETURN ... OP_RETURN: translate_return(t); return false;
    case OP_ATHROW: emit_instruction(t, DO_ATHROW, 0, stack_pop_slot(t, 1), 0); return false;

    case OP_GETSTATIC ... OP_PUTFIELD: translate_field(t, opcode); break;
    case OP_INVOKEVIRTUAL ... OP_INVOKEDYNAMIC: translate_invoke(t, opcode); break;
    case OP_NEW: case OP_ANEWARRAY: case OP_CHECKCAST: case OP_INSTANCEOF: translate_with_class(t, opcode); break;
    case OP_NEWARRAY: translate_newarray(t); break;
    case OP_MULTIANEWARRAY: translate_multianewarray(t); break;
    default: translate_simple(t, opcode); break;
    }
    return true;
}
/* clang-format on */

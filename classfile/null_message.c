/* classfile/null_message.c: says which expression was null, in the words that `java` uses.
 * It simulates the operand stack of verified code, with each slot holding the pc that pushed it, and then
 * follows those pcs backwards from the instruction that threw. */
#include "classfile/null_message.h"

#include "classfile/descriptor.h"
#include "classfile/opcodes.h"

#include <stdlib.h>
#include <string.h>

enum {
    NO_SOURCE = UINT16_MAX,  /* several instructions may have pushed the slot */
    MOST_DETAIL = 5,         /* of a chain such as a.b.c, only this many links are named */
    DEEPEST_INDEX = 32,      /* likewise for a[b[c[...]]] */
    LONGEST_MESSAGE = 65536, /* past this, parts of an expression become "..." */
    MOST_SLOTS = 1000000,    /* in all the stacks together; past this the message gives no cause */
};

/* The state before an instruction. */
typedef struct {
    uint64_t written; /* which of the first 64 locals have been stored to */
    unsigned depth;
    uint16_t sources[];
} Stack;

typedef struct {
    const ClassFile *file;
    const MemberInfo *method;
    CodeAttribute code;
    Stack **stacks; /* by pc; NULL until the simulation gets there */
    size_t slot_count;
    bool reached_more;
    Text *out;
} Analysis;

static MemberRef member_at(const Analysis *analysis, unsigned pc)
{
    return constant_member(analysis->file, bytecode_constant(analysis->code.bytecode, pc));
}

static bool is_call(Opcode opcode)
{
    return opcode >= OP_INVOKEVIRTUAL && opcode <= OP_INVOKEINTERFACE;
}

/* ---- The simulation ---- */

static size_t stack_size(unsigned depth)
{
    return sizeof(Stack) + depth * sizeof(uint16_t);
}

static unsigned slots_of(const char *types)
{
    unsigned slots = 0;
    for (; *types; types++)
        slots += (unsigned)type_slots(*types);
    return slots;
}

typedef struct {
    unsigned pops, pushes;
} Effect;

static Effect effect_at(const Analysis *analysis, unsigned pc, Opcode opcode)
{
    if (opcode == OP_LDC || opcode == OP_LDC_W || opcode == OP_LDC2_W)
        return (Effect){0, opcode == OP_LDC2_W ? 2 : 1};
    if (opcode == OP_MULTIANEWARRAY)
        return (Effect){analysis->code.bytecode[pc + 3], 1};
    if (opcode < OP_GETSTATIC || opcode > OP_INVOKEDYNAMIC)
        return (Effect){slots_of(opcode_table[opcode].pops), slots_of(opcode_table[opcode].pushes)};
    Symbol type = member_at(analysis, pc).descriptor;
    switch (opcode) {
    case OP_GETSTATIC:
    case OP_GETFIELD: return (Effect){opcode == OP_GETFIELD, type_slots(*type)};
    case OP_PUTSTATIC:
    case OP_PUTFIELD: return (Effect){(opcode == OP_PUTFIELD) + type_slots(*type), 0};
    default: {
        bool has_receiver = opcode != OP_INVOKESTATIC && opcode != OP_INVOKEDYNAMIC;
        return (Effect){has_receiver + descriptor_parameter_slots(type),
                        type_slots(*descriptor_result(type))};
    }
    }
}

/* False where the stack does not fit, which only unverified code can cause. */
static bool simulate(const Analysis *analysis, unsigned pc, Stack *stack)
{
    LocalAccess access = bytecode_local_access(analysis->code.bytecode, pc);
    Opcode opcode = access.opcode != OP_NOP ? access.opcode : analysis->code.bytecode[pc];
    Effect effect = effect_at(analysis, pc, opcode);
    if (effect.pops > stack->depth || stack->depth - effect.pops + effect.pushes > analysis->code.max_stack)
        return false;
    if (opcode >= OP_ISTORE && opcode <= OP_ASTORE && access.local < 64)
        stack->written |= (effect.pops == 2 ? 3ull : 1ull) << access.local;
    if (opcode == OP_CHECKCAST) /* the message looks through casts */
        return true;

    uint16_t pushed[sizeof opcode_table[0].pushes];
    bool shuffles = opcode >= OP_DUP && opcode <= OP_SWAP;
    for (unsigned i = 0; i < effect.pushes; i++)
        pushed[i] = shuffles ? stack->sources[stack->depth - (opcode_table[opcode].pushes[i] - '0')] : pc;
    stack->depth -= effect.pops;
    for (unsigned i = 0; i < effect.pushes; i++)
        stack->sources[stack->depth++] = pushed[i];
    return true;
}

static void flow_to(Analysis *analysis, unsigned pc, const Stack *stack)
{
    if (pc >= analysis->code.length)
        return;
    Stack *known = analysis->stacks[pc];
    if (!known) {
        analysis->slot_count += stack->depth;
        if (analysis->slot_count > MOST_SLOTS)
            return;
        analysis->stacks[pc] =
            memcpy(checked_calloc(1, stack_size(stack->depth)), stack, stack_size(stack->depth));
        analysis->reached_more = true;
        return;
    }
    known->written |= stack->written;
    for (unsigned i = 0; i < known->depth && i < stack->depth; i++)
        if (known->sources[i] != stack->sources[i])
            known->sources[i] = NO_SOURCE;
}

static void flow_from(Analysis *analysis, unsigned pc, Stack *stack)
{
    const uint8_t *bytecode = analysis->code.bytecode;
    memcpy(stack, analysis->stacks[pc], stack_size(analysis->stacks[pc]->depth));
    if (!simulate(analysis, pc, stack))
        return;
    Opcode opcode = bytecode[pc] == OP_WIDE ? bytecode[pc + 1] : bytecode[pc];
    if (opcode_falls_through(opcode) && opcode != OP_JSR && opcode != OP_JSR_W)
        flow_to(analysis, pc + bytecode_length(bytecode, pc), stack);
    for (unsigned i = 0, count = bytecode_target_count(bytecode, pc); i < count; i++)
        flow_to(analysis, bytecode_target(bytecode, pc, i), stack);
}

/* Sweeps the code in order until it arrives at goal with a stack. It seeks no fixed point, since `java`
 * does not: a store later in a loop leaves the message as it is. */
static void simulate_up_to(Analysis *analysis, unsigned goal)
{
    const CodeAttribute *code = &analysis->code;
    Stack *stack = checked_calloc(1, stack_size(code->max_stack + 1u));
    flow_to(analysis, 0, stack);
    stack->depth = 1;
    stack->sources[0] = NO_SOURCE;
    for (unsigned i = 0; i < code->handler_count; i++)
        flow_to(analysis, code_handler(code, i).handler_pc, stack);

    for (size_t work = 0; analysis->reached_more && work < 100 * (size_t)MOST_SLOTS;) {
        analysis->reached_more = false;
        for (unsigned pc = 0; pc < code->length; pc += bytecode_length(code->bytecode, pc), work++) {
            if (!analysis->stacks[pc])
                continue;
            if (pc == goal) {
                analysis->reached_more = false;
                break;
            }
            work += analysis->stacks[pc]->depth;
            flow_from(analysis, pc, stack);
        }
    }
    free(stack);
}

/* ---- The cause ---- */

static void print_class(const Analysis *analysis, unsigned index)
{
    Symbol name = constant_text(analysis->file, index);
    bool well_known = strcmp(name, "java/lang/Object") == 0 || strcmp(name, "java/lang/String") == 0;
    descriptor_print_name(analysis->out, well_known ? name + strlen("java/lang/") : name);
}

static void print_method(const Analysis *analysis, unsigned pc)
{
    MemberRef method = member_at(analysis, pc);
    print_class(analysis, method.owner);
    text_printf(analysis->out, ".%s(", method.name);
    for (const char *type = method.descriptor + 1; *type != ')'; type = descriptor_next(type)) {
        Text name = {0};
        descriptor_print_type(&name, type);
        /* `java` looks at the start only, so StringBuilder loses its package too. */
        size_t prefix = strlen("java.lang.String");
        bool well_known = !strncmp(name.chars, "java.lang.Object", prefix) ||
                          !strncmp(name.chars, "java.lang.String", prefix);
        text_printf(analysis->out, "%s%s", type == method.descriptor + 1 ? "" : ", ",
                    name.chars + (well_known ? strlen("java.lang.") : 0));
        text_free(&name);
    }
    text_printf(analysis->out, ")");
}

/* Which parameter, counted from 1, arrives in this local; 0 for none. */
static int parameter_in(const MemberInfo *method, unsigned local)
{
    unsigned end = !(method->access & ACC_STATIC);
    int number = 1;
    for (const char *type = method->descriptor + 1; *type != ')' && local >= end;
         type = descriptor_next(type)) {
        end += (unsigned)type_slots(*type);
        if (local < end)
            return number;
        number++;
    }
    return 0;
}

static void print_local(const Analysis *analysis, const Stack *stack, unsigned local, unsigned load_pc)
{
    Symbol name = code_local_name(analysis->file, &analysis->code, local, load_pc);
    bool untouched = local < 64 && !(stack->written >> local & 1);
    int parameter = untouched ? parameter_in(analysis->method, local) : 0;
    if (name)
        text_printf(analysis->out, "%s", name);
    else if (untouched && local == 0 && !(analysis->method->access & ACC_STATIC))
        text_printf(analysis->out, "this");
    else if (parameter)
        text_printf(analysis->out, "<parameter%d>", parameter);
    else
        text_printf(analysis->out, "<local%u>", local);
}

/* The pc that pushed a slot, counted from 0 at the top of the stack before the instruction at pc. */
static unsigned source_of(const Analysis *analysis, unsigned pc, unsigned slot)
{
    const Stack *stack = analysis->stacks[pc];
    return stack && slot < stack->depth ? stack->sources[stack->depth - 1 - slot] : NO_SOURCE;
}

/* Appends the expression that gave that slot, or nothing and returns false. */
static bool print_expression(const Analysis *analysis, unsigned pc, unsigned slot, int detail, int nesting)
{
    Text *out = analysis->out;
    unsigned source = source_of(analysis, pc, slot);
    if (source == NO_SOURCE || detail == 0 || nesting > DEEPEST_INDEX || out->length > LONGEST_MESSAGE)
        return false;
    const uint8_t *at = analysis->code.bytecode + source;
    LocalAccess access = bytecode_local_access(analysis->code.bytecode, source);
    Opcode opcode = at[0];
    if (access.opcode == OP_ILOAD || access.opcode == OP_ALOAD) {
        print_local(analysis, analysis->stacks[pc], access.local, source);
    } else if (opcode == OP_ACONST_NULL) {
        text_printf(out, "null");
    } else if (opcode >= OP_ICONST_M1 && opcode <= OP_ICONST_5) {
        text_printf(out, "%d", (int)opcode - OP_ICONST_0);
    } else if (opcode == OP_BIPUSH || opcode == OP_SIPUSH) {
        text_printf(out, "%d", opcode == OP_BIPUSH ? (int8_t)at[1] : (int16_t)read_u2(at + 1));
    } else if (opcode == OP_IALOAD || opcode == OP_AALOAD) {
        text_printf(out, print_expression(analysis, source, 1, detail - 1, nesting) ? "[" : "<array>[");
        text_printf(out, print_expression(analysis, source, 0, detail, nesting + 1) ? "]" : "...]");
    } else if (opcode == OP_GETSTATIC) {
        print_class(analysis, member_at(analysis, source).owner);
        text_printf(out, ".%s", member_at(analysis, source).name);
    } else if (opcode == OP_GETFIELD) {
        bool has_object = print_expression(analysis, source, 0, detail - 1, nesting);
        text_printf(out, "%s%s", has_object ? "." : "", member_at(analysis, source).name);
    } else if (is_call(opcode)) {
        print_method(analysis, source);
    } else {
        return false;
    }
    return true;
}

static void print_cause(const Analysis *analysis, unsigned pc, unsigned slot)
{
    Text *out = analysis->out;
    unsigned source = source_of(analysis, pc, slot);
    if (source == NO_SOURCE)
        return;
    size_t length_before = out->length;
    text_printf(out, " because %s\"", is_call(analysis->code.bytecode[source]) ? "the return value of " : "");
    if (print_expression(analysis, pc, slot, MOST_DETAIL, 0))
        text_printf(out, "\" is null");
    else
        out->chars[out->length = length_before] = '\0';
}

/* ---- The action ---- */

/* Appends what the instruction could not do, or nothing and returns false. */
static bool print_action(const Analysis *analysis, unsigned pc)
{
    static const char *const elements[] = {"int",    "long",         "float", "double",
                                           "object", "byte/boolean", "char",  "short"};
    Text *out = analysis->out;
    Opcode opcode = analysis->code.bytecode[pc];
    if (opcode >= OP_IALOAD && opcode <= OP_SALOAD) {
        text_printf(out, "Cannot load from %s array", elements[opcode - OP_IALOAD]);
    } else if (opcode >= OP_IASTORE && opcode <= OP_SASTORE) {
        text_printf(out, "Cannot store to %s array", elements[opcode - OP_IASTORE]);
    } else if (opcode == OP_ARRAYLENGTH) {
        text_printf(out, "Cannot read the array length");
    } else if (opcode == OP_ATHROW) {
        text_printf(out, "Cannot throw exception");
    } else if (opcode == OP_MONITORENTER || opcode == OP_MONITOREXIT) {
        text_printf(out, "Cannot %s synchronized block", opcode == OP_MONITORENTER ? "enter" : "exit");
    } else if (opcode == OP_GETFIELD || opcode == OP_PUTFIELD) {
        text_printf(out, "Cannot %s field \"%s\"", opcode == OP_GETFIELD ? "read" : "assign",
                    member_at(analysis, pc).name);
    } else if (is_call(opcode) && opcode != OP_INVOKESTATIC && member_at(analysis, pc).name != symbol_init) {
        text_printf(out, "Cannot invoke \"");
        print_method(analysis, pc);
        text_printf(out, "\"");
    } else {
        return false;
    }
    return true;
}

bool null_message(Text *out, const ClassFile *file, const MemberInfo *method, unsigned pc)
{
    if (!method->code_offset)
        return false;
    Analysis analysis = {.file = file, .method = method, .code = code_of(file, method), .out = out};
    if (pc >= analysis.code.length || !print_action(&analysis, pc))
        return false;
    analysis.stacks = checked_calloc(analysis.code.length, sizeof(Stack *));
    simulate_up_to(&analysis, pc);
    /* What must not be null is always the deepest operand. */
    print_cause(&analysis, pc, effect_at(&analysis, pc, analysis.code.bytecode[pc]).pops - 1);
    for (unsigned i = 0; i < analysis.code.length; i++)
        free(analysis.stacks[i]);
    free(analysis.stacks);
    return true;
}

/* interp/optimize/builder.c: questions about a first translation, and adding nodes to a graph. */
#include "interp/optimize/builder.h"
#include "classfile/descriptor.h"
#include "classfile/opcodes.h"

/* Whether `to` is a slot for a result. One of the operand stack may stay unused. */
static bool has_result(Operation operation)
{
    switch (operation) {
    case DO_IF_EQ ... DO_ATHROW:
    case DO_REGISTER_FINALIZER:
    case DO_BASTORE ... DO_CHECK_SPECIAL:
    case DO_RETURN ... DO_TRY_INTRINSIC:
    case DO_ENTER_SYNCHRONIZED ... DO_RETURN_BALANCED: return false;
    default: return true;
    }
}

/* Whether an instruction is sure to give 0 or 1, so that returning that as a boolean needs no narrowing. */
static bool gives_boolean(const Scope *scope, unsigned index)
{
    if (operation_at(scope->code, index) == DO_CONST)
        return (uint32_t)scope->code->instructions[index].x.value.i <= 1;
    const Method *method = scope->call.method;
    const uint8_t *bytecode = method_code(method).bytecode;
    unsigned pc = scope->code->instructions[index].pc;
    if (operation_is_move(operation_at(scope->code, index)) || bytecode[pc] < OP_GETSTATIC ||
        bytecode[pc] > OP_INVOKEINTERFACE)
        return operation_at(scope->code, index) == DO_INSTANCEOF;
    Symbol type = constant_member(&method->owner->file, bytecode_constant(bytecode, pc)).descriptor;
    return *(type[0] == '(' ? descriptor_result(type) : type) == 'Z';
}

bool builder_is_assigned(const Translation *code, unsigned local)
{
    for (unsigned i = 0; i < code->count; i++) {
        Operation operation = operation_at(code, i);
        unsigned parts = operation_is_move(operation) ? operation - DO_MOVE + 1 : has_result(operation);
        for (unsigned part = 0; part < parts; part++)
            if (move_at(&code->instructions[i], part).to == local)
                return true;
    }
    return false;
}

bool builder_can_inline(Operation operation, Operand x)
{
    switch (operation) {
    case DO_CONST ... DO_LOOKUPSWITCH:
    case DO_NEW ... DO_NEWARRAY:
    case DO_CHECKCAST ... DO_AASTORE:
    case DO_INVOKE_LEAF: return true;
    case DO_INVOKE_INTRINSIC: return x.native->binding.has_leaf_intrinsic;
    default: return false;
    }
}

bool builder_is_returned(const Scope *scope, unsigned index)
{
    const Instruction *ip = &scope->code->instructions[index];
    Operation operation = operation_at(scope->code, index);
    if (!scope->depth || !has_result(operation) || operation == DO_MOVE_2 || operation == DO_MOVE_3)
        return false;
    Operation next = operation_at(scope->code, index + 1);
    return (next == DO_RETURN || (next == DO_RETURN_BOOLEAN && gives_boolean(scope, index))) &&
           ip[1].a == ip->to;
}

uint32_t builder_label(Builder *b)
{
    LIST_ADD(&b->graph.nodes, ((Node){DO_GOTO, .next = NO_NODE, .jump = NO_NODE}));
    return (uint32_t)b->graph.nodes.count - 1;
}

void builder_go_to(Builder *b, uint32_t node)
{
    if (b->last != NO_NODE)
        b->graph.nodes.items[b->last].next = node;
    b->last = NO_NODE;
}

Node *builder_place(const Builder *b, uint32_t number, const Scope *scope, unsigned index)
{
    Node *node = &b->graph.nodes.items[number];
    node->pc = scope->depth ? INLINED_PC : scope->code->instructions[index].pc;
    node->stack_in_use = scope->code->notes[index].stack_in_use;
    node->origin = (Origin){scope->number, (uint16_t)index};
    return node;
}

Node *builder_add(Builder *b, const Scope *scope, unsigned index, Operation operation)
{
    uint32_t number = builder_label(b);
    builder_go_to(b, number);
    b->last = number;
    b->size++;
    Node *node = builder_place(b, number, scope, index);
    node->operation = operation;
    return node;
}

Node *builder_copy(Builder *b, const Scope *scope, unsigned index, Operation operation)
{
    const Instruction *ip = &scope->code->instructions[index];
    Node *node = builder_add(b, scope, index, operation);
    node->to = slot_of(scope, ip->to);
    node->a = slot_of(scope, ip->a);
    node->b = slot_of(scope, ip->b);
    node->x = ip->x;
    for (unsigned part = 0; operation_is_move(operation) && part < operation - DO_MOVE; part++)
        node->x.moves[part] =
            (Move){slot_of(scope, ip->x.moves[part].to), slot_of(scope, ip->x.moves[part].from)};
    return node;
}

void builder_move(Builder *b, const Scope *scope, unsigned index, uint16_t to, uint16_t from)
{
    if (to == from)
        return;
    Node *node = builder_add(b, scope, index, DO_MOVE);
    node->to = to;
    node->a = from;
}

void builder_leave(Builder *b, const Scope *scope, unsigned index, unsigned cause, LeaveReason reason)
{
    Node *node = builder_add(b, scope, index, DO_LEAVE);
    node->b = (uint16_t)cause;
    node->x.k = reason;
    node->is_cold = true;
    b->size--;
    b->last = NO_NODE;
}

uint32_t builder_reach(Scope *scope, unsigned index)
{
    scope->marks[index].is_reached = true;
    return scope->labels + index;
}

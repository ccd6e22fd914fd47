/* interp/optimize/copy.c: copies a first translation into a graph, as the root or in the place of a call. */
#include "interp/optimize/builder.h"
#include <stdlib.h>

/* Whether a slot may hold a value as an instruction begins: see Note. */
static bool is_in_use(const Translation *code, unsigned index, unsigned slot)
{
    if (operation_at(code, index) == DO_GOTO)
        index = instruction_target(index, code->instructions[index].x.jump);
    unsigned position = slot - code->local_count;
    return position >= TRACKED_STACK || (code->notes[index].stack_in_use >> position & 1);
}

static void add_return(Builder *b, Scope *scope, unsigned index, Operation operation)
{
    const Instruction *ip = &scope->code->instructions[index];
    if (operation == DO_RETURN) {
        builder_move(b, scope, index, scope->result, slot_of(scope, ip->a));
    } else if (operation != DO_RETURN_VOID) {
        Node *node = builder_copy(b, scope, index, operation == DO_RETURN_CONST ? DO_CONST : DO_IAND_K);
        node->to = scope->result;
        if (operation == DO_RETURN_BOOLEAN)
            node->x.value = slot_int(1);
    }
    scope->returns = true;
    builder_go_to(b, scope->after);
}

static void add_jump(Builder *b, Scope *scope, unsigned index, Operation operation)
{
    const Translation *code = scope->code;
    const Instruction *ip = &code->instructions[index];
    unsigned target = index;
    for (unsigned i = 0; i < instruction_target_count(operation, ip->x); i++) {
        target = instruction_target(index, instruction_jump(operation, ip->x, i));
        builder_reach(scope, target);
        scope->loops |= target <= index;
    }
    if (operation == DO_GOTO) {
        builder_go_to(b, scope->labels + target);
        return;
    }
    Node *node = builder_copy(b, scope, index, operation);
    node->jump = scope->labels + (operation_is_switch(operation) ? index : target);
    if (operation_is_conditional(operation)) {
        node->ends_a = !is_in_use(code, target, ip->a) && !is_in_use(code, index + 1, ip->a);
        builder_go_to(b, builder_reach(scope, index + 1));
    }
}

static bool goes_on(Operation operation)
{
    return operation != DO_RET && operation != DO_ATHROW && !operation_is_plain_return(operation) &&
           operation != DO_RETURN_SYNCHRONIZED && operation != DO_RETURN_BALANCED;
}

static void copy_instruction(Builder *b, Scope *scope, unsigned index)
{
    const Instruction *ip = &scope->code->instructions[index];
    Operation operation = operation_at(scope->code, index);
    if (inline_call(b, scope, index))
        return;
    if (operation == DO_LINK) {
        builder_leave(b, scope, index, index, LEAVE_FOR_LINK);
    } else if (operation_has_targets(operation)) {
        add_jump(b, scope, index, operation);
    } else if (scope->depth && operation_is_plain_return(operation)) {
        add_return(b, scope, index, operation);
    } else if (scope->depth && !builder_can_inline(operation, ip->x)) {
        builder_leave(b, scope, index, index, LEAVE_FOR_FRAME);
        scope->calls |= operation != DO_ATHROW;
    } else if (builder_is_returned(scope, index)) {
        builder_copy(b, scope, index, operation)->to = scope->result;
        add_return(b, scope, index, DO_RETURN_VOID);
    } else {
        builder_copy(b, scope, index, operation)->is_cold = operation == DO_ATHROW;
        builder_go_to(b, goes_on(operation) ? builder_reach(scope, index + 1) : NO_NODE);
    }
}

/* A thread may enter the root at the head of any loop, even one that is reached only by an exception. */
static void mark_targets(Scope *scope)
{
    const Translation *code = scope->code;
    for (unsigned index = 0; index < code->count; index++) {
        Operation operation = operation_at(code, index);
        if (!operation_has_targets(operation))
            continue;
        Operand x = code->instructions[index].x;
        for (unsigned i = 0; i < instruction_target_count(operation, x); i++) {
            unsigned target = instruction_target(index, instruction_jump(operation, x, i));
            scope->marks[target].is_target = true;
            scope->marks[target].is_loop |= !scope->depth && target <= index;
        }
    }
}

/* It goes in the order of the code, which is the order that layout.c keeps. */
void copy_code(Builder *b, Scope *scope)
{
    unsigned count = scope->code->count;
    scope->marks = checked_calloc(count, sizeof *scope->marks);
    scope->labels = (uint32_t)b->graph.nodes.count;
    builder_go_to(b, builder_reach(scope, 0));
    for (unsigned index = 0; index < count; index++)
        builder_place(b, builder_label(b), scope, index);
    mark_targets(scope);
    for (unsigned index = 0, idle = 0; idle < count; index = (index + 1) % count, idle++) {
        struct Mark *mark = &scope->marks[index];
        if (mark->is_copied || !(mark->is_reached || mark->is_loop))
            continue;
        mark->is_copied = true;
        b->last = scope->labels + index;
        b->graph.nodes.items[b->last].is_landing = mark->is_loop;
        copy_instruction(b, scope, index);
        idle = 0;
    }
    b->last = NO_NODE;
    free(scope->marks);
}

Graph graph_build(Thread *self, Method *root)
{
    const Translation *code = root->translation;
    Builder b = {self, .last = NO_NODE, .slot_limit = root->frame_size / sizeof(Slot) + MOST_INLINED_SLOTS};
    if (b.slot_limit > UINT16_MAX)
        b.slot_limit = 0;
    Scope scope = {.call = {root},
                   .code = code,
                   .after = NO_NODE,
                   .keeps_this = !(root->access & ACC_STATIC) && !builder_is_assigned(code, 0)};
    LIST_ADD(&b.graph.calls, scope.call);
    copy_code(&b, &scope);
    return b.graph;
}

/* interp/optimize/layout.c: shortens the jumps of a graph, orders its nodes, and makes instructions. */
#include "interp/fuse.h"
#include "interp/optimize/graph.h"
#include <stdlib.h>
#include <string.h>

typedef struct {
    Node *nodes;
    size_t node_count;
    bool *is_live;
    uint32_t *places;     /* by node: the index of its instruction */
    LIST(uint32_t) order; /* by instruction: its node */
} Layout;

static bool is_switch(const Node *node)
{
    return operation_is_switch(node->operation);
}

static unsigned target_count(const Node *node)
{
    return is_switch(node) ? instruction_target_count(node->operation, node->x) : node->jump != NO_NODE;
}

/* Follows labels. It gives up after a while, since a loop may consist of nothing else. */
static uint32_t skip_labels(const Layout *l, uint32_t node)
{
    enum { LONGEST_CHAIN = 64 };
    for (int i = 0; i < LONGEST_CHAIN && node != NO_NODE && l->nodes[node].operation == DO_GOTO; i++)
        node = l->nodes[node].next;
    return node;
}

/* Where skip_labels would give up, a label becomes an instruction. */
static void end_chains(const Layout *l)
{
    for (uint32_t number = 0; number < l->node_count; number++) {
        uint32_t end = skip_labels(l, number);
        if (end != NO_NODE && l->nodes[end].operation == DO_GOTO)
            l->nodes[end].operation = DO_NOTHING;
    }
}

static uint32_t target_of(const Layout *l, const Node *node, unsigned i)
{
    int32_t offset = is_switch(node) ? instruction_jump(node->operation, node->x, i) : 0;
    return skip_labels(l, node->jump + (uint32_t)(offset / (int32_t)sizeof(Instruction)));
}

/* A callee often returns a constant for its caller to test. Control can go straight to where that leads. */
static void skip_known_test(const Layout *l, Node *node)
{
    if (node->operation != DO_CONST)
        return;
    const Node *test = &l->nodes[skip_labels(l, node->next)];
    if (test->operation < DO_IF_EQ_K || test->operation > DO_IF_LE_K || test->a != node->to)
        return;
    bool is_taken = comparison_holds(test->operation - DO_IF_EQ_K, node->x.value.i, test->x.k);
    node->next = is_taken ? test->jump : test->next;
    if (test->ends_a)
        node->operation = DO_GOTO;
}

static void mark_live(Layout *l, uint32_t first)
{
    LIST(uint32_t) work = {0};
    LIST_ADD(&work, first);
    while (work.count) {
        uint32_t number = work.items[--work.count];
        if (number == NO_NODE || l->is_live[number])
            continue;
        l->is_live[number] = true;
        const Node *node = &l->nodes[number];
        LIST_ADD(&work, skip_labels(l, node->next));
        for (unsigned i = 0; i < target_count(node); i++)
            LIST_ADD(&work, target_of(l, node, i));
    }
    free(work.items);
}

/* What can only lead to cold nodes is cold itself. So the test of a receiver, whose jump goes to a later
 * node, still comes before that node in the order. */
static void spread_cold(const Layout *l)
{
    for (size_t number = l->node_count; number-- > 0;) {
        Node *node = &l->nodes[number];
        if (l->is_live[number] && node->next != NO_NODE && l->nodes[skip_labels(l, node->next)].is_cold)
            node->is_cold |= node->jump == NO_NODE || l->nodes[target_of(l, node, 0)].is_cold;
    }
}

static void put_in_order(Layout *l, bool cold)
{
    for (uint32_t number = 0; number < l->node_count; number++)
        if (l->is_live[number] && l->nodes[number].is_cold == cold)
            LIST_ADD(&l->order, number);
}

/* Whether control would go from the node at this position to the next in order, if need be after its
 * condition is turned round. A way back is better as the jump, for then a loop takes one jump each turn. */
static bool falls_through(const Layout *l, size_t position)
{
    Node *node = &l->nodes[l->order.items[position]];
    uint32_t following = position + 1 < l->order.count ? l->order.items[position + 1] : NO_NODE;
    uint32_t next = skip_labels(l, node->next);
    if (next == NO_NODE || next == following)
        return true;
    if (!operation_is_conditional(node->operation))
        return false;
    uint32_t target = target_of(l, node, 0);
    if (target == following || l->nodes[target].is_cold < l->nodes[next].is_cold) {
        node->operation = operation_opposite(node->operation);
        node->next = target;
        node->jump = next;
    }
    return target == following;
}

static int32_t distance(const Layout *l, uint32_t from, uint32_t node)
{
    return (int32_t)(l->places[node] - from) * (int32_t)sizeof(Instruction);
}

static const SwitchTable *copy_table(const Layout *l, const Node *node, uint32_t index)
{
    size_t size = sizeof(SwitchTable) + node->x.table->count * sizeof(SwitchCase);
    SwitchTable *table = memcpy(permanent_alloc(size), node->x.table, size);
    table->default_jump = distance(l, index, target_of(l, node, 0));
    for (unsigned i = 0; i < table->count; i++)
        table->cases[i].jump = distance(l, index, target_of(l, node, i + 1));
    return table;
}

/* Of two instructions that do the same, this picks one, so that fewer fusions serve for more code. */
static void make_usual(Node *node, const Instruction *previous)
{
    bool swaps = false;
    switch (node->operation) {
    case DO_IF_GT:
    case DO_IF_LE:
        node->operation = DO_IF_EQ + comparison_mirrored(node->operation - DO_IF_EQ);
        swaps = true;
        break;
    case DO_IF_GT_K:
    case DO_IF_LE_K:
        if (node->x.k < INT32_MAX) {
            node->operation = node->operation == DO_IF_GT_K ? DO_IF_GE_K : DO_IF_LT_K;
            node->x.k++;
        }
        break;
    case DO_IADD:
    case DO_IMUL:
    case DO_IAND ... DO_IXOR:
    case DO_LADD:
    case DO_LMUL:
    case DO_LAND ... DO_LXOR:
    case DO_DADD:
    case DO_DMUL:
    case DO_IF_EQ ... DO_IF_NE:
    case DO_IF_LEQ ... DO_IF_LNE: swaps = previous && node->b == previous->to; break;
    default: break;
    }
    if (swaps) {
        uint16_t a = node->a;
        node->a = node->b;
        node->b = a;
    }
}

static void write_instruction(const Layout *l, Optimized *optimized, uint32_t index, Node node)
{
    make_usual(&node, index ? &optimized->code.instructions[index - 1] : NULL);
    if (is_switch(&node))
        node.x.table = copy_table(l, &node, index);
    else if (node.operation == DO_GOTO)
        node.x.jump = distance(l, index, skip_labels(l, node.next));
    else if (node.operation == DO_IF_NOT_CLASS || node.operation == DO_IF_NOT_METHOD)
        node.to = (uint16_t)(l->places[target_of(l, &node, 0)] - index);
    else if (node.jump != NO_NODE)
        node.x.jump = distance(l, index, target_of(l, &node, 0));
    optimized->code.instructions[index] =
        (Instruction){interpreter_handlers[node.operation], node.to, node.a, node.b, node.pc, node.x};
    optimized->code.notes[index] = (Note){(uint16_t)node.operation, node.stack_in_use};
    optimized->origins[index] = node.origin;
}

static Optimized *allocate(const Graph *graph, uint32_t count, uint32_t landing_count)
{
    Optimized *optimized = permanent_alloc(sizeof *optimized);
    optimized->code.count = count;
    optimized->code.instructions = permanent_alloc(count * sizeof(Instruction));
    optimized->code.notes = permanent_alloc(count * sizeof(Note));
    optimized->code.landings = permanent_alloc(landing_count * sizeof(Landing));
    optimized->origins = permanent_alloc(count * sizeof(Origin));
    optimized->calls = permanent_alloc(graph->calls.count * sizeof(InlinedCall));
    optimized->blame = permanent_alloc(graph->calls.count * sizeof *optimized->blame);
    return optimized;
}

/* The GOTO that is added where control does not fall through. It has the origin of its target. */
static Node jump_to(const Layout *l, uint32_t next)
{
    Node node = l->nodes[skip_labels(l, next)];
    return (Node){DO_GOTO, .pc = node.pc, .stack_in_use = node.stack_in_use, .origin = node.origin,
                  .next = next};
}

Optimized *graph_lay_out(Graph *graph)
{
    size_t node_count = graph->nodes.count;
    Layout l = {graph->nodes.items, node_count, checked_calloc(node_count, sizeof(bool)),
                checked_calloc(node_count, sizeof(uint32_t))};
    for (size_t number = node_count; number-- > 0;)
        skip_known_test(&l, &l.nodes[number]);
    end_chains(&l);
    uint32_t landing_count = 0, count = 0;
    for (uint32_t number = 0; number < node_count; number++) {
        landing_count += l.nodes[number].is_landing;
        if (number == 0 || l.nodes[number].is_landing)
            mark_live(&l, skip_labels(&l, number));
    }
    for (size_t i = 1; i < graph->calls.count; i++)
        mark_live(&l, graph->calls.items[i].stand_in);
    spread_cold(&l);
    put_in_order(&l, false);
    put_in_order(&l, true);
    for (size_t position = 0; position < l.order.count; position++) {
        l.places[l.order.items[position]] = count;
        count += falls_through(&l, position) ? 1 : 2;
    }

    Optimized *optimized = allocate(graph, count, landing_count);
    for (size_t position = 0; position < l.order.count; position++) {
        const Node *node = &l.nodes[l.order.items[position]];
        uint32_t index = l.places[l.order.items[position]];
        write_instruction(&l, optimized, index, *node);
        if (!falls_through(&l, position))
            write_instruction(&l, optimized, index + 1, jump_to(&l, node->next));
    }
    fuse_carefully(&optimized->code);
    for (uint32_t number = 0; number < node_count; number++)
        if (l.nodes[number].is_landing)
            optimized->code.landings[optimized->code.landing_count++] =
                (Landing){(uint16_t)number, l.places[skip_labels(&l, number)]};
    for (size_t i = 0; i < graph->calls.count; i++) {
        optimized->calls[i] = graph->calls.items[i];
        optimized->calls[i].stand_in = l.places[graph->calls.items[i].stand_in];
    }
    optimized->entry = optimized->code.instructions + l.places[skip_labels(&l, 0)];
    free(l.is_live);
    free(l.places);
    free(l.order.items);
    free(graph->nodes.items);
    free(graph->calls.items);
    return optimized;
}

/* interp/optimize/builder.h: the state and the steps that copy.c and inline.c share as they build a graph. */
#pragma once
#include "interp/optimize/graph.h"

typedef struct {
    Thread *self;
    Graph graph;
    uint32_t last;       /* the node that the next one follows, or NO_NODE */
    unsigned size;       /* the nodes that will be instructions */
    unsigned size_limit; /* for the call from the root that is being inlined */
    unsigned slot_limit; /* the root's own slots, and the margin */
    unsigned tries;      /* callees looked at */
} Builder;

/* The root or an inlined call, while its code is being copied. */
typedef struct {
    InlinedCall call;
    uint16_t number;
    unsigned depth;
    const Translation *code;
    uint32_t labels;            /* the node for its first instruction; the others follow */
    uint32_t after;             /* the node that a return goes to */
    uint16_t result;            /* the slot that a return fills */
    bool keeps_this;            /* local 0 is its receiver throughout, and so not null */
    Class *klass;               /* of that receiver, where it is known exactly */
    bool returns, loops, calls; /* what its reachable code does; `calls` is for those that are not inlined */
    struct Mark {
        bool is_target, is_loop, is_reached, is_copied;
    } * marks; /* by instruction */
} Scope;

/* Other threads may be linking the code meanwhile, so read an operation before its operand. */
static inline Operation operation_at(const Translation *code, unsigned index)
{
    return atomic_load_explicit(&code->notes[index].operation, memory_order_acquire);
}

/* The moves of one instruction are its parts. */
static inline Move move_at(const Instruction *ip, unsigned part)
{
    return part ? ip->x.moves[part - 1] : (Move){ip->to, ip->a};
}

/* Where a slot of the scope's own code is, counted from the root's first. */
static inline uint16_t slot_of(const Scope *scope, unsigned slot)
{
    return scope->depth && slot < scope->call.method->argument_slots ? scope->call.arguments[slot]
                                                                     : (uint16_t)(scope->call.base + slot);
}

/* ---- builder.c ---- */

/* Whether any instruction writes the local. */
bool builder_is_assigned(const Translation *code, unsigned local);

/* Whether its handler needs no frame, or leaves when it does. */
bool builder_can_inline(Operation operation, Operand x);

/* Whether all that happens after an instruction of a callee is that its result is returned. */
bool builder_is_returned(const Scope *scope, unsigned index);

uint32_t builder_label(Builder *b);

/* Makes the last node go on to this one. */
void builder_go_to(Builder *b, uint32_t node);

/* Says that a node stands for the instruction at index. The pointer holds until the next node is added. */
Node *builder_place(const Builder *b, uint32_t number, const Scope *scope, unsigned index);

/* Adds a node after the last, in the place of the instruction at index. The second has its operands. */
Node *builder_add(Builder *b, const Scope *scope, unsigned index, Operation operation);
Node *builder_copy(Builder *b, const Scope *scope, unsigned index, Operation operation);

void builder_move(Builder *b, const Scope *scope, unsigned index, uint16_t to, uint16_t from);

/* cause is the index of the instruction that cannot be run here, which may come after those that move its
 * arguments. */
void builder_leave(Builder *b, const Scope *scope, unsigned index, unsigned cause, LeaveReason reason);

/* Notes that the instruction has to be copied, and gives its label. */
uint32_t builder_reach(Scope *scope, unsigned index);

/* ---- copy.c ---- */

/* Copies all of the scope's code that can be reached, after the last node. */
void copy_code(Builder *b, Scope *scope);

/* ---- inline.c ---- */

/* Copies the call that begins at this index, inlined if it can be. False if none begins there. */
bool inline_call(Builder *b, Scope *scope, unsigned first);

/* interp/translate/translator.h: the state that the parts of the translator share.
 *
 * The translator runs the bytecode in the abstract. A load or a constant emits nothing: it only notes where
 * the value is, and the instruction that uses it names that place. A value is settled when it is in the slot
 * of its own position on the operand stack. The code is verified, so nothing here checks it.
 *
 *   T1  At a jump and at its target, every value is settled.
 *   T2  A slot is not written while an unsettled value is noted as being there. */
#pragma once
#include "classfile/opcodes.h"
#include "classfile/slot_kinds.h"
#include "interp/observer.h"

typedef struct {
    enum { IN_SLOT, CONSTANT, SECOND_HALF /* of a long or a double */ } kind;
    uint16_t slot;
    Slot constant;
} Value;

static inline Value value_in_slot(unsigned slot)
{
    return (Value){.kind = IN_SLOT, .slot = (uint16_t)slot};
}

/* What is known of one bytecode offset. A place is pending once a jump to it has been translated, and done
 * once its own code has. */
typedef struct {
    uint32_t index; /* of its first instruction, once PLACE_DONE */
    uint16_t depth; /* of the operand stack there */
    enum __attribute__((packed)) { PLACE_UNREACHED, PLACE_PENDING, PLACE_DONE } state;
    bool is_target : 1, is_landing : 1;
} Place;

/* An instruction in the making. A jump holds its target's pc, or ~index for a place that has no pc. */
typedef struct {
    Operation operation;
    uint16_t to, a, b, pc, stack_in_use;
    Operand x;
} Draft;

typedef struct {
    Method *method;
    const ClassFile *file;
    CodeAttribute code;
    MethodPlan plan; /* all zero unless there is an Observer */
    bool is_watched; /* by a Watcher */
    bool is_plain;   /* settle after every bytecode, and combine none */
    bool has_monitorenter;
    SlotKinds *kinds; /* only for a method with subroutines */

    unsigned local_count; /* in slots */
    uint16_t *renumbered; /* by local, for a method with too many to number as they are; otherwise NULL */
    bool has_overflowed;  /* a slot's number did not fit in an instruction */

    Place *places;
    unsigned first_pending; /* no place below this pc is pending */
    unsigned landing_count;
    unsigned pc, next_pc;

    Value *stack;
    unsigned depth;
    uint16_t stack_in_use; /* as this bytecode began */

    LIST(Draft) drafts;
    size_t block_start;  /* no jump lands after this draft, so those from here on may be combined */
    size_t result_maker; /* 1 + the index of the draft that computed the top value, or 0 */
} Translator;

/* ---- emit.c ---- */

/* The pointer holds until the next emit. */
Draft *emit_instruction(Translator *t, Operation operation, unsigned to, unsigned a, unsigned b);

/* The same for an operation whose result, of size slots, goes on the stack. */
Draft *emit_result(Translator *t, Operation operation, unsigned a, unsigned b, int size);

void emit_hook(Translator *t, Hook hook); /* or nothing, for NULL */
void emit_move(Translator *t, unsigned to, unsigned from);

/* Notes that control can reach pc with this many slots on the operand stack. */
void emit_reach(Translator *t, unsigned pc, unsigned depth);

/* The same for a place that is found by its pc at run time: see Landing. */
void emit_reach_landing(Translator *t, unsigned pc, unsigned depth);

/* Settles the stack and emits a jump, whose operands have been popped. */
Draft *emit_jump(Translator *t, Operation operation, unsigned a, unsigned b, unsigned target);
void emit_goto(Translator *t, unsigned target);

/* Makes the next draft the first of the place at t->pc. */
void emit_label(Translator *t);

/* Turns the drafts into instructions. */
Translation *emit_finish(Translator *t);

/* ---- stack.c ---- */

static inline unsigned stack_slot(const Translator *t, unsigned position)
{
    return t->local_count + position;
}

/* size is 1 or 2 slots. */
void stack_push(Translator *t, Value value, int size);
Value stack_pop(Translator *t, int size);

/* Pops a value and gives a slot that holds it. */
unsigned stack_pop_slot(Translator *t, int size);

/* Settles the values from this position up. */
void stack_settle_from(Translator *t, unsigned position);

/* Settles the values that are noted as being in a local (T2). */
void stack_settle_copies_of(Translator *t, unsigned local);

void stack_store_local(Translator *t, unsigned local, int size);

/* The dup family and swap: copies the top count slots to below another `under` of them. */
void stack_duplicate(Translator *t, unsigned count, unsigned under);
void stack_swap(Translator *t);

/* For the assertions of T1 and T2. */
bool stack_is_settled(const Translator *t);
bool stack_has_value_in(const Translator *t, unsigned slot);

/* Starts afresh with depth settled slots. */
void stack_reset(Translator *t, unsigned depth);

/* See Note. */
uint16_t stack_in_use(const Translator *t);

/* ---- bytecodes.c ---- */

/* Translates the bytecode at t->pc, and perhaps the next with it: then it moves t->next_pc.
 * False if control does not go on to t->next_pc. */
bool translate_bytecode(Translator *t);

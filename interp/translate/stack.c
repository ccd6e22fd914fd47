/* interp/translate/stack.c: the abstract operand stack, by which loads and stores come to cost nothing. */
#include "interp/translate/translator.h"

static bool is_in(Value value, unsigned slot)
{
    return value.kind == IN_SLOT && value.slot == slot;
}

bool stack_is_settled(const Translator *t)
{
    for (unsigned position = 0; position < t->depth; position++)
        if (t->stack[position].kind != SECOND_HALF && !is_in(t->stack[position], stack_slot(t, position)))
            return false;
    return true;
}

bool stack_has_value_in(const Translator *t, unsigned slot)
{
    for (unsigned position = 0; position < t->depth; position++)
        if (is_in(t->stack[position], slot))
            return true;
    return false;
}

void stack_push(Translator *t, Value value, int size)
{
    t->stack[t->depth++] = value;
    if (size == 2)
        t->stack[t->depth++] = (Value){.kind = SECOND_HALF};
}

Value stack_pop(Translator *t, int size)
{
    t->depth -= (unsigned)size;
    return t->stack[t->depth];
}

static void copy_to(Translator *t, unsigned slot, Value value)
{
    if (value.kind == CONSTANT)
        emit_instruction(t, DO_CONST, slot, 0, 0)->x.value = value.constant;
    else if (value.kind == IN_SLOT && value.slot != slot)
        emit_move(t, slot, value.slot);
}

static void settle(Translator *t, unsigned position)
{
    copy_to(t, stack_slot(t, position), t->stack[position]);
    if (t->stack[position].kind != SECOND_HALF)
        t->stack[position] = value_in_slot(stack_slot(t, position));
}

unsigned stack_pop_slot(Translator *t, int size)
{
    if (t->stack[t->depth - (unsigned)size].kind == CONSTANT)
        settle(t, t->depth - (unsigned)size);
    return stack_pop(t, size).slot;
}

void stack_settle_from(Translator *t, unsigned position)
{
    for (; position < t->depth; position++)
        settle(t, position);
}

void stack_settle_copies_of(Translator *t, unsigned local)
{
    for (unsigned position = 0; position < t->depth; position++)
        if (is_in(t->stack[position], local))
            settle(t, position);
}

/* The last draft, if it computed this value and may be changed. */
static Draft *maker_of(const Translator *t, Value value)
{
    if (t->is_plain || !t->result_maker || t->result_maker != t->drafts.count)
        return NULL;
    Draft *last = &t->drafts.items[t->drafts.count - 1];
    return is_in(value, last->to) ? last : NULL;
}

/* Where the last instruction computed the value, it is told to put it straight into the local. Any copies
 * that dup left on the stack are then found there too. */
void stack_store_local(Translator *t, unsigned local, int size)
{
    Value value = stack_pop(t, size);
    for (int half = 0; half < size; half++)
        stack_settle_copies_of(t, local + (unsigned)half);
    Draft *maker = maker_of(t, value);
    if (!maker) {
        copy_to(t, local, value);
        return;
    }
    for (unsigned position = 0; position < t->depth; position++)
        if (is_in(t->stack[position], maker->to))
            t->stack[position].slot = (uint16_t)local;
    maker->to = (uint16_t)local;
    t->result_maker = 0;
}

/* Moves the value at one position to another, which is free. A value may be noted in a lower slot but never
 * in a higher one, which later pushes would overwrite. */
static void shift(Translator *t, unsigned from, unsigned to)
{
    t->stack[to] = t->stack[from];
    if (t->stack[to].kind == IN_SLOT && t->stack[to].slot >= stack_slot(t, 0))
        settle(t, to);
}

void stack_duplicate(Translator *t, unsigned count, unsigned under)
{
    unsigned top = t->depth, bottom = top - count - under;
    t->depth += count;
    if (!under) {
        for (unsigned i = 0; i < count; i++)
            t->stack[top + i] = t->stack[bottom + i];
        return;
    }
    for (unsigned position = top; position-- > bottom;)
        shift(t, position, position + count);
    for (unsigned i = 0; i < count; i++)
        shift(t, top + i, bottom + i);
}

void stack_swap(Translator *t)
{
    stack_duplicate(t, 1, 1); /* this uses one of the frame's spare slots */
    t->depth--;
}

void stack_reset(Translator *t, unsigned depth)
{
    for (t->depth = 0; t->depth < depth; t->depth++)
        t->stack[t->depth] = value_in_slot(stack_slot(t, t->depth));
}

uint16_t stack_in_use(const Translator *t)
{
    unsigned bits = 0;
    for (unsigned position = 0; position < t->depth && position < TRACKED_STACK; position++)
        bits |= (unsigned)is_in(t->stack[position], stack_slot(t, position)) << position;
    return (uint16_t)bits;
}

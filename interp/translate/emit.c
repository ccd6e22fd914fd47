/* interp/translate/emit.c: collecting drafts, laying out jumps, and making the final instructions. */
#include "interp/fuse.h"
#include "interp/translate/translator.h"

Draft *emit_instruction(Translator *t, Operation operation, unsigned to, unsigned a, unsigned b)
{
    bool jumps = operation_has_targets(operation) || operation == DO_RET;
    ASSERT(T1, !jumps || t->has_overflowed || stack_is_settled(t));
    Draft draft = {operation, (uint16_t)to, (uint16_t)a, (uint16_t)b, (uint16_t)t->pc, t->stack_in_use};
    LIST_ADD(&t->drafts, draft); /* NOLINT(clang-analyzer-core.NullDereference): items is never NULL */
    return &t->drafts.items[t->drafts.count - 1];
}

Draft *emit_result(Translator *t, Operation operation, unsigned a, unsigned b, int size)
{
    unsigned to = stack_slot(t, t->depth);
    ASSERT(T2, !size || t->has_overflowed || !stack_has_value_in(t, to));
    Draft *draft = emit_instruction(t, operation, to, a, b);
    if (size) {
        stack_push(t, value_in_slot(to), size);
        t->result_maker = t->drafts.count;
    }
    return draft;
}

void emit_hook(Translator *t, Hook hook)
{
    if (hook)
        emit_instruction(t, DO_HOOK, 0, 0, t->depth)->x.hook = hook;
}

/* The last draft, if it may be combined with the next. */
static Draft *previous(const Translator *t)
{
    return t->drafts.count > t->block_start && !t->is_plain ? &t->drafts.items[t->drafts.count - 1] : NULL;
}

/* Up to three moves in a row share one instruction. */
void emit_move(Translator *t, unsigned to, unsigned from)
{
    Draft *moves = previous(t);
    if (!moves || (moves->operation != DO_MOVE && moves->operation != DO_MOVE_2)) {
        emit_instruction(t, DO_MOVE, to, from, 0);
        return;
    }
    moves->x.moves[moves->operation - DO_MOVE].to = (uint16_t)to;
    moves->x.moves[moves->operation - DO_MOVE].from = (uint16_t)from;
    moves->operation++;
}

/* ---- Jumps ---- */

void emit_reach(Translator *t, unsigned pc, unsigned depth)
{
    Place *place = &t->places[pc];
    if (place->state != PLACE_UNREACHED)
        return;
    place->state = PLACE_PENDING;
    place->depth = (uint16_t)depth;
    if (pc < t->first_pending)
        t->first_pending = pc;
}

void emit_reach_landing(Translator *t, unsigned pc, unsigned depth)
{
    t->landing_count += !t->places[pc].is_landing;
    t->places[pc].is_landing = true;
    emit_reach(t, pc, depth);
}

Draft *emit_jump(Translator *t, Operation operation, unsigned a, unsigned b, unsigned target)
{
    stack_settle_from(t, 0);
    emit_reach(t, target, t->depth);
    Draft *draft = emit_instruction(t, operation, 0, a, b);
    draft->x.jump = (int32_t)target;
    return draft;
}

/* Whether running a copy of a draft is the same as running the draft, and leads on to the next. */
static bool can_copy(const Translator *t, const Draft *draft)
{
    if (draft->operation == DO_LINK) /* each invokedynamic is a call site of its own */
        return t->code.bytecode[draft->pc] != OP_INVOKEDYNAMIC;
    return operation_is_straight(draft->operation);
}

/* javac tests a loop's condition at the top and jumps back to it. Repeating a short test at the bottom, the
 * other way round, saves that jump on every turn. */
static bool repeat_loop_test(Translator *t, size_t first)
{
    enum { LONGEST_TEST = 4 };
    size_t test = first;
    while (test < t->drafts.count && test - first < LONGEST_TEST && can_copy(t, &t->drafts.items[test]))
        test++;
    if (test == t->drafts.count || !operation_is_conditional(t->drafts.items[test].operation))
        return false;
    for (size_t i = first; i <= test; i++) {
        Draft copy = t->drafts.items[i];
        LIST_ADD(&t->drafts, copy);
    }
    Draft *repeated = &t->drafts.items[t->drafts.count - 1];
    int32_t way_out = repeated->x.jump;
    repeated->operation = operation_opposite(repeated->operation);
    repeated->x.jump = ~(int32_t)(test + 1); /* the loop's body */
    emit_instruction(t, DO_GOTO, 0, 0, 0)->x.jump = way_out;
    return true;
}

void emit_goto(Translator *t, unsigned target)
{
    stack_settle_from(t, 0);
    const Place *place = &t->places[target];
    bool may_be_loop = !t->is_plain && place->state == PLACE_DONE;
    if (!may_be_loop || !repeat_loop_test(t, place->index))
        emit_jump(t, DO_GOTO, 0, 0, target);
}

void emit_label(Translator *t)
{
    const Draft *last = previous(t);
    if (last && last->operation == DO_GOTO && last->x.jump == (int32_t)t->pc)
        t->drafts.count--; /* it would only jump to the next instruction */
    t->places[t->pc].state = PLACE_DONE;
    t->places[t->pc].index = (uint32_t)t->drafts.count;
    t->block_start = t->drafts.count;
    t->result_maker = 0;
}

/* ---- Finishing ---- */

/* From the draft at one index to a Draft's target, in bytes of finished code. */
static int32_t distance(const Translator *t, size_t from, int32_t target)
{
    size_t index = target < 0 ? (size_t)~target : t->places[target].index;
    return (int32_t)(index - from) * (int32_t)sizeof(Instruction);
}

static void resolve_jumps(const Translator *t, size_t index, Draft *draft)
{
    if (operation_is_jump(draft->operation)) {
        draft->x.jump = distance(t, index, draft->x.jump);
    } else if (operation_is_switch(draft->operation)) {
        SwitchTable *table = (SwitchTable *)draft->x.table;
        table->default_jump = distance(t, index, table->default_jump);
        for (uint32_t i = 0; i < table->count; i++)
            table->cases[i].jump = distance(t, index, table->cases[i].jump);
    }
}

static void list_landings(const Translator *t, Translation *translation)
{
    translation->landings = permanent_alloc(t->landing_count * sizeof(Landing));
    for (unsigned pc = 0; translation->landing_count < t->landing_count; pc++)
        if (t->places[pc].is_landing)
            translation->landings[translation->landing_count++] =
                (Landing){(uint16_t)pc, t->places[pc].index};
}

Translation *emit_finish(Translator *t)
{
    size_t count = t->drafts.count;
    Translation *translation =
        permanent_alloc(sizeof(Translation) + count * (sizeof(Instruction) + sizeof(Note)));
    translation->count = (uint32_t)count;
    translation->instructions = (Instruction *)(translation + 1);
    translation->notes = (Note *)(translation->instructions + count);
    for (size_t i = 0; i < count; i++) {
        Draft *draft = &t->drafts.items[i];
        resolve_jumps(t, i, draft);
        translation->instructions[i] = (Instruction){
            interpreter_handlers[draft->operation], draft->to, draft->a, draft->b, draft->pc, draft->x};
        translation->notes[i] = (Note){(uint16_t)draft->operation, draft->stack_in_use};
    }
    if (!t->is_plain)
        fuse_quickly(translation);
    if (t->landing_count)
        list_landings(t, translation);
    return translation;
}

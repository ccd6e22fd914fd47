/* classfile/verify/inference.c: verification by type inference (JVMS 4.10.2), for files without stack maps.
 * It keeps a frame wherever paths meet, merges into it each frame that arrives, and goes over the code from
 * there again until nothing changes.
 *
 * A subroutine is verified once for all its callers (JVMS 4.10.2.5). Each frame notes the subroutines that
 * it is in, and the locals that each has used. After ret, those locals have the subroutine's types, and the
 * others have the types that they had at the jsr. */
#include "classfile/verify/state.h"

#include <stdlib.h>
#include <string.h>

/* Active subroutines, the outermost first. Each row is the subroutine's pc, and then a bit for each local. */
typedef struct {
    uint64_t *rows;
    unsigned count;
} Subroutines;

/* What holds on every path to an instruction. */
typedef struct {
    TypeFrame frame;
    Subroutines active;
    unsigned ret_pc; /* at the start of a subroutine, its one ret; NO_PC until that is found */
} Join;

typedef struct {
    Verifier *verifier;
    Join **joins;       /* by pc; NULL until reached */
    uint8_t *changed;   /* by pc: 1 where the code must be gone over again */
    size_t row_words;   /* in a row of Subroutines */
    Subroutines active; /* at the present instruction, with room for `room` rows */
    unsigned room;
    LIST(unsigned) jsr_pcs;
    FrameObserver *observe;
    void *observer_context;
} Inference;

static bool is_jsr(Opcode opcode)
{
    return opcode == OP_JSR || opcode == OP_JSR_W;
}

/* ---- Active subroutines ---- */

static uint64_t *row_at(const Inference *inference, Subroutines set, unsigned index)
{
    return set.rows + index * inference->row_words;
}

static uint64_t *find_row(const Inference *inference, Subroutines set, uint64_t subroutine)
{
    verifier_spend(inference->verifier, set.count + inference->row_words);
    for (unsigned i = 0; i < set.count; i++)
        if (*row_at(inference, set, i) == subroutine)
            return row_at(inference, set, i);
    return NULL;
}

static bool row_has(const uint64_t *row, unsigned local)
{
    return row[1 + local / 64] >> local % 64 & 1;
}

/* Returns whether that changed the row. */
static bool row_include(const Inference *inference, uint64_t *row, const uint64_t *other)
{
    uint64_t added = 0;
    for (size_t i = 1; i < inference->row_words; i++) {
        added |= other[i] & ~row[i];
        row[i] |= other[i];
    }
    return added != 0;
}

static Subroutines copy_subroutines(const Inference *inference, Subroutines set, unsigned room)
{
    size_t row_size = inference->row_words * sizeof(uint64_t);
    Subroutines copy = {room ? verifier_allocate(inference->verifier, room, row_size) : NULL, set.count};
    if (copy.rows && set.count)
        memcpy(copy.rows, set.rows, set.count * row_size);
    return copy;
}

/* set was once the active one, so it fits. */
static void set_active(Inference *inference, Subroutines set)
{
    verifier_spend(inference->verifier, set.count * inference->row_words);
    inference->active.count = set.count;
    if (inference->active.rows && set.count)
        memcpy(inference->active.rows, set.rows, set.count * inference->row_words * sizeof(uint64_t));
}

static void note_use(Inference *inference, unsigned local)
{
    verifier_spend(inference->verifier, inference->active.count);
    for (unsigned i = 0; i < inference->active.count; i++)
        row_at(inference, inference->active, i)[1 + local / 64] |= 1ull << local % 64;
}

/* Notes the locals that the present instruction is about to use. */
static void note_uses(Inference *inference)
{
    Verifier *verifier = inference->verifier;
    LocalAccess access = bytecode_local_access(verifier->code.bytecode, verifier->pc);
    for (unsigned i = 0; i < local_access_slots(access); i++)
        note_use(inference, access.local + i);
    /* A constructor call changes the type of the locals that hold its receiver. */
    if (verifier->code.bytecode[verifier->pc] == OP_INVOKESPECIAL &&
        verifier_spend(verifier, verifier->frame.local_count))
        for (unsigned i = 0; i < verifier->frame.local_count; i++)
            if (type_is_uninitialized(verifier->frame.locals[i]))
                note_use(inference, i);
    verifier->locals_changed = true;
}

/* ---- Merging ---- */

/* An instruction is in a subroutine only if it is so on every path. */
static bool merge_subroutines(const Inference *inference, Subroutines *known)
{
    bool changed = false;
    unsigned kept = 0;
    for (unsigned i = 0; i < known->count && !inference->verifier->failed; i++) {
        uint64_t *row = row_at(inference, *known, i);
        const uint64_t *other = find_row(inference, inference->active, *row);
        changed |= !other || row_include(inference, row, other);
        if (other)
            memmove(row_at(inference, *known, kept++), row, inference->row_words * sizeof *row);
    }
    known->count = kept;
    return changed;
}

static bool merge_frames(Verifier *verifier, unsigned target, TypeFrame *known, const TypeFrame *frame)
{
    if (known->depth != frame->depth)
        verifier_fail(verifier, "Inconsistent stack height at %u: %u slots on this path, and %u on another",
                      target, frame->depth, known->depth);
    if (!verifier_spend(verifier, 1 + (size_t)known->local_count + known->depth))
        return false;
    bool changed = frame->this_uninitialized && !known->this_uninitialized;
    known->this_uninitialized |= frame->this_uninitialized;
    for (unsigned i = 0; i < known->depth; i++) {
        Type merged = hierarchy_merge(verifier, known->stack[i], frame->stack[i]);
        if (merged == TYPE_TOP && known->stack[i] != frame->stack[i])
            verifier_mismatch(verifier, known->stack[i], frame->stack[i],
                              "Mismatched stack types where paths meet at %u", target);
        changed |= merged != known->stack[i];
        known->stack[i] = merged;
    }
    for (unsigned i = 0; i < known->local_count; i++) {
        Type merged = hierarchy_merge(verifier, known->locals[i], frame_local(frame, i));
        changed |= merged != known->locals[i];
        known->locals[i] = merged;
    }
    return changed;
}

static void arrive(Verifier *verifier, unsigned target, const TypeFrame *frame, void *context)
{
    Inference *inference = context;
    if (target == verifier->code.length)
        verifier_fail(verifier, "Falling off the end of the code");
    if (frame->depth > verifier->code.max_stack)
        verifier_fail(verifier, "Operand stack overflow: max_stack has no room for the exception at %u",
                      target);
    if (verifier->failed)
        return;
    Join *join = inference->joins[target];
    if (!join) {
        join = inference->joins[target] = verifier_allocate(verifier, 1, sizeof *join);
        *join = (Join){verifier_copy_frame(verifier, frame),
                       copy_subroutines(inference, inference->active, inference->active.count), NO_PC};
        inference->changed[target] = 1;
        return;
    }
    inference->changed[target] |= merge_frames(verifier, target, &join->frame, frame);
    inference->changed[target] |= merge_subroutines(inference, &join->active);
}

/* ---- jsr and ret ---- */

/* An object from `new` is no use on the other side of a jsr or ret before it is initialized. */
static Type across_subroutine(Type type)
{
    return type_has_tag(type, TYPE_UNINITIALIZED) ? TYPE_TOP : type;
}

static void forget_new_objects(TypeFrame *frame)
{
    for (unsigned i = 0; i < frame->local_count; i++)
        frame->locals[i] = across_subroutine(frame->locals[i]);
    for (unsigned i = 0; i < frame->depth; i++)
        frame->stack[i] = across_subroutine(frame->stack[i]);
}

static void enter_subroutine(Inference *inference)
{
    Verifier *verifier = inference->verifier;
    unsigned subroutine = bytecode_target(verifier->code.bytecode, verifier->pc, 0);
    if (find_row(inference, inference->active, subroutine))
        verifier_fail(verifier, "Recursive call to jsr entry");
    if (verifier->pc + bytecode_length(verifier->code.bytecode, verifier->pc) == verifier->code.length)
        verifier_fail(verifier, "Falling off the end of the code: jsr has nowhere to return to");
    if (inference->active.count == inference->room) {
        inference->room = 2 * inference->room + 1;
        inference->active = copy_subroutines(inference, inference->active, inference->room);
    }
    uint64_t *row = row_at(inference, inference->active, inference->active.count++);
    memset(row, 0, inference->row_words * sizeof *row);
    *row = subroutine;
    forget_new_objects(&verifier->frame);
    arrive(verifier, subroutine, &verifier->frame, inference);
    if (!verifier->failed && inference->joins[subroutine]->ret_pc != NO_PC)
        inference->changed[inference->joins[subroutine]->ret_pc] = 1; /* it has this caller to return to */
}

static void return_to_caller(Inference *inference, const Join *ret, const uint64_t *used, unsigned jsr_pc)
{
    Verifier *verifier = inference->verifier;
    const Join *caller = inference->joins[jsr_pc];
    TypeFrame *frame = &verifier->frame;
    frame_assign(frame, &ret->frame);
    forget_new_objects(frame);
    unsigned count =
        frame->local_count > caller->frame.local_count ? frame->local_count : caller->frame.local_count;
    verifier_spend(verifier, (size_t)count + frame->depth);
    for (unsigned i = 0; i < count; i++)
        if (!row_has(used, i))
            frame_set_local(frame, i, frame_local(&caller->frame, i));
    frame->this_uninitialized &= caller->frame.this_uninitialized;

    set_active(inference, caller->active);
    for (unsigned i = 0; i < inference->active.count; i++)
        row_include(inference, row_at(inference, inference->active, i), used);
    arrive(verifier, jsr_pc + bytecode_length(verifier->code.bytecode, jsr_pc), frame, inference);
}

static void leave_subroutine(Inference *inference, unsigned local)
{
    Verifier *verifier = inference->verifier;
    unsigned subroutine = type_pc(frame_local(&verifier->frame, local));
    Join *entry = inference->joins[subroutine], *ret = inference->joins[verifier->pc];
    const uint64_t *row = find_row(inference, inference->active, subroutine);
    if (!row) {
        verifier_fail(verifier, "Illegal return from subroutine");
        return;
    }
    if (entry->ret_pc != NO_PC && entry->ret_pc != verifier->pc)
        verifier_fail(verifier, "Multiple returns to single jsr");
    entry->ret_pc = verifier->pc;

    uint64_t used[1 + (UINT16_MAX + 1) / 64]; /* a copy, since returning changes the active rows */
    memcpy(used, row, inference->row_words * sizeof *row);
    verifier_spend(verifier, inference->jsr_pcs.count);
    for (size_t i = 0; i < inference->jsr_pcs.count && !verifier->failed; i++) {
        unsigned jsr_pc = inference->jsr_pcs.items[i];
        if (inference->joins[jsr_pc] && bytecode_target(verifier->code.bytecode, jsr_pc, 0) == subroutine)
            return_to_caller(inference, ret, used, jsr_pc);
    }
}

/* ---- The flow of control ---- */

/* Checks the instruction at verifier->pc. Returns whether control goes straight on to the next. */
static bool step(Inference *inference)
{
    Verifier *verifier = inference->verifier;
    const uint8_t *bytecode = verifier->code.bytecode;
    unsigned pc = verifier->pc;
    if (inference->observe)
        inference->observe(verifier, inference->observer_context);
    if (inference->active.count)
        note_uses(inference);
    rules_apply(verifier, arrive, inference);
    if (!verifier_spend(verifier, 10))
        return false;

    LocalAccess access = bytecode_local_access(bytecode, pc);
    if (access.opcode == OP_RET) {
        leave_subroutine(inference, access.local);
        return false;
    }
    if (is_jsr(bytecode[pc])) {
        enter_subroutine(inference);
        return false;
    }
    for (unsigned i = 0, count = bytecode_target_count(bytecode, pc); i < count; i++)
        arrive(verifier, bytecode_target(bytecode, pc, i), &verifier->frame, inference);
    return opcode_falls_through(bytecode[pc]);
}

/* Goes from a join as far as the next one. */
static void follow(Inference *inference, unsigned pc)
{
    Verifier *verifier = inference->verifier;
    const Join *join = inference->joins[pc];
    verifier_spend(verifier, (size_t)join->frame.local_count + join->frame.depth);
    frame_assign(&verifier->frame, &join->frame);
    set_active(inference, join->active);
    verifier->locals_changed = true;
    do {
        verifier->pc = pc;
        if (!step(inference))
            return;
        pc += bytecode_length(verifier->code.bytecode, pc);
    } while (pc < verifier->code.length && !(verifier->marks[pc] & MARK_TARGET));
    arrive(verifier, pc, &verifier->frame, inference);
}

/* Returning needs the frames at jsr and at ret, so those are joins too. */
static void find_subroutine_calls(Inference *inference)
{
    Verifier *verifier = inference->verifier;
    const CodeAttribute *code = &verifier->code;
    for (unsigned pc = 0; pc < code->length; pc += bytecode_length(code->bytecode, pc)) {
        if (is_jsr(code->bytecode[pc]))
            LIST_ADD(&inference->jsr_pcs, pc);
        if (is_jsr(code->bytecode[pc]) || bytecode_local_access(code->bytecode, pc).opcode == OP_RET)
            verifier->marks[pc] |= MARK_TARGET;
    }
}

void inference_run(Verifier *verifier, FrameObserver *observe, void *context)
{
    constraints_find_instructions(verifier);
    constraints_check_operands(verifier);
    constraints_check_tables(verifier);
    if (verifier->failed)
        return;
    unsigned length = verifier->code.length;
    Inference inference = {.verifier = verifier,
                           .joins = checked_calloc(length, sizeof(Join *)),
                           .changed = checked_calloc(length, 1),
                           .row_words = 1 + (verifier->code.max_locals + 63u) / 64,
                           .observe = observe,
                           .observer_context = context};
    find_subroutine_calls(&inference);
    arrive(verifier, 0, &verifier->frame, &inference);
    for (bool again = true; again && verifier_spend(verifier, length / 32);) {
        again = false;
        for (uint8_t *at = inference.changed, *end = at + length;
             !verifier->failed && (at = memchr(at, 1, (size_t)(end - at))); at++) {
            *at = 0;
            again = true;
            follow(&inference, (unsigned)(at - inference.changed));
        }
    }
    free(inference.jsr_pcs.items);
    free(inference.changed);
    free(inference.joins);
}

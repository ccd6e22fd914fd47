/* classfile/verify/type_checker.c: verification by type checking (JVMS 4.10.1).
 * The compiler has declared a frame wherever paths meet, so one pass in order is enough: every way of
 * getting to such a place must bring types that suit its frame. */
#include "classfile/verify/state.h"

/* frames is from stack_map_read. */
static const TypeFrame *declared_frame(const TypeFrame *const *frames, unsigned pc)
{
    return frames ? frames[pc] : NULL;
}

static void check_slot(Verifier *verifier, Type found, Type declared, const char *kind, unsigned slot,
                       unsigned target)
{
    if (found != declared && !hierarchy_is_assignable(verifier, found, declared))
        verifier_mismatch(verifier, declared, found,
                          "Inconsistent stackmap frames at branch target %u, in %s %u", target, kind, slot);
}

static void arrive(Verifier *verifier, unsigned target, const TypeFrame *frame, void *frames)
{
    const TypeFrame *declared = declared_frame(frames, target);
    if (!declared) {
        verifier_fail(verifier, "Expecting a stackmap frame at branch target %u", target);
        return;
    }
    if (frame->depth != declared->depth)
        verifier_fail(
            verifier,
            "Inconsistent stackmap frames at branch target %u: the stack has %u slots, and should have %u",
            target, frame->depth, declared->depth);
    if (!verifier_spend(verifier, 1 + (size_t)declared->local_count + declared->depth))
        return;
    for (unsigned i = 0; i < declared->local_count; i++)
        check_slot(verifier, frame_local(frame, i), declared->locals[i], "local", i, target);
    for (unsigned i = 0; i < declared->depth; i++)
        check_slot(verifier, frame->stack[i], declared->stack[i], "stack slot", i, target);
    if (frame->this_uninitialized && !declared->this_uninitialized)
        verifier_fail(verifier,
                      "Inconsistent stackmap frames at branch target %u: this is not yet initialized",
                      target);
}

void type_checker_run(Verifier *verifier)
{
    constraints_find_instructions(verifier);
    constraints_check_tables(verifier);
    const TypeFrame **frames = stack_map_read(verifier);
    constraints_check_operands(verifier);

    const CodeAttribute *code = &verifier->code;
    bool falls_through = true;
    for (unsigned pc = 0; pc < code->length && !verifier->failed; pc += bytecode_length(code->bytecode, pc)) {
        verifier->pc = pc;
        verifier->depth_before = verifier->frame.depth;
        verifier->frame_is_known = falls_through;
        const TypeFrame *declared = declared_frame(frames, pc);
        if (declared && falls_through)
            arrive(verifier, pc, &verifier->frame, frames);
        if (declared) {
            verifier_spend(verifier, (size_t)declared->local_count + declared->depth);
            frame_assign(&verifier->frame, declared);
            verifier->locals_changed = true;
        } else if (!falls_through) {
            verifier_fail(verifier, "Expecting a stack map frame");
        }
        rules_apply(verifier, arrive, frames);
        for (unsigned i = 0, count = bytecode_target_count(code->bytecode, pc); i < count; i++)
            arrive(verifier, bytecode_target(code->bytecode, pc, i), &verifier->frame, frames);
        falls_through = opcode_falls_through(code->bytecode[pc]);
    }
    if (falls_through)
        verifier_fail(verifier, "Control flow falls through code end");
}

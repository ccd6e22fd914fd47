/* vm/explore/loops.c: a loop is the bytecodes from the target of a backward jump to the last such jump. */
#include "vm/explore/loops.h"

#include "classfile/opcodes.h"

#include <stdlib.h>

typedef struct {
    unsigned head, end; /* the pcs of its first and last bytecodes */
} Loop;

static Loop loop_at(const CodeAttribute *code, unsigned head)
{
    Loop loop = {head, 0};
    for (unsigned pc = head; pc < code->length; pc += bytecode_length(code->bytecode, pc))
        for (unsigned i = bytecode_target_count(code->bytecode, pc); i-- > 0;)
            if (bytecode_target(code->bytecode, pc, i) == head)
                loop.end = pc;
    return loop;
}

static uint64_t bit_of(unsigned local)
{
    return local < 64 ? (uint64_t)1 << local : 0;
}

/* `count++` on a long is lload, lconst_1, ladd, lstore. */
static bool only_adds_one(const uint8_t *bytecode, unsigned pc, Loop loop)
{
    unsigned next = pc + bytecode_length(bytecode, pc);
    if (next + 2 >= loop.end || bytecode[next] != OP_LCONST_1 || bytecode[next + 1] != OP_LADD)
        return false;
    LocalAccess store = bytecode_local_access(bytecode, next + 2);
    return store.opcode == OP_LSTORE && store.local == bytecode_local_access(bytecode, pc).local;
}

static uint64_t locals_read_in(const uint8_t *bytecode, Loop loop)
{
    uint64_t locals = 0;
    for (unsigned pc = loop.head; pc <= loop.end; pc += bytecode_length(bytecode, pc)) {
        LocalAccess access = bytecode_local_access(bytecode, pc);
        if (access.opcode >= OP_ILOAD && access.opcode <= OP_ALOAD && !only_adds_one(bytecode, pc, loop))
            locals |= bit_of(access.local);
    }
    return locals;
}

uint64_t loops_idle_locals(const Method *method, unsigned at)
{
    CodeAttribute code = method_code(method);
    Loop all = {at, 0};
    for (unsigned pc = 0; pc < code.length; pc += bytecode_length(code.bytecode, pc)) {
        for (unsigned i = pc >= at ? bytecode_target_count(code.bytecode, pc) : 0; i-- > 0;) {
            unsigned head = bytecode_target(code.bytecode, pc, i);
            if (head <= at)
                all = (Loop){head < all.head ? head : all.head, pc};
        }
    }
    return all.end ? ~locals_read_in(code.bytecode, all) : 0;
}

/* A `for` loop steps its index just before it jumps back, and asks its iterator just after. */
static bool ends_by_itself(const Method *method, const uint8_t *bytecode, Loop loop)
{
    unsigned before_end = loop.head, second = loop.head + bytecode_length(bytecode, loop.head);
    while (before_end + bytecode_length(bytecode, before_end) < loop.end)
        before_end += bytecode_length(bytecode, before_end);
    LocalAccess last = bytecode_local_access(bytecode, before_end);
    return (last.opcode == OP_IINC && (locals_read_in(bytecode, loop) & bit_of(last.local))) ||
           (second < loop.end && bytecode[second] == OP_INVOKEINTERFACE &&
            strcmp(constant_member(&method->owner->file, bytecode_constant(bytecode, second)).name,
                   "hasNext") == 0);
}

/* Follows the jumps from the loop's head, but no exception handlers. */
static bool has_exit(const uint8_t *bytecode, Loop loop)
{
    bool *is_seen = checked_calloc(loop.end + 1, sizeof(bool)), leaves = false;
    LIST(unsigned) pending = {0};
    LIST_ADD(&pending, loop.head);
    while (pending.count && !leaves) {
        unsigned pc = pending.items[--pending.count];
        leaves = pc < loop.head || pc > loop.end || (bytecode[pc] >= OP_IRETURN && bytecode[pc] <= OP_RETURN);
        if (leaves || is_seen[pc])
            continue;
        is_seen[pc] = true;
        if (opcode_falls_through(bytecode[pc]))
            LIST_ADD(&pending, pc + bytecode_length(bytecode, pc));
        for (unsigned i = bytecode_target_count(bytecode, pc); i-- > 0;)
            LIST_ADD(&pending, bytecode_target(bytecode, pc, i));
    }
    free(pending.items);
    free(is_seen);
    return leaves;
}

LoopKind loops_kind_around(const Method *method, unsigned first, unsigned last)
{
    CodeAttribute code = method_code(method);
    Loop innermost = {0};
    bool is_found = false;
    for (unsigned pc = 0; pc < code.length; pc += bytecode_length(code.bytecode, pc)) {
        for (unsigned i = pc >= last ? bytecode_target_count(code.bytecode, pc) : 0; i-- > 0;) {
            unsigned head = bytecode_target(code.bytecode, pc, i);
            if (head > first || (is_found && head <= innermost.head))
                continue;
            Loop loop = loop_at(&code, head);
            if (!ends_by_itself(method, code.bytecode, loop)) {
                innermost = loop;
                is_found = true;
            }
        }
    }
    return !is_found ? LOOP_NONE : has_exit(code.bytecode, innermost) ? LOOP_WITH_EXIT : LOOP_FOR_EVER;
}

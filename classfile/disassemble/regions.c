/* classfile/disassemble/regions.c: follows the flow of control, carrying the innermost open region. */
#include "classfile/disassemble/regions.h"

#include "classfile/opcodes.h"

#include <stdlib.h>

typedef struct {
    const CodeAttribute *code;
    RegionMark *marks;
    LIST(unsigned) enter_pcs; /* by region, less one */
    LIST(unsigned) pending;
} Search;

static unsigned length_at(const Search *search, unsigned pc)
{
    const CodeAttribute *code = search->code;
    return pc < code->length ? bytecode_checked_length(code->bytecode, pc, code->length) : 0;
}

static void reach(Search *search, unsigned pc, uint16_t open)
{
    if (!length_at(search, pc) || search->marks[pc].reached)
        return;
    RegionMark *mark = &search->marks[pc];
    mark->reached = true;
    *(mark->region ? &mark->outer : &mark->region) = open;
    LIST_ADD(&search->pending, pc);
}

static void follow_pending(Search *search)
{
    const uint8_t *bytecode = search->code->bytecode;
    while (search->pending.count) {
        unsigned pc = search->pending.items[--search->pending.count];
        uint16_t open = search->marks[pc].region;
        if (bytecode[pc] == OP_MONITOREXIT && open)
            open = search->marks[search->enter_pcs.items[open - 1]].outer;
        if (opcode_falls_through(bytecode[pc]))
            reach(search, pc + bytecode_length(bytecode, pc), open);
        for (unsigned i = 0, count = bytecode_target_count(bytecode, pc); i < count; i++)
            reach(search, bytecode_target(bytecode, pc, i), open);
    }
}

/* Looks for what compilers write: only loads and stores around a monitorexit, and then athrow. */
static void note_catch_all(Search *search, unsigned start)
{
    enum { LONGEST_CATCH_ALL = 32 };
    const uint8_t *bytecode = search->code->bytecode;
    RegionMark *exit = NULL;
    for (unsigned pc = start; pc < start + LONGEST_CATCH_ALL && length_at(search, pc);
         pc += length_at(search, pc)) {
        if (bytecode[pc] == OP_ATHROW && exit) {
            search->marks[start].unlocks = exit->region;
            exit->in_catch_all = true;
        }
        if (bytecode[pc] == OP_MONITOREXIT)
            exit = &search->marks[pc];
        else if (bytecode_local_access(bytecode, pc).opcode == OP_NOP)
            return;
    }
}

RegionMark *regions_find(const CodeAttribute *code)
{
    Search search = {.code = code, .marks = checked_calloc(code->length, sizeof(RegionMark))};
    for (unsigned pc = 0; length_at(&search, pc); pc += length_at(&search, pc)) {
        if (code->bytecode[pc] == OP_MONITORENTER) {
            LIST_ADD(&search.enter_pcs, pc);
            search.marks[pc].region = (uint16_t)search.enter_pcs.count;
        }
    }
    if (search.enter_pcs.count == 0)
        return search.marks;

    /* A handler is in the region where its range starts, which may be in another handler. */
    enum { DEEPEST_HANDLER = 32 };
    reach(&search, 0, 0);
    for (int round = 0; round < DEEPEST_HANDLER && search.pending.count; round++) {
        follow_pending(&search);
        for (unsigned i = 0; i < code->handler_count; i++) {
            ExceptionHandler handler = code_handler(code, i);
            const RegionMark *start = &search.marks[handler.start_pc];
            if (start->reached)
                reach(&search, handler.handler_pc,
                      code->bytecode[handler.start_pc] == OP_MONITORENTER ? start->outer : start->region);
        }
    }
    for (unsigned i = 0; i < code->handler_count; i++)
        if (code_handler(code, i).catch_type == 0)
            note_catch_all(&search, code_handler(code, i).handler_pc);
    free(search.enter_pcs.items);
    free(search.pending.items);
    return search.marks;
}

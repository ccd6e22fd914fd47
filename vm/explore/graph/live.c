/* vm/explore/graph/live.c: works on the bytecode, and allows for what the translator does to the stack. */
#include "vm/explore/graph/live.h"

#include "classfile/opcodes.h"
#include "classfile/slot_kinds.h"
#include "interp/code.h"
#include "vm/explore/graph/arena.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/shapes.h"
#include "vm/explore/strategy.h"

#include <stdlib.h>

enum { PLACES = 1 << 16 };

/* Each place is analysed once for the whole search. */
static struct {
    Arena arena;
    size_t used, count;
    const LiveSlots *by_key[PLACES];
} * cache;

typedef LIST(LiveSlot) Slots;

void live_init(void)
{
    cache = arena_share(sizeof *cache);
    arena_open(&cache->arena);
}

/* ---- Locals ---- */

static bool is_store(LocalAccess access)
{
    return access.opcode >= OP_ISTORE && access.opcode <= OP_ASTORE;
}

/* Whether some path from start reads the local before it writes it. */
static bool will_be_read(const CodeAttribute *code, unsigned start, unsigned local)
{
    bool *is_seen = checked_calloc(code->length + 1, sizeof(bool)), is_read = false;
    LIST(unsigned) pending = {0};
    LIST_ADD(&pending, start);
    while (pending.count && !is_read) {
        unsigned pc = pending.items[--pending.count];
        if (is_seen[pc] || pc == code->length)
            continue;
        is_seen[pc] = true;
        for (unsigned i = 0; i < code->handler_count; i++)
            if (code_handler(code, i).start_pc <= pc && pc < code_handler(code, i).end_pc)
                LIST_ADD(&pending, code_handler(code, i).handler_pc);
        LocalAccess access = bytecode_local_access(code->bytecode, pc);
        bool names_it = access.opcode != OP_NOP && access.local == local;
        is_read = access.opcode == OP_RET || (names_it && !is_store(access)); /* ret may lead anywhere */
        if (names_it)
            continue;
        if (opcode_falls_through(code->bytecode[pc]))
            LIST_ADD(&pending, pc + bytecode_length(code->bytecode, pc));
        for (unsigned i = bytecode_target_count(code->bytecode, pc); i-- > 0;)
            LIST_ADD(&pending, bytecode_target(code->bytecode, pc, i));
    }
    free(pending.items);
    free(is_seen);
    return is_read;
}

/* The translator does not copy a local to the operand stack, but notes where the value is. That may be any
 * local that has been named since the stack was last empty. */
static bool may_stand_for_operand(const CodeAttribute *code, const SlotKinds *kinds, unsigned at,
                                  unsigned local)
{
    bool is_named = false;
    for (unsigned pc = 0; pc < at; pc += bytecode_length(code->bytecode, pc)) {
        LocalAccess access = bytecode_local_access(code->bytecode, pc);
        is_named &= slot_kinds_at(kinds, pc).depth > 0;
        is_named |= access.opcode != OP_NOP && access.local == local;
    }
    return is_named;
}

/* AbstractQueuedSynchronizer.acquire counts its spins in its only two locals of type byte. */
static bool counts_spins(const Method *method, const CodeAttribute *code, unsigned local)
{
    if (strcmp(method->name, "acquire") != 0 ||
        !starts_with(method->owner->name, "java/util/concurrent/locks/AbstractQueued"))
        return false;
    bool has_byte = false;
    for (unsigned pc = 0; pc < code->length; pc += bytecode_length(code->bytecode, pc)) {
        LocalAccess access = bytecode_local_access(code->bytecode, pc);
        if (has_byte && access.opcode == OP_ISTORE && access.local == local)
            return true;
        has_byte = code->bytecode[pc] == OP_I2B ||
                   (has_byte && (code->bytecode[pc] == OP_DUP || access.opcode == OP_ISTORE));
    }
    return false;
}

/* ---- Frames ---- */

static char type_of(SlotKind kind)
{
    switch (kind) {
    case SLOT_INT:
    case SLOT_FLOAT: return 'I';
    case SLOT_LONG:
    case SLOT_DOUBLE: return 'J';
    case SLOT_REFERENCE: return 'L';
    default: return UNKNOWN_TYPE;
    }
}

/* Adds the operands below slot `end`. True if any of them may lie in a local. */
static bool add_operands(Slots *slots, const Frame *frame, FrameKinds here, size_t end)
{
    const Translation *translation = frame->method->translation;
    unsigned in_use = translation->notes[frame->ip - translation->instructions].stack_in_use;
    bool any_elsewhere = false;
    for (unsigned i = 0, index = translation->local_count; i < here.depth && index < end; i++, index++) {
        if (here.stack[i] == SLOT_SECOND_HALF)
            continue;
        bool is_tracked = i < TRACKED_STACK; /* otherwise it is not known whether the slot is in use */
        bool is_in_its_slot = is_tracked && (in_use >> i & 1);
        if (is_in_its_slot || !is_tracked)
            LIST_ADD(slots, ((LiveSlot){index, is_tracked ? type_of(here.stack[i]) : UNKNOWN_TYPE}));
        any_elsewhere |= !is_in_its_slot;
    }
    return any_elsewhere;
}

static void add_slots_of_code(Slots *slots, const Frame *frame, size_t end)
{
    const Method *method = frame->method;
    CodeAttribute code = method_code(method);
    SlotKinds *kinds = slot_kinds_of(&method->owner->file, method->info);
    unsigned pc = frame->ip->pc;
    FrameKinds here = slot_kinds_at(kinds, pc);
    if (!interpreter_can_watch(method) || (!slot_kinds_at(kinds, 0).locals && code.max_locals))
        proof_abandon(symbol_printf("it cannot analyse %s.%s", class_java_name(method->owner), method->name));
    bool any_in_local = add_operands(slots, frame, here, end);
    for (unsigned local = 0; local < code.max_locals; local++) {
        SlotKind kind = local < here.local_count ? here.locals[local] : SLOT_UNKNOWN;
        if (kind != SLOT_SECOND_HALF &&
            (will_be_read(&code, pc, local) ||
             (any_in_local && kind != SLOT_UNKNOWN && may_stand_for_operand(&code, kinds, pc, local))))
            LIST_ADD(slots, ((LiveSlot){local, type_of(kind), counts_spins(method, &code, local)}));
    }
    slot_kinds_free(kinds);
}

/* How long a native method sleeps is the fibre's to say. */
static void add_arguments(Slots *slots, const Method *method)
{
    bool is_timed =
        method->owner->is_trusted && (starts_with(method->name, "sleep") ||
                                      starts_with(method->name, "wait") || strcmp(method->name, "park") == 0);
    unsigned index = 0;
    if (!(method->access & ACC_STATIC))
        LIST_ADD(slots, ((LiveSlot){index++, 'L'}));
    for (const char *type = method->descriptor + 1; *type != ')' && !is_timed; type = descriptor_next(type)) {
        LIST_ADD(slots, ((LiveSlot){index, type_is_reference(*type) ? 'L'
                                           : type_slots(*type) == 2 ? 'J'
                                                                    : 'I'}));
        index += (unsigned)type_slots(*type);
    }
}

static COLD const LiveSlots *analyse(const Frame *frame, size_t end, uint64_t key)
{
    Slots slots = {0};
    if (frame->method->access & ACC_NATIVE)
        add_arguments(&slots, frame->method);
    else
        add_slots_of_code(&slots, frame, end);
    if (++cache->count == PLACES / 2)
        proof_abandon("the threads stop at too many places in the code");
    size_t size = sizeof(LiveSlots) + slots.count * sizeof(LiveSlot);
    LiveSlots *live = (LiveSlots *)((char *)arena_reach(&cache->arena, cache->used + size) + cache->used);
    cache->used += size;
    live->key = key;
    for (; live->count < slots.count; live->count++)
        live->slots[live->count] = slots.items[live->count];
    free(slots.items);
    return live;
}

const LiveSlots *live_slots_of(const Frame *frame, const Frame *callee)
{
    const Translation *translation = frame->method->translation;
    size_t end = callee && callee->method ? (size_t)(callee->locals - frame->locals) : UINT16_MAX;
    uint64_t instruction = (uint64_t)(frame->ip - translation->instructions);
    uint64_t key = scramble(scramble(shapes_key_of_method(frame->method)) + (instruction << 32 | end));
    size_t at = key % PLACES;
    while (cache->by_key[at] && cache->by_key[at]->key != key)
        at = (at + 1) % PLACES;
    if (!cache->by_key[at])
        cache->by_key[at] = analyse(frame, end, key);
    return cache->by_key[at];
}

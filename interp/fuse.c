/* interp/fuse.c: finds the rows of fusions.def in translated code. */
#include "interp/fuse.h"
#include <stdlib.h>

typedef struct {
    uint8_t operation, link;
} Step;

_Static_assert(OPERATION_COUNT <= UINT8_MAX, "a step has one byte for its operation");

typedef struct {
    bool polls;
    Step steps[LONGEST_FUSION + 1]; /* ends with a link of 0 */
} Fusion;

static const Fusion fusions[] = {
#define FUSION(...) {false, {__VA_ARGS__}},
#define LOOP(...) {true, {__VA_ARGS__}},
#define FUSED_STEP(NAME, link) {DO_##NAME, link},
#include "interp/fusions.def"
};

/* A hash table, by the first two operations. Its entries are indexes plus 1, and a chain has the best
 * first. */
enum { BUCKETS = 2039 };
static uint16_t first_in_bucket[BUCKETS], next_in_bucket[COUNT_OF(fusions)];
static const Handler *handlers;

static uint16_t *bucket_of(unsigned first, unsigned second)
{
    return &first_in_bucket[(first * OPERATION_COUNT + second) % BUCKETS];
}

static unsigned length_of(const Fusion *fusion)
{
    unsigned length = 0;
    while (fusion->steps[length].link)
        length++;
    return length;
}

/* Roughly the time that it saves in dispatches, in results that need not be loaded, and in polls. */
static unsigned saving(const Fusion *fusion)
{
    enum { DISPATCH = 8, RESULT = 5, POLL = 1 };
    unsigned sum = fusion->polls ? 0 : POLL;
    for (const Step *step = fusion->steps + 1; step->link; step++)
        sum += step->link == LINK_NONE ? DISPATCH : DISPATCH + RESULT;
    return sum;
}

void fuse_init(const Handler *fused_handlers)
{
    handlers = fused_handlers;
    for (size_t i = 0; i < COUNT_OF(fusions); i++) {
        uint16_t *entry = bucket_of(fusions[i].steps[0].operation, fusions[i].steps[1].operation);
        while (*entry && saving(&fusions[*entry - 1]) > saving(&fusions[i]))
            entry = &next_in_bucket[*entry - 1];
        next_in_bucket[i] = *entry;
        *entry = (uint16_t)(i + 1);
    }
}

static bool matches(const Fusion *fusion, const Translation *code, size_t index)
{
    for (const Step *step = fusion->steps; step->link; step++, index++) {
        if (index == code->count || code->notes[index].operation != step->operation)
            return false;
        const Instruction *ip = &code->instructions[index];
        if ((step->link == LINK_INTO_A && ip->a != ip[-1].to) ||
            (step->link == LINK_INTO_B && ip->b != ip[-1].to) ||
            (step->link == LINK_INTO_TO && ip->to != ip[-1].to))
            return false;
        if (operation_is_jump(step->operation) && ip->x.jump <= 0 && !fusion->polls)
            return false;
    }
    return true;
}

/* The next entry of a chain, from this one on, that fits the code at index; or 0. */
static unsigned find(unsigned entry, const Translation *code, size_t index)
{
    while (entry && !matches(&fusions[entry - 1], code, index))
        entry = next_in_bucket[entry - 1];
    return entry;
}

static unsigned find_best(const Translation *code, size_t index)
{
    return find(*bucket_of(code->notes[index].operation, code->notes[index + 1].operation), code, index);
}

static void install(Translation *code, size_t index, unsigned entry)
{
    if (entry)
        atomic_store_explicit(&code->instructions[index].handler, handlers[entry - 1], memory_order_release);
}

void fuse_quickly(Translation *code)
{
    for (size_t index = 0; index + 1 < code->count; index++)
        if (code->notes[index].operation != DO_LINK && code->notes[index + 1].operation != DO_LINK)
            install(code, index, find_best(code, index));
}

void fuse_around(Translation *code, size_t linked)
{
    for (size_t back = 0; back < LONGEST_FUSION && back <= linked; back++) {
        if (code->notes[linked - back].operation == DO_LINK)
            return;
        install(code, linked - back, find_best(code, linked - back));
    }
}

/* It works backwards, and saved[i] is the most that can be saved from instruction i on. */
void fuse_carefully(Translation *code)
{
    unsigned *saved = checked_calloc(code->count + 1, sizeof *saved);
    for (size_t index = code->count - 1; index-- > 0;) {
        unsigned chosen = 0;
        saved[index] = saved[index + 1];
        for (unsigned entry = find_best(code, index); entry;
             entry = find(next_in_bucket[entry - 1], code, index)) {
            const Fusion *fusion = &fusions[entry - 1];
            unsigned total = saving(fusion) + saved[index + length_of(fusion)];
            if (total > saved[index] || (total == saved[index] && !chosen)) {
                saved[index] = total;
                chosen = entry;
            }
        }
        install(code, index, chosen);
    }
    free(saved);
}

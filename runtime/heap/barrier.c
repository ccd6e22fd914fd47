/* runtime/heap/barrier.c: the remembered set. A flag in each block says whether any of its bits is set. */
#include "runtime/heap/barrier.h"
#include "runtime/heap/space.h"

/* Looking first saves the atomic update where a place is stored to again and again. */
static void set_bits(size_t word, uint64_t bits)
{
    if ((atomic_load_explicit(&space.remembered[word], memory_order_relaxed) & bits) == bits)
        return;
    atomic_fetch_or_explicit(&space.remembered[word], bits, memory_order_relaxed);
    atomic_store_explicit(&space.blocks[word / BITMAP_WORDS].has_remembered, true, memory_order_relaxed);
}

void barrier_remember(const void *address, size_t count)
{
    if (!space_contains(address))
        return;
    for (size_t index = space_bit_index(address); count > 0;) {
        size_t taken = smaller(count, 64 - index % 64);
        set_bits(index / 64, UINT64_MAX >> (64 - taken) << index % 64);
        index += taken;
        count -= taken;
    }
}

bool barrier_remembers(const void *address)
{
    size_t index = space_bit_index(address);
    return block_at(address)->has_remembered && (space.remembered[index / 64] >> index % 64 & 1);
}

static void drain_block(size_t number, void (*visit)(Object *object))
{
    Object **places = (Object **)space.start;
    for (size_t word = number * BITMAP_WORDS; word < (number + 1) * BITMAP_WORDS; word++) {
        uint64_t bits = atomic_load_explicit(&space.remembered[word], memory_order_relaxed);
        if (bits)
            atomic_store_explicit(&space.remembered[word], 0, memory_order_relaxed);
        for (; bits && visit; bits &= bits - 1)
            visit(places[word * 64 + (size_t)__builtin_ctzll(bits)]);
    }
}

void barrier_drain(void (*visit)(Object *object))
{
    for (size_t number = 0; number < space.high_water; number++) {
        if (space.blocks[number].has_remembered) {
            atomic_store_explicit(&space.blocks[number].has_remembered, false, memory_order_relaxed);
            drain_block(number, visit);
        }
    }
}

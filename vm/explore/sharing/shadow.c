/* vm/explore/sharing/shadow.c: a hash table by address, with open addressing. */
#include "vm/explore/sharing/shadow.h"
#include "runtime/heap/space.h"
#include <stdlib.h>

enum { SMALLEST = 32 };

static Shadow *table;
static size_t count, capacity;

static Shadow *place_of(const void *address)
{
    for (size_t at = (uintptr_t)address * 0x9e3779b97f4a7c15u >> 32;; at++)
        if (table[at % capacity].address == address || !table[at % capacity].address)
            return &table[at % capacity];
}

static void rebuild(size_t new_capacity, bool only_marked)
{
    Shadow *old = table, *end = old ? old + capacity : NULL;
    table = checked_calloc(capacity = new_capacity, sizeof *table);
    for (Shadow *shadow = old; shadow != end; shadow++) {
        if (shadow->address && only_marked && !space_is_marked(shadow->holder)) {
            free(shadow->released.items);
            free(shadow->reads.items);
            count--;
        } else if (shadow->address) {
            *place_of(shadow->address) = *shadow;
        }
    }
    free(old);
}

static void forget_the_dead(void)
{
    rebuild(capacity, true);
    if (8 * count < capacity && capacity > SMALLEST) /* or every later collection would pay for a past peak */
        rebuild(4 * count + SMALLEST, false);
}

Shadow *shadow_of(const Object *holder, const void *address)
{
    if (2 * count >= capacity) {
        rebuild(capacity ? 2 * capacity : SMALLEST, false);
        heap_after_marking = forget_the_dead;
    }
    Shadow *shadow = place_of(address);
    if (!shadow->address) {
        *shadow = (Shadow){address, holder};
        count++;
    }
    return shadow;
}

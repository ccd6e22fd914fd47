/* runtime/heap/pace.c: trading the collector's time against the heap's size. docs/heap.md gives the rules. */
#include "runtime/heap/pace.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"

enum {
    SMALLEST_GROWTH = 6 * MEGABYTE, /* from what is live to the ceiling */
    SMALL_HEAP = 32 * MEGABYTE,     /* up to this size, a heap may always double */
    SMALLEST_NURSERY = 4 * MEGABYTE,
    LARGEST_NURSERY = 32 * MEGABYTE, /* unless there are very many roots */
    BYTES_PER_SURVIVOR = 4,          /* of nursery, for each byte that survived the last one */
    BYTES_PER_ROOT = 128,
    SMALLEST_BUDGET = MEGABYTE,
    PATIENCE = 8, /* old garbage waits until this many times what is live has been allocated, at most */
    STRESS_BUDGET = 64 * 1024,
    STRESS_YOUNG_IN_A_ROW = 2,
};

/* A collection can clear a weak reference and wake a thread. So under a seed, where a saved schedule must
 * replay with or without shortcuts, every collection is full. */
static bool has_young_generation(void)
{
    return !settings.no_shortcuts && !fibres_are_on;
}

Pace pace_start(void)
{
    return (Pace){.budget = settings.stress ? STRESS_BUDGET : SMALLEST_GROWTH, .ceiling = SMALLEST_GROWTH};
}

bool pace_wants_full(const Pace *pace, size_t allocated)
{
    if (!has_young_generation())
        return true;
    if (settings.stress)
        return pace->young_in_a_row >= STRESS_YOUNG_IN_A_ROW;
    return pace->survived + allocated >= pace->ceiling ||
           pace->allocated + allocated >= PATIENCE * larger(pace->live, SMALLEST_GROWTH);
}

/* A full collection takes time in proportion to what is live. Until twice as much has been allocated, which
 * pays for that, the heap may double. From then on a large one may only be a third over. */
static size_t choose_ceiling(const Pace *pace)
{
    size_t growth = pace->live;
    if (pace->allocated >= 2 * pace->live)
        growth = larger(pace->live / 3, smaller(pace->live, SMALL_HEAP));
    return pace->live + larger(growth, SMALLEST_GROWTH);
}

/* A young collection takes time in proportion to its survivors and its roots, and a larger nursery spreads
 * that more thinly. It frees nothing old, so its survivors are what it adds to the bytes in use. A full
 * collection does not tell how many of the young survived. */
static size_t choose_nursery(const Pace *pace, Collection collection)
{
    size_t for_survivors =
        collection.was_full ? pace->nursery / 2 : (collection.survived - pace->survived) * BYTES_PER_SURVIVOR;
    size_t for_roots = collection.roots * BYTES_PER_ROOT;
    return larger(SMALLEST_NURSERY, larger(smaller(for_survivors, LARGEST_NURSERY), for_roots));
}

void pace_after(Pace *pace, Collection collection)
{
    pace->nursery = choose_nursery(pace, collection);
    pace->survived = collection.survived;
    if (collection.was_full) {
        pace->live = collection.survived;
        pace->allocated = 0;
        pace->young_in_a_row = 0;
    } else {
        pace->allocated += collection.allocated;
        pace->young_in_a_row++;
    }
    pace->ceiling = choose_ceiling(pace);

    size_t room = larger(pace->ceiling, pace->survived + SMALLEST_BUDGET) - pace->survived;
    if (settings.stress)
        pace->budget = STRESS_BUDGET + pace->survived / 64;
    else
        pace->budget = has_young_generation() ? smaller(pace->nursery, room) : room;
}

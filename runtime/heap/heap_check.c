/* runtime/heap/heap_check.c: walks the whole heap to check the invariants that space.h states. */
#include "runtime/heap/space.h"
#include "runtime/known.h"
#include "runtime/sync/carrier.h"

/* H1: allocation must find beyond the frontier just the free cells that it counts on. */
static bool free_cells_add_up(const Block *block)
{
    uint32_t free_bytes = 0;
    for (uint32_t at = block->frontier; at + block->cell_size <= BLOCK_SIZE; at += block->cell_size)
        free_bytes += space_is_marked((Object *)(block_start(block) + at)) ? 0 : block->cell_size;
    return free_bytes == block->free_bytes;
}

/* H1: a cell that a thread has yet to hand out must not pass for an object, and is not zeroed again. */
static bool run_is_zeroed(FreeRun run)
{
    for (const uint8_t *at = run.next; at < run.end; at += sizeof(uint64_t))
        if (*(const uint64_t *)at)
            return false;
    return true;
}

static bool cells_add_up(void)
{
    for (const Block *block = space.blocks; block < space.blocks + space.high_water; block++)
        if (block->kind == BLOCK_CELLS && !free_cells_add_up(block))
            return false;
    FOR_EACH_CARRIER(carrier)
        for (unsigned size_class = 0; size_class < SIZE_CLASS_COUNT; size_class++)
            if (!run_is_zeroed(carrier->free_runs[size_class]))
                return false;
    return true;
}

static bool fits_its_cell(const Object *object) /* H2 */
{
    const Class *klass = object->klass;
    const Block *block = block_at(object);
    size_t room = block->kind == BLOCK_CELLS ? block->cell_size : (size_t)block->span * BLOCK_SIZE;
    if (!class_is_array(klass))
        return klass->instance_size <= room;
    return array_length(object) >= 0 &&
           sizeof(Array) + (size_t)array_length(object) * klass->element_size <= room;
}

static bool is_null_or_object(const Object *reference)
{
    return !reference || space_find_object(reference) == reference;
}

static bool refers_to_objects(const Object *object) /* H3 */
{
    const Class *klass = object->klass;
    for (uint32_t i = 0; i < klass->reference_count; i++)
        if (!is_null_or_object(FIELD(object, klass->reference_offsets[i], Object *)))
            return false;
    if (class_is_array(klass) && !klass->component->primitive)
        for (int32_t i = 0; i < array_length(object); i++)
            if (!is_null_or_object(variable_element(object, i)))
                return false;
    return klass->strength == STRENGTH_STRONG ||
           is_null_or_object(FIELD(object, known.Reference_referent, Object *));
}

static void check_object(Object *object, void *context)
{
    const char **broken = context;
    if (!*broken)
        *broken = !fits_its_cell(object) ? "H2" : !refers_to_objects(object) ? "H3" : NULL;
}

const char *heap_find_broken_invariant(void)
{
    const char *broken = cells_add_up() ? NULL : "H1";
    heap_visit_objects(check_object, &broken);
    FOR_EACH_CLASS(klass)
        for (uint32_t i = 0; i < klass->static_reference_count && !broken; i++)
            if (!is_null_or_object(((Object **)klass->statics)[i]))
                broken = "H3";
    return broken;
}

void heap_check(void)
{
    const char *broken = heap_find_broken_invariant();
    if (broken)
        fatal("invariant %s of the heap is broken", broken);
}

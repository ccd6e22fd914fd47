/* runtime/heap/allocator.c: claiming blocks, taking runs of free cells from them, and sweeping.
 *
 * A thread claims a block under the mutex, and then takes runs from it with no lock. Sweeping only asks how
 * many objects of a block are marked: a dead object is overwritten when its cell is next handed out. */
#include "runtime/heap/allocator.h"
#include "runtime/heap/space.h"
#include "runtime/settings.h"
#include "runtime/sync/thread.h"
#include <pthread.h>

enum { LEAST_ROOM = BLOCK_SIZE / 16 }; /* that makes a block worth searching for free cells */

uint32_t heap_cell_sizes[SIZE_CLASS_COUNT];
uint8_t heap_size_classes[LARGEST_CELL / 8 + 1];

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, unless the world is stopped */
static Block *with_room[SIZE_CLASS_COUNT];
static size_t claimed, budget;

/* Chooses the sizes of cells: every multiple of 8 up to 128 bytes, then steps of about a sixth, each as large
 * as its count of cells allows. */
void allocator_init(void)
{
    unsigned size_class = LARGE_OBJECT;
    for (uint32_t size = sizeof(Object); size <= LARGEST_CELL; size += 8) {
        if (size > heap_cell_sizes[size_class]) {
            uint32_t wanted = size <= 128 ? size : size + size / 6;
            uint32_t cells = BLOCK_SIZE / smaller(wanted, LARGEST_CELL);
            heap_cell_sizes[++size_class] = BLOCK_SIZE / cells / 8 * 8;
        }
        heap_size_classes[size / 8] = (uint8_t)size_class;
    }
}

void allocator_set_budget(size_t bytes)
{
    claimed = 0;
    budget = bytes;
}

size_t allocator_claimed(void)
{
    pthread_mutex_lock(&mutex);
    size_t bytes = claimed;
    pthread_mutex_unlock(&mutex);
    return bytes;
}

/* ---- Taking memory ---- */

static Block *take_blocks(size_t count)
{
    return (space.in_use + count) * BLOCK_SIZE <= settings.max_heap ? space_take_blocks(count) : NULL;
}

static void offer_block(Block *block)
{
    block->next = with_room[block->size_class];
    with_room[block->size_class] = block;
}

static Block *claim_block(unsigned size_class)
{
    pthread_mutex_lock(&mutex);
    Block *block = NULL;
    if (claimed < budget && with_room[size_class]) {
        block = with_room[size_class];
        with_room[size_class] = block->next;
    } else if (claimed < budget && (block = take_blocks(1)) != NULL) {
        uint32_t size = heap_cell_sizes[size_class];
        *block = (Block){.kind = BLOCK_CELLS,
                         .size_class = (uint8_t)size_class,
                         .span = 1,
                         .cell_size = size,
                         .free_bytes = BLOCK_SIZE / size * size};
    }
    claimed += block ? block->free_bytes : 0;
    pthread_mutex_unlock(&mutex);
    return block;
}

/* The offset of the first free cell at or after offset, or that of the end of the cells. */
static uint32_t skip_marked(const Block *block, uint32_t offset)
{
    while (offset < BLOCK_SIZE && space_is_marked((Object *)(block_start(block) + offset)))
        offset += block->cell_size;
    return offset;
}

/* Makes the next free cells of a block that has some ready, and moves its frontier past them. */
static FreeRun take_run(Block *block)
{
    uint8_t *cells = block_start(block);
    uint32_t size = block->cell_size, start = skip_marked(block, block->frontier);
    uint32_t cell_count = larger(1, smaller(BLOCK_SIZE - start, RUN_SIZE) / size);
    uint32_t end = start + (settings.stress == STRESS_ALWAYS ? size : cell_count * size);
    uint32_t at = start;
    while (at < end) { /* each turn clears one hole, and notes in its last cell where the next begins */
        uint32_t hole_end = smaller(block_next_mark(block, at), end);
        memset(cells + at, 0, hole_end - at);
        block->free_bytes -= hole_end - at;
        at = skip_marked(block, hole_end);
        ((FreeCell *)(cells + hole_end - size))->gap = at - hole_end;
    }
    block->frontier = at;
    return (FreeRun){cells + start, cells + at};
}

static Object *take_small(Carrier *carrier, Class *klass, unsigned size_class)
{
    FreeRun *run = &carrier->free_runs[size_class];
    if (run->next == run->end) {
        Block **block = &carrier->allocation_blocks[size_class];
        if (!*block || !(*block)->free_bytes)
            *block = claim_block(size_class);
        if (*block)
            *run = take_run(*block);
    }
    return heap_take_cell(run, klass, heap_cell_sizes[size_class]);
}

static Object *take_large(Class *klass, size_t size)
{
    size_t count = ALIGN_UP(size, BLOCK_SIZE) / BLOCK_SIZE;
    pthread_mutex_lock(&mutex);
    Block *first = claimed < budget ? take_blocks(count) : NULL;
    claimed += first ? count * BLOCK_SIZE : 0;
    pthread_mutex_unlock(&mutex);
    if (!first)
        return NULL;
    size_t dirty = count; /* the blocks after these come zeroed from the system */
    while (dirty > 0 && !first[dirty - 1].is_dirty)
        dirty--;
    memset(block_start(first), 0, dirty < count ? dirty * BLOCK_SIZE : ALIGN_UP(size, 8));
    Object *object = (Object *)block_start(first);
    object->klass = klass;
    return object;
}

Object *allocator_take(Thread *self, Class *klass, size_t size)
{
    size_t cell_size;
    unsigned size_class = heap_size_class(size, &cell_size);
    return size_class == LARGE_OBJECT ? take_large(klass, size)
                                      : take_small(self->carrier, klass, size_class);
}

/* ---- Getting it back ---- */

static void forget_runs(Carrier *carrier)
{
    memset(carrier->free_runs, 0, sizeof carrier->free_runs);
    memset(carrier->allocation_blocks, 0, sizeof carrier->allocation_blocks);
}

static void give_back(Block *block, FreeRun run)
{
    block->frontier -= (uint32_t)(run.end - run.next);
    for (; run.next < run.end; run.next += block->cell_size + ((FreeCell *)run.next)->gap)
        block->free_bytes += block->cell_size;
    claimed -= block->free_bytes;
    if (block->free_bytes)
        offer_block(block);
}

void heap_retire(Thread *self)
{
    Carrier *carrier = self->carrier;
    pthread_mutex_lock(&mutex);
    for (unsigned size_class = 0; size_class < SIZE_CLASS_COUNT; size_class++)
        if (carrier->allocation_blocks[size_class])
            give_back(carrier->allocation_blocks[size_class], carrier->free_runs[size_class]);
    forget_runs(carrier);
    pthread_mutex_unlock(&mutex);
}

/* Frees a block that has no marks, and offers one that has room. Gives the bytes that stay in use. Searching
 * a block for its last few cells is slow, so only a full collection offers those. */
static size_t sweep_block(Block *block, bool is_full)
{
    if (!block->marked) {
        space_free_blocks(block);
        return 0;
    }
    if (block->kind == BLOCK_LARGE)
        return (size_t)block->span * BLOCK_SIZE;
    uint32_t cell_bytes = BLOCK_SIZE / block->cell_size * block->cell_size;
    block->frontier = 0;
    block->free_bytes = cell_bytes - block->marked * block->cell_size;
    if (block->free_bytes < (is_full ? 1 : LEAST_ROOM))
        return cell_bytes;
    offer_block(block);
    return cell_bytes - block->free_bytes;
}

size_t allocator_sweep(bool is_full)
{
    FOR_EACH_CARRIER(carrier)
        forget_runs(carrier);
    memset(with_room, 0, sizeof with_room);
    size_t survived = 0;
    for (size_t i = space.high_water; i-- > 0;) /* downwards, so that low blocks are offered first */
        if (space.blocks[i].kind == BLOCK_CELLS || space.blocks[i].kind == BLOCK_LARGE)
            survived += sweep_block(&space.blocks[i], is_full);
    return survived;
}

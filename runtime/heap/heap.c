/* runtime/heap/heap.c: allocation, sweeping, and deciding when to collect.
 *
 * A thread claims a block under the heap's mutex, and then takes runs of free cells from it with no lock.
 * Sweeping only counts marks: a dead object is overwritten when its cell is next handed out. */
#include "runtime/heap/heap.h"
#include "runtime/class.h"
#include "runtime/exception.h"
#include "runtime/heap/mark.h"
#include "runtime/heap/space.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/queues.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum {
    MEGABYTE = 1024 * 1024,
    SMALLEST_BUDGET = 6 * MEGABYTE, /* to allocate between collections; beyond this, as much as survived */
    STRESS_BUDGET = 2 * BLOCK_SIZE,
    LONGEST_RUN = 4096, /* bytes zeroed at a time: they are still in the cache when they are used */
};

static uint32_t cell_sizes[SIZE_CLASS_COUNT];
static uint8_t size_classes[LARGEST_CELL / 8 + 1]; /* by size in words */

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, unless the world is stopped */
static Block *with_room[SIZE_CLASS_COUNT];
static size_t survived, claimed, budget; /* bytes: at the last collection, since then, and until the next */
static HeapUsage usage;
void (*heap_after_marking)(void);

/* ---- Set-up ---- */

/* Every multiple of 8 up to 128 bytes, then steps of about a sixth, each as large as its count of cells
 * allows. */
static void choose_cell_sizes(void)
{
    unsigned size_class = LARGE_OBJECT;
    for (uint32_t size = sizeof(Object); size <= LARGEST_CELL; size += 8) {
        if (size > cell_sizes[size_class]) {
            uint32_t wanted = size <= 128 ? size : size + size / 6;
            uint32_t cells = BLOCK_SIZE / (wanted < LARGEST_CELL ? wanted : LARGEST_CELL);
            cell_sizes[++size_class] = BLOCK_SIZE / cells / 8 * 8;
        }
        size_classes[size / 8] = (uint8_t)size_class;
    }
}

static void set_budget(void)
{
    claimed = 0;
    budget = settings.stress              ? STRESS_BUDGET + survived / 64
             : survived > SMALLEST_BUDGET ? survived
                                          : SMALLEST_BUDGET;
}

bool heap_init(Text *problem)
{
    choose_cell_sizes();
    set_budget();
    usage.last_collection = sched_now();
    size_t wanted = settings.max_heap ? settings.max_heap : settings.memory / 4; /* as `java` has it */
    while (wanted > SIZE_MAX / 4 || !space_reserve(wanted)) {
        if (settings.max_heap || wanted < SMALLEST_BUDGET) {
            text_printf(problem, "cannot reserve a heap of %zu MB: lower -Xmx", wanted / MEGABYTE);
            return false;
        }
        wanted /= 2;
    }
    settings.max_heap = ALIGN_UP(wanted, BLOCK_SIZE);
    return true;
}

unsigned heap_size_class(size_t size, size_t *cell_size)
{
    unsigned size_class = size <= LARGEST_CELL ? size_classes[(size + 7) / 8] : LARGE_OBJECT;
    *cell_size = size_class == LARGE_OBJECT ? ALIGN_UP(size, BLOCK_SIZE) : cell_sizes[size_class];
    return size_class;
}

/* ---- Taking memory, without collecting ---- */

static Block *take_blocks(size_t count, bool *zeroed)
{
    return (space.in_use + count) * BLOCK_SIZE <= settings.max_heap ? space_take_blocks(count, zeroed) : NULL;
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
    } else if (claimed < budget && (block = take_blocks(1, NULL)) != NULL) {
        uint32_t size = cell_sizes[size_class];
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

/* Zeroes the next free cells of a block that has some, and moves its frontier past them. */
static FreeRun take_run(Block *block)
{
    uint8_t *cells = block_start(block);
    uint32_t size = block->cell_size, start = block->frontier;
    while (space_is_marked((Object *)(cells + start)))
        start += size;
    uint32_t length = block_next_mark(block, start) - start;
    uint32_t longest = size > LONGEST_RUN || settings.stress == STRESS_ALWAYS ? size : LONGEST_RUN;
    if (length > longest)
        length = longest;
    length -= length % size;
    block->frontier = start + length;
    block->free_bytes -= length;
    memset(cells + start, 0, length);
    return (FreeRun){cells + start, cells + start + length};
}

static Object *take_cell(Thread *self, unsigned size_class)
{
    FreeRun *run = &self->carrier->free_runs[size_class];
    if (run->next == run->end) {
        Block **block = &self->carrier->allocation_blocks[size_class];
        if (!*block || !(*block)->free_bytes)
            *block = claim_block(size_class);
        if (!*block)
            return NULL;
        *run = take_run(*block);
    }
    Object *object = (Object *)run->next;
    run->next += cell_sizes[size_class];
    return object;
}

static Object *take_large(size_t size)
{
    size_t count = ALIGN_UP(size, BLOCK_SIZE) / BLOCK_SIZE;
    bool zeroed;
    pthread_mutex_lock(&mutex);
    Block *block = claimed < budget ? take_blocks(count, &zeroed) : NULL;
    claimed += block ? count * BLOCK_SIZE : 0;
    pthread_mutex_unlock(&mutex);
    if (block && !zeroed)
        memset(block_start(block), 0, ALIGN_UP(size, 8));
    return block ? (Object *)block_start(block) : NULL;
}

static Object *take_object(Thread *self, Class *klass, size_t size)
{
    Object *object = size <= LARGEST_CELL ? take_cell(self, size_classes[(size + 7) / 8]) : take_large(size);
    ASSERT(H1, !object || (!object->klass && !space_is_marked(object)));
    if (object)
        object->klass = klass;
    return object;
}

static void forget_runs(Carrier *carrier)
{
    memset(carrier->free_runs, 0, sizeof carrier->free_runs);
    memset(carrier->allocation_blocks, 0, sizeof carrier->allocation_blocks);
}

void heap_retire(Thread *self)
{
    pthread_mutex_lock(&mutex);
    for (unsigned size_class = 0; size_class < SIZE_CLASS_COUNT; size_class++) {
        Block *block = self->carrier->allocation_blocks[size_class];
        if (!block)
            continue;
        uint32_t unused =
            (uint32_t)(self->carrier->free_runs[size_class].end - self->carrier->free_runs[size_class].next);
        block->frontier -= unused;
        block->free_bytes += unused;
        claimed -= block->free_bytes;
        if (block->free_bytes)
            offer_block(block);
    }
    forget_runs(self->carrier);
    pthread_mutex_unlock(&mutex);
}

/* ---- Collecting ---- */

/* Use only grows between collections, so the peaks are right if this runs before each. */
static void update_usage(void)
{
    size_t committed = survived + (claimed > budget ? claimed : budget);
    usage.max = settings.max_heap;
    usage.used = survived + claimed;
    usage.committed = committed < usage.max ? committed : usage.max;
    if (usage.peak_used < usage.used)
        usage.peak_used = usage.used;
    if (usage.peak_committed < usage.committed)
        usage.peak_committed = usage.committed;
}

static void sweep(void)
{
    memset(with_room, 0, sizeof with_room);
    survived = 0;
    for (size_t i = space.high_water; i-- > 0;) { /* downwards, so that low blocks are offered first */
        Block *block = &space.blocks[i];
        if (block->kind != BLOCK_CELLS && block->kind != BLOCK_LARGE)
            continue;
        unsigned live = block_count_marks(block);
        if (!live) {
            space_free_blocks(block);
        } else if (block->kind == BLOCK_LARGE) {
            survived += (size_t)block->span * BLOCK_SIZE;
        } else {
            survived += (size_t)live * block->cell_size;
            block->frontier = 0;
            block->free_bytes = (BLOCK_SIZE / block->cell_size - live) * block->cell_size;
            if (block->free_bytes)
                offer_block(block);
        }
    }
}

static void collect(const char *cause, bool clear_soft)
{
    int64_t start = sched_now();
    size_t before = survived + claimed;
    update_usage();
    if (CHECKS_INVARIANTS) {
        heap_check();
        monitors_check();
    }
    queues_deflate_idle();
    mark_live_objects(clear_soft);
    FOR_EACH_CARRIER(carrier)
        forget_runs(carrier);
    if (heap_after_marking)
        heap_after_marking();
    space_clear_dead_tags();
    sweep();
    set_budget();
    usage.last_collection = sched_now();
    usage.collection_nanos += usage.last_collection - start;
    if (settings.verbose_gc)
        fprintf(stderr, "[gc] GC(%llu) Pause Full (%s) %zuM->%zuM(%zuM) %.3fms\n",
                (unsigned long long)usage.collections, cause, before / MEGABYTE, survived / MEGABYTE,
                space.high_water * BLOCK_SIZE / MEGABYTE,
                (double)(usage.last_collection - start) / NANOS_PER_MILLI);
    usage.collections++;
}

typedef struct {
    Thread *self;
    Class *klass;
    size_t size;
    Object *object;
} Request;

/* Allocates before the others run again, so that a failure means that the heap is really full. */
static void collect_and_allocate(void *context)
{
    Request *request = context;
    if (settings.stress == STRESS_ALWAYS)
        collect("Stress", false);
    for (int attempt = 0;; attempt++) { /* the first succeeds if another thread has just collected */
        request->object = take_object(request->self, request->klass, request->size);
        if (request->object || attempt == 2)
            return;
        collect("Allocation Failure", attempt == 1);
    }
}

Object *heap_try_allocate(Thread *self, Class *klass, size_t size)
{
    Object *object = settings.stress == STRESS_ALWAYS ? NULL : take_object(self, klass, size);
    if (LIKELY(object))
        return object;
    Request request = {self, klass, size, NULL};
    safepoint_run_alone(self, collect_and_allocate, &request);
    return request.object;
}

Object *heap_allocate(Thread *self, Class *klass, size_t size)
{
    Object *object = heap_try_allocate(self, klass, size);
    if (!object)
        throw_out_of_memory(self, HEAP_IS_FULL);
    return object;
}

static void collect_on_request(void *context)
{
    Thread *self = context;
    self->carrier->c_stack_in_use = self->carrier->c_stack_at_call;
    collect("System.gc()", false);
}

void heap_collect(Thread *self)
{
    safepoint_run_alone(self, collect_on_request, self);
}

HeapUsage heap_usage(void)
{
    pthread_mutex_lock(&mutex);
    update_usage();
    HeapUsage now = usage;
    pthread_mutex_unlock(&mutex);
    return now;
}

void heap_reset_peak(void)
{
    pthread_mutex_lock(&mutex);
    usage.peak_used = usage.peak_committed = 0;
    pthread_mutex_unlock(&mutex);
}

/* runtime/heap/space.c: reserving, taking and freeing blocks, and reading their marks. */
#include "runtime/heap/space.h"
#include <string.h>
#include <sys/mman.h>

Space space;
uintptr_t heap_tag_base;
static bool uses_tags;

enum {
    MARK_WORDS = BLOCK_SIZE / BYTES_PER_MARK / 64,
    TAGS = BLOCK_SIZE / sizeof(Object)
}; /* for each block */

/* Where to look for one free block, and for several. Both only move up until blocks are freed. */
static size_t single_cursor, run_cursor;

bool space_reserve(size_t bytes)
{
    /* A large object needs its blocks in a row, and nothing moves to make room: so reserve half as much
     * again. */
    size_t capacity = ALIGN_UP(bytes + bytes / 2, HUGE_PAGE) / BLOCK_SIZE;
    size_t size = HUGE_PAGE + capacity * (BLOCK_SIZE + MARK_WORDS * sizeof(uint64_t) + TAGS + sizeof(Block));
    uint8_t *memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    space.capacity = capacity;
    space.start = memory + -(uintptr_t)memory % HUGE_PAGE;
    space.marks = (uint64_t *)(space.start + capacity * BLOCK_SIZE);
    space.tags = (uint8_t *)(space.marks + capacity * MARK_WORDS);
    space.blocks = (Block *)(space.tags + capacity * TAGS);
    heap_tag_base = (uintptr_t)space.tags - (uintptr_t)space.start / sizeof(Object);
    madvise(space.start, capacity * BLOCK_SIZE, MADV_HUGEPAGE); /* only advice: one page fault for 512 */
    return true;
}

static size_t find_free_blocks(size_t from, size_t count)
{
    for (size_t at = from, found = 0; at < space.capacity; at++) {
        found = space.blocks[at].kind == BLOCK_FREE ? found + 1 : 0;
        if (found == count)
            return at + 1 - count;
    }
    return space.capacity;
}

Block *space_take_blocks(size_t count, bool *zeroed)
{
    size_t *cursor = count == 1 ? &single_cursor : &run_cursor;
    size_t first = find_free_blocks(*cursor, count);
    if (first == space.capacity)
        first = find_free_blocks(0, count);
    if (first == space.capacity)
        return NULL;
    *cursor = first + count;
    if (zeroed)
        *zeroed = first >= space.high_water;
    if (space.high_water < first + count)
        space.high_water = first + count;
    space.in_use += count;
    space.blocks[first] = (Block){.kind = BLOCK_LARGE, .span = (uint32_t)count};
    for (size_t i = 1; i < count; i++)
        space.blocks[first + i] = (Block){.kind = BLOCK_LARGE_TAIL, .span = (uint32_t)i};
    return &space.blocks[first];
}

void space_free_blocks(Block *block)
{
    space.in_use -= block->span;
    memset(block, 0, block->span * sizeof *block);
    single_cursor = run_cursor = 0;
}

static const uint64_t *marks_of(const Block *block)
{
    return space.marks + (size_t)(block - space.blocks) * MARK_WORDS;
}

uint32_t block_next_mark(const Block *block, uint32_t offset)
{
    const uint64_t *marks = marks_of(block);
    uint32_t index = offset / BYTES_PER_MARK;
    uint64_t wanted = ~(uint64_t)0 << index % 64;
    for (uint32_t word = index / 64; word < MARK_WORDS; word++, wanted = ~(uint64_t)0)
        if (marks[word] & wanted)
            return (word * 64 + (uint32_t)__builtin_ctzll(marks[word] & wanted)) * BYTES_PER_MARK;
    return BLOCK_SIZE;
}

unsigned block_count_marks(const Block *block)
{
    const uint64_t *marks = marks_of(block);
    unsigned count = 0;
    for (unsigned word = 0; word < MARK_WORDS; word++)
        if (marks[word])
            count += (unsigned)__builtin_popcountll(marks[word]);
    return count;
}

Object *space_find_object(const void *address)
{
    if ((uintptr_t)address - (uintptr_t)space.start >= space.high_water * BLOCK_SIZE)
        return NULL;
    const Block *block = block_at(address);
    if (block->kind == BLOCK_FREE)
        return NULL;
    if (block->kind != BLOCK_CELLS)
        return (Object *)block_start(block->kind == BLOCK_LARGE ? block : block - block->span);
    uint32_t offset = (uint32_t)((const uint8_t *)address - block_start(block));
    offset -= offset % block->cell_size;
    if (offset + block->cell_size > BLOCK_SIZE)
        return NULL;
    Object *object = (Object *)(block_start(block) + offset);
    return space_is_marked(object) || (offset < block->frontier && object->klass) ? object : NULL; /* H1 */
}

void space_clear_marks(void)
{
    memset(space.marks, 0, space.high_water * MARK_WORDS * sizeof(uint64_t));
}

void heap_use_tags(void)
{
    uses_tags = true;
}

/* A tag covers the places of two marks, at only one of which an object can start. */
void space_clear_dead_tags(void)
{
    for (size_t i = 0; uses_tags && i < space.high_water * TAGS; i++)
        if (space.tags[i] && !(space.marks[i / 32] >> i % 32 * 2 & 3))
            space.tags[i] = 0;
}

void heap_visit_objects(void (*visit)(Object *object, void *context), void *context)
{
    for (const Block *block = space.blocks; block < space.blocks + space.high_water; block++) {
        if (block->kind == BLOCK_LARGE)
            visit((Object *)block_start(block), context);
        for (uint32_t offset = 0; block->kind == BLOCK_CELLS && offset < BLOCK_SIZE;
             offset += block->cell_size) {
            Object *object = space_find_object(block_start(block) + offset);
            if (object)
                visit(object, context);
        }
    }
}

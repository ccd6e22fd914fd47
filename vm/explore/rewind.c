/* vm/explore/rewind.c: saving and restoring the memory of the process. */
#include "vm/explore/rewind.h"
#include "runtime/heap/space.h"
#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include <ucontext.h>
#include <unistd.h>

enum {
    PAGE = 4096,
    MOST_MAPPINGS = 1024,
    MOST_SAVED_PAGES = 16 * 1024, /* beyond this, a fork is quicker */
    LARGEST_MAPPING = 1 << 30,
    MOST_FILES = 1024,

};

typedef struct {
    char *start, *end;
    bool is_private_data, has_file, is_stack;
    size_t first_saved, saved_count;
} Mapping;

typedef struct {
    Mapping items[MOST_MAPPINGS];
    size_t count;
} Mappings;

/* All of this is in shared memory, and so is not itself rewound. */
typedef struct {
    bool is_marked;
    ucontext_t mark, helper;
    Mappings then, now;
    void *heap_end; /* malloc's */
    size_t saved_count;
    int highest_file;
    bool is_open[MOST_FILES];
    char *addresses[MOST_SAVED_PAGES];
    char text[256 * 1024], stack[64 * 1024];
    union {
        unsigned char resident[LARGEST_MAPPING / PAGE];
        uint64_t page_map[LARGEST_MAPPING / PAGE];
    };
    _Alignas(PAGE) char pages[MOST_SAVED_PAGES][PAGE];
} Store;

static Store *store;

static bool read_mappings(Mappings *mappings)
{
    int file = open("/proc/self/maps", O_RDONLY | O_CLOEXEC);
    size_t length = 0;
    for (ssize_t got; (got = read(file, store->text + length, sizeof store->text - 1 - length)) > 0;)
        length += (size_t)got;
    close(file);
    store->text[length] = '\0';
    mappings->count = 0;
    for (char *line = store->text, *end; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        if (mappings->count == MOST_MAPPINGS)
            return false;
        *end = '\0';
        Mapping *mapping = &mappings->items[mappings->count++];
        mapping->start = (char *)strtoull(line, &line, 16);
        mapping->end = (char *)strtoull(line + 1, &line, 16);
        mapping->is_private_data = line[2] == 'w' && line[4] == 'p';
        mapping->has_file = strchr(line, '/') != NULL;
        mapping->is_stack = strstr(line, "[stack]") != NULL;
    }
    return length > 0 && length < sizeof store->text - 1;
}

/* Of the Java heap's vast reservation, only the start can have been touched. */
static size_t pages_of(const Mapping *mapping)
{
    char *end = mapping->end, *heap = (char *)space.start;
    if (mapping->start <= heap && heap < end && end <= (char *)space.marks)
        end = heap + ALIGN_UP(space.high_water * BLOCK_SIZE, HUGE_PAGE);
    return (size_t)(end - mapping->start) / PAGE;
}

/* ---- Saving ---- */

static bool save_mapping(Mapping *mapping, int page_map)
{
    const uint64_t present_or_swapped = (uint64_t)3 << 62;
    size_t count = pages_of(mapping), size = count * sizeof(uint64_t);
    if (count > LARGEST_MAPPING / PAGE ||
        pread(page_map, store->page_map, size,
              (off_t)((uintptr_t)mapping->start / PAGE * sizeof(uint64_t))) != (ssize_t)size)
        return false;
    mapping->first_saved = store->saved_count;
    for (size_t i = 0; i < count; i++) {
        if (!mapping->has_file && !(store->page_map[i] & present_or_swapped))
            continue;
        if (store->saved_count == MOST_SAVED_PAGES)
            return false;
        store->addresses[store->saved_count] = mapping->start + i * PAGE;
        memcpy(store->pages[store->saved_count++], mapping->start + i * PAGE, PAGE);
    }
    mapping->saved_count = store->saved_count - mapping->first_saved;
    return true;
}

static void save(void)
{
    for (int file = 0; file < MOST_FILES; file++)
        if ((store->is_open[file] = fcntl(file, F_GETFD) >= 0))
            store->highest_file = file;
    store->heap_end = sbrk(0);
    int page_map = open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
    store->is_marked = sysconf(_SC_PAGESIZE) == PAGE && read_mappings(&store->then);
    for (size_t i = 0; i < store->then.count && store->is_marked; i++)
        if (store->then.items[i].is_private_data)
            store->is_marked = save_mapping(&store->then.items[i], page_map);
    close(page_map);
}

/* ---- Restoring ---- */

/* Pages that have been touched since the mark were zeros then. They stay mapped, so the next run has no
 * faults. */
static void clear_new_pages(const Mapping *mapping)
{
    size_t count = pages_of(mapping), saved = mapping->first_saved, end = saved + mapping->saved_count;
    if (mincore(mapping->start, count * PAGE, store->resident) != 0)
        _exit(EXIT_SUCCESS);
    for (unsigned char *at = store->resident;
         (at = memchr(at, 1, count - (size_t)(at - store->resident))) != NULL; at++) {
        char *page = mapping->start + (size_t)(at - store->resident) * PAGE;
        while (saved < end && store->addresses[saved] < page)
            saved++;
        if (saved == end || store->addresses[saved] != page)
            memset(page, 0, PAGE);
    }
}

static void restore(void)
{
    for (const Mapping *mapping = store->then.items; mapping < store->then.items + store->then.count;
         mapping++)
        if (mapping->is_private_data && !mapping->has_file && !mapping->is_stack)
            clear_new_pages(mapping);
    for (size_t i = 0; i < store->saved_count; i++)
        memcpy(store->addresses[i], store->pages[i], PAGE);
}

/* Whether the process has the mappings that it had, but for a stack that has grown. */
static bool has_same_mappings(void)
{
    if (!read_mappings(&store->now) || store->now.count != store->then.count)
        return false;
    for (size_t i = 0; i < store->now.count; i++) {
        const Mapping *now = &store->now.items[i], *then = &store->then.items[i];
        if (now->end != then->end || (now->start != then->start && !now->is_stack))
            return false;
    }
    return true;
}

/* Both run on a stack of their own, since the ordinary one is part of what they copy, and then go on at the
 * mark. */
static void run_aside(void (*work)(void), ucontext_t *from)
{
    getcontext(&store->helper);
    store->helper.uc_stack = (stack_t){.ss_sp = store->stack, .ss_size = sizeof store->stack};
    store->helper.uc_link = &store->mark;
    makecontext(&store->helper, work, 0);
    swapcontext(from, &store->helper);
}

void rewind_mark(void)
{
    /* So that a run seldom needs a new mapping, malloc gets room to spare and keeps it. */
    enum { SPARE = 16 << 20 };
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
    void *volatile spare = malloc(SPARE);
    free(spare);
    permanent_reserve(SPARE / 16);
    store =
        mmap(NULL, sizeof *store, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (store != MAP_FAILED)
        run_aside(save, &store->mark);
}

void rewind_now(void)
{
    if (store == MAP_FAILED || !store->is_marked || sbrk(0) != store->heap_end || !has_same_mappings())
        return;
    for (int file = 0; file <= store->highest_file; file++)
        if (store->is_open[file] != (fcntl(file, F_GETFD) >= 0))
            return;
    closefrom(store->highest_file + 1);
    run_aside(restore, &(ucontext_t){0});
}

/* vm/explore/rewind.c: saving and restoring the memory of the process. */
#include "vm/explore/rewind.h"

#include "runtime/heap/space.h"

#include <fcntl.h>
#include <malloc.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

enum {
    PAGE = 4096,
    MOST_MAPPINGS = 4096,
    MOST_PAGES = 128 * 1024, /* saved, or dirty; beyond this, a fork is better */
    ENTRIES_PER_READ = 16 * 1024,
    MOST_FILES = 1024,
};

#define LARGEST_MAPPING ((size_t)64 << 30)

/* Bits of an entry of /proc/self/pagemap. */
#define IS_PRESENT ((uint64_t)1 << 63)
#define IS_SWAPPED ((uint64_t)1 << 62)
#define IS_EXCLUSIVE ((uint64_t)1 << 56)

typedef struct {
    char *start, *end;
    bool is_private_data, has_file, is_stack;
} Mapping;

typedef struct {
    Mapping items[MOST_MAPPINGS];
    size_t count;
} Mappings;

typedef struct {
    char *address;
    const char *saved; /* NULL for a page that held zeros */
} DirtyPage;

/* All of this is in shared memory, and so is not itself rewound. It belongs to the process that is marked. */
typedef struct {
    bool is_marked;
    ucontext_t mark, helper, abandoned;
    int page_map, sizes; /* files in /proc/self */
    unsigned long size;  /* of all mappings together, when they were last found to be as at the mark */
    long faults;         /* when the dirty pages were last listed */
    size_t heap_blocks;  /* the most that any run has used */
    void *malloc_end;
    size_t file_count, saved_count, dirty_count;
    struct pollfd files[MOST_FILES];
    bool is_open[MOST_FILES];
    Mappings then, now;
    uint64_t entries[ENTRIES_PER_READ];
    char text[1024 * 1024], stack[64 * 1024];
    DirtyPage dirty[MOST_PAGES];
    char *addresses[MOST_PAGES]; /* of the saved pages, in order */
    _Alignas(PAGE) char pages[MOST_PAGES][PAGE];
} Store;

static Store *store;

/* ---- Asking the kernel ---- */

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

static unsigned long read_size(void)
{
    char text[32] = {0};
    return pread(store->sizes, text, sizeof text - 1, 0) > 0 ? strtoul(text, NULL, 10) : 0;
}

static long count_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

/* Of the Java heap's vast reservation, only the start can have been touched. */
static char *end_of_use(const Mapping *mapping)
{
    char *heap = (char *)space.start;
    if (space.high_water > store->heap_blocks)
        store->heap_blocks = space.high_water;
    if (mapping->start <= heap && heap < mapping->end && mapping->end <= (char *)space.marks)
        return heap + ALIGN_UP(store->heap_blocks * BLOCK_SIZE, HUGE_PAGE);
    return mapping->end;
}

/* Visits each private page whose entry has one of these bits, in order. With has_all_files, it visits every
 * private page of a file too. */
static bool visit_pages(uint64_t bits, bool has_all_files, bool (*visit)(char *page))
{
    for (size_t m = 0; m < store->then.count; m++) {
        const Mapping *mapping = &store->then.items[m];
        char *end = mapping->is_private_data ? end_of_use(mapping) : mapping->start;
        if ((size_t)(end - mapping->start) > LARGEST_MAPPING)
            return false;
        for (char *start = mapping->start; start < end;) {
            size_t left = (size_t)(end - start) / PAGE,
                   count = left < ENTRIES_PER_READ ? left : ENTRIES_PER_READ;
            off_t position = (off_t)((uintptr_t)start / PAGE * sizeof(uint64_t));
            if (pread(store->page_map, store->entries, count * sizeof(uint64_t), position) !=
                (ssize_t)(count * sizeof(uint64_t)))
                return false;
            for (size_t i = 0; i < count; i++)
                if (((store->entries[i] & bits) || (has_all_files && mapping->has_file)) &&
                    !visit(start + i * PAGE))
                    return false;
            start += count * PAGE;
        }
    }
    return true;
}

/* ---- Pages ---- */

static bool save_page(char *page)
{
    if (store->saved_count == MOST_PAGES)
        return false;
    store->addresses[store->saved_count] = page;
    memcpy(store->pages[store->saved_count++], page, PAGE);
    return true;
}

static int compare_addresses(const void *a, const void *b)
{
    const char *first = *(char *const *)a, *second = *(char *const *)b;
    return (first > second) - (first < second);
}

static bool list_dirty_page(char *page)
{
    if (store->dirty_count == MOST_PAGES)
        return false;
    char **found = bsearch(&page, store->addresses, store->saved_count, sizeof page, compare_addresses);
    store->dirty[store->dirty_count++] =
        (DirtyPage){page, found ? store->pages[found - store->addresses] : NULL};
    return true;
}

/* A dirty page stays this process's own, so the list only grows, and only at a page fault. The list cannot be
 * empty, unless the kernel does not tell which pages are exclusive. */
static bool list_dirty_pages(void)
{
    long faults = count_faults();
    if (faults == store->faults && store->dirty_count)
        return true;
    store->faults = faults;
    store->dirty_count = 0;
    return visit_pages(IS_EXCLUSIVE | IS_SWAPPED, false, list_dirty_page) && store->dirty_count;
}

/* ---- Mappings and files ---- */

/* Calls work for each part of a mapping that none of the others covers. */
static bool for_each_uncovered(const Mapping *mapping, const Mappings *others, bool (*work)(char *, char *))
{
    char *start = mapping->start;
    for (const Mapping *other = others->items; other < others->items + others->count; other++) {
        if (other->end <= start || other->start >= mapping->end)
            continue;
        if (other->start > start && !work(start, other->start))
            return false;
        start = other->end;
    }
    return start >= mapping->end || work(start, mapping->end);
}

static bool refuse(char *start, char *end)
{
    return false;
}

static bool unmap(char *start, char *end)
{
    return munmap(start, (size_t)(end - start)) == 0;
}

/* Takes away what has been mapped since the mark, libraries included. False if something has been unmapped.
 */
static bool restore_mappings(void)
{
    if (read_size() == store->size)
        return true;
    if (!read_mappings(&store->now))
        return false;
    for (size_t i = 0; i < store->then.count; i++)
        if (!for_each_uncovered(&store->then.items[i], &store->now, refuse))
            return false;
    syscall(SYS_brk, store->malloc_end);
    for (const Mapping *now = store->now.items; now < store->now.items + store->now.count; now++)
        if (!now->is_stack && !for_each_uncovered(now, &store->then, unmap))
            return false;
    store->size = read_size();
    return true;
}

static void note_files(void)
{
    for (int file = 0; file < MOST_FILES; file++) {
        store->files[file].fd = file;
        store->is_open[file] = fcntl(file, F_GETFD) >= 0;
        if (store->is_open[file])
            store->file_count = (size_t)file + 1;
    }
}

/* Closes what has been opened since the mark. False if something has been closed. */
static bool restore_files(void)
{
    if (poll(store->files, store->file_count, 0) < 0)
        return false;
    for (size_t file = 0; file < store->file_count; file++) {
        bool is_open = !(store->files[file].revents & POLLNVAL);
        if (store->is_open[file] && !is_open)
            return false;
        if (!store->is_open[file] && is_open)
            close((int)file);
    }
    closefrom((int)store->file_count);
    return true;
}

/* ---- These two run on a stack of their own, since the ordinary one is part of what they copy. ---- */

static void save(void)
{
    store->page_map = open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
    store->sizes = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    note_files();
    store->malloc_end = sbrk(0);
    store->size = read_size();
    store->is_marked = sysconf(_SC_PAGESIZE) == PAGE && store->size && read_mappings(&store->then) &&
                       visit_pages(IS_PRESENT | IS_SWAPPED, true, save_page);
    setcontext(&store->mark);
}

static void restore(void)
{
    if (!restore_files() || !restore_mappings() || !list_dirty_pages())
        _exit(EXIT_SUCCESS);
    for (const DirtyPage *page = store->dirty; page < store->dirty + store->dirty_count; page++)
        if (page->saved)
            memcpy(page->address, page->saved, PAGE);
        else
            memset(page->address, 0, PAGE);
    setcontext(&store->mark);
}

static void run_aside(void (*work)(void), ucontext_t *from)
{
    store->helper.uc_stack = (stack_t){.ss_sp = store->stack, .ss_size = sizeof store->stack};
    makecontext(&store->helper, work, 0);
    swapcontext(from, &store->helper);
}

void rewind_make_room(void)
{
    enum { MALLOC_SPARE = 16 << 20, PERMANENT_SPARE = 4 << 20 };
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
    void *volatile spare = malloc(MALLOC_SPARE);
    free(spare);
    permanent_reserve(PERMANENT_SPARE);
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* or one write would dirty 512 pages */
}

bool rewind_mark(void)
{
    store =
        mmap(NULL, sizeof *store, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (store == MAP_FAILED) {
        store = NULL;
        return false;
    }
    getcontext(&store->helper);
    run_aside(save, &store->mark);
    return store->dirty_count > 0;
}

void rewind_now(void)
{
    if (store && store->is_marked)
        run_aside(restore, &store->abandoned);
    _exit(EXIT_SUCCESS);
}

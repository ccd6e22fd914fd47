/* classfile/base.c: fatal errors, and memory outside the Java heap. */
#include "classfile/base.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static PRINTF_LIKE(2, 0) void say(const char *opening, const char *format, va_list arguments)
{
    fputs(opening, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void fatal(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("syncvm: fatal error: ", format, arguments);
    va_end(arguments);
    abort();
}

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("syncvm: ", format, arguments);
    va_end(arguments);
    _exit(EXIT_FAILURE);
}

static _Noreturn void out_of_memory(size_t size)
{
    give_up("the system refuses %zu more bytes outside the Java heap. Allow more memory, or lower -Xmx.",
            size);
}

void *checked_calloc(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        out_of_memory(count * size);
    return memory;
}

void *checked_realloc(void *memory, size_t count, size_t size)
{
    memory = reallocarray(memory, count ? count : 1, size ? size : 1);
    if (!memory)
        out_of_memory(count * size);
    return memory;
}

/* ---- Permanent memory ---- */

enum { CHUNK_SIZE = 2 * HUGE_PAGE };

/* The unused end of the newest chunk. */
static struct {
    pthread_mutex_t lock;
    char *next;
    size_t left, mapped;
} arena = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* A chunk starts on a huge page, so that one page fault does the work of 512. */
static char *map_chunk(size_t size)
{
    char *start = mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        out_of_memory(size);
    size_t before = -(uintptr_t)start % HUGE_PAGE;
    if (before)
        munmap(start, before);
    munmap(start + before + size, HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
    madvise(start + before, size, MADV_HUGEPAGE);
#endif
    return start + before;
}

static void make_room(size_t size)
{
    if (UNLIKELY(size > arena.left)) {
        arena.left = ALIGN_UP(size, CHUNK_SIZE);
        arena.next = map_chunk(arena.left);
        arena.mapped += arena.left;
    }
}

void permanent_reserve(size_t size)
{
    pthread_mutex_lock(&arena.lock);
    make_room(size);
    pthread_mutex_unlock(&arena.lock);
}

size_t permanent_size(void)
{
    pthread_mutex_lock(&arena.lock);
    size_t size = arena.mapped;
    pthread_mutex_unlock(&arena.lock);
    return size;
}

void *permanent_alloc(size_t size)
{
    size = size ? ALIGN_UP(size, 8) : 8;
    pthread_mutex_lock(&arena.lock);
    make_room(size);
    char *memory = arena.next;
    arena.next += size;
    arena.left -= size;
    pthread_mutex_unlock(&arena.lock);
    return memory;
}

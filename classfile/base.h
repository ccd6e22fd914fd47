/* classfile/base.h: the few definitions that every layer shares. */
#pragma once
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define MUST_CHECK __attribute__((warn_unused_result))
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define EXPORT __attribute__((visibility("default")))
#define COLD __attribute__((cold, noinline))
#define NOINLINE __attribute__((noinline))
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define ALIGN_UP(size, alignment) (((size) + (alignment)-1) / (alignment) * (alignment))

/* For sizes, counts and times: neither number is negative. */
static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

enum { HUGE_PAGE = 2 << 20 }; /* what one page fault can map, where the kernel is asked to */

/* Ends the process over a bug in the VM. Never for bad input. */
_Noreturn void fatal(const char *format, ...) PRINTF_LIKE(1, 2);

/* Builds without NDEBUG check the invariants that the headers state by number, such as H1 or M3:
 * `ASSERT(M2, object->lock == self->id)` aborts and names the rule. Other builds do not evaluate the
 * condition. Checks too slow for one line go under `if (CHECKS_INVARIANTS)`. */
#ifdef NDEBUG
#define CHECKS_INVARIANTS false
#else
#define CHECKS_INVARIANTS true
#endif
#define ASSERT(INVARIANT, condition)                                                                  \
    do {                                                                                              \
        if (CHECKS_INVARIANTS && UNLIKELY(!(condition)))                                              \
            fatal("invariant %s is broken at %s:%d: %s", #INVARIANT, __FILE__, __LINE__, #condition); \
    } while (0)

/* Ends it with status 1, where the system or the JDK lacks something and no Java error can say so. */
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1, 2);

/* calloc and realloc that give up when the process has no memory left. */
void *checked_calloc(size_t count, size_t size);
void *checked_realloc(void *memory, size_t count, size_t size);

/* Zeroed, 8-byte aligned memory that lasts as long as the process: classes, symbols and code.
 * Any thread may call this. */
void *permanent_alloc(size_t size);

/* The bytes that it has taken from the system. */
size_t permanent_size(void);

/* Makes sure that this much can be allocated with no system call. */
void permanent_reserve(size_t size);

/* A growing, NUL-terminated run of bytes. Start from {0}; chars is NULL until the first append. */
typedef struct {
    char *chars;
    size_t length, capacity;
} Text;

void text_append(Text *text, const void *bytes, size_t length);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void text_free(Text *text);

/* Appends a file of up to 256 MB. Gives 0, or the errno that says why not. */
int text_read_file(Text *text, const char *path);

static inline bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix);

/* A growing array: `LIST(Class *) seen = {0}; LIST_ADD(&seen, class); free(seen.items);` */
#define LIST(Type)              \
    struct {                    \
        Type *items;            \
        size_t count, capacity; \
    }
#define LIST_ADD(list, item)                                                                         \
    do {                                                                                             \
        if (UNLIKELY((list)->count == (list)->capacity)) {                                           \
            (list)->capacity = (list)->capacity ? 2 * (list)->capacity : 8;                          \
            (list)->items = checked_realloc((list)->items, (list)->capacity, sizeof *(list)->items); \
        }                                                                                            \
        (list)->items[(list)->count++] = (item);                                                     \
    } while (0)

/* Marsaglia's generator: the next number after *state, which is not 0. */
static inline uint32_t xorshift(uint32_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    return *state ^= *state << 5;
}

/* Class files are big-endian (JVMS 4). */
static inline uint16_t read_u2(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t read_u4(const uint8_t *bytes)
{
    return (uint32_t)read_u2(bytes) << 16 | read_u2(bytes + 2);
}

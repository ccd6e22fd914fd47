/* natives/intrinsics/intrinsics.h: what the intrinsics share.
 *
 * These stand in for the library's smallest methods and tightest loops; interp/interp.h has their contract.
 * Each checks all that it touches, and declines whatever would throw, so that the library's own code throws
 * it. Its parameter `a` is the arguments, in which a long or a double takes two slots. */
#pragma once
#include "interp/code.h"
#include "natives/natives.h"

static inline bool give(Slot *arguments, Slot result)
{
    arguments[0] = result;
    return true;
}

/* An intrinsic that cannot fail: an expression of its arguments. */
#define PURE(name, type, expression)             \
    static bool name(Thread *self, Slot *a)      \
    {                                            \
        return give(a, slot_##type(expression)); \
    }

/* Whether there is an array with count elements from start on. */
static inline bool has_range(const Object *array, int64_t start, int64_t count)
{
    return array && start >= 0 && count >= 0 && start + count <= array_length(array);
}

/* The index of the first byte that differs, or count. */
size_t bytes_mismatch(const uint8_t *first, const uint8_t *second, size_t count);

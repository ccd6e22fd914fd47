/* natives/intrinsics/arrays.c: filling, copying and comparing arrays, for Arrays and ArraysSupport. */
#include "natives/intrinsics/intrinsics.h"
#include "runtime/class.h"
#include <string.h>

size_t bytes_mismatch(const uint8_t *first, const uint8_t *second, size_t count)
{
    size_t at = 0;
    while (at + sizeof(uint64_t) <= count && memcmp(first + at, second + at, sizeof(uint64_t)) == 0)
        at += sizeof(uint64_t);
    while (at < count && first[at] == second[at])
        at++;
    return at;
}

#define FILL(Type)                                                                    \
    for (Type *at = ELEMENTS(array, Type) + start, *end = at + count; at < end; at++) \
    *at = (Type)value.l

static bool fill(Object *array, int32_t start, int64_t count, Slot value)
{
    if (!has_range(array, start, count))
        return false;
    const Class *component = array->klass->component;
    if (!component->primitive && value.ref && !class_is_subtype(value.ref->klass, component))
        return false;
    switch (array->klass->element_size) {
    case 1:
        memset(ELEMENTS(array, char) + start, component->primitive == 'Z' ? value.i & 1 : value.i,
               (size_t)count);
        break;
    case 2: FILL(int16_t); break;
    case 4: FILL(int32_t); break;
    default: FILL(int64_t); break;
    }
    return true;
}

static bool fill_whole(Thread *self, Slot *a)
{
    return a[0].ref && fill(a[0].ref, 0, array_length(a[0].ref), a[1]);
}

static bool fill_range(Thread *self, Slot *a)
{
    return fill(a[0].ref, a[1].i, (int64_t)a[2].i - a[1].i, a[3]);
}

/* The result is of the original's class, and is padded with zeros. */
static bool copy_range(Thread *self, Slot *arguments, int32_t start, int64_t length)
{
    const Object *original = arguments[0].ref;
    if (!has_range(original, start, 0) || length < 0 || length > INT32_MAX / 2)
        return false;
    Object *copy = array_try_new(self, original->klass, (int32_t)length);
    if (!copy)
        return false;
    size_t size = original->klass->element_size, available = (size_t)(array_length(original) - start);
    size_t count = (size_t)length < available ? (size_t)length : available;
    int64_t *words = ELEMENTS(copy, int64_t);
    if (size < sizeof(Object *))
        memcpy(ELEMENTS(copy, char), ELEMENTS(original, char) + (size_t)start * size, count * size);
    else /* whole references at a time, since another thread may be storing them */
        for (size_t i = 0; i < count; i++)
            words[i] =
                atomic_load_explicit(ELEMENTS(original, _Atomic int64_t) + start + i, memory_order_relaxed);
    return give(arguments, slot_ref(copy));
}

static bool copy_of(Thread *self, Slot *a)
{
    return copy_range(self, a, 0, a[1].i);
}

static bool copy_of_range(Thread *self, Slot *a)
{
    return copy_range(self, a, a[1].i, (int64_t)a[2].i - a[1].i);
}

/* vectorizedMismatch(first, offset, second, offset, length, log2OfElementSize), in Unsafe's terms: the index
 * of the first mismatch, or the complement of how many elements are left unchecked. */
static bool vectorized_mismatch(Thread *self, Slot *a)
{
    const uint8_t *first = (const uint8_t *)((uintptr_t)a[0].ref + (uintptr_t)a[1].l);
    const uint8_t *second = (const uint8_t *)((uintptr_t)a[3].ref + (uintptr_t)a[4].l);
    size_t count = (size_t)a[6].i << a[7].i, at = bytes_mismatch(first, second, count);
    return give(a, slot_int(at < count ? (int32_t)(at >> a[7].i) : ~0));
}

/* clang-format off */
#define FOR_ELEMENTS(T) \
    {"fill", "([" T T ")V", .intrinsic = fill_whole}, \
    {"fill", "([" T "II" T ")V", .intrinsic = fill_range}, \
    {"copyOf", "([" T "I)[" T, .intrinsic = copy_of}, \
    {"copyOfRange", "([" T "II)[" T, .intrinsic = copy_of_range}
/* clang-format on */

const NativeTable arrays_intrinsics = {
    "java/util/Arrays",
    (const NativeEntry[]){FOR_ELEMENTS("Z"),
                          FOR_ELEMENTS("B"),
                          FOR_ELEMENTS("C"),
                          FOR_ELEMENTS("S"),
                          FOR_ELEMENTS("I"),
                          FOR_ELEMENTS("J"),
                          FOR_ELEMENTS("F"),
                          FOR_ELEMENTS("D"),
                          FOR_ELEMENTS("Ljava/lang/Object;"),
                          {0}},
};

const NativeTable arrays_support_intrinsics = {
    "jdk/internal/util/ArraysSupport",
    (const NativeEntry[]){{"vectorizedMismatch", .intrinsic = vectorized_mismatch}, {0}},
};

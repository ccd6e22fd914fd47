/* natives/intrinsics/arrays.c: filling, copying, comparing and hashing arrays, for Arrays and
 * ArraysSupport. */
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

static Variable element_at(const Object *array, int32_t index)
{
    return variable_in_array(array, class_type(array->klass->component), index);
}

static bool fill(Thread *self, Object *array, int32_t start, int64_t count, Slot value)
{
    if (!has_range(array, start, count))
        return false;
    const Class *component = array->klass->component;
    if (!component->primitive && value.ref && !class_is_subtype(value.ref->klass, component))
        return false;
    variable_fill(self, element_at(array, start), (size_t)count, value);
    return true;
}

/* fill(array, value) */
static bool fill_whole(Thread *self, Slot *a)
{
    Object *array = a[0].ref;
    return array && fill(self, array, 0, array_length(array), a[1]);
}

/* fill(array, from, to, value) */
static bool fill_range(Thread *self, Slot *a)
{
    int32_t from = a[1].i, to = a[2].i;
    return fill(self, a[0].ref, from, (int64_t)to - from, a[3]);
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
    int64_t available = array_length(original) - start;
    variable_copy(self, element_at(copy, 0), element_at(original, start), smaller(length, available));
    return give(arguments, slot_ref(copy));
}

/* copyOf(original, length) */
static bool copy_of(Thread *self, Slot *a)
{
    return copy_range(self, a, 0, a[1].i);
}

/* copyOfRange(original, from, to) */
static bool copy_of_range(Thread *self, Slot *a)
{
    int32_t from = a[1].i, to = a[2].i;
    return copy_range(self, a, from, (int64_t)to - from);
}

/* vectorizedMismatch(first, offset, second, offset, length, log2OfElementSize), in Unsafe's terms: the index
 * of the first mismatch, or the complement of how many elements are left unchecked. */
static bool vectorized_mismatch(Thread *self, Slot *a)
{
    const uint8_t *first = (const uint8_t *)((uintptr_t)a[0].ref + (uintptr_t)a[1].l);
    const uint8_t *second = (const uint8_t *)((uintptr_t)a[3].ref + (uintptr_t)a[4].l);
    int32_t length = a[6].i, log2_size = a[7].i;
    size_t bytes = (size_t)length << log2_size, at = bytes_mismatch(first, second, bytes);
    return give(a, slot_int(at < bytes ? (int32_t)(at >> log2_size) : ~0));
}

#define HASH(Type)                                                                          \
    for (const Type *at = ELEMENTS(array, Type) + start, *end = at + count; at < end; at++) \
    hash = 31 * hash + *at

/* vectorizedHashCode(array, start, count, hash, type), from 21 on. The types are those of newarray, but
 * boolean stands for unsigned bytes, and chars may be kept in an array of bytes. */
static bool vectorized_hash_code(Thread *self, Slot *a)
{
    enum { T_BOOLEAN = 4, T_CHAR = 5, T_BYTE = 8, T_SHORT = 9, T_INT = 10 };
    const Object *array = a[0].ref;
    int32_t start = a[1].i, count = a[2].i, hash = a[3].i, type = a[4].i;
    char held = array && class_is_array(array->klass) ? array->klass->component->primitive : '\0';
    int64_t scale = type == T_CHAR && held == 'B' ? 2 : 1;
    if (!held || !has_range(array, start * scale, count * scale))
        return false;
    if (type == T_BOOLEAN && held == 'B')
        HASH(uint8_t);
    else if (type == T_BYTE && held == 'B')
        HASH(int8_t);
    else if (type == T_CHAR && (held == 'B' || held == 'C'))
        HASH(uint16_t);
    else if (type == T_SHORT && held == 'S')
        HASH(int16_t);
    else if (type == T_INT && held == 'I')
        HASH(int32_t);
    else
        return false;
    return give(a, slot_int(hash));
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
    (const NativeEntry[]){
        {"vectorizedMismatch", .intrinsic = vectorized_mismatch},
        {"vectorizedHashCode", .intrinsic = vectorized_hash_code},
        {0},
    },
};

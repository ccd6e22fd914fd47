/* natives/intrinsics/string.c: String, and the loops of StringLatin1, StringUTF16 and StringCoding. */
#include "runtime/string.h"
#include "natives/intrinsics/intrinsics.h"
#include <string.h>

static uint8_t *bytes_of(const Object *array)
{
    return ELEMENTS(array, uint8_t);
}

/* ---- String. One whose constructor never ran has no bytes, and using it throws. ---- */

static bool length(Thread *self, Slot *a)
{
    const Object *string = a[0].ref;
    return string_bytes(string) && give(a, slot_int(string_length(string)));
}

static bool char_at(Thread *self, Slot *a)
{
    const Object *string = a[0].ref;
    int32_t index = a[1].i;
    if (!string_bytes(string) || (uint32_t)index >= (uint32_t)string_length(string))
        return false;
    return give(a, slot_int(string_char_at(string, index)));
}

static bool equals(Thread *self, Slot *a)
{
    const Object *string = a[0].ref, *other = a[1].ref;
    if (string == other || !other || other->klass != known.String)
        return give(a, slot_int(string == other));
    return string_bytes(string) && string_bytes(other) && give(a, slot_int(string_equals(string, other)));
}

/* ---- StringLatin1, whose methods take a string's array of bytes, its `value` ---- */

static bool latin1_hash(Thread *self, Slot *a)
{
    const Object *value = a[0].ref;
    if (!value)
        return false;
    int32_t hash = 0;
    for (int32_t i = 0; i < array_length(value); i++)
        hash = 31 * hash + bytes_of(value)[i];
    return give(a, slot_int(hash));
}

static Slot position(const Object *array, const uint8_t *found)
{
    return slot_int(found ? (int32_t)(found - bytes_of(array)) : -1);
}

/* indexOf(value, character, from), and from 21 on indexOf(value, character, from, to) */
static bool index_of_char_before(Slot *a, int32_t to)
{
    const Object *value = a[0].ref;
    int32_t character = a[1].i, from = a[2].i;
    int64_t count = (int64_t)to - from;
    if ((uint32_t)character > UINT8_MAX || !has_range(value, from, count))
        return false;
    return give(a, position(value, memchr(bytes_of(value) + from, character, (size_t)count)));
}

static bool latin1_index_of_char(Thread *self, Slot *a)
{
    return a[0].ref && index_of_char_before(a, array_length(a[0].ref));
}

static bool latin1_index_of_char_in_range(Thread *self, Slot *a)
{
    return index_of_char_before(a, a[3].i);
}

static bool latin1_last_index_of_char(Thread *self, Slot *a)
{
    const Object *value = a[0].ref;
    int32_t character = a[1].i, from = a[2].i;
    if ((uint32_t)character > UINT8_MAX || !has_range(value, from, 1))
        return false;
    return give(a, position(value, memrchr(bytes_of(value), character, (size_t)from + 1)));
}

static bool latin1_index_of(Thread *self, Slot *a)
{
    const Object *value = a[0].ref, *wanted = a[2].ref;
    int32_t value_count = a[1].i, wanted_count = a[3].i, from = a[4].i;
    int64_t count = (int64_t)value_count - from;
    if (!has_range(value, from, count) || !has_range(wanted, 0, wanted_count) || wanted_count == 0)
        return false;
    const uint8_t *found =
        memmem(bytes_of(value) + from, (size_t)count, bytes_of(wanted), (size_t)wanted_count);
    return give(a, position(value, found));
}

static bool latin1_compare(Thread *self, Slot *a)
{
    int32_t first_length = a[2].i, second_length = a[3].i;
    if (!has_range(a[0].ref, 0, first_length) || !has_range(a[1].ref, 0, second_length))
        return false;
    const uint8_t *first = bytes_of(a[0].ref), *second = bytes_of(a[1].ref);
    size_t shared = smaller(first_length, second_length), at = bytes_mismatch(first, second, shared);
    return give(a, slot_int(at < shared ? first[at] - second[at] : first_length - second_length));
}

/* An array of chars, or of bytes that hold chars. */
static bool has_chars(const Object *array, int64_t start, int64_t count)
{
    int bytes_each = array && array->klass == known.byte_array ? 2 : 1;
    return has_range(array, start * bytes_each, count * bytes_each);
}

/* The arguments of inflate, which widens bytes to chars, and of compress, which narrows them again. */
typedef struct {
    const Object *source, *target;
    int32_t source_start, target_start, count;
} Copy;

static Copy copy_in(const Slot *a)
{
    return (Copy){.source = a[0].ref,
                  .source_start = a[1].i,
                  .target = a[2].ref,
                  .target_start = a[3].i,
                  .count = a[4].i};
}

static bool latin1_inflate(Thread *self, Slot *a)
{
    Copy copy = copy_in(a);
    if (!has_range(copy.source, copy.source_start, copy.count) ||
        !has_chars(copy.target, copy.target_start, copy.count))
        return false;
    const uint8_t *source = bytes_of(copy.source) + copy.source_start;
    uint16_t *target = ELEMENTS(copy.target, uint16_t) + copy.target_start;
    for (int32_t i = 0; i < copy.count; i++)
        target[i] = source[i];
    return true;
}

/* ---- StringUTF16 ---- */

static bool utf16_get_char(Thread *self, Slot *a)
{
    const Object *value = a[0].ref;
    int32_t index = a[1].i;
    return has_chars(value, index, 1) && give(a, slot_int(ELEMENTS(value, uint16_t)[index]));
}

static bool utf16_put_char(Thread *self, Slot *a)
{
    const Object *value = a[0].ref;
    int32_t index = a[1].i, character = a[2].i;
    if (!has_chars(value, index, 1))
        return false;
    ELEMENTS(value, uint16_t)[index] = (uint16_t)character;
    return true;
}

/* What it gives for a character that does not fit differs between updates of the JDK, so that is left to the
 * library. */
static bool utf16_compress(Thread *self, Slot *a)
{
    Copy copy = copy_in(a);
    if (!has_chars(copy.source, copy.source_start, copy.count) ||
        !has_range(copy.target, copy.target_start, copy.count))
        return false;
    const uint16_t *source = ELEMENTS(copy.source, uint16_t) + copy.source_start;
    uint8_t *target = bytes_of(copy.target) + copy.target_start;
    for (int32_t i = 0; i < copy.count; i++) {
        uint16_t character = source[i];
        if (character > UINT8_MAX)
            return false; /* the library writes the same bytes again */
        target[i] = (uint8_t)character;
    }
    return give(a, slot_int(copy.count));
}

/* ---- StringCoding ---- */

/* How many bytes at the start are ASCII. */
static int32_t ascii_prefix(const uint8_t *bytes, int32_t count)
{
    int32_t at = 0;
    for (uint64_t word; count - at >= (int32_t)sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        if (word & 0x8080808080808080)
            break;
    }
    while (at < count && bytes[at] < 0x80)
        at++;
    return at;
}

static bool count_positives(Thread *self, Slot *a)
{
    const Object *bytes = a[0].ref;
    int32_t start = a[1].i, count = a[2].i;
    return has_range(bytes, start, count) && give(a, slot_int(ascii_prefix(bytes_of(bytes) + start, count)));
}

/* It has the same parameters, and asks whether that count falls short. */
static bool has_negatives(Thread *self, Slot *a)
{
    int32_t count = a[2].i;
    return count_positives(self, a) && give(a, slot_int(a[0].i < count));
}

const NativeTable string_intrinsics = {
    "java/lang/String",
    (const NativeEntry[]){
        {"length", "()I", .intrinsic = length, .operation = DO_STRING_LENGTH},
        {"charAt", "(I)C", .intrinsic = char_at, .operation = DO_STRING_CHAR_AT},
        {"equals", "(Ljava/lang/Object;)Z", .intrinsic = equals},
        {0},
    },
    .has_leaf_intrinsics = true,
};

const NativeTable latin1_intrinsics = {
    "java/lang/StringLatin1",
    (const NativeEntry[]){
        {"hashCode", "([B)I", .intrinsic = latin1_hash},
        {"indexOf", "([BII)I", .intrinsic = latin1_index_of_char},
        {"indexOf", "([BIII)I", .intrinsic = latin1_index_of_char_in_range},
        {"lastIndexOf", "([BII)I", .intrinsic = latin1_last_index_of_char},
        {"indexOf", "([BI[BII)I", .intrinsic = latin1_index_of},
        {"compareTo", "([B[BII)I", .intrinsic = latin1_compare},
        {"inflate", "([BI[CII)V", .intrinsic = latin1_inflate},
        {"inflate", "([BI[BII)V", .intrinsic = latin1_inflate},
        {0},
    },
    .has_leaf_intrinsics = true,
};

const NativeTable utf16_intrinsics = {
    "java/lang/StringUTF16",
    (const NativeEntry[]){
        {"getChar", "([BI)C", .intrinsic = utf16_get_char},
        {"putChar", "([BII)V", .intrinsic = utf16_put_char},
        {"compress", "([CI[BII)I", .intrinsic = utf16_compress},
        {"compress", "([BI[BII)I", .intrinsic = utf16_compress},
        {0},
    },
    .has_leaf_intrinsics = true,
};

const NativeTable string_coding_intrinsics = {
    "java/lang/StringCoding",
    (const NativeEntry[]){
        {"hasNegatives", "([BII)Z", .intrinsic = has_negatives},
        {"countPositives", "([BII)I", .intrinsic = count_positives},
        {0},
    },
    .has_leaf_intrinsics = true,
};

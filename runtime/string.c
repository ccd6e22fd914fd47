/* runtime/string.c: conversions between Java strings and C's, and the table of interned strings. */
#include "runtime/string.h"
#include "runtime/exception.h"
#include "runtime/heap/space.h"
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

Object *string_allocate(Thread *self, int64_t length, int coder)
{
    int64_t size = length << coder;
    Object *bytes = array_new(self, known.byte_array, size > INT32_MAX ? INT32_MAX : (int32_t)size);
    Object *string = bytes ? object_new(self, known.String) : NULL;
    if (string) {
        FIELD(string, known.String_value, Object *) = bytes;
        FIELD(string, known.String_coder, uint8_t) = (uint8_t)coder;
    }
    return string;
}

Object *string_from_utf16(Thread *self, const uint16_t *chars, int32_t length)
{
    unsigned bits = 0;
    for (int32_t i = 0; i < length; i++)
        bits |= chars[i];
    Object *string = string_allocate(self, length, bits > 0xff ? CODER_UTF16 : CODER_LATIN1);
    if (string && bits > 0xff)
        memcpy(ELEMENTS(string_bytes(string), uint16_t), chars, (size_t)length * 2);
    else if (string)
        for (int32_t i = 0; i < length; i++)
            ELEMENTS(string_bytes(string), uint8_t)[i] = (uint8_t)chars[i];
    return string;
}

/* Reads one code point and moves past it. */
static uint32_t decode(const uint8_t **at)
{
    const uint8_t *bytes = (*at)++;
    int more = bytes[0] >= 0xf8 ? 0 : bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : bytes[0] >= 0xc0;
    uint32_t point = more ? bytes[0] & (0x3f >> more) : bytes[0];
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return bytes[0];
        point = point << 6 | (bytes[i] & 0x3f);
    }
    *at += more;
    return point;
}

Object *string_new(Thread *self, const char *utf8)
{
    const uint8_t *bytes = (const uint8_t *)utf8;
    size_t size = strlen(utf8);
    uint8_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits |= bytes[i];
    if (bits < 0x80) {
        Object *string = string_allocate(self, (int64_t)size, CODER_LATIN1);
        if (string)
            memcpy(ELEMENTS(string_bytes(string), uint8_t), bytes, size);
        return string;
    }
    uint16_t *chars = checked_calloc(size + 1, sizeof *chars);
    int32_t length = 0;
    while (*bytes) {
        uint32_t point = decode(&bytes);
        if (point > 0xffff) {
            chars[length++] = (uint16_t)(0xd800 + ((point - 0x10000) >> 10));
            point = 0xdc00 + (point & 0x3ff);
        }
        chars[length++] = (uint16_t)point;
    }
    Object *string = string_from_utf16(self, chars, length);
    free(chars);
    return string;
}

/* A zero takes two bytes, as in modified UTF-8. */
static void encode(Text *out, uint32_t point)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    int more = point >= 0x10000 ? 3 : point >= 0x800 ? 2 : point >= 0x80 || point == 0;
    uint8_t bytes[4] = {(uint8_t)(leads[more] | point >> 6 * more)};
    for (int i = 1; i <= more; i++)
        bytes[i] = 0x80 | (point >> 6 * (more - i) & 0x3f);
    text_append(out, bytes, (size_t)more + 1);
}

void string_print_region(Text *out, const Object *string, int32_t start, int32_t count)
{
    int32_t plain = 0; /* most strings are ASCII throughout, and are copied in one go */
    const uint8_t *bytes = ELEMENTS(string_bytes(string), uint8_t) + start;
    if (string_coder(string) == CODER_LATIN1)
        while (plain < count && (int8_t)bytes[plain] > 0)
            plain++;
    text_append(out, bytes, (size_t)plain);
    for (int32_t i = plain; i < count; i++)
        encode(out, string_char_at(string, start + i));
}

void string_print(Text *out, const Object *string)
{
    text_printf(out, "%s", string ? "" : "null");
    for (int32_t i = 0, length = string ? string_length(string) : 0; i < length; i++) {
        uint32_t point = string_char_at(string, i);
        uint32_t next = i + 1 < length ? string_char_at(string, i + 1) : 0;
        if ((point & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            point = 0x10000 + ((point & 0x3ff) << 10 | (next & 0x3ff));
            i++;
        } else if (point == 0 || (point & 0xf800) == 0xd800) {
            point = 0xfffd;
        }
        encode(out, point);
    }
}

char *string_format_integer(char *end, int64_t value)
{
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do
        *--end = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--end = '-';
    return end;
}

static Symbol symbol_with_dots_as(const Object *string, char dot)
{
    Text text = {0};
    string_print_region(&text, string, 0, string_length(string));
    for (size_t i = 0; i < text.length; i++)
        if (text.chars[i] == '.')
            text.chars[i] = dot;
    return symbol_of_text(&text);
}

Symbol string_symbol(const Object *string)
{
    return symbol_with_dots_as(string, '.');
}

Symbol string_internal_name(const Object *string)
{
    return symbol_with_dots_as(string, '/');
}

/* ---- Interning: open addressing, never more than half full ---- */

typedef struct {
    Object *string;
    uint32_t hash;
} Interned;

static pthread_mutex_t interned_mutex = PTHREAD_MUTEX_INITIALIZER;
static Interned *interned;
static size_t interned_count, interned_capacity;

bool string_equals(const Object *a, const Object *b)
{
    const Object *first = string_bytes(a), *second = string_bytes(b);
    return string_coder(a) == string_coder(b) && array_length(first) == array_length(second) &&
           memcmp(ELEMENTS(first, uint8_t), ELEMENTS(second, uint8_t), (size_t)array_length(first)) == 0;
}

static Object *find_or_add(Interned wanted)
{
    for (size_t at = wanted.hash;; at++) {
        Interned *entry = &interned[at & (interned_capacity - 1)];
        if (!entry->string) {
            *entry = wanted;
            interned_count++;
            return wanted.string;
        }
        if (entry->hash == wanted.hash && string_equals(entry->string, wanted.string))
            return entry->string;
    }
}

static void rebuild(size_t capacity, bool only_marked)
{
    Interned *old = interned;
    size_t old_capacity = interned_capacity;
    interned = checked_calloc(capacity, sizeof *interned);
    interned_capacity = capacity;
    interned_count = 0;
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].string && (!only_marked || space_is_marked(old[i].string)))
            find_or_add(old[i]);
    free(old);
}

Object *string_intern(Object *string)
{
    /* An array's last word is padded with zeros, so it can be hashed by whole words. */
    const Object *bytes = string_bytes(string);
    uint64_t hash = 0;
    for (int64_t i = 0; i * 8 < array_length(bytes); i++)
        hash = (hash ^ hash >> 29 ^ ELEMENTS(bytes, uint64_t)[i]) * 0x9e3779b97f4a7c15u;
    hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15u;

    pthread_mutex_lock(&interned_mutex);
    if (2 * interned_count >= interned_capacity)
        rebuild(interned_capacity ? 2 * interned_capacity : 4096, false);
    string = find_or_add((Interned){string, (uint32_t)(hash >> 32)});
    pthread_mutex_unlock(&interned_mutex);
    return string;
}

Object *string_intern_utf8(Thread *self, const char *utf8)
{
    Object *string = string_new(self, utf8);
    return string ? string_intern(string) : NULL;
}

void string_table_sweep(void)
{
    for (size_t i = 0; i < interned_capacity; i++) {
        if (interned[i].string && !space_is_marked(interned[i].string)) {
            rebuild(interned_capacity, true);
            return;
        }
    }
}

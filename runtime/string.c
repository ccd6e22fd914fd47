/* runtime/string.c: conversions between Java strings and C's. */
#include "runtime/string.h"
#include <stdlib.h>
#include <string.h>

Object *string_allocate(Thread *self, int64_t length, int coder)
{
    int64_t size = length << coder;
    Object *bytes = array_new(self, known.byte_array, size > INT32_MAX ? INT32_MAX : (int32_t)size);
    Object *string = bytes ? object_new(self, known.String) : NULL;
    if (string) {
        variable_set_reference(string, known.String_value, bytes);
        SET_FIELD(string, known.String_coder, uint8_t, (uint8_t)coder);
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
    if (count == 0) {
        text_append(out, "", 0);
        return;
    }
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

bool string_equals(const Object *a, const Object *b)
{
    const Object *first = string_bytes(a), *second = string_bytes(b);
    if (!first || !second)
        return string_length(a) == string_length(b);
    return string_coder(a) == string_coder(b) && array_length(first) == array_length(second) &&
           memcmp(ELEMENTS(first, uint8_t), ELEMENTS(second, uint8_t), (size_t)array_length(first)) == 0;
}

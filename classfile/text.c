/* classfile/text.c: growing text. */
#include "classfile/base.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Makes room for more bytes and the NUL after them. */
static void text_reserve(Text *text, size_t more)
{
    size_t needed = text->length + more + 1;
    if (needed <= text->capacity)
        return;
    text->capacity = needed < 32 ? 64 : 2 * needed;
    text->chars = checked_realloc(text->chars, text->capacity, 1);
}

void text_append(Text *text, const void *bytes, size_t length)
{
    text_reserve(text, length);
    if (length)
        memcpy(text->chars + text->length, bytes, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    text_reserve(text, 0);
    size_t room = text->capacity - text->length;
    int length = vsnprintf(text->chars + text->length, room, format, arguments);
    if (length < 0)
        fatal("cannot format \"%s\"", format);
    if ((size_t)length >= room) {
        text_reserve(text, (size_t)length);
        vsnprintf(text->chars + text->length, (size_t)length + 1, format, again);
    }
    text->length += (size_t)length;
    va_end(again);
}

void text_free(Text *text)
{
    free(text->chars);
    *text = (Text){0};
}

int text_read_file(Text *text, const char *path)
{
    enum { BLOCK = 4096, LARGEST_FILE = 256 << 20 };
    text_append(text, "", 0);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    ssize_t count;
    do {
        char block[BLOCK];
        count = TEMP_FAILURE_RETRY(read(file, block, sizeof block));
        text_append(text, block, count > 0 ? (size_t)count : 0);
    } while (count > 0 && text->length <= LARGEST_FILE);
    int error = count < 0 ? errno : count > 0 ? EFBIG : 0;
    close(file);
    return error;
}

bool ends_with(const char *string, const char *suffix)
{
    return strlen(string) >= strlen(suffix) && strcmp(string + strlen(string) - strlen(suffix), suffix) == 0;
}

/* tests/unit/tiny_image.h: a module image with one resource: java.lang.Object. */
#pragma once
#include "classfile/image.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { TINY_SLOTS = 3 };

typedef struct {
    uint32_t magic, version, flags, resource_count, table_length, locations_size, strings_size;
    int32_t redirect[TINY_SLOTS];
    uint32_t offsets[TINY_SLOTS];
    uint8_t object_location[16];
    char strings[36];
    char object[8];
} TinyImage;

static inline unsigned tiny_bucket(const char *name)
{
    uint32_t hash = 0x01000193;
    for (; *name; name++)
        hash = hash * 0x01000193 ^ (uint8_t)*name;
    return (hash & INT32_MAX) % TINY_SLOTS;
}

static inline TinyImage tiny_image(void)
{
    enum {
        MODULE = 1 << 3,
        PARENT = 2 << 3,
        BASE = 3 << 3,
        EXTENSION = 4 << 3,
        OFFSET = 5 << 3,
        SIZE = 7 << 3
    };
    TinyImage image = {
        .magic = 0xcafedada,
        .version = 0x10000,
        .resource_count = 1,
        .table_length = TINY_SLOTS,
        .locations_size = sizeof image.object_location,
        .strings_size = sizeof image.strings,
        .object_location = {MODULE, 1, PARENT, 11, BASE, 21, EXTENSION, 28, OFFSET, 0, SIZE,
                            sizeof image.object},
        .strings = "\0java.base\0java/lang\0Object\0class",
        .object = "content",
    };
    image.redirect[tiny_bucket("/java.base/java/lang/Object.class")] = -1;
    return image;
}

/* Opens bytes as if they were a file. */
static inline Image *image_of_bytes(const void *bytes, size_t length, Text *problem)
{
    int file = memfd_create("image", 0);
    if (file < 0 || write(file, bytes, length) != (ssize_t)length)
        fatal("cannot write an image");
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    Image *image = image_open(path, problem);
    close(file);
    return image;
}

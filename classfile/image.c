/* classfile/image.c: the jimage format. After a header come, in the machine's byte order:
 *   redirect[N], offsets[N]   a perfect hash from a resource's name to its location
 *   locations                 for each resource, the parts of its name and where its content is
 *   strings, content
 * Each offset is checked when it is followed, so opening reads only the header. */
#include "classfile/image.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define IMAGE_MAGIC 0xcafedadau
enum { IMAGE_VERSION = 0x10000, HASH_MULTIPLIER = 0x01000193 };

typedef struct {
    uint32_t magic, version, flags, resource_count, table_length, locations_size, strings_size;
} Header;

struct Image {
    int file;
    const Header *header; /* the start of the mapping */
    size_t index_size, content_size;
    const int32_t *redirect;
    const uint32_t *offsets;
    const uint8_t *locations;
    const char *strings;
};

/* The attributes of a location. The first four are offsets of strings. */
enum { END, MODULE, PARENT, BASE, EXTENSION, CONTENT_OFFSET, COMPRESSED_SIZE, SIZE, ATTRIBUTE_COUNT };

typedef struct {
    uint64_t attributes[ATTRIBUTE_COUNT];
} Location;

typedef struct {
    const char *chars;
    size_t length;
} Piece;

/* "/module/parent/base.extension", indexed as a location is. Parent and extension may be empty. */
typedef struct {
    Piece pieces[EXTENSION + 1];
} Name;

static Piece piece_of(const char *string)
{
    return (Piece){string, strlen(string)};
}

static uint32_t hash_name(const Name *name, uint32_t hash)
{
    for (int i = MODULE; i <= EXTENSION; i++) {
        Piece piece = name->pieces[i];
        if (piece.length)
            hash = (hash * HASH_MULTIPLIER) ^ (i == EXTENSION ? '.' : '/');
        for (size_t j = 0; j < piece.length; j++)
            hash = (hash * HASH_MULTIPLIER) ^ (uint8_t)piece.chars[j];
    }
    return hash & INT32_MAX;
}

/* NULL where the string does not lie in the table. */
static const char *string_at(const Image *image, uint64_t offset)
{
    size_t size = image->header->strings_size;
    return offset < size && memchr(image->strings + offset, '\0', size - offset) ? image->strings + offset
                                                                                 : NULL;
}

/* Each attribute is a byte with its kind and length, and then a big-endian value. */
static bool read_location(const Image *image, size_t at, Location *location)
{
    *location = (Location){0};
    while (at < image->header->locations_size) {
        unsigned kind = image->locations[at] >> 3, length = (image->locations[at] & 7) + 1;
        if (kind == END)
            return true;
        if (kind >= ATTRIBUTE_COUNT || ++at + length > image->header->locations_size)
            return false;
        while (length--)
            location->attributes[kind] = location->attributes[kind] << 8 | image->locations[at++];
    }
    return false;
}

static bool find_location(const Image *image, const Name *name, Location *location)
{
    uint32_t slots = image->header->table_length;
    int32_t redirect = image->redirect[hash_name(name, HASH_MULTIPLIER) % slots];
    uint32_t slot = redirect < 0 ? (uint32_t)(-1 - redirect) : hash_name(name, (uint32_t)redirect) % slots;
    if (redirect == 0 || slot >= slots || !read_location(image, image->offsets[slot], location))
        return false;
    for (int i = MODULE; i <= EXTENSION; i++) { /* the hash is perfect only for names that are there */
        const char *found = string_at(image, location->attributes[i]);
        Piece wanted = name->pieces[i];
        if (!found || strlen(found) != wanted.length || memcmp(found, wanted.chars, wanted.length) != 0)
            return false;
    }
    return true;
}

/* Where in the file a resource starts; 0 where there is none. */
static size_t find_resource(const Image *image, const Name *name, size_t *length)
{
    Location location;
    if (!find_location(image, name, &location) || location.attributes[COMPRESSED_SIZE])
        return 0;
    uint64_t offset = location.attributes[CONTENT_OFFSET], size = location.attributes[SIZE];
    if (offset > image->content_size || size > image->content_size - offset)
        return 0;
    *length = size;
    return image->index_size + offset;
}

static Name class_resource(const char *module, const char *name)
{
    const char *slash = strrchr(name, '/');
    return (Name){{[MODULE] = piece_of(module),
                   [PARENT] = {name, slash ? (size_t)(slash - name) : 0},
                   [BASE] = piece_of(slash ? slash + 1 : name),
                   [EXTENSION] = piece_of("class")}};
}

/* A permanent copy with a NUL after it, or NULL. The resources that a program needs lie far apart, and a read
 * costs less than a page fault. */
static const uint8_t *read_resource(const Image *image, const Name *name, size_t *length)
{
    size_t offset = find_resource(image, name, length);
    if (!offset)
        return NULL;
    uint8_t *copy = permanent_alloc(*length + 1);
    return pread(image->file, copy, *length, (off_t)offset) == (ssize_t)*length ? copy : NULL;
}

static bool is_compressed(const Image *image, const Name *name)
{
    Location location;
    return find_location(image, name, &location) && location.attributes[COMPRESSED_SIZE];
}

const uint8_t *image_find_class(const Image *image, const char *module, const char *name, size_t *length)
{
    Name resource = class_resource(module, name);
    return read_resource(image, &resource, length);
}

bool image_has_compressed_class(const Image *image, const char *module, const char *name)
{
    Name resource = class_resource(module, name);
    return is_compressed(image, &resource);
}

static Name options_resource(void)
{
    static const char path[] = "/jdk/internal/vm/options"; /* in java.base, with no extension */
    Name name = class_resource("java.base", path + 1);
    name.pieces[EXTENSION] = piece_of("");
    return name;
}

const char *image_find_options(const Image *image)
{
    Name resource = options_resource();
    size_t length;
    return (const char *)read_resource(image, &resource, &length);
}

/* Finds the tables. Returns what is wrong with the file, or NULL. */
static const char *lay_out(Image *image)
{
    const Header *header = image->header;
    image->redirect = (const int32_t *)(header + 1);
    image->offsets = (const uint32_t *)image->redirect + header->table_length;
    image->locations = (const uint8_t *)(image->offsets + header->table_length);
    image->strings = (const char *)image->locations + header->locations_size;
    Name object = class_resource("java.base", "java/lang/Object"), options = options_resource();
    if (is_compressed(image, &object) || is_compressed(image, &options))
        return IMAGE_IS_COMPRESSED;
    size_t length;
    if (!find_resource(image, &object, &length))
        return "it is damaged or cut short";
    return NULL;
}

/* Maps the index. Returns why the file cannot be used, or NULL. */
static const char *map_file(Image *image, const char *path)
{
    struct stat status;
    int file = image->file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0 || fstat(file, &status) != 0)
        return strerror(errno);
    Header header;
    if (!S_ISREG(status.st_mode) || pread(file, &header, sizeof header, 0) != sizeof header ||
        header.magic != IMAGE_MAGIC)
        return "it is not a module image";
    if (header.version != IMAGE_VERSION)
        return "its format is of an unknown version";
    size_t size =
        sizeof header + 8 * (size_t)header.table_length + header.locations_size + header.strings_size;
    if (header.table_length == 0 || size > (size_t)status.st_size)
        return "it is damaged or cut short";
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (mapping == MAP_FAILED)
        return strerror(errno);
    *image = (Image){file, mapping, size, (size_t)status.st_size - size};
    return lay_out(image);
}

Image *image_open(const char *path, Text *problem)
{
    Image *image = checked_calloc(1, sizeof *image);
    const char *cause = map_file(image, path);
    if (!cause)
        return image;
    text_printf(problem, "cannot read %s: %s", path, cause);
    image_close(image);
    return NULL;
}

void image_close(Image *image)
{
    if (image->header)
        munmap((void *)image->header, image->index_size);
    if (image->file >= 0)
        close(image->file);
    free(image);
}

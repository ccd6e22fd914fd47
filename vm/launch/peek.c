/* vm/launch/peek.c: reading the start of a class file before any Java can run. */
#include "vm/launch/peek.h"

#include "classfile/symbol.h"
#include "runtime/settings.h"
#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

bool peek_at_file(const char *path, ClassHeader header)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    bool is_whole = pread(file, header, sizeof(ClassHeader), 0) == sizeof(ClassHeader);
    close(file);
    return is_whole;
}

/* What libzip.so exports for a VM's use. */
typedef struct {
    void *(*open)(const char *path, char **message);
    void *(*find_entry)(void *zip, const char *name, int32_t *size, int32_t *name_length);
    uint8_t (*read_entry)(void *zip, void *entry, uint8_t *bytes, char *name); /* also frees the entry */
    void (*close)(void *zip);
} ZipLibrary;

static bool load_zip_library(ZipLibrary *functions)
{
    void *library = dlopen(symbol_printf("%s/lib/libzip.so", settings.java_home), RTLD_LAZY);
    if (!library)
        return false;
    *functions = (ZipLibrary){dlsym(library, "ZIP_Open"), dlsym(library, "ZIP_FindEntry"),
                              dlsym(library, "ZIP_ReadEntry"), dlsym(library, "ZIP_Close")};
    return functions->open && functions->find_entry && functions->read_entry && functions->close;
}

bool peek_in_jar(const char *jar, const char *name, ClassHeader header)
{
    enum { LARGEST_ENTRY = 1 << 24 };
    ZipLibrary library;
    char *message = NULL;
    void *zip = load_zip_library(&library) ? library.open(jar, &message) : NULL;
    if (!zip)
        return false;
    int32_t size = 0, name_length = 0;
    void *entry = library.find_entry(zip, name, &size, &name_length);
    bool is_read = false;
    if (entry && size >= (int32_t)sizeof(ClassHeader) && size <= LARGEST_ENTRY) {
        uint8_t *bytes = checked_calloc((size_t)size + (size_t)name_length + 1, 1);
        is_read = library.read_entry(zip, entry, bytes, (char *)bytes + size);
        memcpy(header, bytes, sizeof(ClassHeader));
        free(bytes);
    }
    library.close(zip);
    return is_read;
}

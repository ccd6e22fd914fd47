/* vm/launch/class_path.c: the class path as people give it, and where a class file belongs on it. */
#include "vm/launch/class_path.h"

#include "classfile/descriptor.h"
#include "runtime/settings.h"
#include "vm/input.h"
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* ---- Wildcards ---- */

static int is_jar(const struct dirent *entry)
{
    return ends_with(entry->d_name, ".jar") || ends_with(entry->d_name, ".JAR");
}

/* Appends ":" and the entry, or that for each jar that it stands for. */
static void expand_entry(const char *entry, Text *out)
{
    struct dirent **jars = NULL;
    int count = 0, folder_length = (int)strlen(entry) - 1;
    if (strcmp(entry, "*") == 0 || ends_with(entry, "/*"))
        count = scandir(folder_length ? symbol_printf("%.*s", folder_length, entry) : ".", &jars, is_jar,
                        alphasort);
    if (count <= 0)
        text_printf(out, ":%s", entry);
    for (int i = 0; i < count; i++) {
        text_printf(out, ":%.*s%s", folder_length, entry, jars[i]->d_name);
        free(jars[i]);
    }
    free(jars);
}

const char *class_path_expand(const char *class_path)
{
    if (!strchr(class_path, '*'))
        return class_path;
    Text expanded = {0};
    for (const char *entry; (entry = next_path_entry(&class_path));)
        expand_entry(entry, &expanded);
    class_path = symbol_of(expanded.chars + 1);
    text_free(&expanded);
    return class_path;
}

/* ---- A class file that is named by its path ---- */

bool class_path_open_file(const char *path, ClassFile *file, Text *problem)
{
    Text bytes = {0};
    if (!input_read_bytes(path, &bytes, problem)) {
        text_free(&bytes);
        return false;
    }
    symbols_init();
    const uint8_t *kept = memcpy(permanent_alloc(bytes.length), bytes.chars, bytes.length);
    ParseOptions parsing = {
        .name = path, .enable_preview = settings.enable_preview, .release = settings.release};
    ClassError error = {0};
    bool parsed = classfile_parse(file, kept, bytes.length, parsing, &error);
    if (!parsed) {
        complain(problem, "cannot load %s\nCaused by: ", path);
        descriptor_print_name(problem, error.error);
        complain(problem, ": %s", error.message.chars);
        if (ends_with(error.error, "/ClassFormatError"))
            complain(problem, "\nThe file is damaged. Compile or copy it again.");
    }
    text_free(&error.message);
    text_free(&bytes);
    return parsed;
}

const char *class_path_root_of(const char *path, const char *name, Text *problem)
{
    char folder[PATH_MAX];
    const char *slash = strrchr(path, '/'), *file_name = slash ? slash + 1 : path;
    if (!realpath(symbol_printf("%.*s.", (int)(file_name - path), path), folder)) {
        complain(problem, "cannot find the folder of %s: %s", path, strerror(errno));
        return NULL;
    }
    const char *whole = symbol_printf("%s/%s", folder, file_name), *tail = symbol_printf("/%s.class", name);
    if (!ends_with(whole, tail)) {
        complain(problem, "%s holds the class ", path);
        descriptor_print_name(problem, name);
        complain(problem,
                 ", so its path must end in %s. Move it there, or compile it again with `javac -d .`.",
                 tail + 1);
        return NULL;
    }
    int length = (int)(strlen(whole) - strlen(tail));
    const char *root = length ? symbol_printf("%.*s", length, whole) : "/";
    if (!strchr(root, ':'))
        return root;
    complain(problem, "a class path cannot hold %s, which has a ':'. From that folder, run `syncvm %s`.",
             root, name);
    return NULL;
}

/* vm/watch/source.c: looks for sources in the folders where people keep them. */
#include "vm/watch/source.h"

#include "runtime/link/module.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"

static const char *read_source_near(const char *folder, const Class *klass, Symbol file)
{
    static const char *const beside[] = {".",       "..", "src", "../src", "src/main/java", "src/test/java",
                                         "examples"};
    Text path = {0}, text = {0}, ignored = {0};
    bool found = false;
    for (size_t i = 0; i < 2 * COUNT_OF(beside) && !found; i++) {
        path.length = 0;
        text_printf(&path, "%s/%s/%s/%s", folder, beside[i / 2], i % 2 ? "." : klass->package->name, file);
        found = is_file(path.chars) && input_read_text(path.chars, &text, &ignored);
    }
    text_free(&path);
    text_free(&ignored);
    return found ? text.chars : NULL;
}

const char *source_of(const Class *klass)
{
    Symbol file = classfile_source(&klass->file);
    if (!file || strchr(file, '/') || !ends_with(file, ".java") || klass->is_trusted)
        return NULL;
    const char *folders = property_get("java.class.path"), *text = NULL;
    if (options.kind == TARGET_SOURCE && strrchr(options.target, '/'))
        folders = symbol_printf("%.*s", (int)(strrchr(options.target, '/') - options.target), options.target);
    for (const char *folder; !text && (folder = next_path_entry(&folders)) != NULL;)
        text = read_source_near(*folder ? folder : ".", klass, file);
    return text ? text : read_source_near(".", klass, file);
}

/* vm/launch/listing.c: --disassemble. */
#include "vm/launch/listing.h"

#include "classfile/disassembler.h"
#include "vm/input.h"
#include "vm/launch/advice.h"
#include "vm/launch/class_path.h"

#include <stdio.h>

void listing_print(const ClassFile *file, const char *path)
{
    Text source = {0}, listing = {0}, ignored = {0};
    const char *name = classfile_source(file), *slash = strrchr(path, '/');
    if (name && (strchr(name, '/') || !ends_with(name, ".java")))
        name = NULL;
    if (name && slash) {
        const char *beside = symbol_printf("%.*s/%s", (int)(slash - path), path, name);
        name = is_file(beside) ? beside : name;
    }
    bool has_source = name && is_file(name) && input_read_text(name, &source, &ignored);
    disassemble_class(&listing, file, has_source ? source.chars : NULL);
    fwrite(listing.chars, 1, listing.length, stdout);
    text_free(&source);
    text_free(&listing);
    text_free(&ignored);
}

bool listing_print_file(const char *path, Text *problem)
{
    ClassFile file;
    if (!advice_check_content(path, CONTENT_CLASS, problem) || !class_path_open_file(path, &file, problem))
        return false;
    listing_print(&file, path);
    classfile_free(&file);
    return true;
}

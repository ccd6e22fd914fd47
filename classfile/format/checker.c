/* classfile/format/checker.c: the tools of the format checks: refusing a file, and finding duplicates. */
#include "classfile/format/checker.h"

#include <stdlib.h>

bool format_refuse(Checker *checker, const char *format, ...)
{
    if (checker->overrun) /* then the complaint is about a zero that is not in the file */
        return class_error(checker->error, CLASS_FORMAT_ERROR, "Truncated class file");
    *checker->error = (ClassError){.error = CLASS_FORMAT_ERROR};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&checker->error->message, format, arguments);
    va_end(arguments);
    text_printf(&checker->error->message, " in class file %s", checker->name);
    return false;
}

static int compare_keys(const void *left, const void *right)
{
    const Key *a = left, *b = right;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->second > b->second) - (a->second < b->second);
}

const Key *keys_find_duplicate(KeyList *keys)
{
    if (keys->count > 1)
        qsort(keys->items, keys->count, sizeof(Key), compare_keys);
    for (size_t i = 1; i < keys->count; i++)
        if (compare_keys(&keys->items[i - 1], &keys->items[i]) == 0)
            return &keys->items[i];
    return NULL;
}

bool keys_contain(const KeyList *sorted, Key key)
{
    return sorted->count && bsearch(&key, sorted->items, sorted->count, sizeof key, compare_keys);
}

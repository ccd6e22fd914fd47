/* vm/launch/advice.c: guessing which class was meant. */
#include "vm/launch/advice.h"

#include "vm/input.h"

#include <dirent.h>

enum { SEARCH_DEPTH = 6, SEARCH_ENTRIES = 20000 };

/* A file called name, in any letter case, in folder or that many levels below it. Looks at *budget entries at
 * most. */
static const char *search(const char *folder, const char *name, int depth, int *budget)
{
    const char *found = NULL;
    DIR *entries = opendir(folder);
    for (const struct dirent *entry; entries && !found && --*budget > 0 && (entry = readdir(entries));) {
        if (depth == 0 && strcasecmp(entry->d_name, name) == 0)
            found = symbol_printf("%s/%s", folder, entry->d_name);
        else if (depth > 0 && entry->d_name[0] != '.' &&
                 (entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN))
            found = search(symbol_printf("%s/%s", folder, entry->d_name), name, depth - 1, budget);
    }
    if (entries)
        closedir(entries);
    return found;
}

/* The same among folders separated by ':', nearest first. */
static const char *search_all(const char *folders, const char *name)
{
    int budget = SEARCH_ENTRIES;
    for (int depth = 0; depth < SEARCH_DEPTH; depth++) {
        for (const char *rest = folders, *folder; (folder = next_path_entry(&rest));) {
            const char *found = search(folder, name, depth, &budget);
            if (found)
                return starts_with(found, "./") ? found + 2 : found;
        }
    }
    return NULL;
}

void advise_on_missing_class(const char *class_path, const char *typed, Text *advice)
{
    if (ends_with(typed, ".jar")) {
        text_printf(advice, "To run a jar, type: syncvm -jar %s", shell_word(typed));
        return;
    }
    const char *simple_name = typed + strlen(typed);
    while (simple_name > typed && !strchr("./\\", simple_name[-1]))
        simple_name--;
    const char *folders = symbol_printf("%s:.", class_path);
    const char *exact = symbol_printf("%s.class", typed);
    const char *found = is_file(exact) ? exact : search_all(folders, symbol_printf("%s.class", simple_name));
    const char *source = found ? NULL : search_all(folders, symbol_printf("%s.java", simple_name));
    if (found)
        text_printf(advice, "There is a class file of that name. To run it, type: syncvm %s",
                    shell_word(found));
    else if (source)
        text_printf(advice, "It has not been compiled. Use javac, or type: syncvm %s", shell_word(source));
    else
        text_printf(advice,
                    "The class path is %s. Name the folder or jar that has the class with -cp, or give the "
                    "path of its .class file.",
                    *class_path ? class_path : "the current folder");
}

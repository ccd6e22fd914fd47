/* vm/near.c: a search of bounded depth and length. */
#include "vm/near.h"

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

const char *near_file(const char *folders, const char *name)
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

bool near_suggest(const char *path, Text *problem)
{
    const char *slash = strrchr(path, '/');
    const char *found = slash ? near_file(symbol_printf("%.*s:.", (int)(slash - path), path), slash + 1)
                              : near_file(".", path);
    return found && strcmp(found, path) != 0 && complain(problem, ". Did you mean %s?", shell_word(found));
}

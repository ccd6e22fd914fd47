/* vm/watch/source.c: looks for sources in the folders where people keep them. */
#include "vm/watch/source.h"

#include "runtime/link/module.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include "vm/watch/source_fit.h"

#include <dirent.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>

/* The current folder may be a whole disk, so a search of it stops after this many names. */
enum { MOST_ENTRIES = 50000, MOST_FILES_COMPARED = 200 };

/* The paths of the Java files under --source-path and under the current folder, the shallowest first. Each
 * list is made on first need. */
static struct {
    pthread_once_t given_once, current_once;
    Words given, current;
} listed = {PTHREAD_ONCE_INIT, PTHREAD_ONCE_INIT};

/* The best file so far. */
typedef struct {
    const Class *klass;
    Symbol file_name;
    Text text;
    int fit;
} Search;

static void consider(Search *search, const char *path)
{
    Text text = {0}, ignored = {0};
    int fit = is_file(path) && input_read_text(path, &text, &ignored)
                  ? source_fit(text.chars, &search->klass->file)
                  : 0;
    if (fit > search->fit) {
        text_free(&search->text);
        search->text = text;
        search->fit = fit;
    } else {
        text_free(&text);
    }
    text_free(&ignored);
}

/* A search of the tree under one folder. */
typedef struct {
    Words *sources;
    Words folders, links;     /* the paths that it has come upon */
    LIST(struct stat) linked; /* the folders that it has followed links to */
    size_t entries;
} Walk;

static void read_folder(Walk *walk, const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; walk->entries < MOST_ENTRIES && (entry = readdir(folder));
         walk->entries++) {
        bool is_hidden = entry->d_name[0] == '.';
        Words *list = NULL;
        if (ends_with(entry->d_name, ".java"))
            list = walk->sources;
        else if (!is_hidden && entry->d_type == DT_DIR)
            list = &walk->folders;
        else if (!is_hidden && (entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN))
            list = &walk->links;
        if (list)
            LIST_ADD(list, symbol_printf("%s/%s", path, entry->d_name));
    }
    closedir(folder);
}

/* Links can go round in circles, so each folder that they lead to is taken once. */
static bool leads_to_new_folder(Walk *walk, const char *link)
{
    struct stat target;
    if (stat(link, &target) != 0 || !S_ISDIR(target.st_mode))
        return false;
    for (size_t i = 0; i < walk->linked.count; i++)
        if (walk->linked.items[i].st_ino == target.st_ino && walk->linked.items[i].st_dev == target.st_dev)
            return false;
    LIST_ADD(&walk->linked, target);
    return true;
}

/* A link may lead to a whole disk, so none is followed while a folder is left to read. */
static void list_sources(Words *sources, const char *root)
{
    Walk walk = {sources};
    LIST_ADD(&walk.links, *root ? root : ".");
    for (size_t folder = 0, link = 0; link < walk.links.count && walk.entries < MOST_ENTRIES; link++) {
        if (leads_to_new_folder(&walk, walk.links.items[link]))
            read_folder(&walk, walk.links.items[link]);
        while (folder < walk.folders.count && walk.entries < MOST_ENTRIES)
            read_folder(&walk, walk.folders.items[folder++]);
    }
    free(walk.folders.items);
    free(walk.links.items);
    free(walk.linked.items);
}

static void list_given(void)
{
    const char *folders = options.source_path;
    for (const char *folder; (folder = next_path_entry(&folders)) != NULL;)
        list_sources(&listed.given, folder);
}

static void list_current(void)
{
    list_sources(&listed.current, ".");
}

static void look_among(Search *search, const Words *paths)
{
    for (size_t i = 0, compared = 0; i < paths->count && compared < MOST_FILES_COMPARED; i++) {
        if (strcmp(strrchr(paths->items[i], '/') + 1, search->file_name) == 0) {
            consider(search, paths->items[i]);
            compared++;
        }
    }
}

static void look_beside(Search *search, const char *folders)
{
    static const char *const places[] = {
        ".", "..", "src", "../src", "../../src/main/java", "../../src/test/java"};
    Text path = {0};
    for (const char *folder; (folder = next_path_entry(&folders)) != NULL;) {
        for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
            path.length = 0;
            text_printf(&path, "%s/%s/%s/%s", *folder ? folder : ".", places[i / 2],
                        i % 2 ? "." : search->klass->package->name, search->file_name);
            consider(search, path.chars);
        }
    }
    text_free(&path);
}

/* A program that was started from its source has that file's folder in place of a class path. */
static const char *class_folders(void)
{
    const char *slash = options.kind == TARGET_SOURCE ? strrchr(options.target, '/') : NULL;
    return slash ? symbol_printf("%.*s", (int)(slash - options.target), options.target)
                 : property_get("java.class.path");
}

const char *source_of(const Class *klass)
{
    Search search = {klass, classfile_source(&klass->file)};
    if (!search.file_name || strchr(search.file_name, '/') || !ends_with(search.file_name, ".java"))
        return NULL;
    pthread_once(&listed.given_once, list_given);
    look_among(&search, &listed.given);
    if (!search.fit && !klass->is_trusted)
        look_beside(&search, class_folders());
    if (!search.fit && !klass->is_trusted) {
        pthread_once(&listed.current_once, list_current);
        look_among(&search, &listed.current);
    }
    if (search.fit)
        input_make_utf8(&search.text);
    return search.text.chars;
}

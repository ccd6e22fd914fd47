/* vm/launch/advice.c: guessing what was meant. */
#include "vm/launch/advice.h"

#include "vm/launch/class_path.h"
#include "vm/near.h"
#include "vm/options/properties.h"

#include <errno.h>
#include <strings.h>
#include <unistd.h>

bool advice_check_content(const char *path, Content expected, Text *problem)
{
    if (access(path, R_OK) != 0) {
        complain(problem, expected == CONTENT_JAR ? "Unable to access jarfile %s: %s" : "cannot read %s: %s",
                 path, strerror(errno));
        return near_suggest(path, problem);
    }
    if (!is_file(path))
        return complain(problem, "%s is not a file. For a folder of classes, type: syncvm -cp %s CLASS", path,
                        shell_word(path));
    Content content = input_content_of(path);
    if (content == expected || content == CONTENT_UNKNOWN)
        return true;
    if (content == CONTENT_JAR)
        return complain(problem, "%s is a jar. To run it, type: syncvm -jar %s", path, shell_word(path));
    if (content == CONTENT_CLASS && ends_with(path, ".class"))
        return complain(problem, "%s is a class file. To run it, type: syncvm %s", path, shell_word(path));
    if (content == CONTENT_CLASS)
        return complain(problem, "%s is a class file. Give it a name that ends in .class, and run that.",
                        path);
    if (expected == CONTENT_CLASS)
        return complain(
            problem, "%s is source code, not a class file. Give it a name that ends in .java, and run that.",
            path);
    if (expected == CONTENT_JAR) /* a jar may have a script in front */
        return !ends_with(path, ".java") ||
               complain(problem, "%s is source code. To run it, type: syncvm %s", path, shell_word(path));
    return property_get("file.encoding") ||
           complain(problem, "%s %s, which javac does not read. Save it as UTF-8 with no byte-order mark.",
                    path, content == CONTENT_UTF16 ? "is in UTF-16" : "starts with a byte-order mark");
}

/* The last part of what was typed, without an ending such as .CLASS. */
static const char *simple_name_of(const char *typed)
{
    const char *dot = strrchr(typed, '.'), *end = typed + strlen(typed);
    if (dot && (!dot[1] || strcasecmp(dot, ".class") == 0 || strcasecmp(dot, ".java") == 0))
        end = dot;
    const char *start = end;
    while (start > typed && !strchr("./\\", start[-1]))
        start--;
    return symbol_intern(start, (size_t)(end - start));
}

static void advise_on_class_file(const char *path, Text *advice)
{
    ClassFile file;
    if (!advice_check_content(path, CONTENT_CLASS, advice) || !class_path_open_file(path, &file, advice))
        return;
    if (class_path_root_of(path, file.name, advice))
        text_printf(advice, "There is a class file of that name. To run it, type: syncvm %s",
                    shell_word(path));
    classfile_free(&file);
}

static void advise_on_class_path(const char *class_path, Text *advice)
{
    if (strchr(class_path, ';'))
        text_printf(advice, "The entries of a class path are separated by ':' here, not by ';'.\n");
    for (const char *rest = class_path, *entry;
         !strchr(class_path, ';') && (entry = next_path_entry(&rest));) {
        if (*entry && access(entry, F_OK) != 0) {
            text_printf(advice,
                        "The class path names %s, which does not exist. (A path with spaces needs quotes.)\n",
                        entry);
            break;
        }
    }
}

void advice_on_missing_class(const char *class_path, const char *typed, Text *advice)
{
    if (input_content_of(typed) == CONTENT_JAR || ends_with(typed, ".jar")) {
        text_printf(advice, "To run a jar, type: syncvm -jar %s", shell_word(typed));
        return;
    }
    advise_on_class_path(class_path, advice);
    const char *folders = symbol_printf("%s:.", class_path), *name = simple_name_of(typed);
    const char *exact = symbol_printf("%s.class", typed);
    const char *found = is_file(exact) ? exact : near_file(folders, symbol_printf("%s.class", name));
    const char *source = found ? NULL : near_file(folders, symbol_printf("%s.java", name));
    if (found)
        advise_on_class_file(found, advice);
    else if (source)
        text_printf(advice, "It has not been compiled. Use javac, or type: syncvm %s", shell_word(source));
    else if (access(symbol_printf("./%s/", typed), F_OK) == 0 && *typed)
        text_printf(advice, "That is a folder. To run a class in it, type: syncvm -cp %s CLASS",
                    shell_word(typed));
    else
        text_printf(advice,
                    "The class path is %s. Name the folder or jar that has the class with -cp, or give the "
                    "path of its .class file.",
                    *class_path ? class_path : "the current folder");
}

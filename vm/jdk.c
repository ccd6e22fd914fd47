/* vm/jdk.c: finding the OpenJDK 17 whose class library the VM runs. */
#include "vm/jdk.h"

#include "runtime/settings.h"
#include "vm/config.h"
#include "vm/input.h"
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define VERSION_KEY "JAVA_VERSION=\""

enum { JDK_RELEASE = 17 };

static const char *found_version;

const char *jdk_version(void)
{
    return found_version;
}

/* From the JDK's file `release`; NULL where there is none. */
static const char *read_version(const char *home)
{
    Text release = {0};
    const char *version = NULL;
    if (text_read_file(&release, symbol_printf("%s/release", home)) == 0)
        version = strstr(release.chars, VERSION_KEY);
    if (version) {
        version += strlen(VERSION_KEY);
        version = symbol_printf("%.*s", (int)strcspn(version, "\"\n"), version);
    }
    text_free(&release);

    return version;
}

/* Takes the JDK in folder if it fits. Otherwise, why_not says so after the source that named it. */
static bool try_jdk(const char *source, const char *folder, Text *why_not)
{
    char home[PATH_MAX];
    if (!folder || !*folder)
        return false;
    if (!realpath(folder, home))
        return complain(why_not, "%s%s does not exist", source, folder);
    const char *version = read_version(home);
    if (!version)
        return complain(why_not, "%s%s is not a JDK: it has no `release` file with a version", source,
                        folder);
    int release = (int)strtol(version, NULL, 10);
    if (release != JDK_RELEASE && (*source || (release != 21 && release != 25)))
        return complain(why_not, "%s%s is Java %s", source, folder, version);
    settings.java_home = symbol_of(home);
    settings.release = release;
    found_version = version;
    return true;
}

const char *jdk_of_program(const char *program)
{
    char path[PATH_MAX];
    if (!realpath(program, path))
        return NULL;
    const char *home = symbol_of(dirname(dirname(path)));
    return is_file(symbol_printf("%s/release", home)) ? home : NULL;
}

static const char *jdk_on_path(void)
{
    for (const char *path = getenv("PATH"), *folder; (folder = next_path_entry(&path));) {
        const char *java = symbol_printf("%s/java", folder);
        if (access(java, X_OK) == 0)
            return jdk_of_program(java);
    }
    return NULL;
}

bool jdk_find(const char *chosen, Text *problem)
{
    Text why_not = {0};
    bool found = chosen ? try_jdk("", chosen, &why_not)
                        : try_jdk("\n  JAVA_HOME: ", getenv("JAVA_HOME"), &why_not) ||
                              try_jdk("\n  the java on the path: ", jdk_on_path(), &why_not) ||
                              try_jdk("\n  the JDK of the build: ", BUILD_JDK, &why_not);
    if (!found)
        complain(problem,
                 "OpenJDK %d is needed, but %s%s\nInstall it (on Debian, openjdk-%d-jdk-headless), or name "
                 "its folder with --jdk=DIR.",
                 JDK_RELEASE,
                 chosen ? "" : "none was found:", why_not.chars ? why_not.chars : "its name is empty",
                 JDK_RELEASE);
    text_free(&why_not);
    return found;
}

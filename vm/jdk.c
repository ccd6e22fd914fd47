/* vm/jdk.c: choosing the JDK whose class library the VM runs. */
#include "vm/jdk.h"

#include "runtime/settings.h"
#include "vm/config.h"
#include "vm/input.h"
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RELEASE_NAMES "17, 21 or 25"
static const int releases[] = {JDK_OLDEST_RELEASE, 21, JDK_NEWEST_RELEASE};

/* Where packages, archives, SDKMAN and IntelliJ put JDKs. vm/find-jdk looks in the same places. */
#define USUAL_PLACES \
    "{/usr/lib/jvm,/usr/lib64/jvm,/usr/java,/opt,/opt/java,/usr/local,~/.sdkman/candidates/java,~/.jdks}"

typedef struct {
    const char *home, *version;
    int release; /* 0 stands for no JDK */
    bool has_compiler;
} Jdk;

static const char *found_version;

const char *jdk_version(void)
{
    return found_version;
}

bool jdk_release_meets(int release, JdkNeed need)
{
    return need.is_exact ? release == need.release : release >= need.release;
}

int jdk_release_for(JdkNeed need)
{
    for (size_t i = 0; i < COUNT_OF(releases); i++)
        if (jdk_release_meets(releases[i], need))
            return releases[i];
    return 0;
}

static bool meets(Jdk jdk, JdkNeed need)
{
    return jdk.release && jdk_release_meets(jdk.release, need) && (jdk.has_compiler || !need.compiler);
}

/* ---- Looking at one folder ---- */

/* Reads the JDK's file `release`. The version is NULL where there is none. */
static Jdk read_release_file(const char *home)
{
    static const char key[] = "JAVA_VERSION=\"";
    Jdk jdk = {.home = symbol_of(home)};
    Text text = {0};
    const char *line =
        text_read_file(&text, symbol_printf("%s/release", home)) ? NULL : strstr(text.chars, key);
    if (line) {
        const char *version = line + strlen(key);
        jdk.version = symbol_intern(version, strcspn(version, "\"\n"));
        jdk.release = (int)strtol(version, NULL, 10);
        jdk.has_compiler = !strstr(text.chars, "MODULES=") || strstr(text.chars, "jdk.compiler");
    }
    text_free(&text);
    return jdk;
}

/* A machine may have JDKs for other processors too, and the remains of one that was removed. */
static bool has_libraries_for_this_processor(const char *home)
{
    extern const ElfW(Ehdr) own_header __asm__("__ehdr_start"); /* the linker defines it */
    ElfW(Ehdr) header;
    int file = open(symbol_printf("%s/lib/libjava.so", home), O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool has_header = read(file, &header, sizeof header) == sizeof header;
    close(file);
    return has_header && header.e_machine == own_header.e_machine;
}

/* The JDK in folder, if the VM can run on it. Otherwise why_not gains a line, which starts with source. */
static Jdk examine(const char *source, const char *folder, Text *why_not)
{
    char home[PATH_MAX];
    if (!folder)
        return (Jdk){0};
    bool exists = realpath(folder, home) != NULL;
    Jdk jdk = exists ? read_release_file(home) : (Jdk){0};
    const char *fault = NULL;
    if (!exists)
        fault = "does not exist";
    else if (!jdk.version)
        fault = "is not a JDK: it has no `release` file with a version";
    else if (!jdk_release_for((JdkNeed){jdk.release, .is_exact = true}))
        fault = symbol_printf("is Java %s", jdk.version);
    else if (!has_libraries_for_this_processor(home))
        fault = "has no lib/libjava.so for this processor";
    if (!fault)
        return jdk;
    complain(why_not, "%s%s %s", source, *folder ? folder : "''", fault);
    return (Jdk){0};
}

/* ---- The candidates ---- */

const char *jdk_of_program(const char *program)
{
    char path[PATH_MAX];
    if (!realpath(program, path))
        return NULL;
    const char *home = symbol_of(dirname(dirname(path)));
    return is_file(symbol_printf("%s/release", home)) ? home : NULL;
}

static const char *jdk_of_variable(void)
{
    const char *home = getenv("JAVA_HOME");
    return home && *home ? home : NULL;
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

static const char *jdk_of_build(void)
{
    return BUILD_JDK;
}

/* Of the installed JDKs that meet the need, the oldest is closest to what compiled the program. For a source
 * that 17 has refused, the newest is taken, since its compiler has the last word on what is a mistake. */
static Jdk best_installed(JdkNeed need, Text *why_not)
{
    bool wants_newest = need.compiler && need.release > JDK_OLDEST_RELEASE;
    Jdk best = {0};
    glob_t files = {0};
    glob(USUAL_PLACES "/*/release", GLOB_BRACE | GLOB_TILDE, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Jdk jdk = examine("\n  installed: ", dirname(files.gl_pathv[i]), why_not);
        if (meets(jdk, need) &&
            (!best.release || (wants_newest ? jdk.release > best.release : jdk.release < best.release)))
            best = jdk;
    }
    globfree(&files);
    return best;
}

/* A program that can run on 17 gets 17, wherever that is, so that installing a newer JDK never changes what
 * it does. Otherwise the first JDK that meets the need is taken. */
static Jdk best_for(JdkNeed need, Text *why_not)
{
    static const struct {
        const char *source;
        const char *(*folder)(void);
    } named[] = {{"\n  JAVA_HOME: ", jdk_of_variable},
                 {"\n  the java on the path: ", jdk_on_path},
                 {"\n  the JDK of the build: ", jdk_of_build}};
    bool wants_oldest = jdk_release_meets(JDK_OLDEST_RELEASE, need);
    Jdk first = {0};
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        Jdk jdk = examine(named[i].source, named[i].folder(), why_not);
        if (!meets(jdk, need))
            continue;
        if (!wants_oldest || jdk.release == JDK_OLDEST_RELEASE)
            return jdk;
        if (!first.release)
            first = jdk;
    }
    Jdk installed = best_installed(need, why_not);
    return !first.release || installed.release == JDK_OLDEST_RELEASE ? installed : first;
}

/* The same, for a caller that has no use for the reasons. */
static Jdk best_quietly(JdkNeed need)
{
    Text why_not = {0};
    Jdk jdk = best_for(need, &why_not);
    text_free(&why_not);
    return jdk;
}

int jdk_release_at_hand(JdkNeed need)
{
    return best_quietly(need).release;
}

/* ---- Choosing ---- */

static Jdk find_chosen(const char *chosen, Text *why_not)
{
    bool is_release =
        *chosen && !chosen[strspn(chosen, "0123456789")] && !is_file(symbol_printf("%s/release", chosen));
    if (!is_release)
        return examine("", chosen, why_not);
    JdkNeed need = {(int)strtol(chosen, NULL, 10), .is_exact = true};
    Jdk jdk = best_quietly(need);
    if (!jdk.release)
        complain(why_not, jdk_release_for(need) ? "no JDK %s was found" : "--jdk asks for Java %s", chosen);
    return jdk;
}

static Jdk find_best(JdkNeed need, Text *why_not)
{
    Jdk jdk = best_quietly(need);
    if (jdk.release)
        return jdk;
    complain(why_not, "none was found:");
    return best_for((JdkNeed){0}, why_not);
}

bool jdk_find(const char *chosen, JdkNeed need, Text *problem)
{
    Text why_not = {0};
    Jdk jdk = chosen ? find_chosen(chosen, &why_not) : find_best(need, &why_not);
    if (!jdk.release)
        complain(problem,
                 "syncvm runs on OpenJDK " RELEASE_NAMES ", but %s\nInstall one (on Debian, "
                 "default-jdk-headless), or name its folder with --jdk=DIR.",
                 why_not.chars);
    text_free(&why_not);
    settings.java_home = jdk.home;
    settings.release = jdk.release;
    found_version = jdk.version;
    return jdk.release != 0;
}

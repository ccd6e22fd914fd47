/* vm/launch/restart.c: starting the command again on another JDK. */
#include "vm/launch/restart.h"

#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "vm/launch/needs.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

/* Carries the need to the new process, as "21" or "21 exactly". The program never sees it. */
#define NEED_VARIABLE "SYNCVM_RESTART_ON"

static struct {
    char **argv;
    JdkNeed asked;     /* what this process's JDK was chosen for */
    _Atomic int unmet; /* the release that the program was last seen to need, but did not get */
    _Atomic bool unmet_is_exact;
    bool is_forbidden; /* set before the program has threads */
} restart;

static void on_refused_version(const uint8_t *class_file)
{
    restart_require(needs_of_class_file(class_file));
}

bool restart_prepare(char **argv)
{
    restart.argv = argv;
    loader_on_refused_version = on_refused_version;
    const char *carried = getenv(NEED_VARIABLE);
    if (!carried)
        return false;
    char *rest;
    restart.asked.release = (int)strtol(carried, &rest, 10);
    restart.asked.is_exact = *rest != '\0';
    unsetenv(NEED_VARIABLE);
    return true;
}

/* An argument file may be a pipe, which is empty by now. */
static bool command_can_be_read_again(void)
{
    for (size_t i = 0; i < options.command.count; i++) {
        const char *word = options.command.items[i];
        if (word[0] == '@' && access(word + 1, F_OK) == 0 && !is_file(word + 1))
            return false;
    }
    return true;
}

JdkNeed restart_settle_need(JdkNeed seen)
{
    if (restart.asked.release > seen.release)
        seen = (JdkNeed){restart.asked.release, restart.asked.is_exact, seen.compiler};
    /* A system class loader is the program's own code, and runs during the boot. */
    restart.is_forbidden = options.jdk || property_get("java.system.class.loader");
    return restart.asked = seen;
}

void restart_try(JdkNeed need)
{
    need.compiler = restart.asked.compiler;
    bool is_progress = !restart.asked.is_exact && need.release > restart.asked.release;
    char program[PATH_MAX];
    if (restart.is_forbidden || jdk_release_meets(settings.release, need) || !is_progress ||
        !command_can_be_read_again() || !jdk_release_at_hand(need) || !realpath("/proc/self/exe", program))
        return;
    setenv(NEED_VARIABLE, symbol_printf("%d%s", need.release, need.is_exact ? " exactly" : ""), true);
    execv(program, restart.argv);
    unsetenv(NEED_VARIABLE);
}

void restart_require(JdkNeed need)
{
    if (jdk_release_meets(settings.release, need))
        return;
    restart_try(need);
    restart.unmet = need.release;
    restart.unmet_is_exact = need.is_exact;
}

void restart_forbid(void)
{
    restart.is_forbidden = true;
}

void restart_advise(void)
{
    JdkNeed need = {restart.unmet, restart.unmet_is_exact, restart.asked.compiler};
    if (!need.release)
        return;
    const char *remedy;
    if (jdk_release_at_hand(need))
        remedy = symbol_printf("Run it with --jdk=%d", jdk_release_at_hand(need));
    else if (jdk_release_for(need))
        remedy = symbol_printf("Install JDK %d", jdk_release_for(need));
    else
        remedy = symbol_printf("syncvm cannot run on that, so compile it for %d", settings.release);
    fprintf(stderr, "Hint: this needs Java %d%s, not %d. %s.\n", need.release,
            need.is_exact ? " exactly" : "", settings.release, remedy);
}

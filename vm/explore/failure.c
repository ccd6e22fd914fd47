/* vm/explore/failure.c: the closing words of --explore and --replay. */
#include "vm/explore/failure.h"

#include "vm/explore/interleaving.h"
#include "vm/options/options.h"

#include <errno.h>
#include <inttypes.h>

/* The command as it was typed, with the search taken out. */
static void print_replay_command(Text *out, uint64_t seed)
{
    static const char *const dropped[] = {"--explore", "--jobs",   "--seed",
                                          "--save",    "--report", "--trace-file"};
    text_printf(out, "To see it again%s:\n  %s",
                options.save ? "" : ", not shrunk (--save=FILE keeps the shrunk one)",
                options.target ? program_invocation_name : "in place of --explore, give");
    if (options.save)
        text_printf(out, " --replay=%s", shell_word(options.save));
    else
        text_printf(out, " --seed=%" PRIu64, seed);
    for (size_t i = 0; i < options.command.count; i++) {
        const char *word = options.command.items[i];
        size_t d = i + options.arguments.count < options.command.count ? 0 : COUNT_OF(dropped);
        while (d < COUNT_OF(dropped) && !starts_with(word, dropped[d]))
            d++;
        if (d == COUNT_OF(dropped))
            text_printf(out, " %s", shell_word(word));
        else if (d > 0 && !strchr(word, '=')) /* its value is the next word */
            i++;
    }
    text_printf(out, "\n");
}

void failure_explain(const char *failure, const bool *used_early, uint64_t seed)
{
    Text out = {0};
    text_printf(&out, "\nsyncvm: this schedule ends in %s. Its steps, in order:\n", failure);
    interleaving_print(&out);
    if (used_early[EARLY_SPURIOUS])
        text_printf(&out, "It needed a spurious wake-up, which the specification allows (--no-spurious "
                          "leaves those out).\n");
    if (used_early[EARLY_TIMEOUT])
        text_printf(&out, "It needed a timeout or a sleep to end while a slow thread could still run "
                          "(--no-slow-threads leaves those out).\n");
    if (options.explore)
        print_replay_command(&out, seed);
    fputs(out.chars, stderr);
    text_free(&out);
}

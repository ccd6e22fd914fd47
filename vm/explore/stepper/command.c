/* vm/explore/stepper/command.c: a command is a word, or any beginning of it, and then perhaps an operand. */
#include "vm/explore/stepper/command.h"
#include <strings.h>

#define BLANKS " \t"

/* Each word has a first letter of its own. */
static const struct {
    const char *word, *operand, *help;
} verbs[] = {
    [VERB_STEP] = {"step", "[THREAD]", "run one bytecode"},
    [VERB_NEXT] = {"next", "[THREAD]", "run to another source line"},
    [VERB_EVENT] = {"event", "[THREAD]", "run to just after an event of a monitor or another synchronizer"},
    [VERB_DATA] = {"data", "[THREAD]", "run to just after a read or a write of a field or an element"},
    [VERB_FRAMES] = {"frames", "[THREAD]", "show the calls, locals and operand stack"},
    [VERB_THREADS] = {"threads", "", "show what each thread will do next"},
    [VERB_MONITORS] = {"monitors", "", "show owners, entry sets and wait sets"},
    [VERB_OBJECT] = {"object", "[NAME]", "show an object's header, queues and fields"},
    [VERB_CONTINUE] = {"continue", "", "run to the end"},
    [VERB_QUIT] = {"quit", "", "end the program here, as Ctrl-C does"},
    [VERB_HELP] = {"help", "", "show this list"},
};

void command_print_help(Text *out)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        text_printf(out, "  %-8s %-8s  %s\n", verbs[i].word, verbs[i].operand, verbs[i].help);
    text_printf(out, "The first letter is enough, and an empty line repeats a command.\n"
                     "THREAD is a name or a number; without one, the thread with the star.\n"
                     "NAME is such as lock, this.next, forks[2], Bank.class or Account#1.\n");
}

/* An editor may have put one at the start of a script: that of UTF-8, or of UTF-16 in either order. */
static const char *skip_byte_order_mark(const char *line)
{
    static const char *const marks[] = {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (starts_with(line, marks[i]))
            return line + strlen(marks[i]);
    return line;
}

static Symbol trimmed(const char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && strchr(BLANKS, text[length - 1]))
        length--;
    return symbol_intern(text, length);
}

bool command_parse(const char *line, Command *command, Text *out)
{
    line = trimmed(skip_byte_order_mark(line));
    size_t length = strcspn(line, BLANKS);
    if (!length)
        return true;
    for (Verb verb = 0; verb < COUNT_OF(verbs); verb++) {
        if (strncasecmp(line, verbs[verb].word, length) == 0) {
            *command = (Command){verb, trimmed(line + length)};
            return true;
        }
    }
    text_printf(out, "There is no command '%.*s'. These are the commands:\n", (int)length, line);
    command_print_help(out);
    return false;
}

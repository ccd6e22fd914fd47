/* vm/explore/stepper/terminal.c: reading and writing with no buffers, since the program shares both streams.
 */
#include "vm/explore/stepper/terminal.h"
#include "vm/watch/escape.h"
#include "vm/watch/watch.h"
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* ---- Signals ---- */

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction former_actions[NSIG];
static volatile sig_atomic_t caught_signal;

/* The library's handler is called too: it wakes an idle program, and takes over after `continue`. */
static void on_signal(int number)
{
    caught_signal = number;
    former_actions[number].sa_handler(number);
}

void terminal_catch_signals(void)
{
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction *former = &former_actions[signals[i]];
        sigaction(signals[i], NULL, former);
        if (former->sa_handler != SIG_IGN && former->sa_handler != SIG_DFL)
            sigaction(signals[i], &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
    }
}

void terminal_end_if_signalled(void)
{
    enum { STATUS_OF_SIGNAL_0 = 128 }; /* as the shell and `java` count */
    if (!caught_signal)
        return;
    fputc('\n', stderr);
    watch_conclude(EXIT_SUCCESS);
    _exit(STATUS_OF_SIGNAL_0 + caught_signal);
}

/* ---- Lines ---- */

/* False at the end of the input. A signal may go to another kernel thread and not interrupt the wait, so this
 * waits in short turns and looks for one between them. */
static bool read_byte(char *byte)
{
    enum { TURN_MILLIS = 100 };
    do
        terminal_end_if_signalled();
    while (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, TURN_MILLIS) <= 0);
    return read(STDIN_FILENO, byte, 1) == 1;
}

/* A byte at a time, so that the rest of standard input stays the program's. */
bool terminal_ask(Text *line)
{
    fputs("(syncvm) ", stderr);
    char byte = 0;
    text_append(line, "", 0);
    while (read_byte(&byte) && byte != '\n')
        if (byte != '\r' && byte != '\0') /* so a script from Windows will do, even in UTF-16 */
            text_append(line, &byte, 1);
    if (!isatty(STDIN_FILENO))
        fprintf(stderr, "%s\n", line->chars);
    return byte == '\n' || line->length;
}

/* An answer holds the program's own names and values, which must not control the terminal. */
void terminal_say(Text *answer)
{
    Text shown = {0};
    for (char *rest = answer->chars; rest && *rest;) {
        print_plainly(&shown, strsep(&rest, "\n"));
        text_append(&shown, "\n", 1);
    }
    fputs(shown.chars ? shown.chars : "", stderr);
    text_free(&shown);
    text_free(answer);
}

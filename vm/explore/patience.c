/* vm/explore/patience.c: no Java runs in the search's process meanwhile, so it handles the signals itself. */
#include "vm/explore/patience.h"

#include "runtime/sched/sched.h"
#include "vm/explore/workers.h"
#include "vm/options/options.h"

#include <signal.h>
#include <unistd.h>

enum { QUIET_SECONDS = 10 };

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t is_interrupted;

/* The search's process owns this. */
static struct {
    struct sigaction former[COUNT_OF(signals)];
    int64_t began, shown;
    bool is_on_terminal, has_line;
} patience;

static void on_signal(int number)
{
    is_interrupted = true;
}

void patience_begin(void)
{
    patience.began = patience.shown = workers_clock();
    patience.is_on_terminal = isatty(STDERR_FILENO);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], NULL, &patience.former[i]);
        if (patience.former[i].sa_handler != SIG_IGN)
            sigaction(signals[i], &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
    }
}

void patience_end(void)
{
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], &patience.former[i], NULL);
}

bool patience_is_interrupted(void)
{
    return is_interrupted;
}

bool patience_is_out_of_time(void)
{
    return options.search_nanos && workers_clock() - patience.began >= options.search_nanos;
}

void patience_show(const char *format, ...)
{
    int64_t now = workers_clock();
    if ((now - patience.shown) / NANOS_PER_SECOND < (patience.is_on_terminal ? 1 : QUIET_SECONDS))
        return;
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    patience_clear();
    fprintf(stderr, "syncvm: after %lld s, %s%s", (long long)((now - patience.began) / NANOS_PER_SECOND),
            line.chars, patience.is_on_terminal ? "" : "\n");
    patience.shown = now;
    patience.has_line = patience.is_on_terminal;
    text_free(&line);
}

void patience_clear(void)
{
    if (patience.has_line)
        fputs("\r\033[K", stderr);
    patience.has_line = false;
}

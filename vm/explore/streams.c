/* vm/explore/streams.c: input and output are files in memory. */
#include "vm/explore/streams.h"

#include "classfile/symbol.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_INPUT = 64 << 20, SILENCE_MILLIS = 3000, MOST_FILES = 1024 };

/* Shared by the search and all its processes. The mutex guards the copying. */
typedef struct {
    pthread_mutex_t mutex;
    int real, copy;
    _Atomic enum { INPUT_UNREAD, INPUT_WHOLE, INPUT_TERMINAL, INPUT_OPEN, INPUT_TOO_LONG } state;
} Input;

static Input *input;

static int or_give_up(int file, const char *what)
{
    if (file < 0)
        give_up("cannot explore: %s: %s", what, strerror(errno));
    return file;
}

/* Forks share a file's position, unless each opens it again. */
static void reopen(int file)
{
    int again = open(symbol_printf("/proc/self/fd/%d", file), fcntl(file, F_GETFL));
    if (again >= 0 && lseek(again, lseek(file, 0, SEEK_CUR), SEEK_SET) >= 0)
        dup2(again, file);
    close(again);
}

/* ---- Input ---- */

void streams_share_input(void)
{
    input = mmap(NULL, sizeof *input, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    or_give_up(input == MAP_FAILED ? -1 : 0, "mmap");
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&input->mutex, &attributes);
    input->real = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    input->copy = or_give_up(memfd_create("input", MFD_CLOEXEC), "memfd_create");
    dup2(input->copy, STDIN_FILENO);
}

/* A pipe that nobody closes must not hold up the search. */
static int copy_input(void)
{
    if (isatty(input->real))
        return INPUT_TERMINAL;
    char bytes[16 * 1024];
    for (off_t length = 0; length < MOST_INPUT;) {
        if (input->real >= 0 && poll(&(struct pollfd){input->real, POLLIN}, 1, SILENCE_MILLIS) == 0)
            return INPUT_OPEN;
        ssize_t got = read(input->real, bytes, sizeof bytes);
        if (got <= 0)
            return INPUT_WHOLE;
        if (pwrite(input->copy, bytes, (size_t)got, length) != got)
            break;
        length += got;
    }
    return INPUT_TOO_LONG;
}

void streams_need_input(void)
{
    if (!input || input->state != INPUT_UNREAD)
        return;
    if (pthread_mutex_lock(&input->mutex) == EOWNERDEAD)
        pthread_mutex_consistent(&input->mutex);
    if (input->state == INPUT_UNREAD)
        input->state = copy_input();
    pthread_mutex_unlock(&input->mutex);
}

const char *streams_remark(void)
{
    switch (input ? input->state : INPUT_UNREAD) {
    case INPUT_TERMINAL:
        return "The program reads standard input, which is a terminal, so it got none. Give it a file with "
               "<.";
    case INPUT_OPEN: return "Standard input stayed open, so the program got only what came before a pause.";
    case INPUT_TOO_LONG: return "The program got only the first 64 MB of standard input.";
    default: return NULL;
    }
}

/* ---- In a worker ---- */

void streams_enter_worker(void)
{
    for (int file = STDIN_FILENO; file < MOST_FILES; file++) {
        struct stat status;
        if (file != STDOUT_FILENO && file != STDERR_FILENO && fstat(file, &status) == 0 &&
            S_ISREG(status.st_mode))
            reopen(file);
    }
    int output = or_give_up(memfd_create("output", 0), "memfd_create");
    int nowhere = or_give_up(open("/dev/null", O_WRONLY), "/dev/null");
    dup2(output, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    close(output);
    close(nowhere);
}

void streams_begin_trial(void)
{
    if (input->state != INPUT_UNREAD)
        lseek(STDIN_FILENO, 0, SEEK_SET);
    lseek(STDOUT_FILENO, 0, SEEK_SET);
}

void streams_keep_output(Trial *trial)
{
    off_t length = lseek(STDOUT_FILENO, 0, SEEK_CUR);
    char later[KEPT_OUTPUT];
    for (off_t at = 0; at < length; at += KEPT_OUTPUT) {
        char *bytes = at ? later : trial->output;
        ssize_t got =
            pread(STDOUT_FILENO, bytes, length - at < KEPT_OUTPUT ? (size_t)(length - at) : KEPT_OUTPUT, at);
        if (got <= 0)
            break;
        trial->output_hash = trial->output_hash * 31 + hash_bytes(bytes, (size_t)got);
        trial->output_length += (uint64_t)got;
    }
}

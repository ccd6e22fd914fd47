/* vm/explore/workers.c: starting, feeding and ending the forks that try schedules. */
#include "vm/explore/workers.h"

#include "classfile/symbol.h"
#include "vm/explore/rewind.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TRIAL_SECONDS = 60 }; /* for a trial that is stuck outside Java, where no steps are counted */

jmp_buf worker_start;
static Job own_job;

/* Forks share a file's position, so each worker opens the jars again. */
static void reopen_files(void)
{
    enum { MOST_FILES = 1024 };
    for (int file = STDERR_FILENO + 1; file < MOST_FILES; file++) {
        struct stat status;
        if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))
            continue;
        int again = open(symbol_printf("/proc/self/fd/%d", file), fcntl(file, F_GETFL));
        if (again >= 0 && lseek(again, lseek(file, 0, SEEK_CUR), SEEK_SET) >= 0)
            dup2(again, file);
        close(again);
    }
}

int null_device(void)
{
    static int file = -1;
    if (file < 0 && (file = open("/dev/null", O_RDWR | O_CLOEXEC)) < 0)
        give_up("cannot explore: /dev/null: %s", strerror(errno));
    return file;
}

static void start_worker(Job *job)
{
    int nowhere = null_device();
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (job->process = fork()) < 0)
        give_up("cannot explore: fork: %s", strerror(errno));
    job->socket = ends[!job->process];
    close(ends[!!job->process]);
    if (job->process)
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        dup2(nowhere, file);
    reopen_files();
    own_job = *job;
    longjmp(worker_start, 1);
}

void job_start_trial(Job *job, uint64_t seed, const Turns *turns)
{
    if (!job->trial)
        job->trial = mmap(NULL, sizeof(Trial), PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    Trial *trial = job->trial;
    if (trial == MAP_FAILED)
        give_up("cannot explore: mmap: %s", strerror(errno));
    memset(trial, 0, offsetof(Trial, turns));
    trial->seed = seed;
    trial->follows_turns = turns != NULL;
    for (; turns && trial->turn_count < turns->count; trial->turn_count++)
        trial->turns[trial->turn_count] = turns->items[trial->turn_count];
    if (!job->process)
        start_worker(job);
    job->is_busy = true;
    send(job->socket, "", 1, MSG_NOSIGNAL);
}

static void end_worker(Job *job)
{
    int status = 0;
    close(job->socket);
    waitpid(job->process, &status, 0);
    job->process = 0;
    if (WIFSIGNALED(status) && WTERMSIG(status) != SIGALRM) /* running it again will show why */
        job->trial->verdict = TRIAL_FAILED;
}

void jobs_dismiss(Job *jobs, size_t count)
{
    for (Job *job = jobs; job < jobs + count; job++) {
        if (job->process) {
            shutdown(job->socket, SHUT_RDWR); /* later forks have this end too */
            end_worker(job);
        }
    }
}

Job *jobs_await_trial(Job *jobs, size_t count)
{
    struct pollfd sockets[count];
    for (size_t i = 0; i < count; i++)
        sockets[i] = (struct pollfd){jobs[i].is_busy ? jobs[i].socket : -1, POLLIN};
    while (poll(sockets, count, -1) < 0)
        if (errno != EINTR)
            give_up("cannot explore: poll: %s", strerror(errno));
    for (const struct pollfd *socket = sockets; !socket->revents; socket++)
        jobs++;
    jobs->is_busy = false;
    if (recv(jobs->socket, &(char){0}, 1, 0) != 1)
        end_worker(jobs);
    return jobs;
}

void turns_of_trial(Turns *turns, const Trial *trial)
{
    turns->count = 0;
    for (size_t i = 0; i < trial->turn_count; i++)
        LIST_ADD(turns, trial->turns[i]);
}

Trial *worker_serve_trials(Schedule *plan, bool *follows_turns)
{
    Trial *trial = own_job.trial;
    rewind_mark();
    if (trial->is_over)
        send(own_job.socket, "", 1, MSG_NOSIGNAL);
    if (recv(own_job.socket, &(char){0}, 1, 0) != 1)
        _exit(EXIT_SUCCESS);
    alarm(TRIAL_SECONDS);
    plan->seed = trial->seed;
    *follows_turns = trial->follows_turns;
    turns_of_trial(&plan->turns, trial);
    trial->turn_count = 0;
    return trial;
}

void worker_end_trial(void)
{
    alarm(0);
    own_job.trial->is_over = true;
    if (!own_job.trial->went_outside)
        rewind_now();
    _exit(EXIT_SUCCESS);
}

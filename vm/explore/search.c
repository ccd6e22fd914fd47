/* vm/explore/search.c: trying seeds until one fails, and shrinking that schedule. */
#include "vm/explore/search.h"
#include "vm/explore/rewind.h"
#include "vm/options.h"
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    TRIAL_SECONDS = 60, /* for a trial that is stuck outside Java, where no steps are counted */
    MOST_SHRINKING_TRIALS = 600,
};

/* A worker is a fork that runs one trial after another, and rewinds itself after each. If it cannot, it ends,
 * and the next trial gets a new one. A byte over the socket starts a trial, and one back says that it is
 * over. */
typedef struct {
    Trial *trial;
    pid_t process; /* 0 where there is no worker */
    int socket;
    bool is_busy;
} Job;

/* A worker leaves the search by a jump, to run the program from the caller of search. */
static jmp_buf to_caller;
static Job own_job;
static int null_device;

static _Noreturn void give_up(const char *what)
{
    fprintf(stderr, "syncvm: cannot explore: %s: %s\n", what, strerror(errno));
    exit(EXIT_FAILURE);
}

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

static void start_worker(Job *job)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (job->process = fork()) < 0)
        give_up("fork");
    job->socket = ends[!job->process];
    close(ends[!!job->process]);
    if (job->process)
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        dup2(null_device, file);
    reopen_files();
    own_job = *job;
    longjmp(to_caller, 1);
}

static void start_trial(Job *job, uint64_t seed, const Turns *turns)
{
    if (!job->trial)
        job->trial = mmap(NULL, sizeof(Trial), PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    Trial *trial = job->trial;
    if (trial == MAP_FAILED)
        give_up("mmap");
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

static void dismiss(Job *jobs, size_t count)
{
    for (Job *job = jobs; job < jobs + count; job++) {
        if (job->process) {
            shutdown(job->socket, SHUT_RDWR); /* later forks have this end too */
            end_worker(job);
        }
    }
}

static Job *await_trial(Job *jobs, size_t count)
{
    struct pollfd sockets[count];
    for (size_t i = 0; i < count; i++)
        sockets[i] = (struct pollfd){jobs[i].is_busy ? jobs[i].socket : -1, POLLIN};
    while (poll(sockets, count, -1) < 0)
        if (errno != EINTR)
            give_up("poll");
    for (const struct pollfd *socket = sockets; !socket->revents; socket++)
        jobs++;
    jobs->is_busy = false;
    if (recv(jobs->socket, &(char){0}, 1, 0) != 1)
        end_worker(jobs);
    return jobs;
}

static void take_turns(Turns *turns, const Trial *trial)
{
    turns->count = 0;
    for (size_t i = 0; i < trial->turn_count; i++)
        LIST_ADD(turns, trial->turns[i]);
}

/* Returns once for each trial, with the process as it was the first time. */
static Trial *serve_trials(Schedule *plan, bool *follows_turns)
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
    take_turns(&plan->turns, trial);
    trial->turn_count = 0;
    return trial;
}

void search_end_trial(void)
{
    alarm(0);
    own_job.trial->is_over = true;
    if (!own_job.trial->went_outside)
        rewind_now();
    _exit(EXIT_SUCCESS);
}

/* ---- Shrinking: leave out a run of turns, and keep the result if it fails alike with fewer ---- */

static void shrink(Schedule *plan, uint64_t failure)
{
    Turns best = plan->turns;
    Job job = {0};
    plan->turns = (Turns){0};
    unsigned trials = 0;
    for (size_t size = best.count, before = best.count; size && trials < MOST_SHRINKING_TRIALS;) {
        for (size_t start = 0; start < best.count && trials++ < MOST_SHRINKING_TRIALS;) {
            plan->turns.count = 0;
            for (size_t i = 0; i < best.count; i++)
                if (i < start || i >= start + size)
                    LIST_ADD(&plan->turns, best.items[i]);
            start_trial(&job, plan->seed, &plan->turns);
            const Trial *trial = await_trial(&job, 1)->trial;
            if (trial->verdict == TRIAL_FAILED && trial->failure == failure && trial->turn_count < best.count)
                take_turns(&best, trial);
            else
                start += size;
        }
        size = size > 1 ? (size + 1) / 2 : best.count < before; /* single turns again, while that helps */
        before = best.count;
    }
    dismiss(&job, 1);
    free(plan->turns.items);
    plan->turns = best;
}

/* ---- Searching ---- */

typedef struct {
    uint64_t tried, inconclusive;
    uint64_t failing_seed, failure; /* the lowest such seed, or UINT64_MAX */
    bool went_outside;
} Tally;

static void show_progress(const Tally *tally, bool is_over)
{
    static time_t shown;
    if ((is_over || time(NULL) != shown) && isatty(STDERR_FILENO))
        fprintf(stderr, is_over ? "\r\033[K" : "\rsyncvm: %" PRIu64 " of %" PRIu64 " schedules", tally->tried,
                options.explore);
    shown = time(NULL);
}

/* Seeds start in order, and all that have started are waited for: so any number of jobs finds the same one.
 */
static Tally try_seeds(Schedule *plan)
{
    size_t job_count = options.jobs ? options.jobs : 1, running = 0;
    Job *jobs = checked_calloc(job_count, sizeof *jobs), *free_job = NULL;
    Tally tally = {.failing_seed = UINT64_MAX};
    for (uint64_t next = options.seed;;) {
        bool has_more = next - options.seed < options.explore && tally.failing_seed == UINT64_MAX;
        if (has_more && running < job_count) {
            start_trial(free_job ? free_job : &jobs[running], next++, NULL);
            running++;
            continue;
        }
        if (!running--)
            break;
        free_job = await_trial(jobs, job_count);
        const Trial *trial = free_job->trial;
        tally.tried++;
        tally.inconclusive += trial->verdict == TRIAL_INCONCLUSIVE;
        tally.went_outside |= trial->went_outside;
        if (trial->verdict == TRIAL_FAILED && trial->seed < tally.failing_seed) {
            tally.failing_seed = trial->seed;
            tally.failure = trial->failure;
            take_turns(&plan->turns, trial);
        }
        show_progress(&tally, false);
    }
    show_progress(&tally, true);
    dismiss(jobs, job_count);
    free(jobs);
    return tally;
}

static _Noreturn void report_pass(const Tally *tally)
{
    fprintf(stderr,
            "syncvm: no failure in %" PRIu64 " schedules (seeds %" PRIu64 " to %" PRIu64
            "). That is no proof: other schedules exist.\n",
            tally->tried, options.seed, options.seed + tally->tried - 1);
    if (tally->inconclusive)
        fprintf(stderr, "syncvm: %" PRIu64 " of them were inconclusive: they reached the step limit.\n",
                tally->inconclusive);
    if (tally->went_outside)
        fprintf(stderr, "syncvm: the program waits for input from outside, which a seed cannot replay.\n");
    exit(EXIT_SUCCESS);
}

Trial *search(Schedule *plan, bool *follows_turns)
{
    null_device = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (null_device < 0)
        give_up("/dev/null");
    fflush(NULL);
    if (setjmp(to_caller))
        return serve_trials(plan, follows_turns);
    for (const int *number = (const int[]){SIGINT, SIGTERM, SIGHUP, 0}; *number; number++)
        signal(*number, SIG_DFL); /* no Java runs here to handle them */

    Tally tally = try_seeds(plan);
    if (tally.failing_seed == UINT64_MAX)
        report_pass(&tally);
    plan->seed = tally.failing_seed;
    *follows_turns = plan->turns.count < MOST_TURNS;
    size_t found = plan->turns.count;
    if (*follows_turns)
        shrink(plan, tally.failure);
    fprintf(stderr,
            "syncvm: schedule %" PRIu64 " (seed %" PRIu64
            ") fails. Shrunk (forced switches: %zu, now %zu), it runs like this:\n\n",
            plan->seed - options.seed + 1, plan->seed, found, plan->turns.count);
    dup2(null_device, STDIN_FILENO);
    return NULL;
}

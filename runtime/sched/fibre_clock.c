/* runtime/sched/fibre_clock.c: how virtual time passes while fibres read it, work and spin. */
#include "runtime/sched/fibre_clock.h"

#include "classfile/opcodes.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/sync/thread.h"

enum {
    NANOS_PER_READING = 5000, /* so that a loop that watches the clock ends */
    SLICE = 2000,             /* switch points in a row after which a thread must let others run */
    SPIN = 200,               /* the same for a thread that writes nothing */
    PATIENT_SLICES = 100,     /* of unbroken work, after which time begins to hurry */
    MOST_HASTE = 30,          /* doublings of its pace */
    RECENT_READS = 64,        /* variables remembered, to tell spinning from reading on */
};

/* The virtual clock. A fibre that is away may read `now`; the rest is the running fibre's. */
static _Atomic int64_t now = 1000LL * NANOS_PER_SECOND;
static struct {
    int64_t slow_threads;
    uint64_t points; /* switch points so far */
    unsigned points_in_slice, busy_slices;
    const void *recent_reads[RECENT_READS];
} pace;

/* ---- Reading the clock ---- */

/* The method that is asking the time, or NULL where the VM asks for itself. */
static const Method *clock_reader(const Thread *self)
{
    if (!self || self->fibre->state == FIBRE_AWAY || self->status != THREAD_RUNNABLE)
        return NULL;
    FOR_EACH_FRAME(frame, self) {
        const Method *method = frame->method;
        if (!(method->access & ACC_NATIVE))
            return method_code(method).bytecode[interpreter_pc(frame)] == OP_INVOKESTATIC ? method : NULL;
        if (strcmp(method->name, "getNanoTimeAdjustment") != 0)
            return NULL;
    }
    return NULL;
}

/* These only keep statistics, the first time that something is loaded. */
static bool is_loading(const Class *klass)
{
    static const char *const names[] = {"java/lang/ClassLoader", "java/net/URLClassLoader",
                                        "java/util/zip/",        "java/util/ResourceBundle",
                                        "jdk/internal/loader/",  "jdk/internal/perf/"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (starts_with(klass->name, names[i]))
            return true;
    return false;
}

/* A reading takes a little time. Those of the VM and of class loading take none, so that a run sees the same
 * times whether or not its classes were loaded beforehand. */
int64_t fibres_now(void)
{
    const Policy *policy = fibres_policy();
    if (fibres_follow_version_1 || !policy)
        return atomic_fetch_add(&now, NANOS_PER_READING);
    Thread *self = thread_current();
    const Method *reader = clock_reader(self);
    if (!reader || is_loading(reader->owner))
        return now;
    if (policy->reads_clock)
        policy->reads_clock(self, reader);
    return atomic_fetch_add(&now, policy->next ? 0 : NANOS_PER_READING);
}

int64_t fibre_clock_peek(void)
{
    return now;
}

/* ---- Setting it ---- */

void fibres_begin_schedule(int64_t offset, int64_t slow_threads)
{
    pace.slow_threads = slow_threads;
    if (fibres_follow_version_1) {
        now += offset;
        return;
    }
    /* What came before leaves no mark on the clock or on the counts, however much was loaded. */
    now = ALIGN_UP(now, NANOS_PER_SECOND) + offset;
    pace.points = pace.points_in_slice = pace.busy_slices = 0;
    FOR_EACH_FIBRE(fibre)
        fibre->choices = fibre->asleep_since = fibre->reads_in_row = 0;
}

int64_t fibre_clock_earliest_deadline(void)
{
    int64_t earliest = NO_DEADLINE;
    FOR_EACH_FIBRE(fibre)
        if (fibre->state == FIBRE_ASLEEP && fibre->deadline < earliest)
            earliest = fibre->deadline;
    return earliest;
}

void fibre_clock_advance_to(int64_t time)
{
    if (time != NO_DEADLINE && time > now)
        now = time;
}

bool fibre_clock_is_near(int64_t deadline)
{
    /* Where no timeout may be early, the stepper's user can still choose a short sleeper. */
    const int64_t short_timeout = 2LL * NANOS_PER_SECOND;
    return deadline - now <= (pace.slow_threads ? pace.slow_threads : short_timeout);
}

void fibre_clock_note_sleep(Fibre *fibre)
{
    int64_t deadline = fibre->deadline;
    fibre->reads_in_row = fibre->spin_memory = 0;
    fibre->asleep_since = pace.points;
    bool is_guard = deadline != NO_DEADLINE && fibre->thread->status != THREAD_SLEEPING &&
                    !fibre->is_housekeeper && deadline - now > pace.slow_threads;
    fibre->guard_duration = is_guard ? deadline - now : 0;
}

void fibre_clock_note_switch(Fibre *next)
{
    pace.points_in_slice = 0;
    if (fibres_follow_version_1)
        next->reads_in_row = 0;
}

void fibre_clock_note_idle(void)
{
    pace.busy_slices = 0;
}

/* ---- Time that passes while threads are busy ---- */

static bool all_are_spinning(void)
{
    FOR_EACH_FIBRE(fibre)
        if (fibre->state == FIBRE_READY && !fibre->spin_memory)
            return false;
    return true;
}

/* A guard is a long timed wait, such as for a pool to finish. It is not meant to expire, so the clock stops
 * short of it until the others have taken as many steps as a very slow machine would in that time. */
static int64_t latest_unguarded_time(bool is_spinning)
{
    enum { NANOS_PER_SPIN = 50000, NANOS_PER_STEP = 5000, FEWEST_STEPS = 20000, MOST_STEPS = 4000000 };
    int64_t latest = NO_DEADLINE;
    FOR_EACH_FIBRE(fibre) {
        int64_t waited = (int64_t)(pace.points - fibre->asleep_since), duration = fibre->guard_duration;
        int64_t patience = FEWEST_STEPS + duration / (is_spinning ? NANOS_PER_SPIN : NANOS_PER_STEP);
        if (fibre->state != FIBRE_ASLEEP || !duration || waited > patience || waited > MOST_STEPS)
            continue;
        int64_t margin = duration / 2 < NANOS_PER_SECOND ? duration / 2 : NANOS_PER_SECOND;
        if (fibre->deadline - margin < latest)
            latest = fibre->deadline - margin;
    }
    return latest;
}

/* Threads that stay busy may be waiting for a sleeper, so time passes ever faster, and soon if they only
 * spin. It does not pass latest. */
static void pass_busy_time(bool is_spinning, int64_t latest)
{
    pace.busy_slices += is_spinning && pace.busy_slices < PATIENT_SLICES ? PATIENT_SLICES / 4 : 1;
    unsigned haste = pace.busy_slices > PATIENT_SLICES ? (pace.busy_slices - PATIENT_SLICES) / 2 : 0;
    int64_t step = (int64_t)NANOS_PER_READING << smaller(haste, MOST_HASTE);
    int64_t deadline = fibre_clock_earliest_deadline();
    int64_t time = deadline - now <= step ? deadline : now + step;
    if (time == deadline && time <= latest)
        pace.busy_slices = 0;
    fibre_clock_advance_to(time < latest ? time : latest);
}

/* These two count a switch point, and say whether the thread must let others run. */
static bool count_point_as_version_1(Fibre *current, Intent intent)
{
    current->reads_in_row = intent.writes ? 0 : current->reads_in_row + 1;
    bool is_spinning = intent.yields || current->reads_in_row >= SPIN;
    if (!is_spinning && ++pace.points_in_slice < SLICE)
        return false;
    pass_busy_time(is_spinning, NO_DEADLINE);
    pace.points_in_slice = current->reads_in_row = 0;
    return true;
}

/* A thread that walks through an array only reads, but it is not spinning. */
static bool reads_anew(const void *variable)
{
    const void **recent = &pace.recent_reads[(uintptr_t)variable / sizeof(int32_t) % RECENT_READS];
    bool is_new = variable && *recent != variable;
    *recent = variable;
    return is_new;
}

static bool is_in_program(const Thread *self)
{
    FOR_EACH_FRAME(frame, self)
        if (frame->method->owner != known.Thread)
            return method_is_in_program(frame->method);
    return false;
}

static bool count_point(const Thread *self, Intent intent)
{
    /* The count of choices jumps to the next thousand at each of the program's own accesses. So a schedule
     * still finds its later turns when an earlier one is left out, and the thread blocks less or more
     * often. */
    enum { CHOICES_PER_ACCESS = 1000 };
    Fibre *current = self->fibre;
    bool is_own = is_in_program(self);
    if (is_own && intent.object)
        current->choices = ALIGN_UP(current->choices, CHOICES_PER_ACCESS);

    /* The library yields a few hundred times before it parks, which is no sign that it waits for a
     * sleeper. */
    current->reads_in_row = intent.writes || reads_anew(intent.object) ? 0 : current->reads_in_row + 1;
    bool is_spinning = (intent.yields && is_own) || current->reads_in_row >= SPIN;
    if (is_spinning)
        current->spin_memory = SPIN + 1;
    else if (current->spin_memory > 0)
        current->spin_memory--;
    bool all_spin = is_spinning && all_are_spinning();
    bool time_passes = !fibres_policy() || !fibres_policy()->next;
    if ((++pace.points % SLICE == 0 || all_spin) && time_passes)
        pass_busy_time(all_spin, latest_unguarded_time(all_spin));
    if (!is_spinning && ++pace.points_in_slice < SLICE)
        return intent.yields;
    pace.points_in_slice = current->reads_in_row = 0;
    return true;
}

bool fibre_clock_count_point(const Thread *self, Intent intent)
{
    return fibres_follow_version_1 ? count_point_as_version_1(self->fibre, intent)
                                   : count_point(self, intent);
}

/* runtime/sched/fibres.h: the other side of the seam in sched.h, for a run that must be repeatable.
 *
 * Each Java thread is a fibre: a stack of its own on the one kernel thread. Exactly one runs, until it blocks
 * or reaches a switch point, and then a Policy says which is next. The clock is virtual. Since no other
 * kernel thread exists, fork copies the whole VM. */
#pragma once
#include "runtime/sched/sched.h"
#include "runtime/variable.h"
#include <setjmp.h>
#include <ucontext.h>

typedef enum {
    FIBRE_READY,
    FIBRE_ASLEEP,
    FIBRE_AWAY, /* in native code that may block */
    FIBRE_ENDED,
} FibreState;

/* What it means to choose a fibre that is asleep. */
typedef enum { EARLY_NEVER, EARLY_TIMEOUT, EARLY_SPURIOUS } EarlyWake;

/* What a fibre is about to do at a switch point. */
typedef struct {
    const void *object; /* that it touches, or NULL */
    const void *site;   /* the same for all threads at the same place in the code */
    bool writes, yields;
    const Access *access; /* that it will make, or NULL */
    Object *lock;         /* whose monitor it will take, or NULL */
} Intent;

typedef struct Fibre {
    Thread *thread;
    struct Fibre *next;
    uint32_t number; /* in order of starting, from 1 */
    _Atomic int state;
    Intent intent;
    EarlyWake early;
    int64_t deadline;
    bool has_permit, woke_spuriously;
    bool is_housekeeper;      /* started during the boot; it runs whenever it can, and is never a choice */
    bool is_starting_threads; /* it has started one, and has not blocked since */
    uint64_t choices;         /* names the next choice that is made while it runs; see fibre_clock.c */
    uint64_t value_choices;   /* the same for choices among values, which are counted apart */
    int64_t priority;         /* for the Policy */

    /* For the clock. */
    unsigned reads_in_row;  /* switch points at which it wrote nothing, and read nothing new */
    unsigned spin_memory;   /* above 0 while it has lately been spinning */
    uint64_t asleep_since;  /* in switch points of the run */
    int64_t guard_duration; /* of its timed wait, if that must not expire while others work; otherwise 0 */

    /* A switch uses `jump`, which needs no system call. `context` is for starting, and for going away. */
    jmp_buf jump;
    bool has_jump;
    ucontext_t context, *helper; /* the second while it is away */
    _Atomic int helper_id;       /* the kernel thread that it is away on, or 0 */
    void (*body)(Thread *self);
    char *stack;
    size_t stack_size;
} Fibre;

typedef struct {
    Fibre *current, *usual; /* the second is what would be chosen with no Policy */
    Fibre *const *candidates;
    size_t count, ready_count; /* those beyond ready_count are asleep */
    bool is_wake;              /* it is not who runs next, but who leaves a wait set or an entry set */
} Choice;

/* Any of these may be NULL. */
typedef struct {
    Fibre *(*choose)(const Choice *choice);
    void (*before_lock)(Thread *self, Object *object); /* may be a switch point */
    void (*idle)(void);                                /* no fibre is ready; may end the process */
    void (*went_outside)(const Method *method);        /* the run now depends on the outside world */
    void (*reads_clock)(Thread *self, const Method *caller);
    void (*before_native)(Thread *self); /* self->frame is a JNI method's */
    void (*after_native)(Thread *self);
    void (*shares)(Object *object);
    /* Takes the place of the scheduler, unless it gives NULL: the running fibre has stopped, and this gives a
     * ready one. The clock then moves only when the Policy moves it. */
    Fibre *(*next)(void);
} Policy;

extern bool fibres_are_on;

/* The run replays a schedule of version 1. A schedule counts choices, so such a run must have exactly the
 * switch points and the clock that the file was made with. Set before fibres_init. */
extern bool fibres_follow_version_1;

/* Call before runtime_init. */
void fibres_init(void);

/* The first call ends the boot: threads that start afterwards are the program's. */
void fibres_set_policy(const Policy *chosen);

/* NULL during the boot. */
const Policy *fibres_policy(void);

/* The schedule begins here. The clock jumps by offset nanoseconds. A timeout of up to slow_threads
 * nanoseconds may expire while a thread could still run. */
void fibres_begin_schedule(int64_t offset, int64_t slow_threads);

/* The living fibres, in order of their numbers. */
Fibre *fibres_first(void);
#define FOR_EACH_FIBRE(each) for (Fibre *each = fibres_first(); each; each = each->next)

Fibre *fibre_current(void);

/* For Policy.next: has the Policy make a choice, and counts that for choice->current. */
Fibre *fibres_decide(const Choice *choice);

/* Whether the wait or the park that the thread is in may return for no reason. */
bool fibre_may_wake_spuriously(const Thread *thread);

/* Lets another thread run first, if the Policy wants. self->frame is saved. */
void fibre_switch_point(Thread *self, Intent intent);

/* Calls native code that may block on a kernel thread of its own, while the other fibres go on. self is
 * outside. */
void fibre_run_away(Thread *self, void (*work)(void *context), void *context);

/* Sends a signal to every fibre that is away, so that its system call returns. */
void fibres_signal_away(int number);

/* C code keeps this object where other threads can get it. It does nothing in an ordinary run. */
void fibres_note_shared(Object *object);

/* Wakes a thread at the next switch point. A signal handler may call this. */
void fibre_wake_soon(Thread *thread);

/* ---- For sched.c and sync/ ---- */

int64_t fibres_now(void);
void fibre_adopt(Thread *self); /* the running fibre is now this thread */
bool fibre_start(Thread *thread, void (*body)(Thread *self), size_t stack_size);
void fibre_sleep(Thread *self, int64_t deadline);
void fibre_wake(Thread *thread);
void fibre_before_lock(Thread *self, Object *object);
Thread *fibre_choose_to_wake(Thread *first); /* of those linked by queue_next */

/* ---- For fibre_away.c ---- */

/* Leaves the running fibre, whose context has been saved, for whichever is chosen. */
_Noreturn void fibres_run_next(void);

/* Makes a fibre that was away ready. Its helper calls this. */
void fibre_come_back(Fibre *fibre);

/* runtime/sync/thread.h: a Java thread, which is a pthread, from its start to its end. */
#pragma once
#include "runtime/frame.h"
#include "runtime/heap/heap.h"

/* The values of Thread.threadStatus, which Thread.getState decodes. */
typedef enum {
    THREAD_NEW = 0,
    THREAD_TERMINATED = 0x2,
    THREAD_RUNNABLE = 0x5,
    THREAD_SLEEPING = 0xe1,
    THREAD_WAITING = 0x191,
    THREAD_TIMED_WAITING = 0x1a1,
    THREAD_PARKED = 0x291,
    THREAD_TIMED_PARKED = 0x2a1,
    THREAD_BLOCKED = 0x401,
} ThreadStatus;

/* One monitorenter, or one call of a synchronized method, that has not been undone. */
typedef struct {
    Object *object;
    Frame *frame; /* that took it; NULL for JNI's MonitorEnter */
    bool nested;  /* the thread has another hold on this object, so giving this one up releases nothing */
} Hold;

/* A Thread is never freed, only used again, so a late unpark or interrupt finds valid memory.
 * Only the thread itself writes a field, unless its comment says otherwise. */
struct Thread {
    const struct JNINativeInterface_ *jni; /* first, so that a JNIEnv * is a Thread * */
    _Atomic uint32_t requests;             /* from any thread; see safepoint.h */
    uint32_t id;                           /* above 0; what Object.lock holds */
    Object *object;                        /* the java.lang.Thread */
    Object *exception;                     /* pending, or NULL */
    Frame *frame;                          /* the innermost, as of the last time it left the interpreter */

    /* Its holds, oldest first, are holds[1] to *last_hold. holds[0] matches no object and no frame. */
    Hold *last_hold, *holds_limit, *holds;
    LIST(Hold) jni_holds;

    FreeRun free_runs[SIZE_CLASS_COUNT];
    struct Block *allocation_blocks[SIZE_CLASS_COUNT]; /* where the runs came from */
    uint32_t hash_state;

    Slot *slots;                /* the Java stack starts here */
    Frame *frames_end;          /* and ends here */
    void (*body)(Thread *self); /* what thread_start was given */
    size_t c_stack_size;
    const char *c_stack_base, *c_stack_limit;
    const char *c_stack_at_call;     /* the C stack pointer at the innermost call into Java, or NULL */
    void *escape;                    /* the sigjmp_buf of that call; see interp_abandon_native */
    const char *c_stack_in_use;      /* how far the collector must scan while it is outside, or NULL */
    LIST(Object *) local_references; /* JNI's; entries may be NULL */
    size_t local_frames;             /* opened by PushLocalFrame in the innermost JNI call */
    Object *scoped_value_cache;      /* the library's */
    struct Loading *loading;         /* the classes that it is in the middle of defining */

    /* Other threads write these. */
    _Alignas(64) _Atomic uint32_t wake_state; /* see sched/sched.c */
    _Atomic int64_t wake_deadline;
    _Atomic uint32_t sleep_count;
    _Atomic bool park_permit;
    _Atomic uint8_t queue; /* which set of a monitor it is in; see queues.h */
    _Atomic int status;    /* a ThreadStatus; notify changes a waiter's */
    Thread *queue_next, *queue_previous;
    int64_t queued_since;
    _Atomic(Object *) stop_exception; /* from Thread.stop */

    /* For thread dumps. */
    Object *_Atomic monitor;      /* that it is blocked on or waits on, or NULL */
    Class *_Atomic awaited_class; /* whose initialisation it waits for, or NULL */
    int64_t blocked_count, waited_count;

    _Atomic bool running; /* see safepoint.h */
    _Atomic bool alive;   /* between its start and its end; only then is object meaningful */
    bool is_daemon;
    bool is_attached;    /* native code made the pthread, and called AttachCurrentThread */
    int os_id;           /* the kernel's id for it */
    int spin_credit;     /* how long it has lately paid to spin before sleeping */
    struct Fibre *fibre; /* under a seed */
    Thread *next, *next_unused;
};

/* Every living thread, newest first. Safe at any time; stable only while the world is stopped. */
extern _Atomic(Thread *) all_threads;
#define FOR_EACH_THREAD(each) \
    for (Thread *each = thread_skip_dead(all_threads); each; each = thread_skip_dead(each->next))

static inline Thread *thread_skip_dead(Thread *thread)
{
    while (thread && !thread->alive)
        thread = thread->next;
    return thread;
}

/* Recursion in C that a program can drive checks this, and throws StackOverflowError. */
static inline bool thread_has_c_stack(const Thread *self)
{
    return (const char *)__builtin_frame_address(0) > self->c_stack_limit;
}

/* What Thread.jni starts as. natives/ sets it before the first thread is made. */
extern const struct JNINativeInterface_ *thread_jni_functions;

/* The calling pthread's Thread, or NULL. */
Thread *thread_current(void);
void thread_set_current(Thread *thread); /* for fibres, which share a pthread */

/* The Thread of a java.lang.Thread that is alive, or NULL. */
Thread *thread_of(const Object *object);

/* The living thread that has this id, or NULL. */
Thread *thread_with_id(uint32_t id);

/* Makes the calling pthread a running Thread, as yet with no object. NULL where memory is short. */
Thread *thread_attach(bool daemon);

/* Gives an attached thread its java.lang.Thread. name may be NULL. */
MUST_CHECK bool thread_create_object(Thread *self, Object *group, const char *name);

/* For a java.lang.Thread that Thread.start does not start. On 17 a group keeps a list of its threads; later
 * ones ask the VM. */
MUST_CHECK bool thread_join_group(Thread *self, Object *object);

/* As Thread.start0. The new thread calls body, or Thread.run where body is NULL, and then thread_detach. */
MUST_CHECK bool thread_start(Thread *self, Object *object, void (*body)(Thread *self));

/* Ends a thread that has no frames left: hands a pending exception to its handler, releases what JNI locked,
 * and wakes those who join it. self is not to be used afterwards. */
void thread_detach(Thread *self);

/* Blocks until every other thread that is no daemon has ended. */
void thread_await_others(Thread *self);

/* A permanent copy of the thread's name as it is now, and what Thread.getId gives. */
Symbol thread_name(const Thread *thread);
int64_t thread_tid(const Thread *thread);

/* Sets thread->status and the field that getState reads. */
void thread_set_status(Thread *thread, ThreadStatus status);

typedef struct {
    int64_t started, live, daemons, peak;
} ThreadCounts;

/* With reset_peak, the peak first becomes the number now alive. */
ThreadCounts thread_counts(bool reset_peak);

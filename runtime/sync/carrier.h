/* runtime/sync/carrier.h: a carrier, which is a pthread that can run Java, and all that goes with the
 * pthread.
 *
 * A Java thread (thread.h) runs while it is mounted on a carrier. Each carrier has a platform thread of its
 * own, which is mounted at first. That thread can lend the carrier to a virtual thread, one at a time. */
#pragma once
#include "runtime/heap/heap.h"

/* How often a platform thread has been blocked or has waited, for ThreadMXBean. Whoever sets its status
 * writes these. */
typedef struct {
    int64_t blocked_count, waited_count;
    int64_t blocked_nanos, waited_nanos; /* while contention is timed, without the spell that it is in */
    int64_t since;                       /* when that spell began */
} Contention;

typedef LIST(Object *) LocalReferences;

/* Carrier.wake_state: the word that its thread sleeps on (sched/sched.c). */
enum { CARRIER_AWAKE, CARRIER_WOKEN, CARRIER_ASLEEP };

/* A Carrier is never freed, only used again, so a late unpark or interrupt finds valid memory.
 * Only its own pthread writes a field, unless its comment says otherwise. */
typedef struct Carrier {
    const struct JNINativeInterface_ *jni; /* first, so that a JNIEnv * is a Carrier * */
    Thread *_Atomic mounted;               /* the thread that runs here now */
    Thread *platform;                      /* always the same record */
    _Atomic bool running, is_held_up;      /* see safepoint.h */

    /* The library's own variables for each carrier. */
    Object *current_thread; /* what Thread.currentThread gives */
    Object *scoped_value_cache;

    struct Continuation *continuation; /* the innermost that is running here, or NULL */
    _Atomic uint32_t mount_count;      /* how often a virtual thread has been mounted */

    LocalReferences local_references; /* JNI's; see heap/local_references.h */
    size_t local_frames;              /* opened by PushLocalFrame in the innermost JNI call */

    FreeRun free_runs[SIZE_CLASS_COUNT];
    struct Block *allocation_blocks[SIZE_CLASS_COUNT]; /* where the runs came from */

    size_t c_stack_size;
    const char *c_stack_base, *c_stack_limit;
    const char *c_stack_at_call; /* the C stack pointer at the innermost call into Java, or NULL */
    void *escape;                /* the sigjmp_buf of that call */
    const char *c_stack_in_use;  /* how far the collector must scan while it is outside, or NULL */

    void (*run)(Thread *self);  /* what carrier_start was given */
    void (*body)(Thread *self); /* what thread_start was given */
    bool is_attached;           /* native code made the pthread, and called AttachCurrentThread */
    int os_id;                  /* the kernel's id for it */
    int spin_credit;            /* see sched/spin.c */
    struct Carrier *next, *next_unused;

    /* Other threads write these. */
    _Alignas(64) _Atomic uint32_t wake_state;
    _Atomic int64_t wake_deadline;
    _Atomic uint32_t sleep_count;
    _Atomic int waker_processor; /* where the thread that last woke it was running */
    _Atomic bool park_permit;
    Contention contention;
} Carrier;

/* Every carrier that was ever made, newest first. One that is not in use is not running, and its platform
 * thread is not alive. */
extern _Atomic(Carrier *) all_carriers;
#define FOR_EACH_CARRIER(each) for (Carrier *each = all_carriers; each; each = each->next)

/* What Carrier.jni starts as. natives/ sets it before the first carrier is made. */
extern const struct JNINativeInterface_ *carrier_jni_functions;

/* A carrier whose platform thread has an empty Java stack of this size, and is not yet alive. It has no
 * pthread. NULL where memory is short. */
Carrier *carrier_new(size_t java_stack_size);
void carrier_free(Carrier *carrier);

/* Makes the calling pthread this carrier. Its C stack grows down from base. */
void carrier_adopt_pthread(Carrier *carrier, const char *c_stack_base, size_t c_stack_size);

/* Starts a pthread, or under a seed a fibre, that calls run(carrier->platform) as this carrier. */
MUST_CHECK bool carrier_start(Carrier *carrier, size_t c_stack_size, void (*run)(Thread *self));

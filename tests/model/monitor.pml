/* The lock protocol of runtime/sync (monitor.c, entry_set.c and wait_set.c), for spin. The inlines are named after
 * the C functions.
 *
 * An exit's store of 0 stays in its processor's store buffer until the thread next does something atomic, another
 * thread fences it, or it drains by itself. That is what invariant M4 is about.
 *
 * With VIRTUAL, threads 1 and 3 are virtual, and there is one carrier for the two. Thread 1 gives it up whenever it
 * blocks or waits. Thread 3 is pinned, and keeps it. That is what invariant M6 is about.
 *
 * Mutual exclusion is an assertion. A lost wake-up leaves a thread asleep for ever, which spin reports as an
 * invalid end state. Each WITHOUT_ macro takes one step out, and the check must then fail. */

#define THREADS 3
#define ME (_pid + 1)
#define BIT(id) (1 << (id))

#ifdef VIRTUAL
#define NEEDS_CARRIER (ME != 2)
#define UNMOUNTS (ME == 1)
#else
#define NEEDS_CARRIER false
#define UNMOUNTS false
#endif

/* The two parts of the entry set, as sets of ids. */
#if defined(VIRTUAL) && !defined(WITHOUT_A_SECOND_HEIR)
#define UNMOUNTED BIT(1)
#else
#define UNMOUNTED 0
#endif
#define MOUNTED (255 - UNMOUNTED)
#define NEEDS_HEIR(part) ((entry_set & part) && !(heirs & part))

byte lock;      /* in memory: the owner's id, or 0 */
byte buffered;  /* the id of the thread whose store of 0 has not reached memory yet */
bool inflated, wake_on_exit, mutex, hand_over, carrier_is_taken;
byte entry_set, wait_set, heirs;
byte permits, running; /* sets of ids: sched_wake has come; not at a safepoint */
byte inside;
bool flag;

#define DRAIN if :: buffered -> lock = 0; buffered = 0 :: else fi
#define FENCE_SELF if :: buffered == ME -> lock = 0; buffered = 0 :: else fi

inline lock_queues() { atomic { !mutex -> FENCE_SELF; mutex = true; assert(inflated) } }

inline try_lock(id) { atomic { FENCE_SELF; if :: lock == 0 -> lock = id; got = true :: else -> got = false fi } }

inline choose(set) {
    atomic { if :: set & BIT(1) -> next = 1 :: set & BIT(2) -> next = 2 :: set & BIT(3) -> next = 3 :: else -> next = 0 fi }
}

inline update_mark() {
    atomic {
        did_set = !wake_on_exit;
        wake_on_exit = NEEDS_HEIR(MOUNTED) || NEEDS_HEIR(UNMOUNTED);
        did_set = did_set && wake_on_exit
    }
}

inline leave_entry_set(id) {
    atomic { hand_over = false; heirs = heirs & ~BIT(id); entry_set = entry_set & ~BIT(id) }
}

/* Ends by unlocking the queues, and waking the mounted successor. */
inline wake_heirs() {
    if :: NEEDS_HEIR(MOUNTED) -> choose(entry_set & MOUNTED) :: else -> next = 0 fi;
    if :: next && hand_over -> try_lock(next) :: else -> got = false fi;
    if :: got -> leave_entry_set(next) :: !got && next -> heirs = heirs | BIT(next) :: else fi;
    atomic { if :: NEEDS_HEIR(UNMOUNTED) -> heirs = heirs | UNMOUNTED; permits = permits | UNMOUNTED :: else fi };
    update_mark();
    mutex = false;
    atomic { if :: next -> permits = permits | BIT(next) :: else fi; next = 0; got = false; did_set = false }
}

inline mount() { atomic { !carrier_is_taken -> carrier_is_taken = true } }

/* A sleep that may_end can do so with no wake-up. For thread 1 under VIRTUAL, this stands for being suspended. */
inline sched_block(may_end) {
    atomic { running = running & ~BIT(ME); if :: UNMOUNTS -> carrier_is_taken = false :: else fi };
    atomic { if :: permits & BIT(ME) -> permits = permits & ~BIT(ME); ended = false :: may_end -> ended = true fi };
    if :: UNMOUNTS -> mount() :: else fi;
    running = running | BIT(ME)
}

inline look() {
    try_lock(ME);
    if
    :: got -> leave_entry_set(ME); update_mark(); did_set = false
    :: else ->
        atomic {
            if
            :: heirs & BIT(ME) -> heirs = heirs & ~BIT(ME); if :: !UNMOUNTS -> hand_over = true :: skip fi
            :: else
            fi
        };
        update_mark();
#if defined(WITHOUT_FENCING_BEFORE_UNMOUNTING)
        unfenced = !UNMOUNTS && (unfenced || did_set)
#elif !defined(WITHOUT_THE_FENCE)
        unfenced = unfenced || did_set
#endif
    fi
}

inline entry_set_await() {
    do
    :: !inflated -> break
    :: else ->
        lock_queues();
        if
        :: lock == ME -> got = true
        :: else -> look(); if :: did_set -> look() :: else fi
        fi;
        mutex = false;
        if :: got -> break :: else fi;
        if :: UNMOUNTS && unfenced -> ended = true :: else -> sched_block(unfenced) fi;
        atomic { if :: ended -> DRAIN; unfenced = false; ended = false :: else fi }
    od;
    atomic { assert(lock == ME); unfenced = false; got = false }
}

inline monitor_enter() {
    running = running | BIT(ME);
    try_lock(ME);
    if
    :: !got -> inflated = true; lock_queues(); entry_set = entry_set | BIT(ME); mutex = false; entry_set_await()
    :: else
    fi;
    atomic { inside++; assert(inside == 1); got = false }
}

inline monitor_exit() {
    atomic { inside--; buffered = ME };
#ifndef WITHOUT_LOOKING_AT_THE_MARK
    if :: wake_on_exit -> lock_queues(); wake_heirs() :: else fi;
#endif
    running = running & ~BIT(ME)
}

/* With may_give_up, a timeout or an interrupt can come at any moment. */
inline monitor_wait(may_give_up) {
    inflated = true;
    lock_queues();
    atomic { wait_set = wait_set | BIT(ME); inside--; lock = 0 };
    wake_heirs();
    do :: (wait_set & BIT(ME)) && !ended -> sched_block(may_give_up) :: else -> break od;
    ended = false;
    if
    :: wait_set & BIT(ME) ->
        lock_queues();
        atomic {
#ifndef WITHOUT_RECHECKING_THE_WAIT_SET
            notified = !(wait_set & BIT(ME));
#endif
            if :: wait_set & BIT(ME) -> wait_set = wait_set & ~BIT(ME); entry_set = entry_set | BIT(ME) :: else fi;
            mutex = false
        }
    :: else -> notified = true
    fi;
    entry_set_await();
    atomic { inside++; assert(inside == 1) }
}

inline monitor_notify() {
    if
    :: inflated ->
        lock_queues();
        atomic { choose(wait_set); if :: next -> wait_set = wait_set & ~BIT(next); entry_set = entry_set | BIT(next) :: else fi; next = 0 };
#ifndef WITHOUT_MARKING_AFTER_NOTIFY
        update_mark();
#endif
        mutex = false
    :: else
    fi
}

/* One thread waits for the flag, and one sets it and notifies once. The third may give up its wait; if it got the
 * notification instead, it passes that on. So the first thread ends only if no notification is ever lost. */
active [THREADS] proctype thread()
{
    byte next;
    bool got, did_set, unfenced, ended, notified;
    if :: NEEDS_CARRIER -> mount() :: else fi;
    monitor_enter();
    if
    :: ME == 2 -> flag = true; notified = true
    :: ME != 2 && !flag -> monitor_wait(ME == 3); assert(flag || ME == 3)
    :: else
    fi;
    if :: notified -> monitor_notify() :: else fi;
    monitor_exit();
    if :: NEEDS_CARRIER -> carrier_is_taken = false :: else fi
}

active proctype store_buffer()
{
end:
    do :: atomic { buffered -> lock = 0; buffered = 0 } od
}

/* Runs while the world is stopped. */
active proctype collector()
{
end:
    do
#ifdef WITHOUT_SPARING_BUSY_QUEUES
    :: atomic { inflated && !running -> inflated = false; wake_on_exit = false }
#else
    :: atomic { inflated && !running && !entry_set && !wait_set -> inflated = false; wake_on_exit = false }
#endif
    od
}

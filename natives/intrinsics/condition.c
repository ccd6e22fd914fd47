/* natives/intrinsics/condition.c: notes each Condition.signal, as monitor_notify notes its own, for
 * explaining hangs. These intrinsics always decline, so the library's code still does the work. */
#include "natives/intrinsics/intrinsics.h"
#include "runtime/events.h"
#include "runtime/sync/notifications.h"

/* The library has two classes of condition, alike but unrelated. From 25 on, ReentrantReadWriteLock has the
 * second. So fields are found anew for each. */
typedef struct {
    _Atomic uint32_t first_waiter, waiter;
} Offsets;

static Offsets of_int, of_long;

static bool note(Thread *self, Object *condition, Offsets *offsets, bool all)
{
    const Object *node =
        FIELD(condition, cached_offset(&offsets->first_waiter, condition, "firstWaiter"), Object *);
    Object *waiter = node ? FIELD(node, cached_offset(&offsets->waiter, node, "waiter"), Object *) : NULL;
    notification_note(self, condition, waiter, all);
    return false;
}

static bool note_signal(Thread *self, Slot *a)
{
    return note(self, a[0].ref, &of_int, false);
}

static bool note_signal_all(Thread *self, Slot *a)
{
    return note(self, a[0].ref, &of_int, true);
}

static bool note_long_signal(Thread *self, Slot *a)
{
    return note(self, a[0].ref, &of_long, false);
}

static bool note_long_signal_all(Thread *self, Slot *a)
{
    return note(self, a[0].ref, &of_long, true);
}

const NativeTable condition_intrinsics = {
    "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject",
    (const NativeEntry[]){
        {"signal", .intrinsic = note_signal, .is_essential = true},
        {"signalAll", .intrinsic = note_signal_all, .is_essential = true},
        {0},
    },
};

const NativeTable long_condition_intrinsics = {
    "java/util/concurrent/locks/AbstractQueuedLongSynchronizer$ConditionObject",
    (const NativeEntry[]){
        {"signal", .intrinsic = note_long_signal, .is_essential = true},
        {"signalAll", .intrinsic = note_long_signal_all, .is_essential = true},
        {0},
    },
};

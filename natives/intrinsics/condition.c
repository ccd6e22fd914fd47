/* natives/intrinsics/condition.c: notes each Condition.signal, as monitor_notify notes its own, for
 * explaining hangs. These intrinsics always decline, so the library's code still does the work. */
#include "natives/intrinsics/intrinsics.h"
#include "runtime/events.h"
#include "runtime/sync/notifications.h"

static bool note(Thread *self, Object *condition, bool all)
{
    static _Atomic uint32_t first_waiter, waiter;
    const Object *node = FIELD(condition, cached_offset(&first_waiter, condition, "firstWaiter"), Object *);
    notification_note(self, condition,
                      node ? FIELD(node, cached_offset(&waiter, node, "waiter"), Object *) : NULL, all);
    return false;
}

static bool note_signal(Thread *self, Slot *arguments)
{
    return note(self, arguments[0].ref, false);
}

static bool note_signal_all(Thread *self, Slot *arguments)
{
    return note(self, arguments[0].ref, true);
}

const NativeTable condition_intrinsics = {
    "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject",
    (const NativeEntry[]){
        {"signal", .intrinsic = note_signal, .is_essential = true},
        {"signalAll", .intrinsic = note_signal_all, .is_essential = true},
        {0},
    },
};

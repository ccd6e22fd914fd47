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

static bool note(Thread *self, Object *condition, Offsets *offsets, bool all)
{
    const Object *node =
        FIELD(condition, cached_offset(&offsets->first_waiter, condition, "firstWaiter"), Object *);
    notification_note(self, condition,
                      node ? FIELD(node, cached_offset(&offsets->waiter, node, "waiter"), Object *) : NULL,
                      all);
    return false;
}

static Offsets of_int, of_long;

#define NOTE(name, offsets, all)                              \
    static bool name(Thread *self, Slot *arguments)           \
    {                                                         \
        return note(self, arguments[0].ref, &(offsets), all); \
    }
NOTE(note_signal, of_int, false)
NOTE(note_signal_all, of_int, true)
NOTE(note_long_signal, of_long, false)
NOTE(note_long_signal_all, of_long, true)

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

/* runtime/sync/monitor.c: taking and giving up holds. The invariants are in monitor.h. */
#include "runtime/sync/monitor.h"
#include "runtime/exception.h"
#include "runtime/sched/fibres.h"
#include "runtime/sync/entry_set.h"
#include "runtime/sync/roster.h"
#include "runtime/sync/wait_set.h"

Thread *monitor_owner(const Object *object)
{
    return roster_find(object->lock);
}

/* ---- Entering ---- */

/* The list is full. One that has room only for holds[0] is shared. */
static void grow_holds(Thread *self)
{
    size_t count = (size_t)(self->holds_limit - self->holds), room = count == 1 ? 4 : 2 * count;
    self->holds =
        count == 1 ? checked_calloc(room, sizeof(Hold)) : checked_realloc(self->holds, room, sizeof(Hold));
    self->last_hold = self->holds + count - 1;
    self->holds_limit = self->holds + room;
}

static void add_hold(Thread *self, Hold hold)
{
    ASSERT(M1, monitor_is_owner(self, hold.object));
    if (!hold.frame) {
        for (Hold *other = self->last_hold; hold.nested && other > self->holds; other--) { /* M3 */
            if (other->object == hold.object && !other->nested) {
                other->nested = true;
                hold.nested = false;
            }
        }
        LIST_ADD(&self->jni_holds, hold);
        return;
    }
    if (self->last_hold + 1 == self->holds_limit)
        grow_holds(self);
    *++self->last_hold = hold;
}

void monitor_enter_slow(Thread *self, Object *object, Frame *frame)
{
    bool nested = monitor_is_owner(self, object);
    if (!nested && fibres_are_on)
        fibre_before_lock(self, object);
    if (!nested)
        entry_set_acquire(self, object, frame);
    add_hold(self, (Hold){object, frame, nested});
    EMIT(self, EVENT_ACQUIRE, object, .by_jni = !frame);
}

bool monitor_resume(Thread *self)
{
    Object *object = self->monitor;
    if (self->suspension != SUSPENDED_IN_MONITORENTER)
        return wait_set_resume(self, object);
    if (!entry_set_try(self, object))
        return false;
    add_hold(self, (Hold){object, self->frame, false});
    EMIT(self, EVENT_ACQUIRE, object);
    return true;
}

/* ---- Exiting ---- */

void monitor_wake_heir(Object *object)
{
    Queues *queues = queues_of(object);
    pthread_mutex_lock(&queues->mutex);
    entry_set_wake_heirs(queues);
}

/* The holds that one frame, or JNI, has: from first up to end. */
typedef struct {
    Hold *first, *end;
} Holds;

static Holds holds_of(const Thread *self, const Frame *frame)
{
    Hold *jni = self->jni_holds.items;
    if (!frame)
        return (Holds){jni, jni ? jni + self->jni_holds.count : NULL};
    Holds holds = {self->last_hold + 1, self->last_hold + 1};
    while (holds.first[-1].frame == frame)
        holds.first--;
    return holds;
}

static Hold *find_oldest_hold(Holds holds, const Object *object)
{
    for (Hold *hold = holds.first; hold != holds.end; hold++)
        if (hold->object == object)
            return hold;
    return NULL;
}

static Hold *find_newest_hold(Holds holds, const Object *object)
{
    for (Hold *hold = holds.end; hold != holds.first;)
        if ((--hold)->object == object)
            return hold;
    return NULL;
}

/* Gives up any one hold. Bytecode that javac did not write may do so out of order. */
static void drop_hold(Thread *self, Hold *hold)
{
    Hold dropped = *hold;
    ASSERT(M2, monitor_is_owner(self, dropped.object));
    EMIT(self, EVENT_RELEASE, dropped.object, .by_jni = !dropped.frame);
    const Hold *last = dropped.frame ? self->last_hold-- : self->jni_holds.items + --self->jni_holds.count;
    memmove(hold, hold + 1, (size_t)(last - hold) * sizeof *hold);
    if (dropped.nested)
        return;
    Hold *other = dropped.frame ? NULL : find_oldest_hold(holds_of(self, NULL), dropped.object);
    if (!other)
        other = find_oldest_hold((Holds){dropped.frame ? hold : self->holds + 1, self->last_hold + 1},
                                 dropped.object);
    if (other)
        other->nested = false; /* M3 */
    else
        monitor_release(dropped.object);
}

bool monitor_throw_not_owner(Thread *self)
{
    return throw_new(self, "java/lang/IllegalMonitorStateException", "current thread is not owner");
}

bool monitor_exit_slow(Thread *self, Object *object, const Frame *frame)
{
    bool is_newest = frame && self->last_hold->frame == frame && self->last_hold->object == object;
    Hold *hold = is_newest ? self->last_hold : find_newest_hold(holds_of(self, frame), object);
    if (!hold)
        return frame ? throw_plain(self, "java/lang/IllegalMonitorStateException")
                     : monitor_throw_not_owner(self);
    drop_hold(self, hold);
    return true;
}

bool monitor_exit_oldest(Thread *self, const Frame *frame)
{
    Holds holds = holds_of(self, frame);
    if (holds.first == holds.end)
        return false;
    drop_hold(self, holds.first);
    return true;
}

bool monitor_exit_newest(Thread *self, const Frame *frame)
{
    if (frame ? self->last_hold->frame != frame : !self->jni_holds.count)
        return false;
    drop_hold(self, frame ? self->last_hold : &self->jni_holds.items[self->jni_holds.count - 1]);
    return true;
}

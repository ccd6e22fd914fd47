/* vm/explore/graph/state.c: gives the walk its roots. */
#include "vm/explore/graph/state.h"

#include "runtime/heap/space.h"
#include "runtime/settings.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/safepoint.h"
#include "vm/explore/ending.h"
#include "vm/explore/framework.h"
#include "vm/explore/graph/conflicts.h"
#include "vm/explore/graph/contacts.h"
#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/library.h"
#include "vm/explore/graph/live.h"
#include "vm/explore/graph/mod_counts.h"
#include "vm/explore/graph/moves.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/timeouts.h"
#include "vm/explore/graph/walk.h"
#include "vm/explore/graph/whole_call.h"
#include "vm/explore/memory/memory.h"

#include <stdlib.h>

/* Private, and so part of each checkpoint. */
static struct {
    const Class *newest_class;   /* when `classes` was last brought up to date */
    LIST(const Class *) classes; /* the program's, in order of key */
    LIST(bool) was_not_notified; /* by the number of a fibre: it has left a wait set for another reason */
    LIST(const Object *) roots;
    uint64_t threads_constructed, threads_started;
} state;

void state_begin(void)
{
    walk_init();
    live_init();
    library_begin();
}

/* ---- What only C code knows ---- */

void state_listen(const Thread *self, const Event *event)
{
    state.threads_started += event->kind == EVENT_START;
    if (event->kind != EVENT_WAKE && event->kind != EVENT_REACQUIRE)
        return;
    while (state.was_not_notified.count <= self->fibre->number)
        LIST_ADD(&state.was_not_notified, false);
    state.was_not_notified.items[self->fibre->number] = event->kind == EVENT_WAKE;
}

void state_add_root(const Object *object)
{
    LIST_ADD(&state.roots, object);
}

void state_note_new_thread(void)
{
    state.threads_constructed++;
}

/* ---- Threads ---- */

/* The library keeps either a wait's deadline or its start, to tell a timeout from an early wake-up. Only that
 * answer counts: while the thread waits, its fibre has the time that is left. */
static void walk_instant(const Thread *thread, int64_t instant, int64_t from_now)
{
    walk_word(from_now > 0);
    walk_word(timeouts_has_ended_since(thread->fibre, instant));
}

static void walk_slot(const Thread *thread, const Frame *frame, const LiveSlot *slot)
{
    Slot value = frame->locals[slot->index];
    int64_t from_now;
    if (slot->type == UNKNOWN_TYPE)
        walk_value(value.ref && space_find_object(value.ref) == value.ref ? 'L' : 'D', value);
    else if (slot->type == 'J' && timeouts_is_instant(value.l, &from_now) &&
             timeouts_are_kept_by(frame->method->owner))
        walk_instant(thread, value.l, from_now);
    else
        walk_value(slot->type, value);
}

static void walk_frames(const Thread *thread)
{
    const Frame *whole_call = whole_call_frame(thread);
    walk_word((uint64_t)(thread->frames_end - thread->frame));
    for (const Frame *frame = thread->frame; frame < thread->frames_end; frame++) {
        if (!frame->method)
            continue;
        const LiveSlots *live = live_slots_of(frame, frame == thread->frame ? NULL : frame - 1);
        walk_word(live->key);
        for (const LiveSlot *slot = live->slots; slot < live->slots + live->count; slot++)
            if (!slot->is_spins || !whole_call || frame > whole_call)
                walk_slot(thread, frame, slot);
    }
}

static void walk_holds(const Thread *thread)
{
    walk_word((uint64_t)(thread->last_hold - thread->holds));
    for (const Hold *hold = thread->holds + 1; hold <= thread->last_hold; hold++) {
        walk_reference(hold->object);
        walk_word((uint64_t)(thread->frames_end - hold->frame));
    }
    for (size_t i = 0; i < thread->jni_holds.count; i++)
        walk_reference(thread->jni_holds.items[i].object);
}

/* C code such as arraycopy's can stop several times in one instruction, with a value in hand. */
static void walk_access(const Access *access)
{
    walk_word(access ? access->variable.offset << 8 | (access->kind + 1u) : 0);
    if (!access)
        return;
    walk_reference(access->variable.holder);
    if (access->kind != ACCESS_LOAD && !access->more)
        walk_value(access->variable.type, access->value);
}

static void walk_waiting(const Fibre *fibre)
{
    const Thread *thread = fibre->thread;
    const Object *wanted = moves_wanted_lock(fibre);
    bool is_asleep = !wanted && fibre->state == FIBRE_ASLEEP;
    bool was_not_notified =
        fibre->number < state.was_not_notified.count && state.was_not_notified.items[fibre->number];
    walk_reference(wanted ? wanted : thread->monitor);
    walk_word(wanted && !grain_has(RULE_THREADS) ? THREAD_BLOCKED : (uint64_t)thread->status);
    walk_word(is_asleep | (is_asleep ? fibre->early : 0) << 1 | was_not_notified << 3 |
              thread->carrier->park_permit << 4 | (thread->requests & ~REQUEST_SAFEPOINT) << 5);
    if (grain_has(RULE_DURATIONS))
        walk_word((uint64_t)timeouts_time_left(fibre));
    if (thread->awaited_class)
        walk_reference(thread->awaited_class->mirror);
    if (settings.wake_order != WAKE_DEFAULT) { /* so the order of a set matters, and a lock is handed over */
        walk_word(thread->queue && thread->queue_next ? thread->queue_next->fibre->number : 0);
        walk_word(wanted && monitor_is_owner(thread, wanted));
    }
}

static void walk_thread(const Fibre *fibre)
{
    const Thread *thread = fibre->thread;
    walk_word(fibre->number);
    walk_reference(thread->object);
    walk_reference(thread->exception);
    walk_reference(thread->stop_exception);
    walk_waiting(fibre);
    walk_access(fibre->state == FIBRE_READY ? fibre->intent.access : NULL);
    walk_holds(thread);
    walk_frames(thread);
}

/* ---- Classes ---- */

static int compare_keys(const void *a, const void *b)
{
    uint64_t first = shapes_of(*(const Class *const *)a)->key,
             second = shapes_of(*(const Class *const *)b)->key;
    return (first > second) - (first < second);
}

static void find_new_classes(void)
{
    if (state.newest_class == all_classes)
        return;
    for (const Class *klass = all_classes; klass != state.newest_class; klass = klass->next)
        if (class_is_under_test(klass))
            LIST_ADD(&state.classes, klass);
    state.newest_class = all_classes;
    if (state.classes.count)
        qsort(state.classes.items, state.classes.count, sizeof(Class *), compare_keys);
}

const Class *state_class(size_t index)
{
    return index < state.classes.count ? state.classes.items[index] : NULL;
}

static void walk_classes(void)
{
    find_new_classes();
    for (size_t i = 0; i < state.classes.count; i++) {
        const Class *klass = state.classes.items[i];
        if (klass->state < CLASS_INITIALIZING)
            continue;
        walk_statics(klass);
        walk_word(klass->initializer ? klass->initializer->fibre->number << 8 : klass->state);
    }
}

/* ---- All together ---- */

Digest state_digest(void)
{
    walk_begin();
    walk_word(state.threads_constructed << 32 | state.threads_started);
    FOR_EACH_FIBRE(fibre)
        if (!fibre->is_housekeeper)
            walk_thread(fibre);
    walk_classes();
    for (size_t i = 0; i < state.roots.count; i++)
        walk_reference(state.roots.items[i]);
    library_walk();
    walk_word(ending_failure_key());
    contacts_walk();
    conflicts_walk();
    walk_follow();
    if (grain_has(RULE_HISTORIES))
        memory_walk();
    mod_counts_walk();
    return walk_digest();
}

/* runtime/sync/notifications.c: a small cache, with no lock to wait for. */
#include "runtime/sync/notifications.h"

#include "runtime/interpreter.h"
#include "runtime/known.h"

/* By the object's address. Two objects may share an entry, and then the later notification wins. */
typedef struct {
    _Alignas(64) atomic_flag busy;
    Object **object, **notifier, **woken; /* roots, made on first use; the first is weak */
    int64_t notifier_tid, woken_tid;      /* of virtual threads, which may have no name */
    Method *method;
    unsigned pc;
    bool all;
} Entry;

enum { ENTRIES = 251 };
static Entry entries[ENTRIES];

static Entry *entry_for(const Object *object)
{
    return &entries[(uintptr_t)object / 8 % ENTRIES];
}

static int64_t virtual_tid_of(const Object *thread)
{
    return thread && known_is_virtual_thread(thread) ? FIELD(thread, known.Thread_tid, int64_t) : 0;
}

void notification_note(Thread *self, Object *object, Object *woken, bool all)
{
    /* The innermost frame is notify or signal itself, unless that was called without one. */
    const Frame *frame = self->frame;
    if (frame < self->frames_end && frame->method && !method_is_in_program(frame->method))
        frame++;
    Entry *entry = entry_for(object);
    if (frame >= self->frames_end || !frame->method || !method_is_in_program(frame->method) ||
        atomic_flag_test_and_set_explicit(&entry->busy, memory_order_acquire))
        return;
    if (!entry->object) {
        entry->object = heap_root_new(NULL, true);
        entry->notifier = heap_root_new(NULL, false);
        entry->woken = heap_root_new(NULL, false);
    }
    *entry->object = object;
    *entry->notifier = FIELD(self->object, known.Thread_name, Object *);
    *entry->woken = woken ? FIELD(woken, known.Thread_name, Object *) : NULL;
    entry->notifier_tid = virtual_tid_of(self->object);
    entry->woken_tid = virtual_tid_of(woken);
    entry->method = frame->method;
    entry->pc = interpreter_pc(frame);
    entry->all = all;
    atomic_flag_clear_explicit(&entry->busy, memory_order_release);
}

bool notification_find_last(const Object *object, Notification *found)
{
    const Entry *entry = entry_for(object);
    if (!entry->object || *entry->object != object)
        return false;
    *found = (Notification){thread_name_from(*entry->notifier, entry->notifier_tid),
                            *entry->woken ? thread_name_from(*entry->woken, entry->woken_tid) : NULL,
                            entry->method, entry->pc, entry->all};
    return true;
}

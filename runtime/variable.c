/* runtime/variable.c: watched accesses, and those of many variables at once. */
#include "runtime/variable.h"
#include "runtime/class.h"

const AccessWatcher *variable_watcher;

Slot variable_access(Thread *self, const Access *access)
{
    if (!variable_watcher)
        return variable_perform(*access);
    variable_watcher->before(self, access);
    Slot found = variable_perform(*access);
    variable_watcher->after(self, access, found);
    return found;
}

/* ---- Copying ---- */

/* As memmove, which does not promise that a racing reader sees each word whole. */
static inline void move_words(uint8_t *to, const uint8_t *from, size_t bytes)
{
    typedef volatile uintptr_t __attribute__((may_alias)) One;
    typedef volatile uintptr_t __attribute__((vector_size(16), aligned(8), may_alias)) Two;
    if ((uintptr_t)to - (uintptr_t)from >= bytes) { /* no later source is overwritten */
        size_t done = 0;
        for (; done + sizeof(Two) <= bytes; done += sizeof(Two))
            *(Two *)(to + done) = *(const Two *)(from + done);
        if (done < bytes)
            *(One *)(to + done) = *(const One *)(from + done);
    } else {
        for (; bytes >= sizeof(Two); bytes -= sizeof(Two))
            *(Two *)(to + bytes - sizeof(Two)) = *(const Two *)(from + bytes - sizeof(Two));
        if (bytes > 0)
            *(One *)to = *(const One *)from;
    }
}

ALWAYS_INLINE void copy(Variable to, Variable from, size_t count)
{
    if (type_is_reference(to.type)) {
        atomic_thread_fence(memory_order_release); /* one fence publishes them all */
        move_words(variable_address(to), variable_address(from), count * sizeof(Object *));
    } else {
        memmove(variable_address(to), variable_address(from), count * type_size(to.type));
    }
}

static COLD void copy_watched(Thread *self, Variable to, Variable from, size_t count)
{
    const Access load = {from, ACCESS_LOAD, .more = count - 1}, store = {to, ACCESS_STORE, .more = count - 1};
    variable_watcher->before(self, &load);
    variable_watcher->before(self, &store);
    copy(to, from, count);
    variable_watcher->after(self, &load, SLOT_VOID);
    variable_watcher->after(self, &store, SLOT_VOID);
}

void variable_copy(Thread *self, Variable to, Variable from, size_t count)
{
    if (UNLIKELY(variable_watcher) && count)
        copy_watched(self, to, from, count);
    else
        copy(to, from, count);
}

void variable_copy_object(Thread *self, Object *copy, Object *original, size_t size)
{
    const Class *component = original->klass->component;
    Access load = {{original, sizeof(Object), ALL_FIELDS}, ACCESS_LOAD};
    bool is_watched = variable_watcher && (!component || array_length(original) > 0);
    if (is_watched && component) {
        load.variable = variable_in_array(original, class_type(component), 0);
        load.more = (size_t)array_length(original) - 1;
    }
    if (is_watched)
        variable_watcher->before(self, &load);
    for (size_t at = sizeof(Object); at < size; at += sizeof(int64_t)) /* no other thread can see the copy */
        variable_store((Variable){copy, at, 'J'}, ORDER_PLAIN,
                       variable_load((Variable){original, at, 'J'}, ORDER_PLAIN));
    if (is_watched)
        variable_watcher->after(self, &load, SLOT_VOID);
}

/* ---- Filling ---- */

#define FILL(Type, value)                                                       \
    for (Type *at = variable_address(first), *end = at + count; at < end; at++) \
    *at = (Type)(value)

static void fill(Variable first, size_t count, Slot value)
{
    if (type_is_reference(first.type))
        atomic_thread_fence(memory_order_release);
    switch (type_size(first.type)) {
    case 1: memset(variable_address(first), first.type == 'Z' ? value.i & 1 : value.i, count); break;
    case 2: FILL(int16_t, value.i); break;
    case 4: FILL(int32_t, value.i); break;
    default:
        FILL(volatile int64_t, value.l); /* volatile, so that it cannot become a memset, which may tear */
    }
}

void variable_fill(Thread *self, Variable first, size_t count, Slot value)
{
    const Access store = {first, ACCESS_STORE, .more = count - 1};
    bool is_watched = variable_watcher && count;
    if (is_watched)
        variable_watcher->before(self, &store);
    fill(first, count, value);
    if (is_watched)
        variable_watcher->after(self, &store, SLOT_VOID);
}

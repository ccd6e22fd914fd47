/* runtime/heap/local_references.c: the objects that JNI code holds through local references. */
#include "runtime/heap/local_references.h"

#include <stdlib.h>

/* Objects are aligned, so the low bits of an entry can say that it is something else. */
enum {
    KIND_OBJECT,
    KIND_DELETION, /* the other bits are an object, whose newest entry before this one is deleted */
    KIND_FRAME,
    KIND_HOLE, /* it was settled */
    KIND_MASK = 3,
};
#define FRAME ((Object *)KIND_FRAME)
#define HOLE ((Object *)KIND_HOLE)

static unsigned kind_of(const Object *entry)
{
    return (uintptr_t)entry & KIND_MASK;
}

static uintptr_t address_in(const Object *entry)
{
    return (uintptr_t)entry & ~(uintptr_t)KIND_MASK;
}

/* The position just after the nearest entry below end that is `opener`; 0 if there is none. */
static size_t start_after(const LocalReferences *stack, size_t end, const Object *opener)
{
    while (end > 0 && stack->items[end - 1] != opener)
        end--;
    return end;
}

/* ---- Settling deletions ---- */

static int by_object_then_age(const void *first, const void *second)
{
    Object **a = *(Object * *const *)first, **b = *(Object * *const *)second;
    if (address_in(*a) != address_in(*b))
        return address_in(*a) < address_in(*b) ? -1 : 1;
    return (a > b) - (a < b);
}

/* Turns each deletion in a range, and the entry that it deletes, into holes. One that finds none stays. */
static void settle(const LocalReferences *stack, size_t start, size_t end)
{
    Object **entries = stack->items;
    size_t first_deletion = start;
    while (first_deletion < end && kind_of(entries[first_deletion]) != KIND_DELETION)
        first_deletion++;
    if (first_deletion == end)
        return;

    size_t count = end - start;
    Object ***sorted = checked_calloc(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[i] = &entries[start + i];
    qsort(sorted, count, sizeof *sorted, by_object_then_age);

    /* Entries and deletions now nest like brackets. The front of the array is the stack of open ones. */
    size_t open = 0;
    for (size_t i = 0; i < count; i++) {
        Object **entry = sorted[i];
        if (kind_of(*entry) == KIND_OBJECT)
            sorted[open++] = entry;
        else if (kind_of(*entry) == KIND_DELETION && open &&
                 address_in(*sorted[open - 1]) == address_in(*entry))
            *sorted[--open] = *entry = HOLE;
    }
    free(sorted);
}

/* Settles the innermost call, and closes up the holes. Outer calls must stay where they are. */
static void make_room(LocalReferences *stack)
{
    Object **entries = stack->items;
    size_t end = stack->count, kept = start_after(stack, end, NULL);
    settle(stack, kept, end);
    for (size_t i = kept; i < end; i++)
        if (kind_of(entries[i]) == KIND_OBJECT || entries[i] == FRAME)
            entries[kept++] = entries[i];
    stack->count = kept;

    if (kept > stack->capacity / 2) { /* so that many deletions share the cost of the next time */
        stack->capacity *= 2;
        stack->items = checked_realloc(entries, stack->capacity, sizeof *entries);
    }
}

/* ---- What JNI and the collector ask for ---- */

void local_references_delete(Thread *self, Object *object)
{
    enum { NEAR_THE_TOP = 32 };
    LocalReferences *stack = &self->carrier->local_references;
    Object **entries = stack->items;
    size_t count = stack->count;
    for (size_t depth = 1; depth <= NEAR_THE_TOP; depth++) {
        if (depth > count || !entries[count - depth])
            return;
        if (entries[count - depth] == object) {
            memmove(&entries[count - depth], &entries[count - depth + 1], (depth - 1) * sizeof *entries);
            stack->count--;
            return;
        }
    }
    LIST_ADD(stack, (Object *)((char *)object + KIND_DELETION));
    if (stack->count > stack->capacity / 4 * 3)
        make_room(stack);
}

void local_references_push_frame(Thread *self)
{
    LIST_ADD(&self->carrier->local_references, FRAME);
    self->carrier->local_frames++;
}

void local_references_pop_frame(Thread *self)
{
    if (!self->carrier->local_frames)
        return;
    self->carrier->local_frames--;
    LocalReferences *stack = &self->carrier->local_references;
    Object **entries = stack->items;
    size_t end = stack->count, start = start_after(stack, end, FRAME), kept = start - 1;
    settle(stack, start, end);
    for (size_t i = start; i < end; i++) /* the deletions that are left are of references in outer frames */
        if (kind_of(entries[i]) == KIND_DELETION)
            entries[kept++] = entries[i];
    stack->count = kept;
}

void local_references_visit(const Thread *thread, void (*visit)(Object *object))
{
    const LocalReferences *stack = &thread->carrier->local_references;
    for (size_t end = stack->count; end > 0;) {
        size_t start = start_after(stack, end, NULL);
        settle(stack, start, end);
        for (size_t i = start; i < end; i++)
            if (kind_of(stack->items[i]) == KIND_OBJECT)
                visit(stack->items[i]);
        end = start ? start - 1 : 0;
    }
}

/* runtime/heap/heap.h: the non-moving, mark-and-sweep heap.
 *
 * An object stays alive while any of these reaches it: a class or its statics, a thread's Java stack, holds
 * or local references, heap_keep, a registered root, or a word on the C stack of VM code. So C code may keep
 * objects in its local variables, but not in memory from malloc across anything that can allocate
 * or block. */
#pragma once
#include "runtime/object.h"

enum { SIZE_CLASS_COUNT = 48, LARGE_OBJECT = 0 /* the size class of what fits no other */ };

/* The message of the OutOfMemoryError. */
#define HEAP_IS_FULL "Java heap space"

/* Zeroed cells of one size class, for one thread to take without a lock. */
typedef struct {
    uint8_t *next, *end;
} FreeRun;

/* Reserves the address space, and settles settings.max_heap. On false, problem says why. */
MUST_CHECK bool heap_init(Text *problem);

/* The size class for an object of this many bytes. *cell_size becomes the bytes that it really takes. */
unsigned heap_size_class(size_t size, size_t *cell_size);

/* A zeroed object of size bytes with its class set. May collect. NULL with OutOfMemoryError pending. */
Object *heap_allocate(Thread *self, Class *klass, size_t size);

/* The same, but NULL leaves nothing pending. */
Object *heap_try_allocate(Thread *self, Class *klass, size_t size);

/* Gives back the free runs of a thread that is ending. */
void heap_retire(Thread *self);

/* A full collection, as System.gc. The C code under the innermost Java frame holds no references. */
void heap_collect(Thread *self);

/* Called in each collection, if set, for a table that must forget the objects that are not marked. */
extern void (*heap_after_marking)(void);

/* Each object has a tag: one byte, outside the object, for a tool to use as it likes. It is 0 in a new
 * object. A tool that sets any calls heap_use_tags first. */
extern uintptr_t heap_tag_base;
void heap_use_tags(void);

static inline uint8_t *heap_tag(const Object *object)
{
    return (uint8_t *)(heap_tag_base + (uintptr_t)object / sizeof(Object)); /* no object is smaller */
}

/* Keeps an object for ever. */
void heap_keep(Object *object);

/* A root for C data structures and JNI's global references. A weak one becomes NULL when its object is
 * collected. Read and write it only while running (see sync/safepoint.h). */
Object **heap_root_new(Object *object, bool weak);
void heap_root_free(Object **root, bool weak);

/* Visits every object that may be alive. The world is stopped. */
void heap_visit_objects(void (*visit)(Object *object, void *context), void *context);

/* The name of an invariant of space.h that does not hold, or NULL. The second aborts over one, and runs
 * before each collection in a build that checks invariants. The world is stopped. */
const char *heap_find_broken_invariant(void);
void heap_check(void);

typedef struct {
    size_t used, committed, max;
    size_t peak_used, peak_committed; /* since heap_reset_peak */
    uint64_t collections;
    int64_t collection_nanos; /* in total */
    int64_t last_collection;  /* on sched_now's clock */
} HeapUsage;

HeapUsage heap_usage(void);
void heap_reset_peak(void);

/* runtime/heap/heap.c: the steps of a collection, and allocation that collects when it must. */
#include "runtime/heap/heap.h"
#include "runtime/class.h"
#include "runtime/events.h"
#include "runtime/exception.h"
#include "runtime/heap/allocator.h"
#include "runtime/heap/mark.h"
#include "runtime/heap/pace.h"
#include "runtime/heap/space.h"
#include "runtime/sched/fibres.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/queues.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <stdio.h>

enum {
    SMALLEST_HEAP = 6 * MEGABYTE,
    RESERVE = 16 * MEGABYTE, /* of free blocks, which is never given back to the system */
};

static Pace pace;                                         /* it changes only while the world is stopped */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards usage, unless the world is stopped */
static HeapUsage usage;
void (*heap_after_marking)(void);

bool heap_init(Text *problem)
{
    pace = pace_start();
    allocator_init();
    allocator_set_budget(pace.budget);
    usage.last_collection = sched_now();
    size_t wanted = settings.max_heap ? settings.max_heap : settings.memory / 4; /* as `java` has it */
    while (wanted > SIZE_MAX / 4 || !space_reserve(wanted)) {
        if (settings.max_heap || wanted < SMALLEST_HEAP) {
            text_printf(problem, "cannot reserve a heap of %zu MB: lower -Xmx", wanted / MEGABYTE);
            return false;
        }
        wanted /= 2;
    }
    settings.max_heap = ALIGN_UP(wanted, BLOCK_SIZE);
    return true;
}

/* ---- Collecting ---- */

/* Use only grows between collections, so the peaks are right if this runs before each. */
static void update_usage(void)
{
    size_t claimed = allocator_claimed();
    size_t committed = pace.survived + larger(claimed, pace.budget);
    usage.max = settings.max_heap;
    usage.used = pace.survived + claimed;
    usage.committed = smaller(committed, usage.max);
    usage.peak_used = larger(usage.peak_used, usage.used);
    usage.peak_committed = larger(usage.peak_committed, usage.committed);
}

static void report(const char *cause, bool is_full, size_t before, int64_t start)
{
    int64_t end = sched_now();
    update_usage();
    if (settings.verbose_gc)
        fprintf(stderr, "[gc] GC(%llu) Pause %s (%s) %zuM->%zuM(%zuM) %.3fms\n",
                (unsigned long long)usage.collections, is_full ? "Full" : "Young", cause, before / MEGABYTE,
                usage.used / MEGABYTE, usage.committed / MEGABYTE, (double)(end - start) / NANOS_PER_MILLI);
    EMIT_VM(VM_COLLECT, .detail = cause, .before = before, .after = usage.used, .is_partial = !is_full);
    usage.collections++;
    usage.collection_nanos += end - start;
    if (is_full)
        usage.last_collection = end;
}

static void release_free_blocks(void)
{
    if (!fibres_are_on) /* a search could not put them back as they were for its next schedule */
        space_release(RESERVE);
}

static void collect(const char *cause, Extent extent)
{
    int64_t start = sched_now();
    update_usage();
    size_t before = usage.used;
    if (CHECKS_INVARIANTS) {
        heap_check();
        monitors_check();
    }
    Collection collection = {.was_full = extent != EXTENT_YOUNG, .allocated = allocator_claimed()};
    if (collection.was_full)
        release_free_blocks(); /* what is free even now is more than the program needs */

    queues_deflate_idle();
    collection.roots = mark_live_objects(extent);
    if (heap_after_marking)
        heap_after_marking();
    space_clear_dead_tags();
    collection.survived = allocator_sweep(collection.was_full);

    pace_after(&pace, collection);
    allocator_set_budget(pace.budget);
    report(cause, collection.was_full, before, start);
}

static void collect_on_request(void *context)
{
    Thread *self = context;
    self->carrier->c_stack_in_use = self->carrier->c_stack_at_call;
    collect("System.gc()", EXTENT_FULL);
    release_free_blocks();
}

void heap_collect(Thread *self)
{
    safepoint_run_alone(self, collect_on_request, self);
}

/* ---- Allocating ---- */

typedef struct {
    Thread *self;
    Class *klass;
    size_t size;
    Object *object;
} Request;

static Extent extent_that_is_due(void)
{
    return pace_wants_full(&pace, allocator_claimed()) ? EXTENT_FULL : EXTENT_YOUNG;
}

static bool try_request(Request *request)
{
    request->object = allocator_take(request->self, request->klass, request->size);
    return request->object != NULL;
}

/* Allocates before the others run again, so that a failure means that the heap is really full. */
static void collect_and_allocate(void *context)
{
    Request *request = context;
    if (settings.stress == STRESS_ALWAYS)
        collect("Stress", extent_that_is_due());
    if (try_request(request)) /* as where another thread has just collected */
        return;
    bool is_at_limit = allocator_claimed() < pace.budget; /* it failed for want of room, not of budget */
    Extent least = is_at_limit ? EXTENT_FULL : extent_that_is_due();
    for (Extent extent = least; extent <= EXTENT_SOFT; extent++) {
        collect("Allocation Failure", extent);
        if (try_request(request))
            return;
    }
}

static NOINLINE Object *allocate_slowly(Thread *self, Class *klass, size_t size)
{
    Request request = {self, klass, size, NULL};
    if (settings.stress == STRESS_ALWAYS || !try_request(&request))
        safepoint_run_alone(self, collect_and_allocate, &request);
    return request.object;
}

Object *heap_try_allocate(Thread *self, Class *klass, size_t size)
{
    Object *object = heap_take_fitting_cell(self->carrier->free_runs, klass, size);
    return LIKELY(object) ? object : allocate_slowly(self, klass, size);
}

Object *heap_allocate(Thread *self, Class *klass, size_t size)
{
    Object *object = heap_try_allocate(self, klass, size);
    if (!object)
        throw_out_of_memory(self, HEAP_IS_FULL);
    return object;
}

/* ---- Usage ---- */

HeapUsage heap_usage(void)
{
    pthread_mutex_lock(&mutex);
    update_usage();
    HeapUsage now = usage;
    pthread_mutex_unlock(&mutex);
    return now;
}

void heap_reset_peak(void)
{
    pthread_mutex_lock(&mutex);
    usage.peak_used = usage.peak_committed = 0;
    pthread_mutex_unlock(&mutex);
}

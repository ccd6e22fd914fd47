/* runtime/sync/carrier.c: carriers, their stacks and their pthreads. */
#include "runtime/sync/carrier.h"
#include "runtime/sched/fibres.h"
#include "runtime/sync/roster.h"
#include <pthread.h>
#include <unistd.h>

enum {
    C_STACK_RESERVE = 96 * 1024, /* for what C code does between two calls into Java */
    STACKS_KEPT = 16,            /* of ended threads, to make starting the next one cheap */
};

_Atomic(Carrier *) all_carriers;
const struct JNINativeInterface_ *carrier_jni_functions;
static _Thread_local Carrier *current;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, and additions to all_carriers */
static Carrier *unused;
static size_t unused_count;

Thread *thread_current(void)
{
    return current ? current->mounted : NULL;
}

void thread_set_current(Thread *thread)
{
    current = thread ? thread->carrier : NULL;
}

/* ---- The Java stack, which the platform thread's frames start ---- */

static size_t size_of_java_stack(const Thread *thread)
{
    return (size_t)((char *)thread->frames_end - (char *)thread->slots);
}

/* It shares the mapping of the Java stack, and costs nothing until a fault. */
static char *signal_stack_of(const Thread *thread)
{
    return (char *)thread->slots - SIGNAL_STACK_SIZE;
}

static void unmap_java_stack(Thread *thread)
{
    if (thread->slots)
        sched_unmap_stack(signal_stack_of(thread), SIGNAL_STACK_SIZE + size_of_java_stack(thread));
    thread->slots = NULL;
    thread->frame = thread->frames_end = NULL;
}

static bool map_java_stack(Thread *thread, size_t size)
{
    if (size_of_java_stack(thread) == size)
        return true;
    unmap_java_stack(thread);
    char *memory = sched_map_stack(SIGNAL_STACK_SIZE + size);
    if (!memory)
        return false;
    memory += SIGNAL_STACK_SIZE;
    thread->slots = (Slot *)memory;
    thread->frame = thread->frames_end = (Frame *)(memory + size);
    return true;
}

/* ---- Records ---- */

static Carrier *take_record(void)
{
    pthread_mutex_lock(&mutex);
    Carrier *carrier = unused;
    if (carrier) {
        unused = carrier->next_unused;
        unused_count--;
    } else {
        char *memory = permanent_alloc(sizeof(Carrier) + _Alignof(Carrier));
        carrier = (Carrier *)(memory + -(uintptr_t)memory % _Alignof(Carrier));
        carrier->jni = carrier_jni_functions;
        carrier->mounted = carrier->platform = roster_take();
        carrier->platform->carrier = carrier;
        carrier->next = all_carriers;
        all_carriers = carrier;
    }
    pthread_mutex_unlock(&mutex);
    return carrier;
}

Carrier *carrier_new(size_t java_stack_size)
{
    Carrier *carrier = take_record();
    if (!map_java_stack(carrier->platform, java_stack_size)) {
        carrier_free(carrier);
        return NULL;
    }
    carrier->current_thread = carrier->scoped_value_cache = NULL;
    carrier->c_stack_at_call = carrier->c_stack_in_use = NULL;
    carrier->local_references.count = carrier->local_frames = 0;
    carrier->contention = (Contention){0};
    carrier->park_permit = carrier->is_attached = false;
    return carrier;
}

void carrier_free(Carrier *carrier)
{
    pthread_mutex_lock(&mutex);
    if (unused_count++ >= STACKS_KEPT)
        unmap_java_stack(carrier->platform);
    carrier->next_unused = unused;
    unused = carrier;
    pthread_mutex_unlock(&mutex);
}

/* ---- The pthread ---- */

void carrier_adopt_pthread(Carrier *carrier, const char *c_stack_base, size_t c_stack_size)
{
    current = carrier;
    carrier->os_id = gettid();
    carrier->c_stack_base = c_stack_base;
    carrier->c_stack_limit = c_stack_base - c_stack_size + C_STACK_RESERVE;
}

static void run_platform_thread(Thread *self)
{
    Carrier *carrier = self->carrier;
    carrier_adopt_pthread(carrier, __builtin_frame_address(0), carrier->c_stack_size);
    carrier->run(self);
    atomic_signal_fence(memory_order_seq_cst); /* a tail call would put run's frame above the base */
}

static void *pthread_main(void *self)
{
    sched_use_signal_stack(signal_stack_of(self));
    run_platform_thread(self);
    return NULL;
}

bool carrier_start(Carrier *carrier, size_t c_stack_size, void (*run)(Thread *self))
{
    carrier->run = run;
    carrier->c_stack_size = c_stack_size + C_STACK_RESERVE;
    size_t whole_size = carrier->c_stack_size + C_STACK_RESERVE; /* the C library takes some of it */
    if (fibres_are_on)
        return fibre_start(carrier->platform, run_platform_thread, whole_size);
    pthread_attr_t attributes;
    pthread_t handle;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, whole_size);
    bool created = pthread_create(&handle, &attributes, pthread_main, carrier->platform) == 0;
    pthread_attr_destroy(&attributes);
    return created;
}

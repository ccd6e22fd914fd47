/* runtime/sync/thread.c: the life of a thread. */
#include "runtime/sync/thread.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <stdio.h>

#include <unistd.h>

enum {
    DEFAULT_STACK = 1024 * 1024, /* as `java` has it */
    SMALLEST_STACK = 128 * 1024,
    LARGEST_STACK = 1024 * 1024 * 1024,
    C_STACK_RESERVE = 96 * 1024, /* for what C code does between two calls into Java */
    STACKS_KEPT = 16,            /* of ended threads, to make starting the next one cheap */
    FIRST_HOLDS = 8,
    NORMAL_PRIORITY = 5,
};

_Atomic(Thread *) all_threads;
const struct JNINativeInterface_ *thread_jni_functions;
static _Thread_local Thread *current;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, and additions to all_threads */
static Thread *unused_threads, *last_to_leave;
static size_t unused_count;
static ThreadCounts counts;

Thread *thread_current(void)
{
    return current;
}

void thread_set_current(Thread *thread)
{
    current = thread;
}

Thread *thread_of(const Object *object)
{
    return VOLATILE_FIELD(object, known.Thread_eetop, Thread *);
}

Thread *thread_with_id(uint32_t id)
{
    FOR_EACH_THREAD(thread)
        if (thread->id == id)
            return thread;
    return NULL;
}

Symbol thread_name(const Thread *thread)
{
    Text name = {0};
    Object *object = thread->object;
    string_print(&name, object ? FIELD(object, known.Thread_name, Object *) : NULL);
    return symbol_of_text(&name);
}

int64_t thread_tid(const Thread *thread)
{
    const Object *object = thread->object;
    return object ? FIELD(object, known.Thread_tid, int64_t) : 0;
}

void thread_set_status(Thread *thread, ThreadStatus status)
{
    atomic_store_explicit(&thread->status, status, memory_order_release);
    if (thread->object && known_thread_fields(thread->object))
        atomic_store_explicit(&THREAD_FIELD(thread->object, threadStatus, _Atomic int32_t), status,
                              memory_order_release);
}

ThreadCounts thread_counts(bool reset_peak)
{
    pthread_mutex_lock(&mutex);
    if (reset_peak)
        counts.peak = counts.live;
    ThreadCounts now = counts;
    pthread_mutex_unlock(&mutex);
    return now;
}

/* ---- Thread records and their stacks ---- */

static size_t stack_size_for(int64_t requested)
{
    size_t size = requested > 0         ? (size_t)requested
                  : settings.stack_size ? settings.stack_size
                                        : DEFAULT_STACK;
    return ALIGN_UP(size < SMALLEST_STACK  ? SMALLEST_STACK
                    : size > LARGEST_STACK ? LARGEST_STACK
                                           : size,
                    65536);
}

static size_t java_stack_size(const Thread *thread)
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
        sched_unmap_stack(signal_stack_of(thread), SIGNAL_STACK_SIZE + java_stack_size(thread));
    thread->slots = NULL;
    thread->frame = thread->frames_end = NULL;
}

static bool map_java_stack(Thread *thread, size_t size)
{
    if (java_stack_size(thread) == size)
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

static Thread *take_record(bool daemon)
{
    pthread_mutex_lock(&mutex);
    Thread *thread = unused_threads;
    if (thread) {
        unused_threads = thread->next_unused;
        unused_count--;
    } else {
        char *memory = permanent_alloc(sizeof(Thread) + _Alignof(Thread));
        thread = (Thread *)(memory + -(uintptr_t)memory % _Alignof(Thread));
        thread->jni = thread_jni_functions;
        thread->next = all_threads;
        thread->id = thread->next ? thread->next->id + 1 : 1;
        thread->hash_state = thread->id * 0x9e3779b9u;
        thread->last_hold = thread->holds = checked_calloc(FIRST_HOLDS, sizeof(Hold));
        thread->holds_limit = thread->holds + FIRST_HOLDS;
        all_threads = thread;
    }
    thread->is_daemon = daemon;
    counts.started++;
    counts.daemons += daemon;
    if (++counts.live > counts.peak)
        counts.peak = counts.live;
    pthread_mutex_unlock(&mutex);
    return thread;
}

static void give_back_record(Thread *thread)
{
    pthread_mutex_lock(&mutex);
    if (unused_count++ >= STACKS_KEPT)
        unmap_java_stack(thread);
    thread->next_unused = unused_threads;
    unused_threads = thread;
    counts.live--;
    counts.daemons -= thread->is_daemon;
    if (last_to_leave && !thread->is_daemon)
        sched_wake(last_to_leave);
    pthread_mutex_unlock(&mutex);
}

/* A living Thread that is outside. Its Java stack is twice the size that was asked for, so that it goes as
 * deep as the smaller frames of HotSpot's compiled code do. */
static Thread *thread_new(Object *object, bool daemon, size_t stack_size)
{
    Thread *thread = take_record(daemon);
    if (!map_java_stack(thread, 2 * stack_size)) {
        give_back_record(thread);
        return NULL;
    }
    thread->object = object;
    thread->exception = thread->scoped_value_cache = NULL;
    thread->stop_exception = NULL;
    thread->c_stack_at_call = thread->c_stack_in_use = NULL;
    thread->local_references.count = 0;
    thread->blocked_count = thread->waited_count = 0;
    thread->requests = 0;
    thread->park_permit = thread->is_attached = false;
    thread->status = THREAD_RUNNABLE;
    thread->alive = true;
    return thread;
}

/* ---- Beginning ---- */

static void begin_running(Thread *self, const char *c_stack_base, size_t c_stack_size)
{
    current = self;
    self->os_id = gettid();
    self->c_stack_base = c_stack_base;
    self->c_stack_limit = c_stack_base - c_stack_size + C_STACK_RESERVE;
    safepoint_return(self);
}

Thread *thread_attach(bool daemon)
{
    static _Thread_local void *lowest; /* remembered, since finding it means reading a file */
    static _Thread_local size_t size;
    if (fibres_are_on && all_threads && !lowest) /* a thread that the scheduler does not control */
        return NULL;
    pthread_attr_t attributes;
    if (!lowest && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &lowest, &size);
        pthread_attr_destroy(&attributes);
    }
    Thread *self = lowest ? thread_new(NULL, daemon, stack_size_for(0)) : NULL;
    if (self && fibres_are_on)
        fibre_adopt(self);
    if (self)
        begin_running(self, (char *)lowest + size, size < LARGEST_STACK ? size : LARGEST_STACK);
    return self;
}

bool thread_create_object(Thread *self, Object *group, const char *name)
{
    /* The constructor takes its defaults from the current thread, which is the one that it constructs. */
    Object *object = object_new(self, known.Thread);
    if (!object)
        return false;
    FIELD(object, known.Thread_eetop, Thread *) = self;
    if (known_thread_fields(object))
        THREAD_FIELD(object, priority, int32_t) = NORMAL_PRIORITY;
    self->object = object;
    Object *text = name ? string_new(self, name) : NULL;
    if (self->exception || !call_virtual(self, NULL, object, "<init>",
                                         name ? "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V"
                                              : "(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;)V",
                                         group, text)) {
        self->object = NULL;
        return false;
    }
    THREAD_FIELD(object, daemon, uint8_t) = self->is_daemon;
    thread_set_status(self, THREAD_RUNNABLE);
    return true;
}

bool thread_join_group(Thread *self, Object *object)
{
    Object *group = THREAD_FIELD(object, group, Object *);
    return settings.release > 17 || call_virtual(self, NULL, group, "add", "(Ljava/lang/Thread;)V", object);
}

static void call_run(Thread *self)
{
    (void)!call_virtual(self, NULL, self->object, "run", "()V"); /* thread_detach sees to an exception */
}

static void live(Thread *self)
{
    begin_running(self, __builtin_frame_address(0), self->c_stack_size);
    self->body(self);
    thread_detach(self);
}

static void *thread_main(void *self)
{
    sched_use_signal_stack(signal_stack_of(self));
    live(self);
    return NULL;
}

static bool create_pthread(Thread *thread)
{
    pthread_attr_t attributes;
    pthread_t handle;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, thread->c_stack_size + C_STACK_RESERVE);
    bool created = pthread_create(&handle, &attributes, thread_main, thread) == 0;
    pthread_attr_destroy(&attributes);
    return created;
}

bool thread_start(Thread *self, Object *object, void (*body)(Thread *self))
{
    size_t stack_size = stack_size_for(THREAD_FIELD(object, stackSize, int64_t));
    Thread *thread = thread_new(object, THREAD_FIELD(object, daemon, uint8_t), stack_size);
    if (thread) {
        thread->body = body ? body : call_run;
        thread->c_stack_size = 2 * stack_size + C_STACK_RESERVE;
        VOLATILE_FIELD(object, known.Thread_eetop, Thread *) = thread;
        thread_set_status(thread, THREAD_RUNNABLE);
        EMIT(self, EVENT_START, .other = thread);
        if (fibres_are_on ? fibre_start(thread, live, thread->c_stack_size + C_STACK_RESERVE)
                          : create_pthread(thread))
            return true;
        thread_set_status(thread, THREAD_NEW);
        VOLATILE_FIELD(object, known.Thread_eetop, Thread *) = NULL;
        thread->alive = false;
        give_back_record(thread);
    }
    return throw_out_of_memory(
        self, "unable to create native thread: possibly out of memory or process/resource limits reached");
}

/* ---- Ending ---- */

/* Calls one of Thread's private methods, which a subclass may not stand in for. What it throws is dropped. */
static void call_own(Thread *self, const char *name, Object *argument)
{
    Slot arguments[] = {slot_ref(self->object), slot_ref(argument)};
    Method *method = class_declared_method(known.Thread, symbol_of(name), NULL);
    if (!interpreter_call(self, method, arguments, NULL) && argument)
        fprintf(stderr, "\nException: %s thrown from the UncaughtExceptionHandler in thread \"%s\"\n",
                class_java_name(self->exception->klass), thread_name(self));
    self->exception = NULL;
}

void thread_detach(Thread *self)
{
    Object *object = self->object;
    if (object && self->exception) {
        EMIT(self, EVENT_UNCAUGHT, self->exception);
        call_own(self, "dispatchUncaughtException", exception_take(self));
    }
    if (object)
        call_own(self, "exit", NULL);
    while (monitor_exit_newest(self, NULL))
        continue;
    if (object) { /* Thread.join is a wait on this object */
        EMIT(self, EVENT_END);
        monitor_enter(self, object, NULL);
        thread_set_status(self, THREAD_TERMINATED);
        VOLATILE_FIELD(object, known.Thread_eetop, Thread *) = NULL;
        (void)!monitor_notify(self, object, true); /* cannot fail: self is the owner */
        monitor_exit_newest(self, NULL);
    }
    heap_retire(self);
    self->object = NULL;
    current = NULL;
    self->alive = false; /* while still running, so that no collection is in the middle of reading it */
    safepoint_leave(self);
    give_back_record(self);
}

void thread_await_others(Thread *self)
{
    for (;;) {
        pthread_mutex_lock(&mutex);
        last_to_leave = self;
        bool alone = counts.live - counts.daemons <= !self->is_daemon;
        pthread_mutex_unlock(&mutex);
        if (alone)
            return;
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_REFERENCES);
    }
}

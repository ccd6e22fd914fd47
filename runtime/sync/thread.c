/* runtime/sync/thread.c: the life of a thread. */
#include "runtime/sync/thread.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/contention.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/roster.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <stdio.h>

enum {
    DEFAULT_STACK = 1024 * 1024, /* as `java` has it */
    SMALLEST_STACK = 128 * 1024,
    LARGEST_STACK = 1024 * 1024 * 1024,
    NORMAL_PRIORITY = 5,
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these */
static ThreadCounts counts;
static Thread *last_to_leave;

Thread *thread_of(const Object *object)
{
    return VOLATILE_FIELD(object, known.Thread_eetop, Thread *);
}

Symbol thread_name_from(const Object *name, int64_t virtual_tid)
{
    Text text = {0};
    string_print(&text, name);
    if (!text.length && virtual_tid)
        text_printf(&text, "virtual-%lld", (long long)virtual_tid);
    return symbol_of_text(&text);
}

Symbol thread_name(const Thread *thread)
{
    const Object *object = thread->object;
    return thread_name_from(object ? FIELD(object, known.Thread_name, Object *) : NULL,
                            thread_is_virtual(thread) ? thread_tid(thread) : 0);
}

bool thread_is_virtual(const Thread *thread)
{
    const Object *object = thread->object;
    return object && known_is_virtual_thread(object);
}

int64_t thread_tid(const Thread *thread)
{
    const Object *object = thread->object;
    return object ? FIELD(object, known.Thread_tid, int64_t) : 0;
}

void thread_set_status(Thread *thread, ThreadStatus status)
{
    Thread *platform = thread->suspension ? NULL : thread->carrier->platform;
    if (platform == thread)
        contention_note(thread, status);
    atomic_store_explicit(&thread->status, status, memory_order_release);
    Object *fields = platform && platform->object ? known_thread_fields(platform->object) : NULL;
    if (fields)
        variable_store((Variable){fields, known.Thread_threadStatus, 'I'}, ORDER_RELEASE, slot_int(status));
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

/* ---- Beginning ---- */

static size_t stack_size_for(int64_t requested)
{
    size_t size = requested > 0 ? (size_t)requested : settings.stack_size;
    if (!size)
        return DEFAULT_STACK;
    if (size < SMALLEST_STACK)
        return SMALLEST_STACK;
    return size < LARGEST_STACK ? ALIGN_UP(size, 65536) : LARGEST_STACK;
}

/* A living platform thread that is outside, on a carrier that has no pthread yet. Its Java stack is twice the
 * size that was asked for, so that it goes as deep as the smaller frames of HotSpot's compiled code do. */
static Thread *thread_new(Object *object, bool daemon, size_t stack_size)
{
    Carrier *carrier = carrier_new(2 * stack_size);
    if (!carrier)
        return NULL;
    carrier->current_thread = object;
    roster_enrol(carrier->platform, object, daemon);
    pthread_mutex_lock(&mutex);
    counts.started++;
    counts.daemons += daemon;
    if (++counts.live > counts.peak)
        counts.peak = counts.live;
    pthread_mutex_unlock(&mutex);
    return carrier->platform;
}

/* The thread is no longer alive. */
static void thread_free(Thread *thread)
{
    bool daemon = thread->is_daemon;
    carrier_free(thread->carrier);
    pthread_mutex_lock(&mutex);
    counts.live--;
    counts.daemons -= daemon;
    if (last_to_leave && !daemon)
        sched_wake(last_to_leave);
    pthread_mutex_unlock(&mutex);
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
    if (!self)
        return NULL;
    if (fibres_are_on)
        fibre_adopt(self);
    carrier_adopt_pthread(self->carrier, (char *)lowest + size, size < LARGEST_STACK ? size : LARGEST_STACK);
    safepoint_return(self);
    return self;
}

bool thread_create_object(Thread *self, Object *group, const char *name)
{
    /* The constructor takes its defaults from the current thread, which is the one that it constructs. */
    Object *object = object_new(self, known.Thread);
    if (!object)
        return false;
    SET_FIELD(object, known.Thread_eetop, Thread *, self);
    if (known_thread_fields(object))
        SET_FIELD(known_thread_fields(object), known.Thread_priority, int32_t, NORMAL_PRIORITY);
    self->object = self->carrier->current_thread = object;
    Object *text = name ? string_new(self, name) : NULL;
    if (self->exception || !call_virtual(self, NULL, object, "<init>",
                                         name ? "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V"
                                              : "(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;)V",
                                         group, text)) {
        self->object = self->carrier->current_thread = NULL;
        return false;
    }
    SET_FIELD(known_thread_fields(object), known.Thread_daemon, uint8_t, self->is_daemon);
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
    safepoint_return(self);
    self->carrier->body(self);
    thread_detach(self);
}

bool thread_start(Thread *self, Object *object, void (*body)(Thread *self))
{
    size_t stack_size = stack_size_for(THREAD_FIELD(object, stackSize, int64_t));
    Thread *thread = thread_new(object, THREAD_FIELD(object, daemon, uint8_t), stack_size);
    if (thread) {
        thread->carrier->body = body ? body : call_run;
        SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, thread);
        thread_set_status(thread, THREAD_RUNNABLE);
        EMIT(self, EVENT_START, .other = thread);
        if (carrier_start(thread->carrier, 2 * stack_size, live))
            return true;
        thread_set_status(thread, THREAD_NEW);
        SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, NULL);
        thread->alive = false;
        thread_free(thread);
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
        SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, NULL);
        (void)!monitor_notify(self, object, true); /* cannot fail: self is the owner */
        monitor_exit_newest(self, NULL);
    }
    heap_retire(self);
    self->object = NULL;
    thread_set_current(NULL);
    self->alive = false; /* while still running, so that no collection is in the middle of reading it */
    safepoint_leave(self);
    thread_free(self);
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

/* runtime/sync/thread.c: the life of a platform thread, from its start to its end. */
#include "runtime/sync/thread.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/sched/fibres.h"
#include "runtime/settings.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/roster.h"
#include "runtime/sync/safepoint.h"
#include <pthread.h>
#include <stdio.h>

enum {
    DEFAULT_STACK = 1024 * 1024, /* as `java` has it */
    SMALLEST_STACK = 128 * 1024,
    LARGEST_STACK = 1024 * 1024 * 1024,
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these */
static ThreadCounts counts;
static Thread *last_to_leave; /* it is in thread_await_others */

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

/* A living platform thread, on a carrier that has no pthread yet. It starts outside the VM (safepoint.h), so
 * a collection does not wait for it. Its Java stack is twice the size that was asked for, so that it goes as
 * deep as the smaller frames of HotSpot's compiled code do. */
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

/* The calling pthread's stack. It is remembered, since finding it may mean reading a file. */
static _Thread_local struct {
    void *lowest; /* NULL until it has been found */
    size_t size;
} c_stack;

static bool find_c_stack(void)
{
    pthread_attr_t attributes;
    if (!c_stack.lowest && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &c_stack.lowest, &c_stack.size);
        pthread_attr_destroy(&attributes);
    }
    return c_stack.lowest != NULL;
}

Thread *thread_attach(bool daemon)
{
    /* Under a seed, all threads take turns on the pthread that attached first. Another would run
     * beside them. */
    bool is_second_pthread = all_threads && !c_stack.lowest;
    if ((fibres_are_on && is_second_pthread) || !find_c_stack())
        return NULL;
    Thread *self = thread_new(NULL, daemon, stack_size_for(0));
    if (!self)
        return NULL;
    if (fibres_are_on)
        fibre_adopt(self);
    size_t usable = smaller(c_stack.size, LARGEST_STACK);
    carrier_adopt_pthread(self->carrier, (char *)c_stack.lowest + c_stack.size, usable);
    safepoint_return(self);
    return self;
}

static void call_run(Thread *self)
{
    (void)!call_virtual(self, NULL, self->object, "run", "()V"); /* thread_detach sees to an exception */
}

/* All that a new pthread does. */
static void live(Thread *self)
{
    safepoint_return(self);
    self->carrier->body(self);
    thread_detach(self);
}

static bool throw_cannot_start(Thread *self)
{
    return throw_out_of_memory(
        self, "unable to create native thread: possibly out of memory or process/resource limits reached");
}

bool thread_start(Thread *self, Object *object, void (*body)(Thread *self))
{
    size_t stack_size = stack_size_for(THREAD_FIELD(object, stackSize, int64_t));
    Thread *thread = thread_new(object, THREAD_FIELD(object, daemon, uint8_t), stack_size);
    if (!thread)
        return throw_cannot_start(self);

    /* It must be alive to Java code by the time that it runs, and by the time that `start` returns. */
    thread->carrier->body = body ? body : call_run;
    SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, thread);
    thread_set_status(thread, THREAD_RUNNABLE);
    EMIT(self, EVENT_START, .other = thread);
    if (carrier_start(thread->carrier, 2 * stack_size, live))
        return true;

    /* The system has refused a pthread, so all of that is undone. */
    thread_set_status(thread, THREAD_NEW);
    SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, NULL);
    thread->alive = false;
    thread_free(thread);
    return throw_cannot_start(self);
}

/* ---- Ending ---- */

/* Calls one of Thread's private methods, which a subclass may not stand in for. argument may be NULL. */
static bool call_private(Thread *self, const char *name, Object *argument)
{
    Slot arguments[] = {slot_ref(self->object), slot_ref(argument)};
    Method *method = class_declared_method(known.Thread, symbol_of(name), NULL);
    return interpreter_call(self, method, arguments, NULL);
}

/* The thread's last Java code: the handler of an exception that it did not catch, and the library's clean-up.
 * Nothing is left to catch what those throw. */
static void run_last_java(Thread *self)
{
    if (self->exception) {
        EMIT(self, EVENT_UNCAUGHT, self->exception);
        if (!call_private(self, "dispatchUncaughtException", exception_take(self)))
            fprintf(stderr, "\nException: %s thrown from the UncaughtExceptionHandler in thread \"%s\"\n",
                    class_java_name(exception_take(self)->klass), thread_name(self));
    }
    if (!call_private(self, "exit", NULL))
        exception_take(self);
}

/* Thread.join is a loop of `wait` on the thread's own object, for as long as `isAlive`. This ends
 * that loop. */
static void wake_joiners(Thread *self)
{
    Object *object = self->object;
    EMIT(self, EVENT_END);
    monitor_enter(self, object, NULL);
    thread_set_status(self, THREAD_TERMINATED);
    SET_VOLATILE_FIELD(object, known.Thread_eetop, Thread *, NULL);
    (void)!monitor_notify(self, object, true); /* cannot fail: self is the owner */
    monitor_exit_newest(self, NULL);
}

void thread_detach(Thread *self)
{
    if (self->object)
        run_last_java(self);
    while (monitor_exit_newest(self, NULL)) /* what JNI's MonitorEnter has left locked */
        continue;
    if (self->object)
        wake_joiners(self);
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
        int64_t others = counts.live - counts.daemons - (self->is_daemon ? 0 : 1);
        pthread_mutex_unlock(&mutex);
        if (others <= 0)
            return;
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_REFERENCES);
    }
}

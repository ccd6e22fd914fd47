/* tests/unit/bare_runtime.h: the runtime and the interpreter, with the library loaded but not booted. */
#pragma once
#include "interp/interp.h"
#include "runtime/known.h"
#include "runtime/runtime.h"
#include "runtime/settings.h"
#include "runtime/sync/safepoint.h"
#include "tests/unit/suite_runner.h"
#include <pthread.h>
#include <sched.h>

/* The only natives that these tests reach register others, or fill in a stack trace. */
static inline Slot native_that_does_nothing(Thread *self, Slot *arguments)
{
    return SLOT_VOID;
}

static inline Binding bind_to_nothing(const Method *method)
{
    return (Binding){method->access & ACC_NATIVE ? native_that_does_nothing : NULL};
}

static inline Object *test_object(Thread *self, Class *klass)
{
    return heap_allocate(self, klass, klass->instance_size);
}

static inline Thread *test_runtime(size_t max_heap)
{
    settings.java_home = TEST_JDK;
    settings.release = 25; /* so that the class files of any JDK are accepted */
    settings.max_heap = max_heap;
    interpreter_init(bind_to_nothing);
    Thread *self = runtime_init(&(Text){0});
    ck_assert_ptr_nonnull(self);
    self->object = test_object(self, known.Thread);
    return self;
}

/* A second thread, which runs body and is then left outside for ever. */
typedef struct Helper {
    void (*body)(Thread *self, struct Helper *helper);
    Object *object;
    _Atomic(Thread *) thread;
    pthread_t handle;
    bool result;
} Helper;

static inline void *helper_main(void *context)
{
    Helper *helper = context;
    Thread *self = thread_attach(false);
    self->object = test_object(self, known.Thread);
    helper->thread = self;
    helper->body(self, helper);
    safepoint_leave(self);
    return NULL;
}

static inline void helper_start(Helper *helper)
{
    ck_assert_int_eq(pthread_create(&helper->handle, NULL, helper_main, helper), 0);
}

static inline void join_outside(void *helper)
{
    pthread_join(((Helper *)helper)->handle, NULL);
}

static inline void helper_join(Thread *self, Helper *helper)
{
    safepoint_run_outside(self, join_outside, helper);
}

static inline void yield_outside(void *unused)
{
    sched_yield();
}

static inline void helper_await(Thread *self, const Helper *helper, ThreadStatus status)
{
    while (!helper->thread || atomic_load(&helper->thread)->status != (int)status)
        safepoint_run_outside(self, yield_outside, NULL);
}

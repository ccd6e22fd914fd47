/* runtime/link/initialize.h: initialising a class (JVMS 5.5). */
#pragma once
#include "runtime/class.h"

static inline bool initialize_is_done(const Class *klass)
{
    return atomic_load_explicit(&klass->state, memory_order_acquire) == CLASS_INITIALIZED;
}

/* Links and initialises, or waits for the thread that is doing so. True also while self is that thread. */
MUST_CHECK bool initialize_class(Thread *self, Class *klass);

/* runtime/link/initialize.h: linking (JVMS 5.4.1, 5.4.2) and initialisation (JVMS 5.5). */
#pragma once
#include "runtime/class.h"

/* Verifies a class and its supertypes, once. */
MUST_CHECK bool class_link(Thread *self, Class *klass);

static inline bool class_is_initialized(const Class *klass)
{
    return atomic_load_explicit(&klass->state, memory_order_acquire) == CLASS_INITIALIZED;
}

/* Links and initialises, or waits for the thread that is doing so. True also while self is that thread. */
MUST_CHECK bool class_initialize(Thread *self, Class *klass);

/* runtime/link/select.h: which method a call runs (JVMS 5.4.6).
 *
 * Selection follows the specification once for each pair of receiver class and resolved method, on first
 * need, and is then remembered. So loading a class builds no tables. Every method of a class that can be
 * overridden has a vtable index of its own, even one that overrides another. */
#pragma once
#include "runtime/class.h"

enum { NO_VTABLE_INDEX = INT32_MAX };

/* A remembered choice for a method of an interface. It never changes, so a call site can cache it. */
typedef struct Selection {
    Class *receiver;
    Method *selected, *resolved;
    Class *named; /* the class or interface in the symbolic reference */
    struct Selection *next;
} Selection;

/* Whether a call of this instance method always runs the method itself. */
static inline bool method_is_final(const Method *method)
{
    return (method->access & (ACC_FINAL | ACC_PRIVATE)) || (method->owner->access & ACC_FINAL) ||
           method->name == symbol_init;
}

/* The method that a virtual or interface call of resolved runs on an instance of receiver.
 * NULL with AbstractMethodError, IncompatibleClassChangeError or IllegalAccessError pending. */
Method *select_method(Thread *self, Class *receiver, Method *resolved);

/* The same for a call through named, which also checks that receiver is a subtype of named. */
const Selection *select_through(Thread *self, Class *receiver, Class *named, Method *resolved);

static inline unsigned selection_bucket(const Method *resolved)
{
    return (uintptr_t)resolved / sizeof(Method) % SELECTION_BUCKETS;
}

/* What select_through has remembered, or NULL. */
static inline const Selection *selection_find(const Class *receiver, const Class *named,
                                              const Method *resolved)
{
    const Selection *selection =
        atomic_load_explicit(&receiver->selections[selection_bucket(resolved)], memory_order_acquire);
    while (selection && (selection->resolved != resolved || selection->named != named))
        selection = selection->next;
    return selection;
}

/* The method that invokespecial in the class `from` runs (JVMS 6.5). */
Method *select_special(Thread *self, Class *from, Class *named, Method *resolved);

/* Of a class's maximally-specific superinterface methods (JVMS 5.4.3.3): an abstract one, a concrete one, and
 * a second concrete one. Each may be NULL. */
typedef struct {
    Method *abstract, *concrete, *rival;
} SpecificMethods;

SpecificMethods select_maximally_specific(const Class *klass, Symbol name, Symbol descriptor);

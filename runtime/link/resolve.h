/* runtime/link/resolve.h: from symbolic references to classes, fields and methods (JVMS 5.4.3).
 * Each of these gives NULL with a LinkageError pending on failure, and none initialises a class. */
#pragma once
#include "runtime/class.h"

/* By constant-pool index, remembering the result. */
Class *resolve_class(Thread *self, Class *from, unsigned index);
Field *resolve_field(Thread *self, Class *from, unsigned index);
Method *resolve_method(Thread *self, Class *from, unsigned index,
                       ReferenceKind kind); /* for this kind of call */

/* The same where they have an answer without loading, running Java or failing; otherwise NULL. */
Class *resolve_class_if_ready(Class *from, unsigned index);
Field *resolve_field_if_ready(Class *from, unsigned index);

/* By name. Access and loader constraints are checked unless from is NULL. A method reference says whether it
 * expects an interface. A signature-polymorphic method resolves to an instance for that descriptor. */
Field *resolve_named_field(Thread *self, Class *from, Class *klass, Symbol name, Symbol descriptor);
Method *resolve_named_method(Thread *self, Class *from, Class *klass, Symbol name, Symbol descriptor,
                             bool in_interface);

/* Throws IncompatibleClassChangeError unless the method is static exactly if the kind of call is. */
MUST_CHECK bool resolve_check_static(Thread *self, const Method *method, ReferenceKind kind);

/* The searches alone, through supertypes: NULL, with nothing thrown, where there is no such member. */
Field *lookup_field(const Class *klass, Symbol name, Symbol descriptor);
Method *lookup_method(Class *klass, Symbol name, Symbol descriptor);

/* An instance of MethodHandle.invokeExact, VarHandle.get, linkToStatic and their kin (JVMS 2.9.3). */
static inline bool method_is_polymorphic(const Method *method)
{
    return method->info == NULL;
}

/* Settles what a reference resolves to, for ever: the first outcome offered wins, and is returned. The
 * outcome is result or, if that is NULL, the pending exception. Only a LinkageError is remembered. */
void *resolution_settle(Thread *self, _Atomic(void *) *resolution, void *result);

/* Whether it is settled. If so, *result is set, to NULL with the error pending again where it failed. */
bool resolution_recall(Thread *self, _Atomic(void *) *resolution, void **result);

/* runtime/link/constant.h: loadable constants and call sites (JVMS 5.4.3.5, 5.4.3.6), which the library's
 * MethodHandleNatives helps to resolve. */
#pragma once
#include "runtime/class.h"

/* The first character of the descriptor of a loadable constant's type. */
char constant_type(const ClassFile *file, unsigned index);

/* What ldc, ldc_w or ldc2_w pushes. An object among these is never collected. */
MUST_CHECK bool constant_resolve(Thread *self, Class *from, unsigned index, Slot *value);

/* How to make a linked call: call the static method adapter with the site's arguments, then the appendix
 * unless it is NULL. */
typedef struct CallSite {
    Method *adapter;
    Object *appendix;
    bool has_receiver; /* the first argument is a handle, which may not be null */
    /* Or NULL. Does the call in C, and leaves its result in arguments[0]. On false, either an exception is
     * pending, or nothing has happened and the adapter must be called. */
    bool (*shortcut)(Thread *self, const struct CallSite *site, Slot *arguments);
} CallSite;

/* Links one invokedynamic instruction, each time it is asked. */
CallSite *constant_link_dynamic_call(Thread *self, Class *from, unsigned index);

/* Links a call of MethodHandle.invoke, invokeExact or an access mode of VarHandle. */
CallSite *constant_link_polymorphic_call(Thread *self, Class *from, const Method *method);

/* interp/shortcuts/shortcuts.h: call sites that the VM links by itself.
 *
 * The library links a lambda, a concatenation or a switch on types by generating method handles and classes,
 * which takes up to a million bytecodes the first time and several frames on every call. These do the same
 * work directly, for the plain cases only. Whatever is unusual or wrong goes to the library, which also words
 * the errors. */
#pragma once
#include "runtime/link/constant.h"
#include "runtime/sync/thread.h"

/* For an invokedynamic. NULL leaves it to the library, unless an exception is pending. */
CallSite *shortcut_dynamic_call(Thread *self, Class *from, unsigned index);

/* For a call of a polymorphic method, which the library has linked as general; handle is its first receiver.
 * The result is general, or a copy with a short cut. */
CallSite *shortcut_var_handle(Class *from, const Method *mode, const Object *handle, CallSite *general);

/* ---- Between the files of this folder ---- */

typedef struct {
    Class *from;
    unsigned index; /* in from's constant pool */
    MemberRef call; /* the name and descriptor of the instruction */
    BootstrapMethod bootstrap;
} DynamicCall;

/* The constant-pool index of a static argument. */
static inline unsigned dynamic_argument(const DynamicCall *call, unsigned index)
{
    return read_u2(call->bootstrap.arguments + (size_t)2 * index);
}

CallSite *shortcut_lambda(Thread *self, const DynamicCall *call);
CallSite *shortcut_concatenation(Thread *self, const DynamicCall *call);
CallSite *shortcut_type_switch(Thread *self, const DynamicCall *call);

/* Loads a type in a descriptor, as making its MethodType would. NULL if that fails or from may not use it. */
Class *shortcut_load_type(Thread *self, Class *from, const char *type);

/* runtime/call.h: calling the library from C, by name. The arguments follow the descriptor as C passes them:
 * Object *, int, int64_t or double. result may be NULL. False or NULL means an exception is pending. */
#pragma once
#include "runtime/class.h"

/* A static method of a class of the boot loader, which this initialises. */
MUST_CHECK bool call_static(Thread *self, Slot *result, const char *class_name, const char *name,
                            const char *descriptor, ...);

/* An instance method that the receiver has from the JDK, or its override. Private ones are found too. */
MUST_CHECK bool call_virtual(Thread *self, Slot *result, Object *receiver, const char *name,
                             const char *descriptor, ...);

/* A new instance of a class of the boot loader. */
Object *call_new(Thread *self, const char *class_name, const char *descriptor, ...);

/* Reads a method's parameters into slots. */
void call_read_arguments(const char *descriptor, va_list arguments, Slot *slots);

/* interp/throw.h: the exceptions that instructions throw, worded as HotSpot's are. */
#pragma once
#include "runtime/class.h"

/* It has no message of its own: the library asks for a helpful one later. */
COLD void throw_null_pointer(Thread *self);
COLD void throw_division_by_zero(Thread *self);
COLD void throw_out_of_bounds(Thread *self, const Object *array, int32_t index);
COLD void throw_array_store(Thread *self, const Object *value);
COLD void throw_foreign_receiver(Thread *self, const Object *receiver, const Class *interface);
COLD void throw_class_cast(Thread *self, const Object *object, const Class *target);

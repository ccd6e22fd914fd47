/* interp/faults.h: the exceptions that instructions throw, worded as HotSpot's are. */
#pragma once
#include "runtime/class.h"

/* It has no message of its own: the library asks for a helpful one later. */
COLD void fault_null_pointer(Thread *self);
COLD void fault_division_by_zero(Thread *self);
COLD void fault_index(Thread *self, const Object *array, int32_t index);
COLD void fault_array_store(Thread *self, const Object *value);
COLD void fault_class_cast(Thread *self, const Object *object, const Class *target);

/* runtime/object.c: making objects, arrays and clones. */
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/sync/thread.h"

Slot value_load(const void *address, char type)
{
    return variable_load((Variable){NULL, (uintptr_t)address, type}, ORDER_PLAIN);
}

void value_store(void *address, char type, Slot value)
{
    variable_store((Variable){NULL, (uintptr_t)address, type}, ORDER_PLAIN, value);
}

bool object_register_finalizer(Thread *self, Object *object)
{
    return !object->klass->has_finalizer ||
           call_static(self, NULL, "java/lang/ref/Finalizer", "register", "(Ljava/lang/Object;)V", object);
}

Object *object_new(Thread *self, Class *klass)
{
    return heap_allocate(self, klass, klass->instance_size);
}

static bool check_length(Thread *self, int32_t length)
{
    return length >= 0 || throw_new(self, "java/lang/NegativeArraySizeException", "%d", length);
}

Object *array_try_new(Thread *self, Class *array_class, int32_t length)
{
    Object *array =
        heap_try_allocate(self, array_class, sizeof(Array) + (size_t)length * array_class->element_size);
    if (array)
        ((Array *)array)->length = length;
    return array;
}

Object *array_new(Thread *self, Class *array_class, int32_t length)
{
    if (!check_length(self, length))
        return NULL;
    if (length > INT32_MAX - 2) { /* HotSpot's limit, which the library counts on */
        throw_out_of_memory(self, "Requested array size exceeds VM limit");
        return NULL;
    }
    Object *array = array_try_new(self, array_class, length);
    if (!array)
        throw_out_of_memory(self, HEAP_IS_FULL);
    return array;
}

Object *array_of(Thread *self, Class *component, int32_t length)
{
    Class *array_class = loader_array_class(self, component);
    return array_class ? array_new(self, array_class, length) : NULL;
}

Object *array_new_multi(Thread *self, Class *array_class, int dimensions, const Slot *lengths)
{
    for (int i = 0; i < dimensions; i++)
        if (!check_length(self, lengths[i].i))
            return NULL;
    Object *array = array_new(self, array_class, lengths[0].i);
    for (int32_t i = 0; array && dimensions > 1 && i < lengths[0].i; i++) {
        Object *row = array_new_multi(self, array_class->component, dimensions - 1, lengths + 1);
        if (!row)
            return NULL;
        variable_set_element(array, i, row);
    }
    return array;
}

Object *object_clone(Thread *self, Object *object)
{
    Class *klass = object->klass;
    if (!class_is_subtype(klass, known.Cloneable) || klass->strength != STRENGTH_STRONG) {
        throw_new(self, "java/lang/CloneNotSupportedException", "%s", class_java_name(klass));
        return NULL;
    }
    size_t size = class_is_array(klass) ? sizeof(Array) + (size_t)array_length(object) * klass->element_size
                                        : klass->instance_size;
    Object *copy = heap_allocate(self, klass, size);
    if (copy)
        variable_copy_object(self, copy, object, size);
    return copy && object_register_finalizer(self, copy) ? copy : NULL;
}

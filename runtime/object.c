/* runtime/object.c: making objects, arrays and clones. */
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/sync/thread.h"

unsigned type_size(char type)
{
    switch (type) {
    case 'Z':
    case 'B': return 1;
    case 'C':
    case 'S': return 2;
    case 'I':
    case 'F': return 4;
    default: return 8;
    }
}

Slot value_load(const void *address, char type)
{
    switch (type) {
    case 'Z':
    case 'B': return slot_int(*(const int8_t *)address);
    case 'C': return slot_int(*(const uint16_t *)address);
    case 'S': return slot_int(*(const int16_t *)address);
    case 'I':
    case 'F': return slot_int(*(const int32_t *)address);
    default: return slot_long(*(const int64_t *)address);
    }
}

void value_store(void *address, char type, Slot value)
{
    switch (type_size(type)) {
    case 1: *(int8_t *)address = (int8_t)(type == 'Z' ? value.i & 1 : value.i); break;
    case 2: *(int16_t *)address = (int16_t)value.i; break;
    case 4: *(int32_t *)address = value.i; break;
    default: *(int64_t *)address = value.l; break;
    }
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
    Class *array_class = class_array_of(self, component);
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
        ELEMENTS(array, Object *)[i] = row;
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
    /* By whole words: another thread may be writing, and half a reference must never be seen. */
    for (size_t at = sizeof(Object); copy && at < size; at += sizeof(int64_t))
        FIELD(copy, at, int64_t) =
            atomic_load_explicit(&VOLATILE_FIELD(object, at, int64_t), memory_order_relaxed);
    return copy && object_register_finalizer(self, copy) ? copy : NULL;
}

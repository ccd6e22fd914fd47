/* interp/throw.c: the exceptions that instructions throw. */
#include "interp/throw.h"
#include "runtime/exception.h"
#include "runtime/link/module.h"

void throw_null_pointer(Thread *self)
{
    throw_plain(self, "java/lang/NullPointerException");
}

void throw_division_by_zero(Thread *self)
{
    throw_new(self, "java/lang/ArithmeticException", "/ by zero");
}

void throw_out_of_bounds(Thread *self, const Object *array, int32_t index)
{
    throw_new(self, "java/lang/ArrayIndexOutOfBoundsException", "Index %d out of bounds for length %d", index,
              array_length(array));
}

void throw_array_store(Thread *self, const Object *value)
{
    throw_new(self, "java/lang/ArrayStoreException", "%s", class_java_name(value->klass));
}

void throw_foreign_receiver(Thread *self, const Object *receiver, const Class *interface)
{
    throw_new(self, "java/lang/IllegalAccessError",
              "Receiver class %s must be the current class or a subtype of interface %s",
              class_java_name(receiver->klass), class_java_name(interface));
}

void throw_class_cast(Thread *self, const Object *object, const Class *target)
{
    Text message = {0};
    text_printf(&message, "class %s cannot be cast to class %s (", class_java_name(object->klass),
                class_java_name(target));
    module_print_places(&message, object->klass, target);
    text_printf(&message, ")");
    throw_text(self, "java/lang/ClassCastException", &message);
}

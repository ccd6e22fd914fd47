/* runtime/call.c: calling the library's methods by name. */
#include "runtime/call.h"
#include "classfile/descriptor.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/link/select.h"

void call_read_arguments(const char *descriptor, va_list arguments, Slot *slots)
{
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_next(type)) {
        if (type_is_reference(*type))
            *slots = slot_ref(va_arg(arguments, Object *));
        else if (*type == 'J')
            *slots = slot_long(va_arg(arguments, int64_t));
        else if (*type == 'D')
            *slots = slot_double(va_arg(arguments, double));
        else if (*type == 'F')
            *slots = slot_float((float)va_arg(arguments, double));
        else
            *slots = slot_int(va_arg(arguments, int));
        slots += type_slots(*type);
    }
}

static bool call(Thread *self, Slot *result, Class *klass, Object *receiver, const char *name,
                 const char *descriptor, va_list arguments)
{
    while (receiver && !klass->is_trusted) /* so that only a true override takes the call */
        klass = klass->super;
    Method *method = lookup_method(klass, symbol_of(name), symbol_of(descriptor));
    if (!method)
        return throw_new(self, "java/lang/NoSuchMethodError", "%s.%s%s", klass->name, name, descriptor);
    if (receiver && !method_is_final(method) &&
        (method = select_method(self, receiver->klass, method)) == NULL)
        return false;
    Slot slots[method->argument_slots + 1];
    slots[0].ref = receiver;
    call_read_arguments(descriptor, arguments, slots + (receiver != NULL));
    return interpreter_call(self, method, slots, result);
}

bool call_static(Thread *self, Slot *result, const char *class_name, const char *name, const char *descriptor,
                 ...)
{
    Class *klass = loader_boot_class(self, class_name);
    va_list arguments;
    va_start(arguments, descriptor);
    bool returned = klass && call(self, result, klass, NULL, name, descriptor, arguments);
    va_end(arguments);
    return returned;
}

bool call_virtual(Thread *self, Slot *result, Object *receiver, const char *name, const char *descriptor, ...)
{
    va_list arguments;
    va_start(arguments, descriptor);
    bool returned = call(self, result, receiver->klass, receiver, name, descriptor, arguments);
    va_end(arguments);
    return returned;
}

Object *call_new(Thread *self, const char *class_name, const char *descriptor, ...)
{
    Class *klass = loader_boot_class(self, class_name);
    Object *object = klass ? object_new(self, klass) : NULL;
    va_list arguments;
    va_start(arguments, descriptor);
    bool returned = object && call(self, NULL, klass, object, "<init>", descriptor, arguments);
    va_end(arguments);
    return returned ? object : NULL;
}

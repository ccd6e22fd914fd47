/* natives/reflect/invoke.c: Method.invoke and Constructor.newInstance, after the library's access checks. */
#include "classfile/descriptor.h"
#include "natives/library.h"
#include "natives/reflect/members.h"
#include "natives/reflect/values.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/initialize.h"
#include "runtime/link/select.h"

/* Turns the pending exception into an InvocationTargetException. Gives NULL. */
static Object *blame_target(Thread *self)
{
    Object *wrapper = call_new(self, "java/lang/reflect/InvocationTargetException",
                               "(Ljava/lang/Throwable;)V", exception_take(self));
    if (wrapper)
        self->exception = wrapper;
    return NULL;
}

/* Checks, unboxes and widens the elements of values, which may be NULL for none. */
static bool convert_arguments(Thread *self, const Object *types, const Object *values, Slot *slot)
{
    if (array_length(types) != (values ? array_length(values) : 0))
        return throw_new(self, ILLEGAL_ARGUMENT, "wrong number of arguments");
    for (int32_t i = 0; values && i < array_length(values); i++) {
        const Class *type = class_of_mirror(variable_element(types, i));
        Object *value = variable_element(values, i);
        if (type->primitive) {
            if (!reflect_unbox(self, value, type->primitive, slot))
                return false;
        } else if (!value || class_is_subtype(value->klass, type)) {
            *slot = slot_ref(value);
        } else {
            return throw_new(self, ILLEGAL_ARGUMENT, "argument type mismatch");
        }
        if (type_slots(class_type(type)) == 2)
            *++slot = SLOT_VOID;
        slot++;
    }
    return true;
}

/* Gives the result, boxed. */
static Object *call_boxed(Thread *self, const Object *executable, Method *method, Object *receiver,
                          const Object *values)
{
    Slot slots[method->argument_slots + 1], result;
    slots[0] = slot_ref(receiver);
    if (!convert_arguments(self, reflect_parameter_types(executable), values, slots + 1))
        return NULL;
    if (!interpreter_call(self, method, method->access & ACC_STATIC ? slots + 1 : slots, &result))
        return blame_target(self);
    char type = *descriptor_result(method->descriptor);
    return type == 'V' ? NULL : type_is_reference(type) ? result.ref : box_new(self, type, result);
}

static bool check_receiver(Thread *self, const Method *method, const Object *receiver)
{
    if (!check_not_null(self, receiver))
        return false;
    return class_is_subtype(receiver->klass, method->owner) ||
           throw_new(self, ILLEGAL_ARGUMENT, "object is not an instance of declaring class");
}

static Object *invoke_method(Thread *self, const Object *executable, Object *receiver, const Object *values)
{
    Method *method = reflect_method_of(executable);
    if (!initialize_class(self, method->owner))
        return NULL;
    if (!(method->access & ACC_STATIC)) {
        if (!check_receiver(self, method, receiver))
            return NULL;
        if (!method_is_final(method))
            method = select_method(self, receiver->klass, method);
        if (!method)
            return blame_target(self);
    }
    return call_boxed(self, executable, method, receiver, values);
}

static Object *new_instance(Thread *self, const Object *executable, const Object *values)
{
    Method *constructor = reflect_method_of(executable);
    Object *instance = instance_allocate(self, constructor->owner);
    if (instance)
        call_boxed(self, executable, constructor, instance, values);
    return self->exception ? NULL : instance;
}

EXPORT jobject JVM_InvokeMethod(JNIEnv *env, jobject method, jobject receiver, jobjectArray values)
{
    ENTER_VM(env);
    return local_reference(self, invoke_method(self, unwrap(method), unwrap(receiver), unwrap(values)));
}

EXPORT jobject JVM_NewInstanceFromConstructor(JNIEnv *env, jobject constructor, jobjectArray values)
{
    ENTER_VM(env);
    return local_reference(self, new_instance(self, unwrap(constructor), unwrap(values)));
}

static Slot invoke0(Thread *self, Slot *arguments)
{
    return slot_ref(invoke_method(self, arguments[0].ref, arguments[1].ref, arguments[2].ref));
}

static Slot new_instance0(Thread *self, Slot *arguments)
{
    return slot_ref(new_instance(self, arguments[0].ref, arguments[1].ref));
}

const NativeTable method_accessor_natives = {"jdk/internal/reflect/NativeMethodAccessorImpl",
                                             (const NativeEntry[]){{"invoke0", .native = invoke0}, {0}}};

const NativeTable constructor_accessor_natives = {
    "jdk/internal/reflect/NativeConstructorAccessorImpl",
    (const NativeEntry[]){{"newInstance0", .native = new_instance0}, {0}}};

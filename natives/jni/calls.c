/* natives/jni/calls.c: JNI's functions that call methods and constructors. */
#include "classfile/descriptor.h"
#include "natives/jni/functions.h"
#include "runtime/call.h"
#include "runtime/interpreter.h"
#include "runtime/link/initialize.h"
#include "runtime/link/select.h"

typedef enum { CALL_VIRTUAL, CALL_NONVIRTUAL, CALL_STATIC, CALL_NEW } CallKind;

/* Calls a method whose parameters are in place. target is the receiver, or else the class. */
static bool invoke(Thread *self, CStack c_stack, CallKind kind, Object *target, Method *method, Slot *slots,
                   Slot *result)
{
    if (kind == CALL_STATIC)
        return initialize_class(self, method->owner) &&
               interpreter_call_over(self, c_stack, method, slots, result);
    if (!check_not_null(self, target))
        return false;
    if (kind == CALL_NEW) {
        *result = slots[0] = slot_ref(instance_allocate(self, class_of_mirror(target)));
        return result->ref && interpreter_call(self, method, slots, NULL);
    }
    slots[0] = slot_ref(target);
    if (kind == CALL_VIRTUAL && !method_is_final(method))
        method = select_method(self, target->klass, method);
    if (method && (method->access & ACC_ABSTRACT))
        return throw_new(self, "java/lang/AbstractMethodError", "%s",
                         method_signature(method->owner, method->name, method->descriptor));
    return method && interpreter_call_over(self, c_stack, method, slots, result);
}

/* The arguments are in list, or in values where list is NULL. An object comes back as a local reference. */
static Slot call(JNIEnv *env, CallKind kind, jobject target, jmethodID id, const jvalue *values,
                 va_list *list)
{
    ENTER_JAVA(env);
    Method *method = (Method *)id;
    Slot slots[method->argument_slots + 1];
    Slot *slot = slots + !(method->access & ACC_STATIC);
    if (list)
        call_read_arguments(method->descriptor, *list, slot);
    const char *type = method->descriptor + 1;
    for (size_t i = 0; *type != ')'; type = descriptor_next(type), i++) {
        *slot = jni_value_load(list ? (const void *)slot : &values[i], *type);
        slot += type_slots(*type);
    }

    /* A library's own frames may still have the address of an object whose reference it has deleted. */
    CStack c_stack =
        vm_entry.was_outside && !set_aside.exception ? C_STACK_HOLDS_NONE : C_STACK_HOLDS_REFERENCES;
    Slot result = SLOT_VOID;
    if (!invoke(self, c_stack, kind, unwrap(target), method, slots, &result))
        return SLOT_VOID;
    if (kind == CALL_NEW || type_is_reference(type[1]))
        local_reference(self, result.ref);
    return result;
}

static Slot call_with_list(JNIEnv *env, CallKind kind, jobject target, jmethodID id, va_list arguments)
{
    va_list list; /* the address of a va_list parameter is not a va_list * */
    va_copy(list, arguments);
    Slot result = call(env, kind, target, id, NULL, &list);
    va_end(list);
    return result;
}

/* Each function comes in three forms: with variable arguments, with a va_list and with an array.
 * The macro's own variable arguments are the parameters before the method, and name `target`. */
#define DEFINE_FORMS(Function, kind, Type, RETURN, member, ...)                           \
    static Type Function(JNIEnv *env, __VA_ARGS__, jmethodID id, ...)                     \
    {                                                                                     \
        va_list list;                                                                     \
        va_start(list, id);                                                               \
        Slot result = call(env, kind, target, id, NULL, &list);                           \
        va_end(list);                                                                     \
        RETURN(Type) result.member;                                                       \
    }                                                                                     \
    static Type Function##V(JNIEnv *env, __VA_ARGS__, jmethodID id, va_list list)         \
    {                                                                                     \
        RETURN(Type) call_with_list(env, kind, target, id, list).member;                  \
    }                                                                                     \
    static Type Function##A(JNIEnv *env, __VA_ARGS__, jmethodID id, const jvalue *values) \
    {                                                                                     \
        RETURN(Type) call(env, kind, target, id, values, NULL).member;                    \
    }

#define DEFINE_CALLS(Name, Type, RETURN, member)                                                      \
    DEFINE_FORMS(Call##Name##Method, CALL_VIRTUAL, Type, RETURN, member, jobject target)              \
    DEFINE_FORMS(CallStatic##Name##Method, CALL_STATIC, Type, RETURN, member, jclass target)          \
    DEFINE_FORMS(CallNonvirtual##Name##Method, CALL_NONVIRTUAL, Type, RETURN, member, jobject target, \
                 jclass type)

#define X(Name, Type, descriptor, member) DEFINE_CALLS(Name, Type, return, member)
JNI_PRIMITIVES(X)
#undef X
DEFINE_CALLS(Object, jobject, return, ref)
DEFINE_CALLS(Void, void, , l)
DEFINE_FORMS(NewObject, CALL_NEW, jobject, return, ref, jclass target)

static jobject AllocObject(JNIEnv *env, jclass type)
{
    ENTER_JAVA(env);
    return local_reference(self, instance_allocate(self, unwrap_class(type)));
}

#define PROVIDE_FORMS(Function) \
    PROVIDE(Function);          \
    PROVIDE(Function##V);       \
    PROVIDE(Function##A)

#define PROVIDE_CALLS(Name, ...)             \
    PROVIDE_FORMS(Call##Name##Method);       \
    PROVIDE_FORMS(CallStatic##Name##Method); \
    PROVIDE_FORMS(CallNonvirtual##Name##Method);

void jni_add_calls(JniFunctions *table)
{
    JNI_PRIMITIVES(PROVIDE_CALLS)
    PROVIDE_CALLS(Object)
    PROVIDE_CALLS(Void)
    PROVIDE_FORMS(NewObject);
    PROVIDE(AllocObject);
}

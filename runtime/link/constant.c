/* runtime/link/constant.c: constants and call sites, by way of java.lang.invoke.MethodHandleNatives. */
#include "runtime/link/constant.h"
#include "classfile/descriptor.h"
#include "runtime/call.h"
#include "runtime/events.h"
#include "runtime/exception.h"
#include "runtime/link/access.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"

#define NATIVES "java/lang/invoke/MethodHandleNatives"
#define OBJECT "Ljava/lang/Object;"
#define CLASS "Ljava/lang/Class;"

static Object *mirror_of_type(Thread *self, Class *from, const char *type)
{
    Class *klass = loader_load_type(self, from->loader, type);
    if (!klass || (!access_to_class(from, klass) && !access_refuse_class(self, from, klass)))
        return NULL;
    return klass->mirror;
}

static Object *method_type(Thread *self, Class *from, Symbol descriptor)
{
    Object *parameters = array_of(self, known.Class, descriptor_parameter_count(descriptor));
    if (!parameters)
        return NULL;
    size_t next = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_next(type)) {
        Object *mirror = mirror_of_type(self, from, type);
        if (!mirror)
            return NULL;
        variable_set_element(parameters, next++, mirror);
    }
    Object *result = mirror_of_type(self, from, descriptor_result(descriptor));
    Slot type;
    if (!result || !call_static(self, &type, NATIVES, "findMethodHandleType",
                                "(" CLASS "[" CLASS ")Ljava/lang/invoke/MethodType;", result, parameters))
        return NULL;
    return type.ref;
}

/* The MethodType of a method descriptor, or the Class of a field descriptor. */
static Object *type_object(Thread *self, Class *from, Symbol descriptor)
{
    return descriptor[0] == '(' ? method_type(self, from, descriptor)
                                : mirror_of_type(self, from, descriptor);
}

/* JVMS 5.4.3.5 resolves the member before the types in its descriptor. So if both would fail, the error is
 * the member's. */
static Object *method_handle(Thread *self, Class *from, unsigned index)
{
    const uint8_t *info = constant_info(&from->file, index);
    unsigned member = read_u2(info + 1);
    MemberRef ref = constant_member(&from->file, member);
    Class *owner = resolve_class(self, from, ref.owner);
    if (!owner)
        return NULL;
    bool has_member;
    if (info[0] >= REF_invokeVirtual)
        has_member = resolve_method(self, from, member, info[0]) != NULL;
    else /* the library checks access to a field, in words of its own */
        has_member = resolve_named_field(self, NULL, owner, ref.name, ref.descriptor) != NULL;
    Object *type = has_member ? type_object(self, from, ref.descriptor) : NULL;
    Object *name = type ? string_intern_utf8(self, ref.name) : NULL;
    Slot handle;
    if (!name ||
        !call_static(self, &handle, NATIVES, "linkMethodHandleConstant",
                     "(" CLASS "I" CLASS "Ljava/lang/String;" OBJECT ")Ljava/lang/invoke/MethodHandle;",
                     from->mirror, info[0], owner->mirror, name, type))
        return NULL;
    return handle.ref;
}

/* ---- Bootstrap methods (JVMS 5.4.3.6) ---- */

char constant_type(const ClassFile *file, unsigned index)
{
    switch (constant_tag(file, index)) {
    case CONSTANT_Integer: return 'I';
    case CONSTANT_Float: return 'F';
    case CONSTANT_Long: return 'J';
    case CONSTANT_Double: return 'D';
    case CONSTANT_Dynamic: return constant_member(file, index).descriptor[0];
    default: return 'L';
    }
}

static bool resolve_boxed(Thread *self, Class *from, unsigned index, Object **boxed)
{
    Slot value;
    if (!constant_resolve(self, from, index, &value))
        return false;
    char type = constant_type(&from->file, index);
    *boxed = type_is_reference(type) ? value.ref : box_new(self, type, value);
    return !self->exception;
}

typedef struct {
    Object *method, *name, *type, *arguments;
} Bootstrap;

static bool prepare_bootstrap(Thread *self, Class *from, unsigned index, Bootstrap *bootstrap)
{
    *bootstrap = (Bootstrap){0};
    if (!thread_has_c_stack(self)) /* a dynamic constant can be its own argument */
        return throw_stack_overflow(self);
    MemberRef ref = constant_member(&from->file, index);
    BootstrapMethod specifier = classfile_bootstrap_method(&from->file, ref.owner);
    if (!resolve_boxed(self, from, specifier.method_handle, &bootstrap->method))
        return false;
    bootstrap->type = type_object(self, from, ref.descriptor);
    bootstrap->name = bootstrap->type ? string_intern_utf8(self, ref.name) : NULL;
    if (!bootstrap->name)
        return false;
    if (!specifier.argument_count)
        return true;
    Object *array = array_new(self, known.object_array, specifier.argument_count);
    if (!array)
        return false;
    Object *argument = NULL;
    for (unsigned i = 0; i < specifier.argument_count; i++) {
        if (!resolve_boxed(self, from, read_u2(specifier.arguments + (size_t)2 * i), &argument))
            return false;
        variable_set_element(array, i, argument);
    }
    bool stands_alone = specifier.argument_count == 1 && argument && !class_is_array(argument->klass);
    bootstrap->arguments = stands_alone ? argument : array;
    return true;
}

/* Calls linkCallSite, which also takes box, or linkDynamicConstant. ending is the rest of its descriptor.
 * Only on 17 do the two want the constant's index. */
static bool call_linker(Thread *self, Slot *result, const char *name, const char *ending, const Class *from,
                        unsigned index, const Bootstrap *bootstrap, Object *box)
{
    if (settings.release == 17)
        return call_static(self, result, NATIVES, name,
                           symbol_printf("(" OBJECT "I" OBJECT OBJECT OBJECT OBJECT "%s", ending),
                           from->mirror, index, bootstrap->method, bootstrap->name, bootstrap->type,
                           bootstrap->arguments, box);
    return call_static(self, result, NATIVES, name,
                       symbol_printf("(" OBJECT OBJECT OBJECT OBJECT OBJECT "%s", ending), from->mirror,
                       bootstrap->method, bootstrap->name, bootstrap->type, bootstrap->arguments, box);
}

/* The value, in memory of its own since it may be null or a primitive. */
static Slot *dynamic_constant(Thread *self, Class *from, unsigned index)
{
    Bootstrap bootstrap;
    Slot result;
    if (!prepare_bootstrap(self, from, index, &bootstrap) ||
        !call_linker(self, &result, "linkDynamicConstant", ")" OBJECT, from, index, &bootstrap, NULL))
        return NULL;
    Slot *value = permanent_alloc(sizeof *value);
    if (type_is_reference(constant_type(&from->file, index))) {
        *value = result;
        heap_keep(result.ref);
    } else {
        box_open(result.ref, value);
    }
    return value;
}

static void *resolve_anew(Thread *self, Class *from, unsigned index)
{
    Object *object;
    switch (constant_tag(&from->file, index)) {
    case CONSTANT_String: object = string_intern_utf8(self, constant_text(&from->file, index)); break;
    case CONSTANT_MethodType: object = method_type(self, from, constant_text(&from->file, index)); break;
    case CONSTANT_MethodHandle: object = method_handle(self, from, index); break;
    default: return dynamic_constant(self, from, index);
    }
    if (object)
        heap_keep(object);
    return object;
}

bool constant_resolve(Thread *self, Class *from, unsigned index, Slot *value)
{
    ConstantTag tag = constant_tag(&from->file, index);
    if (tag <= CONSTANT_Double) {
        *value = slot_long((int64_t)constant_bits(&from->file, index));
        return true;
    }
    void *result;
    if (tag == CONSTANT_Class) {
        const Class *klass = resolve_class(self, from, index);
        result = klass ? klass->mirror : NULL;
    } else if (!resolution_recall(self, &from->resolved[index], &result)) {
        result = resolution_settle(self, &from->resolved[index], resolve_anew(self, from, index));
        EMIT_VM(VM_RESOLVE, from, .index = index, .has_failed = !result);
    }
    *value = result && tag == CONSTANT_Dynamic ? *(Slot *)result : slot_ref(result);
    return result != NULL;
}

/* ---- Call sites ---- */

static CallSite *call_site_new(Thread *self, const Object *member_name, const Object *appendix_box,
                               bool has_receiver)
{
    CallSite *site = permanent_alloc(sizeof *site);
    *site = (CallSite){VM_POINTER(member_name, Method), variable_element(appendix_box, 0), has_receiver};
    heap_keep(site->appendix);
    return initialize_class(self, site->adapter->owner) ? site : NULL;
}

CallSite *constant_link_dynamic_call(Thread *self, Class *from, unsigned index)
{
    Bootstrap bootstrap;
    Object *box = array_new(self, known.object_array, 1);
    Slot adapter;
    if (!box || !prepare_bootstrap(self, from, index, &bootstrap) ||
        !call_linker(self, &adapter, "linkCallSite", "[" OBJECT ")Ljava/lang/invoke/MemberName;", from, index,
                     &bootstrap, box))
        return NULL;
    return call_site_new(self, adapter.ref, box, false);
}

CallSite *constant_link_polymorphic_call(Thread *self, Class *from, const Method *method)
{
    Object *type = method_type(self, from, method->descriptor);
    Object *name = type ? string_intern_utf8(self, method->name) : NULL;
    Object *box = name ? array_new(self, known.object_array, 1) : NULL;
    Slot adapter;
    if (!box || !call_static(self, &adapter, NATIVES, "linkMethod",
                             "(" CLASS "I" CLASS "Ljava/lang/String;" OBJECT "[" OBJECT
                             ")Ljava/lang/invoke/MemberName;",
                             from->mirror, REF_invokeVirtual, method->owner->mirror, name, type, box))
        return NULL;
    return call_site_new(self, adapter.ref, box, true);
}

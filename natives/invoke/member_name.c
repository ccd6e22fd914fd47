/* natives/invoke/member_name.c: java.lang.invoke.MethodHandleNatives. A resolved MemberName's VM pointer is
 * its Method or Field; the interpreter's linkTo primitives call the former. */
#include "natives/invoke/member_name.h"
#include "natives/library.h"
#include "natives/reflect/members.h"
#include "runtime/exception.h"
#include "runtime/link/link.h"
#include "runtime/link/registry.h"
#include "runtime/link/resolve.h"
#include "runtime/link/select.h"
#include "runtime/string.h"
#include <string.h>

/* MemberName.flags, beside the modifiers. */
enum {
    IS_METHOD = 0x10000,
    IS_CONSTRUCTOR = 0x20000,
    IS_FIELD = 0x40000,
    IS_CALLER_SENSITIVE = 0x100000,
    IS_TRUSTED_FINAL = 0x200000,
    KIND_SHIFT = 24,
};

static int32_t flags_of(const Object *member)
{
    return FIELD(member, known.MemberName_flags, int32_t);
}

static void set_member(Object *member, void *target, const Class *klass, unsigned flags, ReferenceKind kind)
{
    VM_POINTER(member, void) = target;
    variable_set_reference(member, known.MemberName_clazz, klass->mirror);
    SET_FIELD(member, known.MemberName_flags, int32_t, flags | kind << KIND_SHIFT);
}

static void set_field(Object *member, Field *field, bool is_setter)
{
    ReferenceKind kind = field->access & ACC_STATIC ? REF_getStatic : REF_getField;
    set_member(member, field, field->owner,
               field->access | IS_FIELD | (field_is_trusted_final(field) ? IS_TRUSTED_FINAL : 0),
               is_setter ? kind + (REF_putField - REF_getField) : kind);
}

/* The kind says how the method will really be called, whatever was asked for. */
static void set_method(Object *member, Method *method, const Class *named, bool selects)
{
    ReferenceKind kind = method->access & ACC_STATIC           ? REF_invokeStatic
                         : !selects || method_is_final(method) ? REF_invokeSpecial
                         : class_is_interface(named) && class_is_interface(method->owner)
                             ? REF_invokeInterface
                             : REF_invokeVirtual;
    bool is_inherited_from_interface = kind == REF_invokeVirtual && class_is_interface(method->owner);
    unsigned flags = method->access | (method->name == symbol_init ? IS_CONSTRUCTOR : IS_METHOD) |
                     (method_has(method, TRAIT_CALLER_SENSITIVE) ? IS_CALLER_SENSITIVE : 0);
    set_member(member, method, is_inherited_from_interface ? named : method->owner, flags, kind);
}

void member_name_set_method(Object *member, Method *method)
{
    set_method(member, method, method->owner, true);
}

/* Fills in the name and the type, where they are null. */
static bool member_name_expand(Thread *self, Object *member)
{
    const Field *field = flags_of(member) & IS_FIELD ? VM_POINTER(member, Field) : NULL;
    const Method *method = VM_POINTER(member, Method);
    Object *name = FIELD(member, known.MemberName_name, Object *);
    Object *type = FIELD(member, known.MemberName_type, Object *);
    if (!method)
        return throw_new(self, "java/lang/InternalError", "nothing to expand");
    if (!name && (name = string_intern_utf8(self, field ? field->name : method->name)) == NULL)
        return false;
    variable_set_reference(member, known.MemberName_name, name);
    if (!type && field) {
        const Class *klass = loader_load_type(self, field->owner->loader, field->descriptor);
        type = klass ? klass->mirror : NULL;
    } else if (!type) {
        type = string_new(self, method->descriptor);
    }
    variable_set_reference(member, known.MemberName_type, type);
    return type != NULL;
}

static Slot native_init(Thread *self, Slot *arguments)
{
    Object *member = arguments[0].ref, *reflected = arguments[1].ref;
    if (strcmp(reflected->klass->name, "java/lang/reflect/Field") == 0) {
        Field *field = reflect_field_of(reflected);
        set_field(member, field, false);
        propagate(member_name_expand(self, member));
        return SLOT_VOID;
    }
    Method *method = reflect_method_of(reflected);
    bool is_polymorphic = lookup_method(method->owner, method->name, method->descriptor) != method;
    if (!is_polymorphic && link_class(self, method->owner)) /* the library sees to those by itself */
        member_name_set_method(member, method);
    return SLOT_VOID;
}

static Slot native_expand(Thread *self, Slot *arguments)
{
    propagate(member_name_expand(self, arguments[0].ref));
    return SLOT_VOID;
}

/* ---- Resolving ---- */

/* type is a descriptor, a Class or a MethodType. */
static Symbol descriptor_of(const Object *type)
{
    if (type->klass == known.String)
        return string_symbol(type);
    Text text = {0};
    if (type->klass != known.Class) {
        const Object *parameters = NAMED_FIELD(type, type->klass, "ptypes", Object *);
        text_append(&text, "(", 1);
        for (int32_t i = 0; i < array_length(parameters); i++)
            class_print_descriptor(&text, class_of_mirror(variable_element(parameters, i)));
        text_append(&text, ")", 1);
        type = NAMED_FIELD(type, type->klass, "rtype", Object *);
    }
    class_print_descriptor(&text, class_of_mirror(type));
    return symbol_of_text(&text);
}

typedef struct {
    Object *member;
    Class *caller; /* NULL for the library's own, trusted lookups */
    Class *klass;
    Symbol name, descriptor;
    ReferenceKind kind;
} Request;

/* The library checks access to fields itself. */
static bool resolve_as_field(Thread *self, const Request *request)
{
    Field *field = resolve_named_field(self, NULL, request->klass, request->name, request->descriptor);
    if (!field)
        return false;
    if (request->caller &&
        registry_constrain(request->caller->loader, field->owner->loader, field->descriptor))
        return throw_new(self, "java/lang/LinkageError",
                         "loader constraint violation: when resolving field \"%s\"", field->name);
    set_field(request->member, field, request->kind >= REF_putField);
    return true;
}

static bool resolve_as_method(Thread *self, const Request *request)
{
    ReferenceKind kind = request->kind;
    Class *klass = request->klass;
    bool in_interface =
        kind == REF_invokeInterface || (kind != REF_invokeVirtual && class_is_interface(klass));
    Method *method =
        resolve_named_method(self, request->caller, klass, request->name, request->descriptor, in_interface);
    if (!method)
        return false;
    if (method_is_polymorphic(method) && (method->access & ACC_PUBLIC)) /* those need an appendix */
        return throw_new(self, "java/lang/NoSuchMethodError", "method resolution failed");
    if (!resolve_check_static(self, method, kind))
        return false;
    if (kind == REF_invokeSpecial &&
        (method = select_special(self, request->caller ? request->caller : klass, klass, method)) == NULL)
        return false;
    set_method(request->member, method, klass, kind == REF_invokeVirtual || kind == REF_invokeInterface);
    return true;
}

static Slot native_resolve(Thread *self, Slot *arguments)
{
    Object *member = arguments[0].ref, *caller = arguments[1].ref;
    bool is_speculative = arguments[3].i;
    if (VM_POINTER(member, void))
        return slot_ref(member);
    const Object *mirror = FIELD(member, known.MemberName_clazz, Object *);
    const Object *name = FIELD(member, known.MemberName_name, Object *);
    const Object *type = FIELD(member, known.MemberName_type, Object *);
    if (!mirror || !name || !type) {
        throw_new(self, "java/lang/IllegalArgumentException", "nothing to resolve");
        return SLOT_VOID;
    }
    Request request = {member,
                       caller ? class_of_mirror(caller) : NULL,
                       class_of_mirror(mirror),
                       string_symbol(name),
                       descriptor_of(type),
                       flags_of(member) >> KIND_SHIFT & 0xf};
    if (class_is_array(request.klass))
        request.klass = known.Object;
    bool is_field = flags_of(member) & IS_FIELD;
    if (is_speculative && !is_field && !lookup_method(request.klass, request.name, request.descriptor))
        return slot_ref(NULL); /* common, so spare the exception */
    if (request.name == symbol_clinit)
        throw_new(self, "java/lang/NoSuchMethodError", "method resolution failed");
    else if (link_class(self, request.klass) &&
             (is_field ? resolve_as_field : resolve_as_method)(self, &request))
        return slot_ref(member);
    if (is_speculative && exception_is(self, "java/lang/LinkageError"))
        exception_take(self);
    return slot_ref(NULL);
}

/* ---- Fields, in Unsafe's terms ---- */

static Slot native_field_offset(Thread *self, Slot *arguments)
{
    return slot_long(unsafe_offset_of(VM_POINTER(arguments[0].ref, Field)));
}

static Slot native_static_field_base(Thread *self, Slot *arguments)
{
    return slot_ref(VM_POINTER(arguments[0].ref, Field)->owner->mirror);
}

/* {index, target}, which only the library's assertions read. The index is negative where nothing
 * is selected. */
static Slot native_get_member_vm_info(Thread *self, Slot *arguments)
{
    Object *member = arguments[0].ref;
    ReferenceKind kind = flags_of(member) >> KIND_SHIFT & 0xf;
    bool is_direct = kind >= REF_invokeStatic && kind != REF_invokeInterface;
    Object *index = box_new(self, 'J', slot_long(is_direct ? -1 : 0));
    Object *info = index ? array_new(self, known.object_array, 2) : NULL;
    if (info) {
        variable_set_element(info, 0, index);
        variable_set_element(
            info, 1, kind < REF_invokeVirtual ? FIELD(member, known.MemberName_clazz, Object *) : member);
    }
    return slot_ref(info);
}

/* No code is compiled against a call site's target, so setting it is only a store. */
static Slot native_set_call_site_target(Thread *self, Slot *arguments)
{
    Object *site = arguments[0].ref;
    const Class *klass = loader_find_loaded(&boot_loader, symbol_of("java/lang/invoke/CallSite"));
    Variable target = {site, class_field_offset(klass, "target"), 'L'};
    variable_access(self, &(Access){target, ACCESS_STORE, ORDER_VOLATILE, arguments[1]});
    return SLOT_VOID;
}

/* ---- What Method.invoke finds when it calls a method handle ---- */

static Slot native_invoke_reflectively(Thread *self, Slot *arguments)
{
    throw_new(self, "java/lang/UnsupportedOperationException",
              "MethodHandle.%s cannot be invoked reflectively", self->frame->method->name);
    return SLOT_VOID;
}

const NativeTable reflective_handle_natives = {
    "java/lang/invoke/MethodHandle",
    (const NativeEntry[]){
        {"invoke", .native = native_invoke_reflectively},
        {"invokeExact", .native = native_invoke_reflectively},
        {0},
    },
};

const NativeTable method_handle_natives = {
    "java/lang/invoke/MethodHandleNatives",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing},
        {"init", .native = native_init},
        {"expand", .native = native_expand},
        {"resolve", .native = native_resolve},
        {"objectFieldOffset", .native = native_field_offset},
        {"staticFieldOffset", .native = native_field_offset},
        {"staticFieldBase", .native = native_static_field_base},
        {"getMemberVMInfo", .native = native_get_member_vm_info},
        {"setCallSiteTargetNormal", .native = native_set_call_site_target},
        {"setCallSiteTargetVolatile", .native = native_set_call_site_target},
        {"clearCallSiteContext", .native = native_nothing},
        {"getNamedCon", .native = native_nothing}, /* no constants of ours to compare with the library's */
        {0},
    },
};

/* natives/reflect/members.c: the Method, Constructor and Field objects of java.lang.reflect.
 * Their `slot` is an index into the methods or fields of their class. */
#include "natives/reflect/members.h"

#include "classfile/descriptor.h"
#include "natives/library.h"
#include "natives/reflect/values.h"
#include "runtime/call.h"
#include "runtime/link/link.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/string.h"
#include <string.h>

#define METHOD "java/lang/reflect/Method"
#define CONSTRUCTOR "java/lang/reflect/Constructor"
#define REFLECT_FIELD "java/lang/reflect/Field"

/* The access flags that have a meaning (JVMS 4.5, 4.6). */
enum { FIELD_MODIFIERS = 0x50df, METHOD_MODIFIERS = 0x1dff };

/* ---- From the objects to the VM's structures ---- */

/* Offsets within one of the three classes, each 0 until it is first needed. */
typedef struct {
    _Atomic uint32_t clazz, slot, parameterTypes;
} Layout;

static Layout method_layout, constructor_layout, field_layout;

#define MEMBER_FIELD(member, layout, name, Type) \
    FIELD(member, cached_offset(&(layout)->name, member, #name), Type)

static Layout *executable_layout(const Object *executable)
{
    return strcmp(executable->klass->name, METHOD) == 0 ? &method_layout : &constructor_layout;
}

Method *reflect_method_of(const Object *executable)
{
    Layout *layout = executable_layout(executable);
    Class *owner = class_of_mirror(MEMBER_FIELD(executable, layout, clazz, Object *));
    return &owner->methods[MEMBER_FIELD(executable, layout, slot, int32_t)];
}

Object *reflect_parameter_types(const Object *executable)
{
    return MEMBER_FIELD(executable, executable_layout(executable), parameterTypes, Object *);
}

Field *reflect_field_of(const Object *field)
{
    Class *owner = class_of_mirror(MEMBER_FIELD(field, &field_layout, clazz, Object *));
    return &owner->fields[MEMBER_FIELD(field, &field_layout, slot, int32_t)];
}

/* ---- From the VM's structures to new objects ---- */

static Object *load_parameter_types(Thread *self, const Method *method)
{
    ClassList types = {0};
    for (const char *p = method->descriptor + 1; *p != ')' && !self->exception; p = descriptor_next(p))
        LIST_ADD(&types, loader_load_type(self, method->owner->loader, p));
    return reflect_class_list(self, &types);
}

static Object *load_exception_types(Thread *self, const Method *method)
{
    Class *owner = method->owner;
    const uint8_t *table = attribute_find(&owner->file, method->info->attributes, "Exceptions").bytes;
    ClassList types = {0};
    for (unsigned i = 1; table && i <= read_u2(table) && !self->exception; i++)
        LIST_ADD(&types,
                 loader_load(self, owner->loader, constant_text(&owner->file, read_u2(table + 2 * i))));
    return reflect_class_list(self, &types);
}

Object *reflect_method_new(Thread *self, Method *method)
{
    Class *owner = method->owner;
    if (method_is_polymorphic(method))
        method = class_declared_method(owner, method->name, NULL);
    const uint8_t *attributes = method->info->attributes;
    int modifiers = method->access & METHOD_MODIFIERS, slot = (int)(method - owner->methods);

    Object *parameters = load_parameter_types(self, method);
    Class *result =
        parameters ? loader_load_type(self, owner->loader, descriptor_result(method->descriptor)) : NULL;
    if (!result)
        return NULL;
    Object *exceptions = load_exception_types(self, method);
    Object *signature = reflect_signature(self, owner, attributes);
    Object *annotations = reflect_annotations(self, owner, attributes, "RuntimeVisibleAnnotations");
    Object *on_parameters =
        reflect_annotations(self, owner, attributes, "RuntimeVisibleParameterAnnotations");
    Object *default_value = reflect_annotations(self, owner, attributes, "AnnotationDefault");
    if (self->exception)
        return NULL;
    if (method->name == symbol_init)
        return call_new(self, CONSTRUCTOR,
                        "(Ljava/lang/Class;[Ljava/lang/Class;[Ljava/lang/Class;IILjava/lang/String;[B[B)V",
                        owner->mirror, parameters, exceptions, modifiers, slot, signature, annotations,
                        on_parameters);

    Object *name = string_intern_utf8(self, method->name); /* Method.equals compares names by identity */
    if (!name)
        return NULL;
    return call_new(
        self, METHOD,
        "(Ljava/lang/Class;Ljava/lang/String;[Ljava/lang/Class;Ljava/lang/Class;[Ljava/lang/Class;"
        "IILjava/lang/String;[B[B[B)V",
        owner->mirror, name, parameters, result->mirror, exceptions, modifiers, slot, signature, annotations,
        on_parameters, default_value);
}

Object *reflect_field_new(Thread *self, Field *field)
{
    Class *owner = field->owner, *type = loader_load_type(self, owner->loader, field->descriptor);
    if (!type)
        return NULL;
    Object *name = string_intern_utf8(self, field->name);
    Object *signature = reflect_signature(self, owner, field->info->attributes);
    Object *annotations =
        reflect_annotations(self, owner, field->info->attributes, "RuntimeVisibleAnnotations");
    if (self->exception)
        return NULL;
    return call_new(self, REFLECT_FIELD,
                    "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Class;IZILjava/lang/String;[B)V",
                    owner->mirror, name, type->mirror, field->access & FIELD_MODIFIERS,
                    (int)field_is_trusted_final(field), (int)(field - owner->fields), signature, annotations);
}

/* ---- What a class declares, in the order of its class file ---- */

typedef enum { FIELDS, METHODS, CONSTRUCTORS } MemberKind;

static bool is_listed(const Class *klass, MemberKind kind, unsigned index, bool public_only)
{
    const MemberInfo *info = kind == FIELDS ? klass->fields[index].info : klass->methods[index].info;
    if (public_only && !(info->access & ACC_PUBLIC))
        return false;
    return kind == FIELDS || (kind == CONSTRUCTORS ? info->name == symbol_init : info->name[0] != '<');
}

static jobjectArray declared_members(JNIEnv *env, jclass mirror, MemberKind kind, bool public_only)
{
    static const char *const classes[] = {
        [FIELDS] = REFLECT_FIELD, [METHODS] = METHOD, [CONSTRUCTORS] = CONSTRUCTOR};
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    if (class_type(klass) == 'L' && !link_class(self, klass))
        return NULL;
    unsigned count = kind == FIELDS ? klass->field_count : klass->method_count, listed = 0;
    for (unsigned i = 0; i < count; i++)
        listed += is_listed(klass, kind, i, public_only);

    Object *members = array_of_named(self, classes[kind], listed);
    for (unsigned i = 0, next = 0; members && i < count; i++) {
        if (!is_listed(klass, kind, i, public_only))
            continue;
        Object *member = kind == FIELDS ? reflect_field_new(self, &klass->fields[i])
                                        : reflect_method_new(self, &klass->methods[i]);
        if (!member)
            return NULL;
        variable_set_element(members, next++, member);
    }
    return local_reference(self, members);
}

EXPORT jobjectArray JVM_GetClassDeclaredFields(JNIEnv *env, jclass mirror, jboolean public_only)
{
    return declared_members(env, mirror, FIELDS, public_only);
}

EXPORT jobjectArray JVM_GetClassDeclaredMethods(JNIEnv *env, jclass mirror, jboolean public_only)
{
    return declared_members(env, mirror, METHODS, public_only);
}

EXPORT jobjectArray JVM_GetClassDeclaredConstructors(JNIEnv *env, jclass mirror, jboolean public_only)
{
    return declared_members(env, mirror, CONSTRUCTORS, public_only);
}

/* ---- What the objects ask for later ---- */

EXPORT jbyteArray JVM_GetMethodTypeAnnotations(JNIEnv *env, jobject executable)
{
    ENTER_VM(env);
    const Method *method = reflect_method_of(unwrap(executable));
    return local_reference(self, reflect_annotations(self, method->owner, method->info->attributes,
                                                     "RuntimeVisibleTypeAnnotations"));
}

EXPORT jbyteArray JVM_GetFieldTypeAnnotations(JNIEnv *env, jobject member)
{
    ENTER_VM(env);
    const Field *field = reflect_field_of(unwrap(member));
    return local_reference(self, reflect_annotations(self, field->owner, field->info->attributes,
                                                     "RuntimeVisibleTypeAnnotations"));
}

/* entry is a row of MethodParameters, whose names the format checks leave alone (JVMS 4.7.24). */
static Object *parameter_new(Thread *self, Object *executable, const uint8_t *entry, int position)
{
    const ClassFile *file = &reflect_method_of(executable)->owner->file;
    unsigned name_index = read_u2(entry);
    if (name_index &&
        !reflect_check_constant(self, file, name_index, constant_tag(file, name_index) == CONSTANT_Utf8))
        return NULL;
    Object *name = name_index ? string_new(self, constant_utf8(file, name_index)) : NULL;
    if (self->exception)
        return NULL;
    return call_new(self, "java/lang/reflect/Parameter",
                    "(Ljava/lang/String;ILjava/lang/reflect/Executable;I)V", name, (int)read_u2(entry + 2),
                    executable, position);
}

EXPORT jobjectArray JVM_GetMethodParameters(JNIEnv *env, jobject executable)
{
    ENTER_VM(env);
    const Method *method = reflect_method_of(unwrap(executable));
    const uint8_t *table =
        attribute_find(&method->owner->file, method->info->attributes, "MethodParameters").bytes;
    Object *parameters = table ? array_of_named(self, "java/lang/reflect/Parameter", table[0]) : NULL;
    for (int i = 0; parameters && i < table[0]; i++) {
        Object *parameter = parameter_new(self, unwrap(executable), table + 1 + 4 * i, i);
        if (!parameter)
            return NULL;
        variable_set_element(parameters, i, parameter);
    }
    return local_reference(self, parameters);
}

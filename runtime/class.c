/* runtime/class.c: questions about classes and their members that need no loading. */
#include "classfile/descriptor.h"
#include "runtime/known.h"
#include <string.h>

_Atomic(Class *) all_classes;

bool class_is_subtype_slow(const Class *klass, const Class *target)
{
    if (class_is_interface(target)) {
        for (uint32_t i = 0; i < klass->superinterface_count; i++)
            if (klass->superinterfaces[i] == target)
                return true;
        return false;
    }
    if (class_is_array(target))
        return class_is_array(klass) && class_is_subtype(klass->component, target->component);
    while (klass && klass != target)
        klass = klass->super;
    return klass != NULL;
}

Symbol class_java_name(const Class *klass)
{
    Text name = {0};
    descriptor_print_name(&name, klass->name);
    if (class_element(klass)->is_hidden)
        *strrchr(name.chars, '+') = '/';
    return symbol_of_text(&name);
}

const char *class_kind(const Class *klass)
{
    return class_is_interface(klass)      ? "interface"
           : klass->access & ACC_ABSTRACT ? "abstract class"
                                          : "class";
}

void class_print_descriptor(Text *out, const Class *klass)
{
    if (klass->primitive)
        text_append(out, &klass->primitive, 1);
    else
        text_printf(out, class_is_array(klass) ? "%s" : "L%s;", klass->name);
}

int class_modifiers(const Class *klass)
{
    if (class_is_array(klass))
        return (class_modifiers(klass->component) & (ACC_PUBLIC | ACC_PRIVATE | ACC_PROTECTED)) |
               ACC_ABSTRACT | ACC_FINAL;
    if (klass->primitive)
        return klass->access;
    const ClassFile *file = &klass->file;
    unsigned access = klass->access;
    const uint8_t *table = classfile_attribute(file, "InnerClasses");
    InnerClass row;
    for (unsigned i = 0; inner_class_at(table, i, &row); i++) {
        if (constant_text(file, row.inner) == file->name) {
            access = row.access;
            break;
        }
    }
    return (int)(access & ~(unsigned)(ACC_SUPER | ACC_MODULE));
}

Field *class_declared_field(const Class *klass, Symbol name, Symbol descriptor)
{
    for (unsigned i = 0; i < klass->field_count; i++) {
        Field *field = &klass->fields[i];
        if (field->name == name && (!descriptor || field->descriptor == descriptor))
            return field;
    }
    return NULL;
}

Method *class_declared_method(const Class *klass, Symbol name, Symbol descriptor)
{
    for (unsigned i = 0; i < klass->method_count; i++) {
        const MemberInfo *info = &klass->file.methods[i]; /* denser than the Methods */
        if (info->name == name && (!descriptor || info->descriptor == descriptor))
            return &klass->methods[i];
    }
    return NULL;
}

/* Only the JDK's own annotations speak to the VM. */
static bool is_annotated(const Method *method, const char *type)
{
    return method->owner->is_trusted &&
           attributes_have_annotation(&method->owner->file, method->info->attributes, type);
}

static bool is_reflective_call(const Method *method)
{
    if (strcmp(method->owner->name, "java/lang/reflect/Method") == 0)
        return strcmp(method->name, "invoke") == 0;
    for (const Class *klass = method->owner; klass; klass = klass->super)
        if (klass->is_trusted && strcmp(klass->name, "jdk/internal/reflect/MethodAccessorImpl") == 0)
            return true;
    return false;
}

static unsigned find_traits(const Method *method)
{
    if (!method->info)
        return TRAIT_HIDDEN | TRAIT_NOT_A_CALLER;
    unsigned traits = 0;
    if (method->owner->is_hidden || is_annotated(method, "Ljdk/internal/vm/annotation/Hidden;"))
        traits |= TRAIT_HIDDEN;
    if (method->owner == known.Continuation && (method->access & ACC_NATIVE))
        traits |= TRAIT_HIDDEN;
    if (is_annotated(method, "Ljdk/internal/reflect/CallerSensitive;"))
        traits |= TRAIT_CALLER_SENSITIVE;
    if (is_reflective_call(method) || is_annotated(method, "Ljava/lang/invoke/LambdaForm$Compiled;"))
        traits |= TRAIT_NOT_A_CALLER;
    return traits;
}

bool method_has(Method *method, MethodTrait trait)
{
    enum { TRAITS_KNOWN = 0x80 };
    unsigned traits = atomic_load_explicit(&method->traits, memory_order_relaxed);
    if (!traits) {
        traits = find_traits(method) | TRAITS_KNOWN;
        atomic_store_explicit(&method->traits, traits, memory_order_relaxed);
    }
    return traits & trait;
}

int method_line(const Method *method, unsigned pc)
{
    if (method->access & ACC_NATIVE)
        return -2;
    if (!method->info->code_offset)
        return -1;
    CodeAttribute code = method_code(method);
    return code_line(&method->owner->file, &code, pc);
}

Symbol method_signature(const Class *klass, Symbol name, Symbol descriptor)
{
    Text text = {0};
    descriptor_print_type(&text, descriptor_result(descriptor));
    text_printf(&text, " %s%s%s(", klass ? class_java_name(klass) : "", klass ? "." : "", name);
    descriptor_print_parameters(&text, descriptor);
    text_printf(&text, ")");
    return symbol_of_text(&text);
}

/* runtime/link/supertypes.c: the checks come in the order that `java` has, and the errors say the same. */
#include "runtime/link/supertypes.h"
#include "runtime/exception.h"
#include "runtime/link/access.h"
#include "runtime/link/module.h"
#include "runtime/settings.h"

#define INCOMPATIBLE "java/lang/IncompatibleClassChangeError"

static const char *module_label(const Class *klass)
{
    const Module *module = klass->package->module;
    return module->name ? module->name : "unnamed module";
}

/* A sealed supertype must list klass, and be in its module; and in its package too, unless klass is public.
 * Up to 21, one message serves for all three. */
static bool check_permitted(Thread *self, const Class *klass, const Class *super, const char *verb)
{
    const uint8_t *permitted = classfile_attribute(&super->file, "PermittedSubclasses");
    if (!permitted)
        return true;
    bool module_fits = klass->package->module == super->package->module;
    bool package_fits = (klass->access & ACC_PUBLIC) || klass->package == super->package;
    if (module_fits && package_fits && classfile_lists_class(&super->file, permitted, klass->name))
        return true;

    Symbol name = class_java_name(klass), sealed = class_java_name(super);
    if (settings.release < 25)
        return throw_new(self, INCOMPATIBLE, "class %s cannot %s sealed %s %s", name, verb,
                         class_is_interface(super) ? "interface" : "class", sealed);
    if (!module_fits)
        return throw_new(self, INCOMPATIBLE,
                         "Failed same module check: subclass %s is in module '%s' with loader %s, and sealed "
                         "class %s is in module '%s' with loader %s",
                         name, module_label(klass), loader_name(klass->loader), sealed, module_label(super),
                         loader_name(super->loader));
    if (!package_fits)
        return throw_new(
            self, INCOMPATIBLE,
            "Failed same package check: non-public subclass %s is in package '%s' with classloader %s, and "
            "sealed class %s is in package '%s' with classloader %s",
            name, *klass->package->name ? klass->package->name : "unnamed", loader_name(klass->loader),
            sealed, *super->package->name ? super->package->name : "unnamed", loader_name(super->loader));
    return throw_new(self, INCOMPATIBLE,
                     "Failed listed permitted subclass check: class %s is not a permitted subclass of %s",
                     name, sealed);
}

static bool refuse_access(Thread *self, const Class *klass, const Class *super, const char *role)
{
    Text message = {0};
    if (super->access & ACC_PUBLIC) {
        text_printf(&message, "%s access check failed: ", role);
        access_print_module_refusal(&message, klass, super);
    } else {
        text_printf(&message, "class %s cannot access its %s%s %s (", class_java_name(klass),
                    (super->access & (ACC_ABSTRACT | ACC_INTERFACE)) == ACC_ABSTRACT ? "abstract " : "", role,
                    class_java_name(super));
        module_print_places(&message, klass, super);
        text_printf(&message, ")");
    }
    return throw_text(self, "java/lang/IllegalAccessError", &message);
}

static bool check_final_methods(Thread *self, const Class *klass)
{
    for (const Class *super = klass->super; super; super = super->super) {
        for (const Method *final = super->methods; final < super->methods + super->method_count; final++) {
            if ((final->access & (ACC_FINAL | ACC_STATIC | ACC_PRIVATE)) != ACC_FINAL ||
                (!(final->access & (ACC_PUBLIC | ACC_PROTECTED)) && super->package != klass->package))
                continue;
            const Method *own = class_declared_method(klass, final->name, final->descriptor);
            if (own && !(own->access & (ACC_STATIC | ACC_PRIVATE)))
                return throw_new(self, INCOMPATIBLE, "class %s overrides final method %s.%s%s",
                                 class_java_name(klass), class_java_name(super), final->name,
                                 final->descriptor);
        }
    }
    return true;
}

bool supertypes_check(Thread *self, const Class *klass)
{
    const Class *super = klass->super;
    if (class_is_interface(super))
        return throw_new(self, INCOMPATIBLE, "class %s has interface %s as super class",
                         class_java_name(klass), class_java_name(super));
    if (super->access & ACC_FINAL)
        return throw_new(self, INCOMPATIBLE, "class %s cannot inherit from final class %s",
                         class_java_name(klass), class_java_name(super));
    if (!check_permitted(self, klass, super, "inherit from"))
        return false;
    if (!access_to_class(klass, super))
        return refuse_access(self, klass, super, "superclass");
    for (unsigned i = 0; i < klass->interface_count; i++) {
        const Class *interface = klass->interfaces[i];
        const char *verb = class_is_interface(klass) ? "extend" : "implement";
        if (!class_is_interface(interface)) {
            Text message = {0};
            text_printf(&message, "class %s can not %s %s, because it is not an interface (",
                        class_java_name(klass), verb, class_java_name(interface));
            module_print_places(&message, interface, NULL);
            text_printf(&message, ")");
            return throw_text(self, INCOMPATIBLE, &message);
        }
        if (!check_permitted(self, klass, interface, verb))
            return false;
        if (!access_to_class(klass, interface))
            return refuse_access(self, klass, interface, "superinterface");
    }
    return check_final_methods(self, klass);
}

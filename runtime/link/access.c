/* runtime/link/access.c: access control (JVMS 5.4.4). */
#include "runtime/link/access.h"
#include "runtime/exception.h"
#include "runtime/link/module.h"
#include "runtime/link/resolve.h"
#include "runtime/sync/thread.h"

bool access_to_class(const Class *from, const Class *klass)
{
    klass = class_element(klass);
    if (from->package == klass->package || klass->primitive || from->skips_access_checks)
        return true;
    return (klass->access & ACC_PUBLIC) && module_can_access(from->package->module, klass->package, NULL);
}

void access_print_module_refusal(Text *out, const Class *from, const Class *klass)
{
    text_printf(out, "class %s (in ", class_java_name(from));
    module_print(out, from->package->module);
    text_printf(out, ") cannot access class %s (in ", class_java_name(klass));
    module_print(out, klass->package->module);
    text_printf(out, ") because ");
    module_can_access(from->package->module, klass->package, out);
}

bool access_refuse_class(Thread *self, const Class *from, const Class *klass)
{
    Text message = {0};
    klass = class_element(klass);
    if (klass->access & ACC_PUBLIC) {
        access_print_module_refusal(&message, from, klass);
    } else {
        text_printf(&message, "failed to access class %s from class %s (", class_java_name(klass),
                    class_java_name(from));
        module_print_places(&message, klass, from);
        text_printf(&message, ")");
    }
    return throw_text(self, "java/lang/IllegalAccessError", &message);
}

Class *class_nest_host(Thread *self, Class *klass)
{
    if (klass->nest_host)
        return klass->nest_host;
    const uint8_t *claim = classfile_attribute(&klass->file, "NestHost");
    Class *host = claim ? resolve_class(self, klass, read_u2(claim)) : NULL;
    if (self->exception && exception_is(self, "java/lang/VirtualMachineError"))
        return NULL;
    self->exception = NULL;
    if (!host || host->package != klass->package ||
        !classfile_lists_class(&host->file, classfile_attribute(&host->file, "NestMembers"), klass->name))
        host = klass;
    klass->nest_host = host;
    return host;
}

bool access_to_member(Thread *self, Class *from, const Class *named, Class *owner, unsigned access)
{
    if ((access & ACC_PUBLIC) || from == owner || from->skips_access_checks)
        return true;
    if (access & ACC_PRIVATE) {
        const Class *host = class_nest_host(self, from);
        return host && host == class_nest_host(self, owner);
    }
    if (from->package == owner->package)
        return true;
    if (!(access & ACC_PROTECTED) || class_is_interface(from) || !class_is_subtype(from, owner))
        return false;
    return (access & ACC_STATIC) || class_is_subtype(named, from) || class_is_subtype(from, named);
}

/* runtime/link/access.c: access control (JVMS 5.4.4). */
#include "runtime/link/access.h"
#include "runtime/exception.h"
#include "runtime/link/module.h"
#include "runtime/link/resolve.h"
#include "runtime/sync/thread.h"

static const Class *element_class(const Class *klass)
{
    while (class_is_array(klass))
        klass = klass->component;
    return klass;
}

bool access_to_class(const Class *from, const Class *klass)
{
    klass = element_class(klass);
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
    klass = element_class(klass);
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

static Attribute nest_attribute(const Class *klass, const char *name)
{
    enum { FIRST_WITH_NESTS = 55 };
    const ClassFile *file = &klass->file;
    return file->major_version >= FIRST_WITH_NESTS ? attribute_find(file, file->attributes, name)
                                                   : (Attribute){0};
}

static bool lists_member(const Class *host, const Class *member)
{
    Attribute members = nest_attribute(host, "NestMembers");
    for (unsigned i = 0; members.bytes && i < read_u2(members.bytes); i++)
        if (constant_text(&host->file, read_u2(members.bytes + 2 + (size_t)2 * i)) == member->name)
            return true;
    return false;
}

Class *class_nest_host(Thread *self, Class *klass)
{
    if (klass->nest_host)
        return klass->nest_host;
    Attribute claim = nest_attribute(klass, "NestHost");
    Class *host = claim.bytes ? resolve_class(self, klass, read_u2(claim.bytes)) : NULL;
    if (self->exception && exception_is(self, "java/lang/VirtualMachineError"))
        return NULL;
    self->exception = NULL;
    if (!host || host->package != klass->package || !lists_member(host, klass))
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

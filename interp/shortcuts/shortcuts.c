/* interp/shortcuts/shortcuts.c: recognises the bootstrap methods that javac uses. */
#include "interp/shortcuts/shortcuts.h"

#include "runtime/link/access.h"
#include "runtime/link/loader.h"
#include <string.h>

#define INVOKE "java/lang/invoke/"
#define LEADING "(L" INVOKE "MethodHandles$Lookup;Ljava/lang/String;L" INVOKE "MethodType;"
#define CALL_SITE ")L" INVOKE "CallSite;"

static const struct {
    const char *class_name, *name, *descriptor;
    CallSite *(*link)(Thread *self, const DynamicCall *call);
} bootstraps[] = {
    {INVOKE "LambdaMetafactory", "metafactory",
     LEADING "L" INVOKE "MethodType;L" INVOKE "MethodHandle;L" INVOKE "MethodType;" CALL_SITE,
     shortcut_lambda},
    {INVOKE "StringConcatFactory", "makeConcatWithConstants",
     LEADING "Ljava/lang/String;[Ljava/lang/Object;" CALL_SITE, shortcut_concatenation},
    {"java/lang/runtime/SwitchBootstraps", "typeSwitch", LEADING "[Ljava/lang/Object;" CALL_SITE,
     shortcut_type_switch},
};

Class *shortcut_load_type(Thread *self, Class *from, const char *type)
{
    Class *klass = self->exception ? NULL : loader_load_type(self, from->loader, type);
    return klass && access_to_class(from, klass) ? klass : NULL;
}

CallSite *shortcut_dynamic_call(Thread *self, Class *from, unsigned index)
{
    const ClassFile *file = &from->file;
    DynamicCall call = {from, index, constant_member(file, index)};
    call.bootstrap = classfile_bootstrap_method(file, call.call.owner);
    const uint8_t *handle = constant_info(file, call.bootstrap.method_handle);
    if (handle[0] != REF_invokeStatic || constant_tag(file, read_u2(handle + 1)) != CONSTANT_Methodref)
        return NULL;
    MemberRef method = constant_member(file, read_u2(handle + 1));
    for (size_t i = 0; i < COUNT_OF(bootstraps); i++) {
        if (strcmp(method.name, bootstraps[i].name) != 0 ||
            strcmp(method.descriptor, bootstraps[i].descriptor) != 0 ||
            strcmp(constant_text(file, method.owner), bootstraps[i].class_name) != 0)
            continue;
        return bootstraps[i].link(self, &call);
    }
    return NULL;
}

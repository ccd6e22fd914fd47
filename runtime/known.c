/* runtime/known.c: finds the known classes and fields as the boot loader defines them. */
#include "runtime/known.h"
#include <string.h>

Known known;

bool known_has_vm_pointer(Symbol name)
{
    static const char *const names[] = {
        "java/lang/Class",
        "java/lang/ClassLoader",
        "java/lang/Module",
        "java/lang/invoke/MemberName",
        "java/lang/invoke/ResolvedMethodName",
        "jdk/internal/vm/Continuation",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static uint32_t offset_if_declared(const Class *klass, const char *name)
{
    const Field *field = class_declared_field(klass, symbol_of(name), NULL);
    return field ? field->offset : 0;
}

void known_notice(Class *klass)
{
    size_t length = symbol_length(klass->name);
#define X(Name, path)                                                 \
    if (length == sizeof(path) - 1 && strcmp(klass->name, path) == 0) \
        known.Name = klass;
    KNOWN_CLASSES(X)
    KNOWN_LATE_CLASSES(X)
#undef X
#define X(Owner, name)        \
    if (klass == known.Owner) \
        known.Owner##_##name = class_field_offset(klass, #name);
    KNOWN_FIELDS(X)
#undef X
#define X(Owner, name)        \
    if (klass == known.Owner) \
        known.Owner##_##name = offset_if_declared(klass, #name);
    KNOWN_NEWER_FIELDS(X)
#undef X
#define X(Owner, name) known.Owner##_##name = class_field_offset(klass, #name);
    if (klass == (known.Thread_holder ? known.ThreadFields : known.Thread)) {
        KNOWN_THREAD_FIELDS(X)
    }
#undef X
}

/* runtime/known.c: finds the known classes and fields as the boot loader defines them. */
#include "runtime/known.h"
#include <string.h>

Known known;

bool known_has_vm_pointer(Symbol name)
{
    return strcmp(name, "java/lang/Class") == 0 || strcmp(name, "java/lang/ClassLoader") == 0 ||
           strcmp(name, "java/lang/Module") == 0 || strcmp(name, "java/lang/invoke/MemberName") == 0;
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
}

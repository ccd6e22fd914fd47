/* classfile/verify/types.c: making and printing verification types. */
#include "classfile/verify/types.h"

#include "classfile/descriptor.h"

#include <string.h>

Type type_of_descriptor(const char *descriptor)
{
    switch (*descriptor) {
    case 'F': return TYPE_FLOAT;
    case 'J': return TYPE_LONG;
    case 'D': return TYPE_DOUBLE;
    case 'L':
        return type_named(
            symbol_intern(descriptor + 1, (size_t)(descriptor_next(descriptor) - descriptor) - 2));
    case '[':
        return type_named(symbol_intern(descriptor, (size_t)(descriptor_next(descriptor) - descriptor)));
    default: return TYPE_INT;
    }
}

Type type_component(Type array)
{
    bool of_references = type_is_array(array) && type_is_reference(type_name(array)[1]);
    return of_references ? type_of_descriptor(type_name(array) + 1) : TYPE_TOP;
}

Type type_array_of(Type named)
{
    return type_named(symbol_printf(type_is_array(named) ? "[%s" : "[L%s;", type_name(named)));
}

void type_print(Text *out, Type type)
{
    static const char *const names[] = {
        [TYPE_TOP] = "no usable value",
        [TYPE_INT] = "int",
        [TYPE_FLOAT] = "float",
        [TYPE_LONG] = "long",
        [TYPE_LONG_HIGH] = "second half of a long",
        [TYPE_DOUBLE] = "double",
        [TYPE_DOUBLE_HIGH] = "second half of a double",
        [TYPE_NULL] = "null",
        [TYPE_UNINITIALIZED_THIS] = "uninitialized this",
    };
    if (type_is_array(type))
        descriptor_print_type(out, type_name(type));
    else if (type_has_name(type))
        descriptor_print_name(out, type_name(type));
    else if (type_has_tag(type, TYPE_UNINITIALIZED))
        text_printf(out, "uninitialized object from the new at %u", type_pc(type));
    else if (type_has_tag(type, TYPE_RETURN_ADDRESS))
        text_printf(out, "return address of the subroutine at %u", type_pc(type));
    else
        text_printf(out, "%s", names[type]);
}

void frame_assign(TypeFrame *to, const TypeFrame *from)
{
    memcpy(to->locals, from->locals, from->local_count * sizeof(Type));
    memcpy(to->stack, from->stack, from->depth * sizeof(Type));
    to->local_count = from->local_count;
    to->depth = from->depth;
    to->this_uninitialized = from->this_uninitialized;
}

/* classfile/descriptor.c: walking and printing descriptors. */
#include "classfile/descriptor.h"

#include <string.h>

const char *descriptor_next(const char *type)
{
    while (*type == '[')
        type++;
    return (*type == 'L' ? strchr(type, ';') : type) + 1;
}

const char *descriptor_result(const char *descriptor)
{
    const char *type = descriptor + 1;
    while (*type != ')') /* not strchr: the name of a class may hold a bracket */
        type = descriptor_next(type);
    return type + 1;
}

int descriptor_parameter_count(const char *descriptor)
{
    int count = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_next(type))
        count++;
    return count;
}

int descriptor_parameter_slots(const char *descriptor)
{
    int slots = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_next(type))
        slots += type_slots(*type);
    return slots;
}

const char *type_keyword(char type)
{
    switch (type) {
    case 'B': return "byte";
    case 'C': return "char";
    case 'D': return "double";
    case 'F': return "float";
    case 'I': return "int";
    case 'J': return "long";
    case 'S': return "short";
    case 'V': return "void";
    case 'Z': return "boolean";
    default: return NULL;
    }
}

static void print_with_dots(Text *out, const char *name, size_t length)
{
    text_append(out, name, length);
    for (size_t i = out->length - length; i < out->length; i++)
        if (out->chars[i] == '/')
            out->chars[i] = '.';
}

void descriptor_print_type(Text *out, const char *type)
{
    size_t dimensions = strspn(type, "[");
    const char *element = type + dimensions;
    if (*element == 'L')
        print_with_dots(out, element + 1, strcspn(element + 1, ";"));
    else
        text_printf(out, "%s", type_keyword(*element));
    while (dimensions--)
        text_append(out, "[]", 2);
}

void descriptor_print_parameters(Text *out, const char *descriptor)
{
    text_append(out, "", 0); /* so that out->chars is a string even with no parameters */
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_next(type)) {
        if (type != descriptor + 1)
            text_append(out, ", ", 2);
        descriptor_print_type(out, type);
    }
}

void descriptor_print_name(Text *out, const char *name)
{
    print_with_dots(out, name, strlen(name));
}

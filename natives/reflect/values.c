/* natives/reflect/values.c: the Java values that reflection makes out of class files, and its conversions. */
#include "natives/reflect/values.h"

#include "runtime/exception.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include <stdlib.h>
#include <string.h>

Object *reflect_annotations(Thread *self, const Class *klass, const uint8_t *attributes, const char *name)
{
    Attribute attribute = attribute_find(&klass->file, attributes, name);
    if (!attribute.bytes || self->exception)
        return NULL;
    Object *bytes = array_new(self, known.byte_array, (int32_t)attribute.length);
    if (bytes)
        memcpy(ELEMENTS(bytes, uint8_t), attribute.bytes, attribute.length);
    return bytes;
}

Object *reflect_signature(Thread *self, const Class *klass, const uint8_t *attributes)
{
    Attribute signature = attribute_find(&klass->file, attributes, "Signature");
    if (!signature.bytes || self->exception)
        return NULL;
    return string_new(self, constant_utf8(&klass->file, read_u2(signature.bytes)));
}

Object *reflect_classes(Thread *self, Class *const *classes, size_t count)
{
    Object *array = array_of(self, known.Class, (int32_t)count);
    for (size_t i = 0; array && i < count; i++)
        variable_set_element(array, i, classes[i]->mirror);
    return array;
}

Object *reflect_class_list(Thread *self, ClassList *list)
{
    Object *array = self->exception ? NULL : reflect_classes(self, list->items, list->count);
    free(list->items);
    return array;
}

static const char *wider_types(char type)
{
    switch (type) {
    case 'B': return "SIJFD";
    case 'S':
    case 'C': return "IJFD";
    case 'I': return "JFD";
    case 'J': return "FD";
    case 'F': return "D";
    default: return "";
    }
}

bool reflect_widen(Thread *self, char from, char to, Slot *value)
{
    if (from == to)
        return true;
    if (!strchr(wider_types(from), to))
        return throw_new(self, ILLEGAL_ARGUMENT, "argument type mismatch");
    int64_t whole = from == 'J' ? value->l : value->i;
    if (to == 'J')
        *value = slot_long(whole);
    else if (to == 'F')
        *value = slot_float((float)whole);
    else if (to == 'D')
        *value = slot_double(from == 'F' ? value->f : (double)whole);
    return true;
}

bool reflect_unbox(Thread *self, const Object *box, char to, Slot *value)
{
    *value = SLOT_VOID;
    if (!box)
        return throw_plain(self, ILLEGAL_ARGUMENT);
    return reflect_widen(self, box_open(box, value), to, value);
}

bool reflect_check_constant(Thread *self, const ClassFile *file, int64_t index, bool tag_fits)
{
    if (index < 1 || index >= file->constant_count)
        return throw_new(self, ILLEGAL_ARGUMENT, "Constant pool index out of bounds");
    return tag_fits || throw_new(self, ILLEGAL_ARGUMENT, "Wrong type at constant pool index");
}

/* runtime/box.c: Integer, Long and the other boxes of primitive values. */
#include "runtime/link/loader.h"

static struct {
    char type;
    const char *name;
    _Atomic(Class *) klass;
} boxes[] = {
    {'I', "java/lang/Integer"}, {'J', "java/lang/Long"},      {'Z', "java/lang/Boolean"},
    {'D', "java/lang/Double"},  {'C', "java/lang/Character"}, {'B', "java/lang/Byte"},
    {'S', "java/lang/Short"},   {'F', "java/lang/Float"},
};

static size_t box_index(char type)
{
    size_t i = 0;
    while (boxes[i].type != type)
        i++;
    return i;
}

const char *box_class_name(char type)
{
    return boxes[box_index(type)].name;
}

/* A box's only instance field is its value, which therefore follows the header. */
Object *box_new(Thread *self, char type, Slot value)
{
    size_t i = box_index(type);
    Class *klass = boxes[i].klass ? boxes[i].klass : loader_boot_class(self, boxes[i].name);
    if (!klass)
        return NULL;
    atomic_store_explicit(&boxes[i].klass, klass, memory_order_release);
    Object *box = object_new(self, klass);
    if (box)
        variable_store((Variable){box, sizeof(Object), type}, ORDER_PLAIN, value);
    return box;
}

char box_open(const Object *object, Slot *value)
{
    if (!object || object->klass->loader != &boot_loader)
        return 0;
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        const Class *klass = boxes[i].klass;
        if (klass ? object->klass == klass : strcmp(object->klass->name, boxes[i].name) == 0) {
            *value = variable_load((Variable){(Object *)object, sizeof(Object), boxes[i].type}, ORDER_PLAIN);
            return boxes[i].type;
        }
    }
    return 0;
}

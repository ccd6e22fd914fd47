/* natives/library.c: objects and facts that the natives of several classes need. */
#include "natives/library.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"

Object *instance_allocate(Thread *self, Class *klass)
{
    if (klass->primitive)
        throw_plain(self, "java/lang/InstantiationException");
    else if (class_is_array(klass) || (klass->access & (ACC_ABSTRACT | ACC_INTERFACE)))
        throw_new(self, "java/lang/InstantiationException", "%s", class_java_name(klass));
    else if (klass == known.Class)
        throw_new(self, "java/lang/IllegalAccessException", "%s", class_java_name(klass));
    else if (initialize_is_done(klass) || initialize_class(self, klass))
        return object_new(self, klass);
    return NULL;
}

Object *array_of_named(Thread *self, const char *class_name, size_t length)
{
    Class *component = loader_load(self, &boot_loader, symbol_of(class_name));
    return component ? array_of(self, component, (int32_t)length) : NULL;
}

Object *string_array_new(Thread *self, const char *const *texts, size_t count)
{
    Object *array = array_of(self, known.String, (int32_t)count);
    for (size_t i = 0; array && i < count; i++) {
        if (!texts[i])
            continue;
        Object *string = string_new(self, texts[i]);
        if (!string)
            return NULL;
        variable_set_element(array, i, string);
    }
    return array;
}

Object *direct_buffer_new(Thread *self, void *address, int32_t capacity)
{
    static const char buffer[] = "java/nio/DirectByteBuffer";
    int64_t start = (intptr_t)address;
    return settings.release == 17 ? call_new(self, buffer, "(JI)V", start, capacity)
                                  : call_new(self, buffer, "(JJ)V", start, (int64_t)capacity);
}

static Object *group_field(const Object *group, const char *name)
{
    const Class *thread_group = group->klass->display[1]; /* a subclass may have a field of the same name */
    return NAMED_FIELD(group, thread_group, name, Object *);
}

Object *thread_group_system(void)
{
    FOR_EACH_CARRIER(carrier) {
        Object *object = carrier->platform->object;
        Object *group = object && known_thread_fields(object) ? THREAD_FIELD(object, group, Object *) : NULL;
        while (group && group_field(group, "parent"))
            group = group_field(group, "parent");
        if (group)
            return group;
    }
    fatal("no thread has a thread group");
}

Object *thread_group_main(void)
{
    Object *system = thread_group_system();
    const Object *children = group_field(system, "groups");
    Object *first = children ? variable_element(children, 0) : NULL;
    return first ? first : system; /* a program can destroy the main group */
}

bool check_not_null(Thread *self, const Object *object)
{
    if (!object)
        throw_plain(self, "java/lang/NullPointerException");
    return object != NULL;
}

int64_t unsafe_offset_of(const Field *field)
{
    return field->access & ACC_STATIC ? (intptr_t)field_static_address(field) - (intptr_t)field->owner->mirror
                                      : field->offset;
}

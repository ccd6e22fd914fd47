/* natives/reflect/record.c: java.lang.reflect.RecordComponent, from the Record attribute (JVMS 4.7.30). */
#include "natives/library.h"
#include "natives/reflect/members.h"
#include "natives/reflect/values.h"
#include "runtime/call.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/string.h"

#define RECORD_COMPONENT "java/lang/reflect/RecordComponent"

/* Class.isRecord has checked the superclass and the modifiers. */
EXPORT jboolean JVM_IsRecord(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    return classfile_attribute(&unwrap_class(mirror)->file, "Record") != NULL;
}

static void set(Object *component, const char *field, Object *value)
{
    field_set_named(component, component->klass, field, value);
}

/* info is a record_component_info. */
static Object *component_new(Thread *self, Class *record, const uint8_t *info)
{
    Symbol name = constant_utf8(&record->file, read_u2(info));
    Symbol descriptor = constant_utf8(&record->file, read_u2(info + 2));
    const uint8_t *attributes = info + 4;
    Class *type = loader_load_type(self, record->loader, descriptor);
    Object *component = type ? call_new(self, RECORD_COMPONENT, "()V") : NULL;
    if (!component)
        return NULL;
    set(component, "clazz", record->mirror);
    set(component, "type", type->mirror);
    set(component, "name", string_intern_utf8(self, name));
    set(component, "signature", reflect_signature(self, record, attributes));
    set(component, "annotations", reflect_annotations(self, record, attributes, "RuntimeVisibleAnnotations"));
    set(component, "typeAnnotations",
        reflect_annotations(self, record, attributes, "RuntimeVisibleTypeAnnotations"));
    Method *accessor = lookup_method(record, name, symbol_printf("()%s", descriptor));
    if (accessor && !self->exception)
        set(component, "accessor", reflect_method_new(self, accessor));
    return self->exception ? NULL : component;
}

EXPORT jobjectArray JVM_GetRecordComponents(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Class *record = unwrap_class(mirror);
    const uint8_t *table = classfile_attribute(&record->file, "Record");
    Object *components = table ? array_of_named(self, RECORD_COMPONENT, read_u2(table)) : NULL;
    if (!components)
        return NULL;
    const uint8_t *info = table + 2;
    for (int32_t i = 0; i < array_length(components) && !self->exception;
         i++, info = attributes_end(info + 4))
        variable_set_element(components, i, component_new(self, record, info));
    return local_reference(self, components);
}

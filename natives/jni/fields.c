/* natives/jni/fields.c: JNI's functions that read and write fields. */
#include "classfile/descriptor.h"
#include "natives/jni/functions.h"

static bool check_holder(Thread *self, jobject holder, const Field *field)
{
    return (field->access & ACC_STATIC) || check_not_null(self, unwrap(holder));
}

static Slot get(JNIEnv *env, jobject holder, jfieldID id, char type)
{
    ENTER_VM(env);
    Slot value =
        check_holder(self, holder, (Field *)id) ? field_load(self, (Field *)id, unwrap(holder)) : SLOT_VOID;
    if (type_is_reference(type))
        local_reference(self, value.ref);
    return value;
}

static void set(JNIEnv *env, jobject holder, jfieldID id, char type, const void *value)
{
    ENTER_VM(env);
    if (check_holder(self, holder, (Field *)id))
        field_store(self, (Field *)id, unwrap(holder), jni_value_load(value, type));
}

#define DEFINE_ACCESSORS(Name, Type, descriptor, member)                               \
    static Type Get##Name##Field(JNIEnv *env, jobject holder, jfieldID id)             \
    {                                                                                  \
        return (Type)get(env, holder, id, descriptor).member;                          \
    }                                                                                  \
    static void Set##Name##Field(JNIEnv *env, jobject holder, jfieldID id, Type value) \
    {                                                                                  \
        set(env, holder, id, descriptor, &value);                                      \
    }

JNI_PRIMITIVES(DEFINE_ACCESSORS)
DEFINE_ACCESSORS(Object, jobject, 'L', ref)

/* A field knows whether it is static, so one function serves both. */
#define PROVIDE_ACCESSORS(Name, ...)                           \
    table->GetStatic##Name##Field = PROVIDE(Get##Name##Field); \
    table->SetStatic##Name##Field = PROVIDE(Set##Name##Field);

void jni_add_fields(JniFunctions *table)
{
    JNI_PRIMITIVES(PROVIDE_ACCESSORS)
    PROVIDE_ACCESSORS(Object)
}

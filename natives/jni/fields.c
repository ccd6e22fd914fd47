/* natives/jni/fields.c: JNI's functions that read and write fields. */
#include "classfile/descriptor.h"
#include "natives/jni/functions.h"

/* NULL with NullPointerException pending. */
static void *field_address(Thread *self, jobject holder, const Field *field)
{
    if (field->access & ACC_STATIC)
        return field_static_address(field);
    Object *object = unwrap(holder);
    return check_not_null(self, object) ? (uint8_t *)object + field->offset : NULL;
}

static void fence_if_volatile(const Field *field)
{
    if (field->access & ACC_VOLATILE)
        atomic_thread_fence(memory_order_seq_cst);
}

static Slot field_get(JNIEnv *env, jobject holder, jfieldID id, char type)
{
    ENTER_VM(env);
    const Field *field = (const Field *)id;
    const void *address = field_address(self, holder, field);
    if (!address)
        return SLOT_VOID;
    fence_if_volatile(field);
    Slot value = value_load(address, type);
    fence_if_volatile(field);
    if (type_is_reference(type))
        local_reference(self, value.ref);
    return value;
}

static void field_set(JNIEnv *env, jobject holder, jfieldID id, char type, const void *value)
{
    ENTER_VM(env);
    const Field *field = (const Field *)id;
    void *address = field_address(self, holder, field);
    if (!address)
        return;
    fence_if_volatile(field);
    value_store(address, type, jni_value_load(value, type));
    fence_if_volatile(field);
}

#define DEFINE_ACCESSORS(Name, Type, descriptor, member)                               \
    static Type Get##Name##Field(JNIEnv *env, jobject holder, jfieldID id)             \
    {                                                                                  \
        return (Type)field_get(env, holder, id, descriptor).member;                    \
    }                                                                                  \
    static void Set##Name##Field(JNIEnv *env, jobject holder, jfieldID id, Type value) \
    {                                                                                  \
        field_set(env, holder, id, descriptor, &value);                                \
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

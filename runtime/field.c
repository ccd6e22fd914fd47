/* runtime/field.c: reading and writing fields from C. */
#include "runtime/field.h"

static void *field_address(const Field *field, Object *object)
{
    return field->access & ACC_STATIC ? field_static_address(field) : (uint8_t *)object + field->offset;
}

Slot field_get(const Field *field, Object *object)
{
    void *address = field_address(field, object);
    switch (field->descriptor[0]) {
    case 'Z':
    case 'B': return slot_int(*(_Atomic int8_t *)address);
    case 'C': return slot_int(*(_Atomic uint16_t *)address);
    case 'S': return slot_int(*(_Atomic int16_t *)address);
    case 'I':
    case 'F': return slot_int(*(_Atomic int32_t *)address);
    default: return slot_long(*(_Atomic int64_t *)address);
    }
}

void field_put(const Field *field, Object *object, Slot value)
{
    atomic_thread_fence(memory_order_release);
    value_store(field_address(field, object), field->descriptor[0], value);
    if (field->access & ACC_VOLATILE)
        atomic_thread_fence(memory_order_seq_cst);
}

bool field_is_trusted_final(const Field *field)
{
    const Class *owner = field->owner;
    if (!(field->access & ACC_FINAL))
        return false;
    return (field->access & ACC_STATIC) || owner->is_hidden ||
           (owner->super && strcmp(owner->super->name, "java/lang/Record") == 0);
}

const Field *class_static_field(const Class *klass, const char *name)
{
    const Field *field = class_declared_field(klass, symbol_of(name), NULL);
    if (!field)
        give_up("this JDK's %s has no field %s, which syncvm needs", klass->name, name);
    return field;
}

uint32_t class_field_offset(const Class *klass, const char *name)
{
    Symbol symbol = symbol_of(name);
    for (const Class *owner = klass;; owner = owner->super) {
        const Field *field = owner->is_trusted ? class_declared_field(owner, symbol, NULL) : NULL;
        if (field && !(field->access & ACC_STATIC))
            return field->offset;
        if (!owner->super)
            give_up("this JDK's %s has no field %s, which syncvm needs", klass->name, name);
    }
}

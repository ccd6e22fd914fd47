/* runtime/field.h: reading and writing fields from C, by their Field or by name. */
#pragma once
#include "runtime/class.h"

static inline void *field_static_address(const Field *field)
{
    return field->owner->statics + field->offset;
}

/* The variable that a field is in object, which is ignored for a static one. */
static inline Variable field_variable(const Field *field, Object *object)
{
    if (!(field->access & ACC_STATIC))
        return (Variable){object, field->offset, field->descriptor[0]};
    Object *mirror = field->owner->mirror;
    return (Variable){mirror, (uintptr_t)field_static_address(field) - (uintptr_t)mirror,
                      field->descriptor[0]};
}

static inline Order field_order(const Field *field)
{
    return field->access & ACC_VOLATILE ? ORDER_VOLATILE : ORDER_PLAIN;
}

static inline Access field_access(const Field *field, Object *object, AccessKind kind)
{
    return (Access){field_variable(field, object), kind, field_order(field), .field = field};
}

/* Any field, volatile or not, as the VM's own access. */
Slot field_get(const Field *field, Object *object);
void field_put(const Field *field, Object *object, Slot value);

/* The same where Java code or JNI asks, so that a tool may see it. */
Slot field_load(Thread *self, const Field *field, Object *object);
void field_store(Thread *self, const Field *field, Object *object, Slot value);

/* Whether not even reflection may change it: a final field that is static, or of a record or hidden class. */
bool field_is_trusted_final(const Field *field);

/* ---- The JDK's fields by name. A missing one ends the VM. The hottest are in known.h. ---- */

const Field *class_static_field(const Class *klass, const char *name);

/* The offset of an instance field that klass has from the JDK. A program's own field of that name is passed
 * over. */
uint32_t class_field_offset(const Class *klass, const char *name);

/* The value of that field: NAMED_FIELD(thread, known.Thread, "group", Object *). */
#define NAMED_FIELD(object, klass, name, Type) FIELD(object, class_field_offset(klass, name), Type)

/* The same for the two commonest types, by the object's own class. */
static inline int32_t field_named_int(const Object *object, const char *name)
{
    return NAMED_FIELD(object, object->klass, name, int32_t);
}

static inline Object *field_named_reference(const Object *object, const char *name)
{
    return NAMED_FIELD(object, object->klass, name, Object *);
}

static inline void field_set_named(Object *object, const Class *klass, const char *name, const Object *value)
{
    variable_set_reference(object, class_field_offset(klass, name), value);
}

/* The offset of a field that object has, which cache remembers. */
static inline uint32_t cached_offset(_Atomic uint32_t *cache, const Object *object, const char *name)
{
    uint32_t offset = atomic_load_explicit(cache, memory_order_relaxed);
    if (UNLIKELY(!offset)) {
        offset = class_field_offset(object->klass, name);
        atomic_store_explicit(cache, offset, memory_order_relaxed);
    }
    return offset;
}

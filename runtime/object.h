/* runtime/object.h: how objects, arrays and values lie in memory. Objects never move. */
#pragma once
#include "classfile/symbol.h"
#include <stdatomic.h>

_Static_assert(sizeof(void *) == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "slots and fields are laid out for a 64-bit little-endian machine");

typedef struct Class Class;
typedef struct Field Field;
typedef struct Method Method;
typedef struct Thread Thread;

typedef struct Object {
    Class *klass;
    _Atomic uint32_t lock; /* the id of the thread that owns this object's monitor, or 0 */
    _Atomic uint32_t mark; /* the identity hash, or where the monitor's queues are: see sync/queues.h */
} Object;

typedef struct {
    Object header;
    int32_t length;
    _Alignas(8) uint8_t elements[];
} Array;

/* A local variable or a place on the operand stack. A long or a double takes two and lies in the first.
 * A boolean, byte, char or short is widened to an int. */
typedef union {
    int32_t i;
    int64_t l;
    float f;
    double d;
    Object *ref;
} Slot;

/* These fill the whole slot: a processor stalls when it loads more bytes than were just stored. */
static inline Slot slot_int(int32_t value)
{
    return (Slot){.l = (uint32_t)value};
}

static inline Slot slot_float(float value)
{
    return slot_int((Slot){.f = value}.i);
}

static inline Slot slot_long(int64_t value)
{
    return (Slot){.l = value};
}

static inline Slot slot_double(double value)
{
    return (Slot){.d = value};
}

static inline Slot slot_ref(void *object)
{
    return (Slot){.ref = object};
}

#define SLOT_VOID ((Slot){.l = 0})

static inline int32_t array_length(const Object *array)
{
    return ((const Array *)array)->length;
}

/* The bytes that a field or element fills, from the first character of its type. */
ALWAYS_INLINE unsigned type_size(char type)
{
    switch (type) {
    case 'Z':
    case 'B': return 1;
    case 'C':
    case 'S': return 2;
    case 'I':
    case 'F': return 4;
    default: return 8;
    }
}

/* A value in C's memory, such as a jvalue, whose type starts with that character. */
Slot value_load(const void *address, char type);
void value_store(void *address, char type, Slot value);

/* The functions that allocate may collect garbage, and give NULL with an exception pending on failure. */

/* A zeroed instance of an initialised, concrete class. */
Object *object_new(Thread *self, Class *klass);

/* Has it finalized one day, if its class has a finalizer (JLS 12.6). Call once, as it is constructed. */
MUST_CHECK bool object_register_finalizer(Thread *self, Object *object);

/* A zeroed array of an array class. Throws NegativeArraySizeException too. */
Object *array_new(Thread *self, Class *array_class, int32_t length);

/* The same for a length that is not negative, but NULL leaves nothing pending. */
Object *array_try_new(Thread *self, Class *array_class, int32_t length);

/* As array_new, given the class of the elements. */
Object *array_of(Thread *self, Class *component, int32_t length);

/* As multianewarray; lengths has that many ints. */
Object *array_new_multi(Thread *self, Class *array_class, int dimensions, const Slot *lengths);

/* As Object.clone: the copy is unlocked and has no identity hash yet. */
Object *object_clone(Thread *self, Object *object);

/* Stable for the object's life, and above 0. */
int32_t object_hash(Thread *self, Object *object);

/* "java/lang/Integer" for 'I', and so on. */
const char *box_class_name(char type);

/* An Integer for 'I' and so on, always a new one. */
Object *box_new(Thread *self, char type, Slot value);

/* The primitive type that object boxes, with its value; or 0 where it is null or no box. */
char box_open(const Object *object, Slot *value);

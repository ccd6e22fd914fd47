/* classfile/verify/types.h: verification types and frames (JVMS 4.10.1.2, 4.10.1.3). */
#pragma once
#include "classfile/symbol.h"

/* A class or array type is its Symbol, as a Class entry has it. Symbols are even, and the other types are
 * zero or odd. Equal types are equal numbers. */
typedef uintptr_t Type;

enum {
    TYPE_TOP = 0, /* unusable: never set, or set differently on different paths */
    TYPE_INT = 1,
    TYPE_FLOAT = 3,
    TYPE_LONG = 5,
    TYPE_LONG_HIGH = 7, /* the second slot of a long */
    TYPE_DOUBLE = 9,
    TYPE_DOUBLE_HIGH = 11,
    TYPE_NULL = 13,
    TYPE_UNINITIALIZED_THIS = 15,
    TYPE_UNINITIALIZED = 17,  /* with the pc of the `new` */
    TYPE_RETURN_ADDRESS = 19, /* with the pc of the subroutine */
};

static inline Type type_named(Symbol name)
{
    return (Type)name;
}

static inline bool type_has_name(Type type)
{
    return type != TYPE_TOP && type % 2 == 0;
}

static inline Symbol type_name(Type type)
{
    return (Symbol)type;
}

static inline Type type_with_pc(Type tag, unsigned pc)
{
    return (Type)pc << 8 | tag;
}

static inline unsigned type_pc(Type type)
{
    return (unsigned)(type >> 8);
}

static inline bool type_has_tag(Type type, Type tag)
{
    return (type & 0xff) == tag;
}

static inline bool type_is_wide(Type type)
{
    return type == TYPE_LONG || type == TYPE_DOUBLE;
}

static inline Type type_high_half(Type wide)
{
    return wide == TYPE_LONG ? TYPE_LONG_HIGH : TYPE_DOUBLE_HIGH;
}

static inline bool type_is_high_half(Type type)
{
    return type == TYPE_LONG_HIGH || type == TYPE_DOUBLE_HIGH;
}

static inline bool type_is_array(Type type)
{
    return type_has_name(type) && *type_name(type) == '[';
}

/* null, or an object whose constructor has been called. */
static inline bool type_is_initialized(Type type)
{
    return type_has_name(type) || type == TYPE_NULL;
}

static inline bool type_is_uninitialized(Type type)
{
    return type == TYPE_UNINITIALIZED_THIS || type_has_tag(type, TYPE_UNINITIALIZED);
}

/* The type of a value whose field descriptor starts here. Booleans, bytes, chars and shorts are ints. */
Type type_of_descriptor(const char *descriptor);

/* Of an array of references; TYPE_TOP for any other type. */
Type type_component(Type array);

Type type_array_of(Type named);

void type_print(Text *out, Type type);

/* The types before an instruction. */
typedef struct {
    Type *locals, *stack;
    unsigned local_count; /* the locals from here on are TYPE_TOP */
    unsigned depth;
    bool this_uninitialized; /* a constructor has yet to call super() or this() */
} TypeFrame;

static inline Type frame_local(const TypeFrame *frame, unsigned local)
{
    return local < frame->local_count ? frame->locals[local] : TYPE_TOP;
}

/* frame has room for that local. Overwriting half of a long leaves the other half: loads look at both. */
static inline void frame_set_local(TypeFrame *frame, unsigned local, Type type)
{
    while (frame->local_count <= local)
        frame->locals[frame->local_count++] = TYPE_TOP;
    frame->locals[local] = type;
}

/* to has room. */
void frame_assign(TypeFrame *to, const TypeFrame *from);

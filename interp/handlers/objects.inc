/* interp/handlers/objects.inc: making objects, their types, fields and array elements (JVMS 2.11.5). */

CASE(NEW) {
    Object *object = allocate_quickly(self, ip->x.klass);
    if (UNLIKELY(!object))
        TRY(object = object_new(self, ip->x.klass));
    TO.ref = object;
    NEXT();
}

CASE(NEW_FINALIZABLE) {
    Object *object;
    TRY(object = object_new(self, ip->x.klass));
    TO.ref = object;
    NEXT();
}

CASE(NEWARRAY) { /* anewarray too */
    Object *array;
    TRY(array = array_new(self, ip->x.klass, A.i));
    TO.ref = array;
    NEXT();
}

CASE(MULTIANEWARRAY) { /* b is the number of lengths, which start at a */
    Object *array;
    TRY(array = array_new_multi(self, ip->x.klass, ip->b, &A));
    TO.ref = array;
    NEXT();
}

CASE(CHECKCAST) {
    Object *object = A.ref;
    if (object && UNLIKELY(!class_is_subtype(object->klass, ip->x.klass)))
        THROW(fault_class_cast(self, A.ref, ip->x.klass));
    TO = A;
    NEXT();
}

CASE(INSTANCEOF) {
    TO = slot_int(A.ref && class_is_subtype(A.ref->klass, ip->x.klass));
    NEXT();
}

CASE(CHECK_NULL) { /* all that is left of a call of an empty method */
    CHECK_NULL(A.ref);
    NEXT();
}

/* Every access is atomic, so that no race can tear a reference. Volatile ones are sequentially consistent
 * (JLS 17.4). A store of 64 bits releases, so whoever sees a reference also sees the object's class and its
 * final fields (JLS 17.5). Only the volatile store costs anything on x86. */
#define LOAD(Type, address, order) atomic_load_explicit((_Atomic Type *)(address), memory_order_##order)
#define STORE(Type, address, value, order) \
    atomic_store_explicit((_Atomic Type *)(address), (Type)(value), memory_order_##order)

#define GETFIELD(NAME, type, Type, order)                                  \
    CASE(NAME) {                                                           \
        CHECK_NULL(A.ref);                                                 \
        TO = slot_##type(LOAD(Type, (char *)A.ref + ip->x.offset, order)); \
        NEXT();                                                            \
    }

#define PUTFIELD(NAME, Type, value, order)                       \
    CASE(NAME) {                                                 \
        CHECK_NULL(A.ref);                                       \
        STORE(Type, (char *)A.ref + ip->x.offset, value, order); \
        NEXT();                                                  \
    }

#define GETSTATIC(NAME, type, Type)                           \
    CASE(NAME) {                                              \
        TO = slot_##type(LOAD(Type, ip->x.address, seq_cst)); \
        NEXT();                                               \
    }

#define CHECK_INDEX()                                                 \
    do {                                                              \
        CHECK_NULL(A.ref);                                            \
        if (UNLIKELY((uint32_t)B.i >= (uint32_t)array_length(A.ref))) \
            goto out_of_bounds;                                       \
    } while (0)

#define ELEMENT(Type) (ELEMENTS(A.ref, Type) + (uint32_t)B.i)

#define ARRAY_LOAD(NAME, type, Type)                          \
    CASE(NAME) {                                              \
        CHECK_INDEX();                                        \
        TO = slot_##type(LOAD(Type, ELEMENT(Type), relaxed)); \
        NEXT();                                               \
    }

#define ARRAY_STORE(NAME, Type, value)              \
    CASE(NAME) {                                    \
        CHECK_INDEX();                              \
        STORE(Type, ELEMENT(Type), value, relaxed); \
        NEXT();                                     \
    }

/* clang-format off */
GETFIELD(GETFIELD_8,           int,  int8_t,   relaxed)
GETFIELD(GETFIELD_CHAR,        int,  uint16_t, relaxed)
GETFIELD(GETFIELD_SHORT,       int,  int16_t,  relaxed)
GETFIELD(GETFIELD_32,          int,  int32_t,  relaxed)
GETFIELD(GETFIELD_64,          long, int64_t,  relaxed)
GETFIELD(GETFIELD_VOLATILE_32, int,  int32_t,  seq_cst)
GETFIELD(GETFIELD_VOLATILE_64, long, int64_t,  seq_cst)

PUTFIELD(PUTFIELD_BOOLEAN,     int8_t,  B.i & 1, relaxed)
PUTFIELD(PUTFIELD_8,           int8_t,  B.i,     relaxed)
PUTFIELD(PUTFIELD_16,          int16_t, B.i,     relaxed)
PUTFIELD(PUTFIELD_32,          int32_t, B.i,     relaxed)
PUTFIELD(PUTFIELD_64,          int64_t, B.l,     release)
PUTFIELD(PUTFIELD_VOLATILE_32, int32_t, B.i,     seq_cst)
PUTFIELD(PUTFIELD_VOLATILE_64, int64_t, B.l,     seq_cst)

GETSTATIC(GETSTATIC_8,  int,  int8_t)
GETSTATIC(GETSTATIC_32, int,  int32_t)
GETSTATIC(GETSTATIC_64, long, int64_t)

ARRAY_LOAD(BALOAD,   int,  int8_t)
ARRAY_LOAD(CALOAD,   int,  uint16_t)
ARRAY_LOAD(SALOAD,   int,  int16_t)
ARRAY_LOAD(ALOAD_32, int,  int32_t)
ARRAY_LOAD(ALOAD_64, long, int64_t)

ARRAY_STORE(BASTORE,   int8_t,  A.ref->klass == known.byte_array ? TO.i : TO.i & 1) /* or it is of booleans */
ARRAY_STORE(ASTORE_16, int16_t, TO.i)
ARRAY_STORE(ASTORE_32, int32_t, TO.i)
ARRAY_STORE(ASTORE_64, int64_t, TO.l)
/* clang-format on */

CASE(AASTORE) {
    CHECK_INDEX();
    const Class *array_class = A.ref->klass;
    if (array_class != known.object_array && TO.ref &&
        UNLIKELY(!class_is_subtype(TO.ref->klass, array_class->component)))
        THROW(fault_array_store(self, TO.ref));
    STORE(int64_t, ELEMENT(int64_t), TO.l, release);
    NEXT();
}

CASE(ARRAYLENGTH) {
    CHECK_NULL(A.ref);
    TO = slot_int(array_length(A.ref));
    NEXT();
}

CASE(PUTSTATIC_32) {
    STORE(int32_t, ip->x.address, B.i, relaxed);
    NEXT();
}

CASE(PUTSTATIC_64) {
    STORE(int64_t, ip->x.address, B.l, release);
    NEXT();
}

CASE(GET_ANY_FIELD) {
    CHECK_NULL((ip->x.field->access & ACC_STATIC) || A.ref);
    TO = field_get(ip->x.field, A.ref);
    NEXT();
}

CASE(PUT_ANY_FIELD) {
    CHECK_NULL((ip->x.field->access & ACC_STATIC) || A.ref);
    field_put(ip->x.field, A.ref, B);
    NEXT();
}

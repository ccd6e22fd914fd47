/* interp/handlers/objects.inc: making objects, their types, fields and array elements (JVMS 2.11.5). */

CASE(NEW) {
    Object *object = allocate_quickly(self, ip->x.klass);
    if (UNLIKELY(!object))
        TRY(object = object_new(self, ip->x.klass));
    TO.ref = object;
    NEXT();
}

CASE(REGISTER_FINALIZER) {
    TRY(link_register_finalizer(self));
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
        THROW(throw_class_cast(self, A.ref, ip->x.klass));
    TO = A;
    NEXT();
}

#define STEP_INSTANCEOF TO = slot_int(A.ref && class_is_subtype(A.ref->klass, ip->x.klass))
#define STEP_CHECK_NULL CHECK_NULL(A.ref) /* all that is left of a call of an empty method */

/* Every access is atomic, so that no race can tear a reference. Volatile ones are sequentially consistent
 * (JLS 17.4). A store of 64 bits releases, so whoever sees a reference also sees the object's class and its
 * final fields (JLS 17.5). Only the volatile store costs anything on x86. */
#define LOAD(Type, address, order) atomic_load_explicit((_Atomic Type *)(address), memory_order_##order)
#define STORE(Type, address, value, order) \
    atomic_store_explicit((_Atomic Type *)(address), (Type)(value), memory_order_##order)

#define GETFIELD(type, Type, order) \
    CHECK_NULL(A.ref);              \
    TO = slot_##type(LOAD(Type, (char *)A.ref + ip->x.offset, order))

#define PUTFIELD(Type, value, order) \
    CHECK_NULL(A.ref);               \
    STORE(Type, (char *)A.ref + ip->x.offset, value, order)

#define CHECK_INDEX()                                                 \
    do {                                                              \
        CHECK_NULL(A.ref);                                            \
        if (UNLIKELY((uint32_t)B.i >= (uint32_t)array_length(A.ref))) \
            goto out_of_bounds;                                       \
    } while (0)

#define ELEMENT(Type) (ELEMENTS(A.ref, Type) + (uint32_t)B.i)

#define ARRAY_LOAD(type, Type) \
    CHECK_INDEX();             \
    TO = slot_##type(LOAD(Type, ELEMENT(Type), relaxed))

#define ARRAY_STORE(Type, value) \
    CHECK_INDEX();               \
    STORE(Type, ELEMENT(Type), value, relaxed)

/* clang-format off */
#define STEP_GETFIELD_8           GETFIELD(int,  int8_t,   relaxed)
#define STEP_GETFIELD_CHAR        GETFIELD(int,  uint16_t, relaxed)
#define STEP_GETFIELD_SHORT       GETFIELD(int,  int16_t,  relaxed)
#define STEP_GETFIELD_32          GETFIELD(int,  int32_t,  relaxed)
#define STEP_GETFIELD_64          GETFIELD(long, int64_t,  relaxed)
#define STEP_GETFIELD_VOLATILE_32 GETFIELD(int,  int32_t,  seq_cst)
#define STEP_GETFIELD_VOLATILE_64 GETFIELD(long, int64_t,  seq_cst)

#define STEP_PUTFIELD_BOOLEAN     PUTFIELD(int8_t,  B.i & 1, relaxed)
#define STEP_PUTFIELD_8           PUTFIELD(int8_t,  B.i,     relaxed)
#define STEP_PUTFIELD_16          PUTFIELD(int16_t, B.i,     relaxed)
#define STEP_PUTFIELD_32          PUTFIELD(int32_t, B.i,     relaxed)
#define STEP_PUTFIELD_64          PUTFIELD(int64_t, B.l,     release)
#define STEP_PUTFIELD_VOLATILE_32 PUTFIELD(int32_t, B.i,     seq_cst)
#define STEP_PUTFIELD_VOLATILE_64 PUTFIELD(int64_t, B.l,     seq_cst)

#define STEP_GETSTATIC_8  TO = slot_int(LOAD(int8_t, ip->x.address, seq_cst))
#define STEP_GETSTATIC_32 TO = slot_int(LOAD(int32_t, ip->x.address, seq_cst))
#define STEP_GETSTATIC_64 TO = slot_long(LOAD(int64_t, ip->x.address, seq_cst))
#define STEP_PUTSTATIC_32 STORE(int32_t, ip->x.address, B.i, relaxed)
#define STEP_PUTSTATIC_64 STORE(int64_t, ip->x.address, B.l, release)

#define STEP_ARRAYLENGTH CHECK_NULL(A.ref); TO = slot_int(array_length(A.ref))

#define STEP_BALOAD    ARRAY_LOAD(int,  int8_t)
#define STEP_CALOAD    ARRAY_LOAD(int,  uint16_t)
#define STEP_SALOAD    ARRAY_LOAD(int,  int16_t)
#define STEP_ALOAD_32  ARRAY_LOAD(int,  int32_t)
#define STEP_ALOAD_64  ARRAY_LOAD(long, int64_t)

#define STEP_BASTORE   ARRAY_STORE(int8_t,  A.ref->klass == known.byte_array ? TO.i : TO.i & 1) /* booleans */
#define STEP_ASTORE_16 ARRAY_STORE(int16_t, TO.i)
#define STEP_ASTORE_32 ARRAY_STORE(int32_t, TO.i)
#define STEP_ASTORE_64 ARRAY_STORE(int64_t, TO.l)
/* clang-format on */

CASE(AASTORE) {
    CHECK_INDEX();
    const Class *array_class = A.ref->klass;
    if (array_class != known.object_array && TO.ref &&
        UNLIKELY(!class_is_subtype(TO.ref->klass, array_class->component)))
        THROW(throw_array_store(self, TO.ref));
    STORE(int64_t, ELEMENT(int64_t), TO.l, release);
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

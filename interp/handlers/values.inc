/* interp/handlers/values.inc: constants, moves, arithmetic, conversions and comparisons (JVMS 2.11.2
 * to 2.11.4). The build has -fwrapv, so signed arithmetic wraps as Java's does. */

CASE(CONST) {
    TO = ip->x.value;
    NEXT();
}

CASE(MOVE) {
    TO = A;
    NEXT();
}

CASE(MOVE_2) {
    TO = A;
    fp[ip->x.moves[0].to] = fp[ip->x.moves[0].from];
    NEXT();
}

CASE(MOVE_3) {
    TO = A;
    fp[ip->x.moves[0].to] = fp[ip->x.moves[0].from];
    fp[ip->x.moves[1].to] = fp[ip->x.moves[1].from];
    NEXT();
}

/* The most negative number divided by -1 overflows, and the processor would trap. */
#define DIVISION(NAME, type, member, if_minus_one, operator)                                      \
    CASE(NAME) {                                                                                  \
        if (UNLIKELY(B.member == 0))                                                              \
            goto division_by_zero;                                                                \
        TO = slot_##type(UNLIKELY(B.member == -1) ? (if_minus_one) : A.member operator B.member); \
        NEXT();                                                                                   \
    }

/* An operation that only computes a value of a type. */
#define COMPUTE(NAME, type, expression) \
    CASE(NAME) {                        \
        TO = slot_##type(expression);   \
        NEXT();                         \
    }

#define K ip->x.value

/* clang-format off */
DIVISION(IDIV, int, i, -A.i, /)
DIVISION(IREM, int, i, 0, %)
DIVISION(LDIV, long, l, -A.l, /)
DIVISION(LREM, long, l, 0, %)

COMPUTE(IADD,    int,    A.i + B.i)
COMPUTE(ISUB,    int,    A.i - B.i)
COMPUTE(IMUL,    int,    A.i * B.i)
COMPUTE(INEG,    int,    -A.i)
COMPUTE(ISHL,    int,    (int32_t)((uint32_t)A.i << (B.i & 31)))
COMPUTE(ISHR,    int,    A.i >> (B.i & 31))
COMPUTE(IUSHR,   int,    (int32_t)((uint32_t)A.i >> (B.i & 31)))
COMPUTE(IAND,    int,    A.i & B.i)
COMPUTE(IOR,     int,    A.i | B.i)
COMPUTE(IXOR,    int,    A.i ^ B.i)
COMPUTE(IADD_K,  int,    A.i + K.i) /* iinc too */
COMPUTE(IMUL_K,  int,    A.i * K.i)
COMPUTE(IDIV_K,  int,    A.i / K.i) /* k is above 0 */
COMPUTE(IREM_K,  int,    A.i % K.i)
COMPUTE(ISHL_K,  int,    (int32_t)((uint32_t)A.i << (K.i & 31)))
COMPUTE(ISHR_K,  int,    A.i >> (K.i & 31))
COMPUTE(IUSHR_K, int,    (int32_t)((uint32_t)A.i >> (K.i & 31)))
COMPUTE(IAND_K,  int,    A.i & K.i)
COMPUTE(IOR_K,   int,    A.i | K.i)
COMPUTE(IXOR_K,  int,    A.i ^ K.i)

COMPUTE(LADD,    long,   A.l + B.l)
COMPUTE(LSUB,    long,   A.l - B.l)
COMPUTE(LMUL,    long,   A.l * B.l)
COMPUTE(LNEG,    long,   -A.l)
COMPUTE(LSHL,    long,   (int64_t)((uint64_t)A.l << (B.i & 63)))
COMPUTE(LSHR,    long,   A.l >> (B.i & 63))
COMPUTE(LUSHR,   long,   (int64_t)((uint64_t)A.l >> (B.i & 63)))
COMPUTE(LAND,    long,   A.l & B.l)
COMPUTE(LOR,     long,   A.l | B.l)
COMPUTE(LXOR,    long,   A.l ^ B.l)
COMPUTE(LADD_K,  long,   A.l + K.l)
COMPUTE(LMUL_K,  long,   A.l * K.l)
COMPUTE(LSHL_K,  long,   (int64_t)((uint64_t)A.l << (K.i & 63)))
COMPUTE(LSHR_K,  long,   A.l >> (K.i & 63))
COMPUTE(LUSHR_K, long,   (int64_t)((uint64_t)A.l >> (K.i & 63)))
COMPUTE(LAND_K,  long,   A.l & K.l)

COMPUTE(FADD,    float,  A.f + B.f)
COMPUTE(FSUB,    float,  A.f - B.f)
COMPUTE(FMUL,    float,  A.f * B.f)
COMPUTE(FDIV,    float,  A.f / B.f)
COMPUTE(FREM,    float,  fmodf(A.f, B.f))
COMPUTE(FNEG,    float,  -A.f)

COMPUTE(DADD,    double, A.d + B.d)
COMPUTE(DSUB,    double, A.d - B.d)
COMPUTE(DMUL,    double, A.d * B.d)
COMPUTE(DDIV,    double, A.d / B.d)
COMPUTE(DREM,    double, fmod(A.d, B.d))
COMPUTE(DNEG,    double, -A.d)
COMPUTE(DADD_K,  double, A.d + K.d)
COMPUTE(DMUL_K,  double, A.d * K.d)

COMPUTE(I2L,     long,   A.i)
COMPUTE(I2F,     float,  (float)A.i)
COMPUTE(I2D,     double, A.i)
COMPUTE(L2I,     int,    (int32_t)A.l)
COMPUTE(L2F,     float,  (float)A.l)
COMPUTE(L2D,     double, (double)A.l)
COMPUTE(F2I,     int,    double_to_int(A.f))
COMPUTE(F2L,     long,   double_to_long(A.f))
COMPUTE(F2D,     double, A.f)
COMPUTE(D2I,     int,    double_to_int(A.d))
COMPUTE(D2L,     long,   double_to_long(A.d))
COMPUTE(D2F,     float,  (float)A.d)
COMPUTE(I2B,     int,    (int8_t)A.i)
COMPUTE(I2C,     int,    (uint16_t)A.i)
COMPUTE(I2S,     int,    (int16_t)A.i)

COMPUTE(LCMP,    int,    (A.l > B.l) - (A.l < B.l))
COMPUTE(FCMPL,   int,    compare_doubles(A.f, B.f, -1))
COMPUTE(FCMPG,   int,    compare_doubles(A.f, B.f, 1))
COMPUTE(DCMPL,   int,    compare_doubles(A.d, B.d, -1))
COMPUTE(DCMPG,   int,    compare_doubles(A.d, B.d, 1))
/* clang-format on */

/* natives/misc/unsafe_access.c: the loads, stores and atomic updates of jdk.internal.misc.Unsafe.
 *
 * Their arguments are the Unsafe, an object or null, a long offset from it, and then the values. The library
 * writes the weaker orderings and the read-modify-write loops in Java, on top of a few native methods; the
 * intrinsics here do each of those in one step. */
#include "natives/natives.h"

enum { BASE = 1, OFFSET = 2, VALUES = 4 };

static inline void *address_of(const Slot *arguments)
{
    return (void *)((uintptr_t)arguments[BASE].ref + (uintptr_t)arguments[OFFSET].l);
}

static inline Slot slot_boolean(uint8_t value)
{
    return slot_int(value != 0);
}

/* The name in Unsafe's methods, the C type, the member of a Slot that has its bits, how to make a Slot, and
 * how many slots it takes. */
#define ATOMIC_TYPES(X)               \
    X(Int, int32_t, i, slot_int, 1)   \
    X(Long, int64_t, l, slot_long, 2) \
    X(Reference, Object *, ref, slot_ref, 1)
#define ALL_TYPES(X)                        \
    ATOMIC_TYPES(X)                         \
    X(Boolean, uint8_t, i, slot_boolean, 1) \
    X(Byte, int8_t, i, slot_int, 1)         \
    X(Short, int16_t, i, slot_int, 1)       \
    X(Char, uint16_t, i, slot_int, 1)       \
    X(Float, int32_t, i, slot_int, 1)       \
    X(Double, int64_t, l, slot_long, 2)

#define PLACE(Type) ((Type *)address_of(arguments))

/* Defines a NativeFunction, or an Intrinsic, that gives the value of an expression. */
#define NATIVE(name, expression)                             \
    static Slot native_##name(Thread *self, Slot *arguments) \
    {                                                        \
        return expression;                                   \
    }
#define INTRINSIC(name, expression)                             \
    static bool intrinsic_##name(Thread *self, Slot *arguments) \
    {                                                           \
        arguments[0] = expression;                              \
        return true;                                            \
    }

#define STORE(Type, member, order) \
    (__atomic_store_n(PLACE(Type), (Type)arguments[VALUES].member, order), SLOT_VOID)

#define DEFINE_ACCESSES(Name, Type, member, slot_of, slots)                                   \
    typedef Type Unaligned##Name __attribute__((aligned(1), may_alias));                      \
    NATIVE(get_##Name, slot_of(*PLACE(Unaligned##Name)))                                      \
    NATIVE(put_##Name, (*PLACE(Unaligned##Name) = (Type)arguments[VALUES].member, SLOT_VOID)) \
    NATIVE(get_volatile_##Name, slot_of(__atomic_load_n(PLACE(Type), __ATOMIC_SEQ_CST)))      \
    NATIVE(put_volatile_##Name, STORE(Type, member, __ATOMIC_SEQ_CST))                        \
    INTRINSIC(get_acquire_##Name, slot_of(__atomic_load_n(PLACE(Type), __ATOMIC_ACQUIRE)))    \
    INTRINSIC(put_release_##Name, STORE(Type, member, __ATOMIC_RELEASE))
ALL_TYPES(DEFINE_ACCESSES)

#define DEFINE_UPDATES(Name, Type, member, slot_of, slots)                                           \
    static inline Type exchange_##Name(Slot *arguments)                                              \
    {                                                                                                \
        Type found = arguments[VALUES].member;                                                       \
        __atomic_compare_exchange_n(PLACE(Type), &found, arguments[VALUES + (slots)].member, false,  \
                                    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);                             \
        return found;                                                                                \
    }                                                                                                \
    NATIVE(compare_and_exchange_##Name, slot_of(exchange_##Name(arguments)))                         \
    NATIVE(compare_and_set_##Name, slot_int(exchange_##Name(arguments) == arguments[VALUES].member)) \
    INTRINSIC(compare_and_exchange_##Name, native_compare_and_exchange_##Name(self, arguments))      \
    INTRINSIC(compare_and_set_##Name, native_compare_and_set_##Name(self, arguments))                \
    INTRINSIC(get_and_set_##Name,                                                                    \
              slot_of(__atomic_exchange_n(PLACE(Type), arguments[VALUES].member, __ATOMIC_SEQ_CST)))
ATOMIC_TYPES(DEFINE_UPDATES)

#define FETCH(operation, Type, member) \
    __atomic_fetch_##operation(PLACE(Type), arguments[VALUES].member, __ATOMIC_SEQ_CST)

#define DEFINE_ARITHMETIC(Name, Type, member, slot_of)       \
    INTRINSIC(add_##Name, slot_of(FETCH(add, Type, member))) \
    INTRINSIC(or_##Name, slot_of(FETCH(or, Type, member)))   \
    INTRINSIC(and_##Name, slot_of(FETCH(and, Type, member)))
DEFINE_ARITHMETIC(Int, int32_t, i, slot_int)
DEFINE_ARITHMETIC(Long, int64_t, l, slot_long)

/* The second pair of these takes a last argument that asks for big-endian order. */
#define DEFINE_UNALIGNED(Name, Type, member, slot_of, slots, swap)                                          \
    static inline Type ordered_##Name(Type value, bool big_endian)                                          \
    {                                                                                                       \
        return big_endian ? (Type)swap(value) : value;                                                      \
    }                                                                                                       \
    INTRINSIC(get_##Name, native_get_##Name(self, arguments))                                               \
    INTRINSIC(put_##Name, native_put_##Name(self, arguments))                                               \
    INTRINSIC(get_ordered_##Name, slot_of(ordered_##Name(*PLACE(Unaligned##Name), arguments[VALUES].i)))    \
    INTRINSIC(put_ordered_##Name, (*PLACE(Unaligned##Name) = ordered_##Name((Type)arguments[VALUES].member, \
                                                                            arguments[VALUES + (slots)].i), \
                                   SLOT_VOID))
DEFINE_UNALIGNED(Short, int16_t, i, slot_int, 1, __builtin_bswap16)
DEFINE_UNALIGNED(Char, uint16_t, i, slot_int, 1, __builtin_bswap16)
DEFINE_UNALIGNED(Int, int32_t, i, slot_int, 1, __builtin_bswap32)
DEFINE_UNALIGNED(Long, int64_t, l, slot_long, 2, __builtin_bswap64)

NATIVE(load_fence, (atomic_thread_fence(memory_order_acquire), SLOT_VOID))
NATIVE(store_fence, (atomic_thread_fence(memory_order_release), SLOT_VOID))
NATIVE(full_fence, (atomic_thread_fence(memory_order_seq_cst), SLOT_VOID))

/* clang-format off */
#define LEAF(name, function) {name, .native = native_##function, .is_leaf = true},
#define SHORT_CUT(name, function) {name, .intrinsic = intrinsic_##function},
#define IN_EACH_ORDER(name, function) \
    SHORT_CUT(name, function) SHORT_CUT(name "Acquire", function) SHORT_CUT(name "Release", function)

#define ACCESS_ENTRIES(Name, ...) \
    LEAF("get" #Name, get_##Name) \
    LEAF("put" #Name, put_##Name) \
    LEAF("get" #Name "Volatile", get_volatile_##Name) \
    LEAF("put" #Name "Volatile", put_volatile_##Name) \
    SHORT_CUT("get" #Name "Acquire", get_acquire_##Name) \
    SHORT_CUT("get" #Name "Opaque", get_acquire_##Name) \
    SHORT_CUT("put" #Name "Release", put_release_##Name) \
    SHORT_CUT("put" #Name "Opaque", put_release_##Name)

#define UPDATE_ENTRIES(Name, ...) \
    LEAF("compareAndSet" #Name, compare_and_set_##Name) \
    LEAF("compareAndExchange" #Name, compare_and_exchange_##Name) \
    SHORT_CUT("compareAndExchange" #Name "Acquire", compare_and_exchange_##Name) \
    SHORT_CUT("compareAndExchange" #Name "Release", compare_and_exchange_##Name) \
    SHORT_CUT("weakCompareAndSet" #Name "Plain", compare_and_set_##Name) \
    IN_EACH_ORDER("weakCompareAndSet" #Name, compare_and_set_##Name) \
    IN_EACH_ORDER("getAndSet" #Name, get_and_set_##Name)

#define ARITHMETIC_ENTRIES(Name) \
    IN_EACH_ORDER("getAndAdd" #Name, add_##Name) \
    SHORT_CUT("getAndBitwiseOr" #Name, or_##Name) \
    SHORT_CUT("getAndBitwiseAnd" #Name, and_##Name)

#define UNALIGNED_ENTRIES(Name, type) \
    {"get" #Name "Unaligned", "(Ljava/lang/Object;J)" type, .intrinsic = intrinsic_get_##Name}, \
    {"get" #Name "Unaligned", "(Ljava/lang/Object;JZ)" type, .intrinsic = intrinsic_get_ordered_##Name}, \
    {"put" #Name "Unaligned", "(Ljava/lang/Object;J" type ")V", .intrinsic = intrinsic_put_##Name}, \
    {"put" #Name "Unaligned", "(Ljava/lang/Object;J" type "Z)V", .intrinsic = intrinsic_put_ordered_##Name},

const NativeTable unsafe_access_natives = {
    "jdk/internal/misc/Unsafe",
    (const NativeEntry[]){
        ALL_TYPES(ACCESS_ENTRIES)
        ATOMIC_TYPES(UPDATE_ENTRIES)
        ARITHMETIC_ENTRIES(Int)
        ARITHMETIC_ENTRIES(Long)
        UNALIGNED_ENTRIES(Short, "S")
        UNALIGNED_ENTRIES(Char, "C")
        UNALIGNED_ENTRIES(Int, "I")
        UNALIGNED_ENTRIES(Long, "J")
        LEAF("loadFence", load_fence)
        LEAF("storeFence", store_fence)
        LEAF("fullFence", full_fence)
        {0},
    },
};
/* clang-format on */

/* natives/misc/unsafe_access.c: the loads, stores, atomic updates and fences of jdk.internal.misc.Unsafe,
 * which is also how VarHandles, reflection and buffers reach the heap.
 *
 * Their arguments are the Unsafe, an object or null, a long offset from it, and then the values. The library
 * writes the weaker orders and the read-modify-write loops in Java, on top of a few native methods. The
 * intrinsics here do each of those in one step, and tell a tool the order that was really asked for. */
#include "natives/natives.h"

enum { BASE = 1, OFFSET = 2, VALUES = 4 };

/* ---- The operations. Each entry of the table calls one with constants, and is left with the bare access. */

ALWAYS_INLINE Access access_of(const Slot *arguments, char type, AccessKind kind, Order order)
{
    Access access = {{arguments[BASE].ref, (size_t)arguments[OFFSET].l, type}, kind, order};
    if (kind == ACCESS_COMPARE_AND_EXCHANGE) {
        access.expected = arguments[VALUES];
        access.value = arguments[VALUES + type_slots(type)];
    } else if (kind != ACCESS_LOAD) {
        access.value = arguments[VALUES];
    }
    return access;
}

static COLD Slot perform_watched(Thread *self, const Slot *arguments, char type, AccessKind kind, Order order)
{
    Access access = access_of(arguments, type, kind, order);
    return variable_access(self, &access);
}

ALWAYS_INLINE Slot perform(Thread *self, const Slot *arguments, char type, AccessKind kind, Order order)
{
    return UNLIKELY(variable_watcher) ? perform_watched(self, arguments, type, kind, order)
                                      : variable_perform(access_of(arguments, type, kind, order));
}

ALWAYS_INLINE Slot get(Thread *self, Slot *arguments, char type, Order order)
{
    Slot value = perform(self, arguments, type, ACCESS_LOAD, order);
    return type == 'Z' ? slot_int(value.i != 0) : value;
}

ALWAYS_INLINE Slot put(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_STORE, order);
}

ALWAYS_INLINE Slot compare_and_exchange(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_COMPARE_AND_EXCHANGE, order);
}

ALWAYS_INLINE Slot compare_and_set(Thread *self, Slot *arguments, char type, Order order)
{
    Slot found = compare_and_exchange(self, arguments, type, order);
    return slot_int(type == 'I' ? found.i == arguments[VALUES].i : found.l == arguments[VALUES].l);
}

ALWAYS_INLINE Slot get_and_set(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_EXCHANGE, order);
}

ALWAYS_INLINE Slot get_and_add(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_ADD, order);
}

ALWAYS_INLINE Slot get_and_or(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_OR, order);
}

ALWAYS_INLINE Slot get_and_and(Thread *self, Slot *arguments, char type, Order order)
{
    return perform(self, arguments, type, ACCESS_AND, order);
}

ALWAYS_INLINE Slot swap_bytes(Slot value, char type)
{
    switch (type) {
    case 'S': return slot_int((int16_t)__builtin_bswap16((uint16_t)value.i));
    case 'C': return slot_int(__builtin_bswap16((uint16_t)value.i));
    case 'I': return slot_int((int32_t)__builtin_bswap32((uint32_t)value.i));
    default: return slot_long((int64_t)__builtin_bswap64((uint64_t)value.l));
    }
}

/* These two take a last argument that asks for big-endian order. */
ALWAYS_INLINE Slot get_endian(Thread *self, Slot *arguments, char type, Order order)
{
    Slot value = get(self, arguments, type, order);
    return arguments[VALUES].i ? swap_bytes(value, type) : value;
}

ALWAYS_INLINE Slot put_endian(Thread *self, Slot *arguments, char type, Order order)
{
    if (arguments[VALUES + type_slots(type)].i)
        arguments[VALUES] = swap_bytes(arguments[VALUES], type);
    return put(self, arguments, type, order);
}

ALWAYS_INLINE Slot fence(Thread *self, Slot *arguments, char type, Order order)
{
    return UNLIKELY(variable_watcher) ? variable_access(self, &(Access){.kind = ACCESS_FENCE, order})
                                      : variable_perform((Access){.kind = ACCESS_FENCE, order});
}

/* ---- The methods. A row has the method's name, its descriptor or NULL, and then what it does: an operation,
 * the name and the letter of a type, and an order. A NATIVE is native in Java, and an INTRINSIC is not. */

/* clang-format off */
#define LOADS_AND_STORES(Name, type) \
    NATIVE("get" #Name,              NULL, get, Name, type, PLAIN) \
    INTRINSIC("get" #Name "Opaque",  NULL, get, Name, type, OPAQUE) \
    INTRINSIC("get" #Name "Acquire", NULL, get, Name, type, ACQUIRE) \
    NATIVE("get" #Name "Volatile",   NULL, get, Name, type, VOLATILE) \
    NATIVE("put" #Name,              NULL, put, Name, type, PLAIN) \
    INTRINSIC("put" #Name "Opaque",  NULL, put, Name, type, OPAQUE) \
    INTRINSIC("put" #Name "Release", NULL, put, Name, type, RELEASE) \
    NATIVE("put" #Name "Volatile",   NULL, put, Name, type, VOLATILE)

#define IN_EACH_ORDER(name, operation, Name, type) \
    INTRINSIC(name,           NULL, operation, Name, type, VOLATILE) \
    INTRINSIC(name "Acquire", NULL, operation, Name, type, ACQUIRE) \
    INTRINSIC(name "Release", NULL, operation, Name, type, RELEASE)

#define UPDATES(Name, type) \
    NATIVE("compareAndSet" #Name,                   NULL, compare_and_set,      Name, type, VOLATILE) \
    INTRINSIC("weakCompareAndSet" #Name "Plain",    NULL, compare_and_set,      Name, type, OPAQUE) \
    NATIVE("compareAndExchange" #Name,              NULL, compare_and_exchange, Name, type, VOLATILE) \
    INTRINSIC("compareAndExchange" #Name "Acquire", NULL, compare_and_exchange, Name, type, ACQUIRE) \
    INTRINSIC("compareAndExchange" #Name "Release", NULL, compare_and_exchange, Name, type, RELEASE) \
    IN_EACH_ORDER("weakCompareAndSet" #Name, compare_and_set, Name, type) \
    IN_EACH_ORDER("getAndSet" #Name, get_and_set, Name, type)

#define ARITHMETIC(Name, type) \
    IN_EACH_ORDER("getAndAdd" #Name, get_and_add, Name, type) \
    INTRINSIC("getAndBitwiseOr" #Name,  NULL, get_and_or,  Name, type, VOLATILE) \
    INTRINSIC("getAndBitwiseAnd" #Name, NULL, get_and_and, Name, type, VOLATILE)

#define UNALIGNED(Name, type, T) \
    INTRINSIC("get" #Name "Unaligned", "(Ljava/lang/Object;J)" T,       get,        Name, type, PLAIN) \
    INTRINSIC("get" #Name "Unaligned", "(Ljava/lang/Object;JZ)" T,      get_endian, Name, type, PLAIN) \
    INTRINSIC("put" #Name "Unaligned", "(Ljava/lang/Object;J" T ")V",   put,        Name, type, PLAIN) \
    INTRINSIC("put" #Name "Unaligned", "(Ljava/lang/Object;J" T "Z)V",  put_endian, Name, type, PLAIN)

/* The library would update a byte or a short through the int around it, where a tool would take it for
 * another variable. So those intrinsics are ESSENTIAL, as are the two fences that are native on 17 only. */
#define METHODS \
    LOADS_AND_STORES(Boolean, 'Z') LOADS_AND_STORES(Byte, 'B')   LOADS_AND_STORES(Short, 'S') \
    LOADS_AND_STORES(Char, 'C')    LOADS_AND_STORES(Int, 'I')    LOADS_AND_STORES(Long, 'J') \
    LOADS_AND_STORES(Float, 'F')   LOADS_AND_STORES(Double, 'D') LOADS_AND_STORES(Reference, 'L') \
    UPDATES(Int, 'I') UPDATES(Long, 'J') UPDATES(Reference, 'L') \
    ESSENTIAL("compareAndExchangeByte",  NULL, compare_and_exchange, Byte,  'B', VOLATILE) \
    ESSENTIAL("compareAndExchangeShort", NULL, compare_and_exchange, Short, 'S', VOLATILE) \
    ARITHMETIC(Int, 'I') ARITHMETIC(Long, 'J') \
    UNALIGNED(Short, 'S', "S") UNALIGNED(Char, 'C', "C") UNALIGNED(Int, 'I', "I") UNALIGNED(Long, 'J', "J") \
    ESSENTIAL("loadFence",  NULL, fence, Void, 'V', ACQUIRE) \
    ESSENTIAL("storeFence", NULL, fence, Void, 'V', RELEASE) \
    NATIVE("fullFence",     NULL, fence, Void, 'V', VOLATILE)

/* Each row defines a function... */
#define NATIVE(name, descriptor, operation, Name, type, ORDER) \
    static Slot native_##operation##_##Name##_##ORDER(Thread *self, Slot *arguments) \
    { \
        return operation(self, arguments, type, ORDER_##ORDER); \
    }
#define INTRINSIC(name, descriptor, operation, Name, type, ORDER) \
    static bool intrinsic_##operation##_##Name##_##ORDER(Thread *self, Slot *arguments) \
    { \
        arguments[0] = operation(self, arguments, type, ORDER_##ORDER); \
        return true; \
    }
#define ESSENTIAL INTRINSIC
METHODS
#undef NATIVE
#undef INTRINSIC
#undef ESSENTIAL

/* ...and an entry of the table. */
#define NATIVE(name, descriptor, operation, Name, type, ORDER) \
    {name, descriptor, .native = native_##operation##_##Name##_##ORDER, .is_leaf = true},
#define INTRINSIC(name, descriptor, operation, Name, type, ORDER) \
    {name, descriptor, .intrinsic = intrinsic_##operation##_##Name##_##ORDER},
#define ESSENTIAL(name, descriptor, operation, Name, type, ORDER) \
    {name, descriptor, .intrinsic = intrinsic_##operation##_##Name##_##ORDER, .is_essential = true},

const NativeTable unsafe_access_natives = {"jdk/internal/misc/Unsafe", (const NativeEntry[]){METHODS {0}}};
/* clang-format on */

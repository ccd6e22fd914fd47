/* natives/foreign/linker.c: the foreign linker of java.lang.foreign (21 and later).
 *
 * For platforms that HotSpot has no linker for, the library has one over libffi. It leaves to C only the
 * calls of libffi itself, which are the natives of LibFallback. Their arguments are mostly addresses, as
 * longs. */
#include "natives/natives.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/settings.h"
#include <errno.h>
#include <ffi.h>

#define LIB_FALLBACK "jdk/internal/foreign/abi/fallback/LibFallback"

/* No JDK ships that library. With this symbol in the process, it counts as linked in. */
EXPORT jint JNI_OnLoad_fallbackLinker(JavaVM *vm, void *reserved)
{
    return JNI_VERSION_1_8;
}

static void *address_in(Slot slot)
{
    return (void *)(intptr_t)slot.l;
}

/* ---- Describing types and functions ---- */

/* clang-format off */
#define CONSTANTS(X) \
    X(init, true) X(sizeofCif, sizeof(ffi_cif)) X(ffi_default_abi, FFI_DEFAULT_ABI) \
    X(ffi_sizeof_short, sizeof(short)) X(ffi_sizeof_int, sizeof(int)) X(ffi_sizeof_long, sizeof(long)) \
    X(ffi_sizeof_wchar, sizeof(wchar_t)) X(alignof_long_long, _Alignof(long long)) X(alignof_double, _Alignof(double)) \
    X(ffi_type_struct, FFI_TYPE_STRUCT) X(ffi_type_void, &ffi_type_void) X(ffi_type_pointer, &ffi_type_pointer) \
    X(ffi_type_uint8, &ffi_type_uint8) X(ffi_type_uint16, &ffi_type_uint16) \
    X(ffi_type_sint8, &ffi_type_sint8) X(ffi_type_sint16, &ffi_type_sint16) \
    X(ffi_type_sint32, &ffi_type_sint32) X(ffi_type_sint64, &ffi_type_sint64) \
    X(ffi_type_float, &ffi_type_float) X(ffi_type_double, &ffi_type_double)
/* clang-format on */

#define DEFINE_CONSTANT(name, value)                         \
    static Slot native_##name(Thread *self, Slot *arguments) \
    {                                                        \
        return slot_long((intptr_t)(value));                 \
    }
CONSTANTS(DEFINE_CONSTANT)

static Slot native_prepare_call(Thread *self, Slot *arguments)
{
    return slot_int(ffi_prep_cif(address_in(arguments[0]), arguments[2].i, arguments[3].i,
                                 address_in(arguments[4]), address_in(arguments[6])));
}

static Slot native_prepare_variadic_call(Thread *self, Slot *arguments)
{
    return slot_int(ffi_prep_cif_var(address_in(arguments[0]), arguments[2].i, arguments[3].i, arguments[4].i,
                                     address_in(arguments[5]), address_in(arguments[7])));
}

static Slot native_get_struct_offsets(Thread *self, Slot *arguments)
{
    return slot_int(
        ffi_get_struct_offsets(arguments[0].i, address_in(arguments[1]), address_in(arguments[3])));
}

/* ---- Downcalls: from Java to C ---- */

/* From 25 on, an address may be an offset into the elements of an array, which never moves. */
static char *address_within(const Object *array, intptr_t offset)
{
    return array ? ELEMENTS(array, char) + offset : (char *)offset;
}

static Slot native_downcall(Thread *self, Slot *arguments)
{
    enum { CAPTURES_ERRNO = 4 };
    ffi_cif *interface = address_in(arguments[0]);
    void *function = address_in(arguments[2]), *result = address_in(arguments[4]),
         **values = address_in(arguments[6]);
    bool has_arrays = settings.release >= 25;
    const Slot *capture = arguments + 8 + has_arrays; /* an address, and a mask */
    char *captured = address_within(has_arrays ? arguments[8].ref : NULL, capture[0].l);
    const Object *arrays = has_arrays ? arguments[12].ref : NULL;
    for (unsigned i = 0; arrays && i < interface->nargs; i++)
        if (variable_element(arrays, i))
            *(char **)values[i] = address_within(variable_element(arrays, i), *(intptr_t *)values[i]);

    safepoint_leave(self);
    ffi_call(interface, FFI_FN(function), result, values);
    if (capture[2].i & CAPTURES_ERRNO)
        memcpy(captured, &errno, sizeof errno);
    safepoint_return(self);
    return SLOT_VOID;
}

/* ---- Upcalls: from C to a method handle, which target is a root of ---- */

/* The library ends the process if the handle throws. */
static void call_handle(JNIEnv *env, void *result, void **values, Object *const *target)
{
    ENTER_VM(env);
    if (!call_static(self, NULL, LIB_FALLBACK, "doUpcall", "(JJLjava/lang/invoke/MethodHandle;)V",
                     (int64_t)(intptr_t)result, (int64_t)(intptr_t)values, *target))
        give_up("an upcall from C failed with %s", class_java_name(self->exception->klass));
}

static void upcall(ffi_cif *interface, void *result, void **values, void *target)
{
    JavaVM *vm = natives_java_vm();
    bool is_stranger = !thread_current();
    void *env;
    if ((*vm)->AttachCurrentThreadAsDaemon(vm, &env, NULL) != JNI_OK)
        give_up("a thread of native code made an upcall, but cannot be attached");
    call_handle(env, result, values, target);
    if (is_stranger)
        (*vm)->DetachCurrentThread(vm);
}

/* Fills a long[] with the closure, its code, and the root. Gives libffi's status. */
static Slot native_create_closure(Thread *self, Slot *arguments)
{
    void *code;
    ffi_closure *closure = ffi_closure_alloc(sizeof *closure, &code);
    if (!closure)
        return slot_int(throw_out_of_memory(self, "no memory for an upcall stub"));
    Object **target = heap_root_new(arguments[2].ref, false);
    int64_t *addresses = ELEMENTS(arguments[3].ref, int64_t);
    addresses[0] = (intptr_t)closure;
    addresses[1] = (intptr_t)code;
    addresses[2] = (intptr_t)target;
    return slot_int(ffi_prep_closure_loc(closure, address_in(arguments[0]), upcall, target, code));
}

static Slot native_free_closure(Thread *self, Slot *arguments)
{
    ffi_closure_free(address_in(arguments[0]));
    heap_root_free(address_in(arguments[2]), false);
    return SLOT_VOID;
}

#define CONSTANT_ENTRY(name, value) {#name, .native = native_##name, .is_leaf = true},

const NativeTable foreign_linker_natives = {
    LIB_FALLBACK,
    (const NativeEntry[]){
        {"ffi_prep_cif", .native = native_prepare_call},
        {"ffi_prep_cif_var", .native = native_prepare_variadic_call},
        {"ffi_get_struct_offsets", .native = native_get_struct_offsets},
        {"doDowncall", .native = native_downcall},
        {"createClosure", .native = native_create_closure},
        {"freeClosure", .native = native_free_closure},
        CONSTANTS(CONSTANT_ENTRY){0},
    },
};

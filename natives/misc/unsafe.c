/* natives/misc/unsafe.c: the rest of jdk.internal.misc.Unsafe: raw memory, layout, classes and parking.
 * arguments[0] is the Unsafe. Its Java methods have checked sizes, and most nulls. */
#include "natives/library.h"
#include "natives/reflect/members.h"
#include "runtime/exception.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/string.h"
#include "runtime/sync/park.h"
#include <stdlib.h>
#include <string.h>

/* ---- Raw memory ---- */

static void *pointer_of(Slot address)
{
    return (void *)(intptr_t)address.l;
}

/* place is an object or null, and then an offset from it. */
static Variable byte_at(const Slot *place)
{
    return (Variable){place[0].ref, (size_t)place[1].l, 'B'};
}

static Slot native_allocate_memory(Thread *self, Slot *arguments)
{
    return slot_ref(malloc((size_t)arguments[1].l));
}

static Slot native_reallocate_memory(Thread *self, Slot *arguments)
{
    return slot_ref(realloc(pointer_of(arguments[1]), (size_t)arguments[3].l));
}

static Slot native_free_memory(Thread *self, Slot *arguments)
{
    free(pointer_of(arguments[1]));
    return SLOT_VOID;
}

static Slot native_set_memory(Thread *self, Slot *arguments)
{
    variable_fill(self, byte_at(arguments + 1), (size_t)arguments[4].l, arguments[6]);
    return SLOT_VOID;
}

static Slot native_copy_memory(Thread *self, Slot *arguments)
{
    variable_copy(self, byte_at(arguments + 4), byte_at(arguments + 1), (size_t)arguments[7].l);
    return SLOT_VOID;
}

static Slot native_copy_swap_memory(Thread *self, Slot *arguments)
{
    native_copy_memory(self, arguments);
    uint8_t *element = variable_address(byte_at(arguments + 4));
    size_t size = (size_t)arguments[9].l;
    for (const uint8_t *end = element + arguments[7].l; element < end; element += size) {
        for (uint8_t *low = element, *high = element + size - 1; low < high; low++, high--) {
            uint8_t byte = *low;
            *low = *high;
            *high = byte;
        }
    }
    return SLOT_VOID;
}

static Slot native_get_uncompressed_object(Thread *self, Slot *arguments)
{
    return slot_ref(*(Object **)pointer_of(arguments[1]));
}

static Slot native_write_back(Thread *self, Slot *arguments)
{
    throw_unsupported(self, "writing cache lines back to persistent memory");
    return SLOT_VOID;
}

/* ---- Layout ---- */

/* NULL with IllegalArgumentException pending. */
static const Field *reflected_field(Thread *self, const Object *reflected, bool is_static)
{
    const Field *field = reflect_field_of(reflected);
    if ((bool)(field->access & ACC_STATIC) == is_static)
        return field;
    throw_plain(self, "java/lang/IllegalArgumentException");
    return NULL;
}

static Slot native_object_field_offset(Thread *self, Slot *arguments)
{
    const Field *field = reflected_field(self, arguments[1].ref, false);
    return field ? slot_long(unsafe_offset_of(field)) : SLOT_VOID;
}

static Slot native_static_field_offset(Thread *self, Slot *arguments)
{
    const Field *field = reflected_field(self, arguments[1].ref, true);
    return field ? slot_long(unsafe_offset_of(field)) : SLOT_VOID;
}

static Slot native_static_field_base(Thread *self, Slot *arguments)
{
    const Field *field = reflected_field(self, arguments[1].ref, true);
    return slot_ref(field ? field->owner->mirror : NULL);
}

static Slot native_named_field_offset(Thread *self, Slot *arguments)
{
    const Field *field =
        class_declared_field(class_of_mirror(arguments[1].ref), string_symbol(arguments[2].ref), NULL);
    if (field)
        return slot_long(unsafe_offset_of(field));
    throw_plain(self, "java/lang/InternalError");
    return SLOT_VOID;
}

static Slot native_array_index_scale(Thread *self, Slot *arguments)
{
    const Class *klass = class_of_mirror(arguments[1].ref);
    if (!class_is_array(klass))
        throw_new(self, "java/lang/IllegalArgumentException", "%s is not an array class",
                  class_java_name(klass));
    return slot_int(klass->element_size);
}

static Slot native_array_base_offset(Thread *self, Slot *arguments)
{
    return native_array_index_scale(self, arguments).i ? slot_int(offsetof(Array, elements)) : SLOT_VOID;
}

/* ---- Classes and objects ---- */

static Slot native_should_be_initialized(Thread *self, Slot *arguments)
{
    const Class *klass = class_of_mirror(arguments[1].ref);
    return slot_int(!klass->primitive && !class_is_array(klass) && !initialize_is_done(klass));
}

static Slot native_ensure_class_initialized(Thread *self, Slot *arguments)
{
    return slot_int(native_should_be_initialized(self, arguments).i &&
                    initialize_class(self, class_of_mirror(arguments[1].ref)));
}

static Slot native_define_class(Thread *self, Slot *arguments)
{
    const Object *name = arguments[1].ref, *bytes = arguments[2].ref;
    int32_t start = arguments[3].i, length = arguments[4].i;
    if (start < 0 || length < 0 || start > array_length(bytes) - length) {
        throw_plain(self, "java/lang/ArrayIndexOutOfBoundsException");
        return SLOT_VOID;
    }
    ClassDefinition definition = {
        .loader = loader_of(arguments[5].ref),
        .name = name ? string_internal_name(name) : NULL,
        .bytes = ELEMENTS(bytes, uint8_t) + start,
        .length = (size_t)length,
        .protection_domain = arguments[6].ref,
    };
    const Class *klass = loader_define(self, &definition);
    return slot_ref(klass ? klass->mirror : NULL);
}

static Slot native_allocate_instance(Thread *self, Slot *arguments)
{
    const Object *mirror = arguments[1].ref;
    return slot_ref(check_not_null(self, mirror) ? instance_allocate(self, class_of_mirror(mirror)) : NULL);
}

static Slot native_throw_exception(Thread *self, Slot *arguments)
{
    if (check_not_null(self, arguments[1].ref))
        self->exception = arguments[1].ref;
    return SLOT_VOID;
}

/* ---- Threads ---- */

static Slot native_park(Thread *self, Slot *arguments)
{
    thread_park(self, arguments[1].i, arguments[2].l);
    return SLOT_VOID;
}

static Slot native_unpark(Thread *self, Slot *arguments)
{
    Thread *thread = arguments[1].ref ? thread_of(arguments[1].ref) : NULL;
    if (thread)
        thread_unpark(thread);
    return SLOT_VOID;
}

static Slot native_get_load_average(Thread *self, Slot *arguments)
{
    return slot_int(getloadavg(ELEMENTS(arguments[1].ref, double), arguments[2].i));
}

const NativeTable unsafe_natives = {
    "jdk/internal/misc/Unsafe",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing, .is_leaf = true},
        {"allocateMemory0", .native = native_allocate_memory, .is_leaf = true},
        {"reallocateMemory0", .native = native_reallocate_memory, .is_leaf = true},
        {"freeMemory0", .native = native_free_memory, .is_leaf = true},
        {"setMemory0", .native = native_set_memory, .is_leaf = true},
        {"copyMemory0", .native = native_copy_memory, .is_leaf = true},
        {"copySwapMemory0", .native = native_copy_swap_memory, .is_leaf = true},
        {"getUncompressedObject", .native = native_get_uncompressed_object, .is_leaf = true},
        {"writeback0", .native = native_write_back},
        {"writebackPreSync0", .native = native_write_back},
        {"writebackPostSync0", .native = native_write_back},
        {"objectFieldOffset0", .native = native_object_field_offset},
        {"objectFieldOffset1", .native = native_named_field_offset},
        {"staticFieldOffset0", .native = native_static_field_offset},
        {"staticFieldBase0", .native = native_static_field_base},
        {"arrayBaseOffset0", .native = native_array_base_offset},
        {"arrayIndexScale0", .native = native_array_index_scale},
        {"shouldBeInitialized0", .native = native_should_be_initialized, .is_leaf = true},
        {"ensureClassInitialized0", .native = native_ensure_class_initialized},
        {"defineClass0", .native = native_define_class},
        {"allocateInstance", .native = native_allocate_instance},
        {"throwException", .native = native_throw_exception},
        {"park", .native = native_park},
        {"unpark", .native = native_unpark},
        {"getLoadAverage0", .native = native_get_load_average, .is_leaf = true},
        {0},
    },
};

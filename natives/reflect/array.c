/* natives/reflect/array.c: java.lang.reflect.Array. */
#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "natives/library.h"
#include "natives/reflect/values.h"
#include "runtime/exception.h"
#include "runtime/link/loader.h"
#include <string.h>

/* ---- Making arrays ---- */

/* The class of arrays with that many dimensions more than the class that mirror, which may be null, stands
 * for. */
static Class *array_class(Thread *self, const Object *mirror, int32_t dimensions)
{
    if (!check_not_null(self, mirror))
        return NULL;
    Class *klass = class_of_mirror(mirror);
    if (dimensions < 1 || dimensions + strspn(klass->name, "[") > MOST_ARRAY_DIMENSIONS ||
        klass->primitive == 'V') {
        throw_plain(self, ILLEGAL_ARGUMENT);
        return NULL;
    }
    while (klass && dimensions--)
        klass = loader_array_class(self, klass);
    return klass;
}

static Slot new_array(Thread *self, Slot *arguments)
{
    Class *klass = array_class(self, arguments[0].ref, 1);
    return slot_ref(klass ? array_new(self, klass, arguments[1].i) : NULL);
}

EXPORT jobject JVM_NewArray(JNIEnv *env, jclass component, jint length)
{
    ENTER_VM(env);
    return local_reference(self,
                           new_array(self, (Slot[]){slot_ref(unwrap(component)), slot_int(length)}).ref);
}

static bool check_array(Thread *self, const Object *array, bool must_be_primitive)
{
    if (!check_not_null(self, array))
        return false;
    if (!class_is_array(array->klass))
        return throw_new(self, ILLEGAL_ARGUMENT, "Argument is not an array");
    if (must_be_primitive && !array->klass->component->primitive)
        return throw_new(self, ILLEGAL_ARGUMENT, "Argument is not an array of primitive type");
    return true;
}

EXPORT jobject JVM_NewMultiArray(JNIEnv *env, jclass element, jintArray dimensions)
{
    ENTER_VM(env);
    const Object *given = unwrap(dimensions);
    Class *klass =
        check_array(self, given, true) ? array_class(self, unwrap(element), array_length(given)) : NULL;
    if (!klass)
        return NULL;
    Slot lengths[MOST_ARRAY_DIMENSIONS];
    for (int32_t i = 0; i < array_length(given); i++)
        lengths[i] = slot_int(ELEMENTS(given, int32_t)[i]);
    return local_reference(self, array_new_multi(self, klass, array_length(given), lengths));
}

/* ---- Lengths and elements ---- */

EXPORT jint JVM_GetArrayLength(JNIEnv *env, jobject array)
{
    ENTER_VM(env);
    return check_array(self, unwrap(array), false) ? array_length(unwrap(array)) : 0;
}

/* An intrinsic: it leaves the errors to JVM_GetArrayLength. */
static bool get_length(Thread *self, Slot *arguments)
{
    const Object *array = arguments[0].ref;
    if (!array || !class_is_array(array->klass))
        return false;
    arguments[0] = slot_int(array_length(array));
    return true;
}

static bool check_element(Thread *self, const Object *array, int32_t index, bool must_be_primitive)
{
    return check_array(self, array, must_be_primitive) &&
           ((index >= 0 && index < array_length(array)) ||
            throw_plain(self, "java/lang/ArrayIndexOutOfBoundsException"));
}

static char element_type(const Object *array)
{
    return class_type(array->klass->component);
}

static Slot access_element(Thread *self, Object *array, int32_t index, AccessKind kind, Slot value)
{
    return variable_access(
        self, &(Access){variable_in_array(array, element_type(array), index), kind, .value = value});
}

static Slot get(Thread *self, Slot *arguments)
{
    Object *array = arguments[0].ref;
    if (!check_element(self, array, arguments[1].i, false))
        return SLOT_VOID;
    Slot value = access_element(self, array, arguments[1].i, ACCESS_LOAD, SLOT_VOID);
    return array->klass->component->primitive ? slot_ref(box_new(self, element_type(array), value)) : value;
}

static Slot set(Thread *self, Slot *arguments)
{
    Object *array = arguments[0].ref;
    Slot value = arguments[2];
    if (!check_element(self, array, arguments[1].i, false))
        return SLOT_VOID;
    const Class *component = array->klass->component;
    bool fits = component->primitive ? reflect_unbox(self, value.ref, component->primitive, &value)
                                     : !value.ref || class_is_subtype(value.ref->klass, component) ||
                                           throw_new(self, ILLEGAL_ARGUMENT, "array element type mismatch");
    if (fits)
        access_element(self, array, arguments[1].i, ACCESS_STORE, value);
    return SLOT_VOID;
}

EXPORT jobject JVM_GetArrayElement(JNIEnv *env, jobject array, jint index)
{
    ENTER_VM(env);
    return local_reference(self, get(self, (Slot[]){slot_ref(unwrap(array)), slot_int(index)}).ref);
}

EXPORT void JVM_SetArrayElement(JNIEnv *env, jobject array, jint index, jobject value)
{
    ENTER_VM(env);
    set(self, (Slot[]){slot_ref(unwrap(array)), slot_int(index), slot_ref(unwrap(value))});
}

/* libjava names a primitive type as the operand of newarray does. */
static char type_of_code(unsigned code)
{
    return newarray_descriptor(code)[1];
}

EXPORT jvalue JVM_GetPrimitiveArrayElement(JNIEnv *env, jobject array, jint index, jint wanted)
{
    ENTER_VM(env);
    jvalue result = {.j = 0};
    if (!check_element(self, unwrap(array), index, true))
        return result;
    Slot value = access_element(self, unwrap(array), index, ACCESS_LOAD, SLOT_VOID);
    if (reflect_widen(self, element_type(unwrap(array)), type_of_code(wanted), &value))
        result.j = value.l;
    return result;
}

EXPORT void JVM_SetPrimitiveArrayElement(JNIEnv *env, jobject array, jint index, jvalue given,
                                         unsigned char code)
{
    ENTER_VM(env);
    Slot value = value_load(&given, type_of_code(code));
    if (check_element(self, unwrap(array), index, true) &&
        reflect_widen(self, type_of_code(code), element_type(unwrap(array)), &value))
        access_element(self, unwrap(array), index, ACCESS_STORE, value);
}

const NativeTable reflect_array_natives = {"java/lang/reflect/Array",
                                           (const NativeEntry[]){
                                               {"newArray", .native = new_array},
                                               {"getLength", .intrinsic = get_length},
                                               {"get", .native = get},
                                               {"set", .native = set},
                                               {0},
                                           }};

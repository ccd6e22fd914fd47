/* natives/jni/arrays.c: JNI's functions for arrays. */
#include "natives/jni/functions.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include <stdlib.h>
#include <string.h>

static const char out_of_bounds[] = "java/lang/ArrayIndexOutOfBoundsException";

static jsize GetArrayLength(JNIEnv *env, jarray array)
{
    ENTER_VM(env);
    return check_not_null(self, unwrap(array)) ? array_length(unwrap(array)) : 0;
}

/* ---- Arrays of references ---- */

static jobjectArray NewObjectArray(JNIEnv *env, jsize length, jclass type, jobject initial)
{
    ENTER_JAVA(env);
    Class *component = unwrap_class(type);
    Object *array = initialize_class(self, component) ? array_of(self, component, length) : NULL;
    for (jsize i = 0; array && initial && i < length; i++)
        variable_set_element(array, i, unwrap(initial));
    return local_reference(self, array);
}

static bool check_index(Thread *self, const Object *array, jsize index)
{
    return check_not_null(self, array) &&
           ((index >= 0 && index < array_length(array)) ||
            throw_new(self, out_of_bounds, "Index %d out of bounds for length %d", index,
                      array_length(array)));
}

static jobject GetObjectArrayElement(JNIEnv *env, jobjectArray reference, jsize index)
{
    ENTER_VM(env);
    const Object *array = unwrap(reference);
    if (!check_index(self, array, index))
        return NULL;
    Access load = {variable_in_array(array, 'L', index), ACCESS_LOAD};
    return local_reference(self, variable_access(self, &load).ref);
}

static void refuse_store(Thread *self, const Object *array, jsize index, const Object *value)
{
    const Class *innermost = array->klass->component;
    int more_dimensions = 0;
    for (; class_is_array(innermost); innermost = innermost->component)
        more_dimensions++;
    Text message = {0};
    text_printf(&message, "type mismatch: can not store %s to %s[%d]", class_java_name(value->klass),
                class_java_name(innermost), index);
    while (more_dimensions-- > 0)
        text_append(&message, "[]", 2);
    throw_text(self, "java/lang/ArrayStoreException", &message);
}

static void SetObjectArrayElement(JNIEnv *env, jobjectArray reference, jsize index, jobject element)
{
    ENTER_VM(env);
    Object *array = unwrap(reference), *value = unwrap(element);
    if (!check_index(self, array, index))
        return;
    if (value && !class_is_subtype(value->klass, array->klass->component))
        refuse_store(self, array, index, value);
    else
        variable_access(
            self, &(Access){variable_in_array(array, 'L', index), ACCESS_STORE, .value = slot_ref(value)});
}

/* ---- Arrays of primitives ---- */

static jarray primitive_array_new(JNIEnv *env, char type, jsize length)
{
    ENTER_JAVA(env);
    return local_reference(self, array_of(self, loader_primitive_class(type), length));
}

static size_t array_bytes(const Object *array)
{
    return (size_t)array_length(array) * array->klass->element_size;
}

/* Copies count elements from start out to C's memory. */
static void copy_out(Thread *self, const Object *array, jsize start, jsize count, void *to)
{
    char type = array->klass->component->primitive;
    variable_copy(self, (Variable){NULL, (uintptr_t)to, type}, variable_in_array(array, type, start),
                  (size_t)count);
}

static void copy_in(Thread *self, Object *array, jsize start, jsize count, const void *from)
{
    char type = array->klass->component->primitive;
    variable_copy(self, variable_in_array(array, type, start), (Variable){NULL, (uintptr_t)from, type},
                  (size_t)count);
}

/* A copy, although the array would stay put: C code counts on JNI_ABORT to discard its changes. */
static void *elements_get(JNIEnv *env, jarray reference, jboolean *is_copy)
{
    ENTER_VM(env);
    const Object *array = unwrap(reference);
    if (!check_not_null(self, array))
        return NULL;
    void *copy = malloc(array_bytes(array) + 1);
    if (!copy) {
        throw_out_of_memory(self, "C heap space");
        return NULL;
    }
    if (is_copy)
        *is_copy = JNI_TRUE;
    copy_out(self, array, 0, array_length(array), copy);
    return copy;
}

static void elements_release(JNIEnv *env, jarray reference, void *copy, jint mode)
{
    ENTER_VM(env);
    Object *array = unwrap(reference);
    if (mode != JNI_ABORT)
        copy_in(self, array, 0, array_length(array), copy);
    if (mode != JNI_COMMIT)
        free(copy);
}

/* Copies a region out to `to`, or else in from `from`. */
static void region_copy(JNIEnv *env, jarray reference, jsize start, jsize count, void *to, const void *from)
{
    ENTER_VM(env);
    Object *array = unwrap(reference);
    if (!check_not_null(self, array))
        return;
    if (count < 0) {
        throw_new(self, out_of_bounds, "Length %d is negative", count);
    } else if (start < 0 || start > array_length(array) - count) {
        throw_new(self, out_of_bounds, "Array region %d..%lld out of bounds for length %d", start,
                  (long long)start + count, array_length(array));
    } else if (count > 0 && to) {
        copy_out(self, array, start, count, to);
    } else if (count > 0) {
        copy_in(self, array, start, count, from);
    }
}

#define DEFINE_FUNCTIONS(Name, Type, descriptor, member)                                              \
    static jarray New##Name##Array(JNIEnv *env, jsize length)                                         \
    {                                                                                                 \
        return primitive_array_new(env, descriptor, length);                                          \
    }                                                                                                 \
    static Type *Get##Name##ArrayElements(JNIEnv *env, jarray array, jboolean *is_copy)               \
    {                                                                                                 \
        return elements_get(env, array, is_copy);                                                     \
    }                                                                                                 \
    static void Release##Name##ArrayElements(JNIEnv *env, jarray array, Type *elements, jint mode)    \
    {                                                                                                 \
        elements_release(env, array, elements, mode);                                                 \
    }                                                                                                 \
    static void Get##Name##ArrayRegion(JNIEnv *env, jarray array, jsize start, jsize count, Type *to) \
    {                                                                                                 \
        region_copy(env, array, start, count, to, NULL);                                              \
    }                                                                                                 \
    static void Set##Name##ArrayRegion(JNIEnv *env, jarray array, jsize start, jsize count,           \
                                       const Type *from)                                              \
    {                                                                                                 \
        region_copy(env, array, start, count, NULL, from);                                            \
    }

JNI_PRIMITIVES(DEFINE_FUNCTIONS)

/* Objects do not move, so a critical region need hold nothing up. */
static void *GetPrimitiveArrayCritical(JNIEnv *env, jarray array, jboolean *is_copy)
{
    ENTER_VM(env);
    if (is_copy)
        *is_copy = JNI_FALSE;
    return check_not_null(self, unwrap(array)) ? ELEMENTS(unwrap(array), uint8_t) : NULL;
}

static void ReleasePrimitiveArrayCritical(JNIEnv *env, jarray array, void *elements, jint mode)
{
}

#define PROVIDE_FUNCTIONS(Name, ...)       \
    PROVIDE(New##Name##Array);             \
    PROVIDE(Get##Name##ArrayElements);     \
    PROVIDE(Release##Name##ArrayElements); \
    PROVIDE(Get##Name##ArrayRegion);       \
    PROVIDE(Set##Name##ArrayRegion);

void jni_add_arrays(JniFunctions *table)
{
    JNI_PRIMITIVES(PROVIDE_FUNCTIONS)
    PROVIDE(GetArrayLength);
    PROVIDE(NewObjectArray);
    PROVIDE(GetObjectArrayElement);
    PROVIDE(SetObjectArrayElement);
    PROVIDE(GetPrimitiveArrayCritical);
    PROVIDE(ReleasePrimitiveArrayCritical);
}

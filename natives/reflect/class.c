/* natives/reflect/class.c: java.lang.Class, where the answer needs no other class to be loaded. */
#include "classfile/descriptor.h"
#include "natives/natives.h"
#include "natives/reflect/values.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include <string.h>

/* ---- Hot questions, served without JNI ---- */

static Class *receiver(const Slot *arguments)
{
    return class_of_mirror(arguments[0].ref);
}

static Slot is_instance(Thread *self, Slot *arguments)
{
    const Object *object = arguments[1].ref;
    return slot_int(object && class_is_subtype(object->klass, receiver(arguments)));
}

/* An intrinsic: for null, the library's own native throws. */
static bool is_assignable_from(Thread *self, Slot *arguments)
{
    if (!arguments[1].ref)
        return false;
    arguments[0] = slot_int(class_is_subtype(class_of_mirror(arguments[1].ref), receiver(arguments)));
    return true;
}

static Slot get_superclass(Thread *self, Slot *arguments)
{
    const Class *klass = receiver(arguments);
    return slot_ref(class_is_interface(klass) ? NULL : mirror_or_null(klass->super));
}

/* A question about one class, both as a table native and as the function that libjava links against. */
#define QUESTION(native, exported, Result, answer)                     \
    static Slot native(Thread *self, Slot *arguments)                  \
    {                                                                  \
        const Class *klass = receiver(arguments);                      \
        return slot_int(answer);                                       \
    }                                                                  \
    EXPORT Result exported(JNIEnv *env, jclass mirror)                 \
    {                                                                  \
        ENTER_VM(env);                                                 \
        return (Result)native(self, &(Slot){.ref = unwrap(mirror)}).i; \
    }

QUESTION(is_interface, JVM_IsInterface, jboolean, class_is_interface(klass))
QUESTION(is_array, JVM_IsArrayClass, jboolean, class_is_array(klass))
QUESTION(is_primitive, JVM_IsPrimitiveClass, jboolean, klass->primitive != 0)
QUESTION(is_hidden, JVM_IsHiddenClass, jboolean, klass->is_hidden)
QUESTION(get_modifiers, JVM_GetClassModifiers, jint, class_modifiers(klass))

const NativeTable class_natives = {"java/lang/Class",
                                   (const NativeEntry[]){
                                       {"isInstance", .native = is_instance, .is_leaf = true},
                                       {"isAssignableFrom", .intrinsic = is_assignable_from},
                                       {"getSuperclass", .native = get_superclass, .is_leaf = true},
                                       {"isInterface", .native = is_interface, .is_leaf = true},
                                       {"isArray", .native = is_array, .is_leaf = true},
                                       {"isPrimitive", .native = is_primitive, .is_leaf = true},
                                       {"isHidden", .native = is_hidden, .is_leaf = true},
                                       {"getModifiers", .native = get_modifiers, .is_leaf = true},
                                       {0},
                                   }};

/* ---- The rest, which the library asks once and remembers ---- */

EXPORT jclass JVM_FindPrimitiveClass(JNIEnv *env, const char *name)
{
    ENTER_VM(env);
    for (const char *type = "ZBCSIJFDV"; *type; type++)
        if (strcmp(type_keyword(*type), name) == 0)
            return local_reference(self, loader_primitive_class(*type)->mirror);
    return NULL;
}

/* The minor version is in the high half. An array has that of its elements, and a primitive the newest. */
EXPORT jint JVM_GetClassFileVersion(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    const Class *klass = class_element(unwrap_class(mirror));
    if (klass->primitive)
        return settings.release + CLASSFILE_VERSION_OVER_RELEASE;
    return (jint)((uint32_t)klass->file.minor_version << 16 | klass->file.major_version);
}

EXPORT jstring JVM_InitClassName(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Object *name = string_intern_utf8(self, class_java_name(unwrap_class(mirror)));
    if (name)
        variable_store_reference(unwrap(mirror), known.Class_name, ORDER_VOLATILE, name);
    return local_reference(self, name);
}

EXPORT jobjectArray JVM_GetClassInterfaces(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(mirror);
    if (class_is_array(klass)) /* JLS 10.8 */
        return local_reference(self,
                               reflect_classes(self, (Class *[]){known.Cloneable, known.Serializable}, 2));
    return local_reference(self, reflect_classes(self, klass->interfaces, klass->interface_count));
}

/* An array class has the signers of its elements, but no protection domain. */
EXPORT jobjectArray JVM_GetClassSigners(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    Object *signers = class_element(unwrap_class(mirror))->signers;
    return local_reference(self, signers ? object_clone(self, signers) : NULL);
}

EXPORT void JVM_SetClassSigners(JNIEnv *env, jclass mirror, jobjectArray signers)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(mirror);
    if (class_type(klass) == 'L')
        klass->signers = unwrap(signers);
}

EXPORT jobject JVM_GetProtectionDomain(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    return local_reference(self, unwrap_class(mirror)->protection_domain);
}

EXPORT jstring JVM_GetClassSignature(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(mirror);
    return local_reference(self, reflect_signature(self, klass, klass->file.attributes));
}

static jbyteArray class_annotations(JNIEnv *env, jclass mirror, const char *attribute)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(mirror);
    return local_reference(self, reflect_annotations(self, klass, klass->file.attributes, attribute));
}

EXPORT jbyteArray JVM_GetClassAnnotations(JNIEnv *env, jclass mirror)
{
    return class_annotations(env, mirror, "RuntimeVisibleAnnotations");
}

EXPORT jbyteArray JVM_GetClassTypeAnnotations(JNIEnv *env, jclass mirror)
{
    return class_annotations(env, mirror, "RuntimeVisibleTypeAnnotations");
}

/* natives/reflect/constant_pool.c: jdk.internal.reflect.ConstantPool, through which the library parses
 * annotations. Each function receives the ConstantPool and then its field constantPoolOop, which here is the
 * class's mirror. The indices come from annotations, which nothing has checked. */
#include "natives/library.h"
#include "natives/reflect/members.h"
#include "natives/reflect/values.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/string.h"

#define TAG(Name) (1u << CONSTANT_##Name)
#define METHOD_TAGS (TAG(Methodref) | TAG(InterfaceMethodref))
#define MEMBER_TAGS (TAG(Fieldref) | METHOD_TAGS)
#define ANY_TAG (~0u)

EXPORT jobject JVM_GetClassConstantPool(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    if (class_type(unwrap_class(mirror)) != 'L')
        return NULL;
    Object *pool = call_new(self, "jdk/internal/reflect/ConstantPool", "()V");
    if (pool)
        field_set_named(pool, pool->klass, "constantPoolOop", unwrap(mirror));
    return local_reference(self, pool);
}

EXPORT jint JVM_ConstantPoolGetSize(JNIEnv *env, jobject pool, jclass mirror)
{
    ENTER_VM(env);
    return unwrap_class(mirror)->file.constant_count;
}

/* Defines a function that checks that an entry has one of these tags, and then gives answer, which may use
 * self, klass, file and index. */
#define GETTER(Name, Result, tags, answer)                                                        \
    EXPORT Result JVM_ConstantPoolGet##Name(JNIEnv *env, jobject pool, jclass mirror, jint index) \
    {                                                                                             \
        ENTER_VM(env);                                                                            \
        Class *klass = unwrap_class(mirror);                                                      \
        const ClassFile *file = &klass->file;                                                     \
        if (!reflect_check_constant(self, file, index, 1u << constant_tag(file, index) & (tags))) \
            return 0;                                                                             \
        return answer;                                                                            \
    }
#define OBJECT_GETTER(Name, tags, answer) GETTER(Name, jobject, tags, local_reference(self, answer))

static Slot number_at(const ClassFile *file, unsigned index)
{
    return slot_long((int64_t)constant_bits(file, index));
}

static Class *loaded_class_at(Class *klass, unsigned index)
{
    return loader_find_loaded(klass->loader, constant_text(&klass->file, index));
}

/* A Field, Method or Constructor. Without load, NULL where its class has not been loaded. */
static Object *member_at(Thread *self, Class *klass, unsigned index, bool load)
{
    MemberRef ref = constant_member(&klass->file, index);
    Class *owner = load ? resolve_class(self, klass, ref.owner) : loaded_class_at(klass, ref.owner);
    if (!owner)
        return NULL;
    bool is_field = constant_tag(&klass->file, index) == CONSTANT_Fieldref;
    Field *field = is_field ? lookup_field(owner, ref.name, ref.descriptor) : NULL;
    Method *method = is_field ? NULL : lookup_method(owner, ref.name, ref.descriptor);
    if (field || method)
        return field ? reflect_field_new(self, field) : reflect_method_new(self, method);
    throw_new(self, "java/lang/RuntimeException", "Unable to look up %s in target class",
              is_field ? "field" : "method");
    return NULL;
}

static Object *member_names_at(Thread *self, const ClassFile *file, unsigned index)
{
    MemberRef ref = constant_member(file, index);
    return string_array_new(self, (Symbol[]){constant_text(file, ref.owner), ref.name, ref.descriptor}, 3);
}

static Object *name_and_type_at(Thread *self, const ClassFile *file, unsigned index)
{
    const uint8_t *info = constant_info(file, index);
    return string_array_new(
        self, (Symbol[]){constant_utf8(file, read_u2(info)), constant_utf8(file, read_u2(info + 2))}, 2);
}

GETTER(TagAt, jbyte, ANY_TAG, (jbyte)constant_tag(file, index))
GETTER(IntAt, jint, TAG(Integer), number_at(file, index).i)
GETTER(LongAt, jlong, TAG(Long), number_at(file, index).l)
GETTER(FloatAt, jfloat, TAG(Float), number_at(file, index).f)
GETTER(DoubleAt, jdouble, TAG(Double), number_at(file, index).d)
GETTER(ClassRefIndexAt, jint, MEMBER_TAGS, read_u2(constant_info(file, index)))
GETTER(NameAndTypeRefIndexAt, jint, MEMBER_TAGS | TAG(InvokeDynamic), read_u2(constant_info(file, index) + 2))
OBJECT_GETTER(UTF8At, TAG(Utf8), string_new(self, constant_utf8(file, index)))
OBJECT_GETTER(StringAt, TAG(String), string_intern_utf8(self, constant_text(file, index)))
OBJECT_GETTER(ClassAt, TAG(Class), mirror_or_null(resolve_class(self, klass, index)))
OBJECT_GETTER(ClassAtIfLoaded, TAG(Class), mirror_or_null(loaded_class_at(klass, index)))
OBJECT_GETTER(FieldAt, TAG(Fieldref), member_at(self, klass, index, true))
OBJECT_GETTER(FieldAtIfLoaded, TAG(Fieldref), member_at(self, klass, index, false))
OBJECT_GETTER(MethodAt, METHOD_TAGS, member_at(self, klass, index, true))
OBJECT_GETTER(MethodAtIfLoaded, METHOD_TAGS, member_at(self, klass, index, false))
OBJECT_GETTER(MemberRefInfoAt, MEMBER_TAGS, member_names_at(self, file, index))
OBJECT_GETTER(NameAndTypeRefInfoAt, TAG(NameAndType), name_and_type_at(self, file, index))

/* natives/jni/classes.c: JNI's functions that find classes and their members, and ask about types.
 * A jmethodID is a Method *, and a jfieldID is a Field *. */
#include "classfile/format/syntax.h"
#include "natives/jni/bridge.h"
#include "natives/jni/functions.h"
#include "natives/reflect/members.h"
#include "runtime/call.h"
#include "runtime/known.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include <string.h>

/* A class keeps its mirror for ever, so this reference needs no entry. */
static jclass local_class(const Class *klass)
{
    return klass ? (jclass)klass->mirror : NULL;
}

static jclass DefineClass(JNIEnv *env, const char *name, jobject loader, const jbyte *bytes, jsize length)
{
    ENTER_JAVA(env);
    ClassDefinition definition = {
        .loader = loader_of(unwrap(loader)),
        .name = name ? symbol_of(name) : NULL,
        .bytes = (const uint8_t *)bytes,
        .length = length < 0 ? 0 : (size_t)length,
    };
    return local_class(loader_define(self, &definition));
}

/* The loader of the native method; in JNI_OnLoad, of the class that loads the library; and on a thread with
 * no frames, the system class loader. NULL with an exception pending. */
static Loader *calling_loader(Thread *self)
{
    static const char libraries[] = "jdk/internal/loader/NativeLibraries";
    const Frame *frame = frame_skip_calls(self->frame, self->frames_end);
    if (!frame)
        return loader_of(field_get(class_static_field(known.ClassLoader, "scl"), NULL).ref);
    const Class *caller = frame->method->owner;
    if (caller->loader != &boot_loader || strcmp(caller->name, libraries) != 0)
        return caller->loader;
    Slot mirror;
    if (!call_static(self, &mirror, libraries, "getFromClass", "()Ljava/lang/Class;"))
        return NULL;
    return mirror.ref ? class_of_mirror(mirror.ref)->loader : &boot_loader;
}

static jclass FindClass(JNIEnv *env, const char *name)
{
    ENTER_JAVA(env);
    if (!name) {
        throw_new(self, "java/lang/NoClassDefFoundError", "No class name given");
        return NULL;
    }
    size_t length = strlen(name);
    bool is_descriptor = name[0] == 'L' && name[length - 1] == ';'; /* which HotSpot lets pass */
    Symbol symbol = is_descriptor ? symbol_intern(name + 1, length - 2) : symbol_intern(name, length);
    Loader *loader = calling_loader(self);
    Class *klass = loader ? loader_load(self, loader, symbol) : NULL;
    return klass && initialize_class(self, klass) ? local_class(klass) : NULL;
}

static jclass GetSuperclass(JNIEnv *env, jclass type)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(type);
    return class_is_interface(klass) ? NULL : local_class(klass->super);
}

static jboolean IsAssignableFrom(JNIEnv *env, jclass from, jclass to)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(from), *target = unwrap_class(to);
    return klass->primitive || target->primitive ? klass == target : class_is_subtype(klass, target);
}

static jclass GetObjectClass(JNIEnv *env, jobject object)
{
    ENTER_VM(env);
    return check_not_null(self, unwrap(object)) ? local_class(unwrap(object)->klass) : NULL;
}

static jboolean IsInstanceOf(JNIEnv *env, jobject object, jclass type)
{
    ENTER_VM(env);
    return !unwrap(object) || class_is_subtype(unwrap(object)->klass, unwrap_class(type));
}

static jobject GetModule(JNIEnv *env, jclass type)
{
    ENTER_VM(env);
    const Object *mirror = unwrap(type);
    if (!mirror)
        throw_new(self, "java/lang/NullPointerException", "class is null");
    else if (mirror->klass != known.Class)
        throw_new(self, "java/lang/IllegalArgumentException", "Invalid class");
    else
        return local_reference(self, FIELD(mirror, known.Class_module, Object *));
    return NULL;
}

/* ---- Members ---- */

/* The class, initialised, as looking up a member leaves it. NULL with an exception pending. */
static Class *initialized_class(Thread *self, jclass type)
{
    if (!check_not_null(self, unwrap(type)))
        return NULL;
    Class *klass = unwrap_class(type);
    return klass->primitive || initialize_class(self, klass) ? klass : NULL;
}

static jmethodID method_id(JNIEnv *env, jclass type, const char *name, const char *descriptor, bool is_static)
{
    ENTER_JAVA(env);
    Class *klass = initialized_class(self, type);
    if (!klass)
        return NULL;
    Symbol symbol = name ? symbol_of(name) : symbol_init;
    Method *method = symbol[0] == '<' ? class_declared_method(klass, symbol, symbol_of(descriptor))
                                      : lookup_method(klass, symbol, symbol_of(descriptor));
    if (method && (bool)(method->access & ACC_STATIC) == is_static)
        return (jmethodID)method;
    Text message = {0};
    if (method || class_declared_method(klass, symbol, NULL)) {
        text_printf(&message, "%s", is_static ? "static " : "");
        class_print_descriptor(&message, klass);
        text_printf(&message, ".%s%s", symbol, descriptor);
    } else {
        text_printf(&message, "%s", symbol);
    }
    throw_text(self, "java/lang/NoSuchMethodError", &message);
    return NULL;
}

static jmethodID GetMethodID(JNIEnv *env, jclass type, const char *name, const char *descriptor)
{
    return method_id(env, type, name, descriptor, false);
}

static jmethodID GetStaticMethodID(JNIEnv *env, jclass type, const char *name, const char *descriptor)
{
    return method_id(env, type, name, descriptor, true);
}

static Field *declared_field_of_kind(const Class *klass, Symbol name, Symbol descriptor, bool is_static)
{
    Field *field = class_declared_field(klass, name, descriptor);
    return field && (bool)(field->access & ACC_STATIC) == is_static ? field : NULL;
}

/* Unlike resolution, JNI passes over a field of the other kind, and looks on in the supertypes. */
static Field *field_of_kind(const Class *klass, Symbol name, Symbol descriptor, bool is_static)
{
    for (; klass; klass = klass->super) {
        Field *field = declared_field_of_kind(klass, name, descriptor, is_static);
        for (unsigned i = 0; is_static && !field && i < klass->interface_count; i++)
            field = lookup_field(klass->interfaces[i], name, descriptor);
        if (field)
            return field;
    }
    return NULL;
}

static jfieldID field_id(JNIEnv *env, jclass type, const char *name, const char *descriptor, bool is_static)
{
    ENTER_JAVA(env);
    const Class *klass = initialized_class(self, type);
    if (!klass)
        return NULL;
    Field *field = field_of_kind(klass, symbol_of(name), symbol_of(descriptor), is_static);
    if (field)
        return (jfieldID)field;
    if (is_static)
        throw_new(self, "java/lang/NoSuchFieldError", "%s", name);
    else
        throw_new(self, "java/lang/NoSuchFieldError", "%s.%s %s", class_java_name(klass), name, descriptor);
    return NULL;
}

static jfieldID GetFieldID(JNIEnv *env, jclass type, const char *name, const char *descriptor)
{
    return field_id(env, type, name, descriptor, false);
}

static jfieldID GetStaticFieldID(JNIEnv *env, jclass type, const char *name, const char *descriptor)
{
    return field_id(env, type, name, descriptor, true);
}

static jmethodID FromReflectedMethod(JNIEnv *env, jobject executable)
{
    ENTER_JAVA(env);
    Method *method = reflect_method_of(unwrap(executable));
    return initialize_class(self, method->owner) ? (jmethodID)method : NULL;
}

static jfieldID FromReflectedField(JNIEnv *env, jobject reflected)
{
    ENTER_JAVA(env);
    Field *field = reflect_field_of(unwrap(reflected));
    return initialize_class(self, field->owner) ? (jfieldID)field : NULL;
}

static jobject ToReflectedMethod(JNIEnv *env, jclass type, jmethodID method, jboolean is_static)
{
    ENTER_JAVA(env);
    return local_reference(self, reflect_method_new(self, (Method *)method));
}

static jobject ToReflectedField(JNIEnv *env, jclass type, jfieldID field, jboolean is_static)
{
    ENTER_JAVA(env);
    return local_reference(self, reflect_field_new(self, (Field *)field));
}

static void refuse_registration(Thread *self, const Class *klass, Symbol name, Symbol descriptor,
                                const char *why)
{
    if (syntax_is_method_descriptor(descriptor, CLASSFILE_NEWEST_VERSION)) /* C code can pass anything */
        throw_new(self, "java/lang/NoSuchMethodError", "Method '%s' %s",
                  method_signature(klass, name, descriptor), why);
    else
        throw_new(self, "java/lang/NoSuchMethodError", "Method %s.%s%s not found", class_java_name(klass),
                  name, descriptor);
}

static jint RegisterNatives(JNIEnv *env, jclass type, const JNINativeMethod *natives, jint count)
{
    ENTER_VM(env);
    Class *klass = unwrap_class(type);
    for (jint i = 0; i < count; i++) {
        Symbol name = symbol_of(natives[i].name), descriptor = symbol_of(natives[i].signature);
        Method *method = lookup_method(klass, name, descriptor);
        if (!method || !(method->access & ACC_NATIVE)) {
            refuse_registration(self, klass, name, descriptor,
                                method ? "is not declared as native" : "name or signature does not match");
            return JNI_ERR;
        }
        bridge_register(method, natives[i].fnPtr);
    }
    return JNI_OK;
}

static jint UnregisterNatives(JNIEnv *env, jclass type)
{
    ENTER_VM(env);
    const Class *klass = unwrap_class(type);
    for (unsigned i = 0; i < klass->method_count; i++)
        if (klass->methods[i].access & ACC_NATIVE)
            bridge_register(&klass->methods[i], NULL);
    return JNI_OK;
}

void jni_add_classes(JniFunctions *table)
{
    PROVIDE(DefineClass);
    PROVIDE(FindClass);
    PROVIDE(GetSuperclass);
    PROVIDE(IsAssignableFrom);
    PROVIDE(GetObjectClass);
    PROVIDE(IsInstanceOf);
    PROVIDE(GetModule);
    PROVIDE(GetMethodID);
    PROVIDE(GetStaticMethodID);
    PROVIDE(GetFieldID);
    PROVIDE(GetStaticFieldID);
    PROVIDE(FromReflectedMethod);
    PROVIDE(FromReflectedField);
    PROVIDE(ToReflectedMethod);
    PROVIDE(ToReflectedField);
    PROVIDE(RegisterNatives);
    PROVIDE(UnregisterNatives);
}

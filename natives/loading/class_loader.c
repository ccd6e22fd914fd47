/* natives/loading/class_loader.c: java.lang.ClassLoader and Class.forName: defining classes and finding them.
 * Names that arrive as C strings are internal ones, which libjava has checked. */

#include "natives/natives.h"
#include "natives/reflect/values.h"
#include "runtime/exception.h"
#include "runtime/link/access.h"
#include "runtime/link/initialize.h"
#include "runtime/link/link.h"
#include "runtime/link/loader.h"
#include "runtime/string.h"

/* ---- Defining ---- */

EXPORT jclass JVM_DefineClassWithSource(JNIEnv *env, const char *name, jobject loader, const jbyte *bytes,
                                        jsize length, jobject protection_domain, const char *source)
{
    ENTER_VM(env);
    ClassDefinition definition = {
        .loader = loader_of(unwrap(loader)),
        .name = name ? symbol_of(name) : NULL,
        .bytes = (const uint8_t *)bytes,
        .length = (size_t)length,
        .source = source,
        .protection_domain = unwrap(protection_domain),
    };
    return local_reference(self, mirror_or_null(loader_define(self, &definition)));
}

enum { DEFINE_NESTMATE = 1, DEFINE_HIDDEN = 2 }; /* from MethodHandleNatives.Constants */

/* As Lookup.defineClass and defineHiddenClass. */
EXPORT jclass JVM_LookupDefineClass(JNIEnv *env, jclass lookup, const char *name, const jbyte *bytes,
                                    jsize length, jobject protection_domain, jboolean initialize, int flags,
                                    jobject class_data)
{
    ENTER_VM(env);
    Class *lookup_class = unwrap_class(lookup);
    ClassDefinition definition = {
        .loader = lookup_class->loader,
        .name = name ? symbol_of(name) : NULL,
        .bytes = (const uint8_t *)bytes,
        .length = (size_t)length,
        .source = class_java_name(lookup_class),
        .protection_domain = unwrap(protection_domain),
        .hidden = flags & DEFINE_HIDDEN,
        .nest_host = flags & DEFINE_NESTMATE ? access_nest_host(self, lookup_class) : NULL,
        .class_data = unwrap(class_data),
    };
    Class *klass = self->exception ? NULL : loader_define(self, &definition);
    if (!klass || !(initialize ? initialize_class(self, klass) : link_class(self, klass)))
        return NULL;
    return local_reference(self, klass->mirror);
}

/* ---- Finding ---- */

/* As Class.forName. */
EXPORT jclass JVM_FindClassFromCaller(JNIEnv *env, const char *name, jboolean initialize, jobject loader,
                                      jclass caller)
{
    ENTER_VM(env);
    Class *klass = loader_find(self, loader_of(unwrap(loader)), symbol_of(name));
    if (!klass && !self->exception)
        throw_new(self, "java/lang/ClassNotFoundException", "%s", name);
    if (!klass || (initialize && !class_is_array(klass) && !initialize_class(self, klass)))
        return NULL;
    return local_reference(self, klass->mirror);
}

/* A missing class is no error here. */
EXPORT jclass JVM_FindClassFromBootLoader(JNIEnv *env, const char *name)
{
    ENTER_VM(env);
    return local_reference(self, mirror_or_null(loader_find(self, &boot_loader, symbol_of(name))));
}

EXPORT jclass JVM_FindLoadedClass(JNIEnv *env, jobject loader, jstring name)
{
    ENTER_VM(env);
    if (!name)
        return NULL;
    Class *klass = loader_find_loaded(loader_of(unwrap(loader)), string_internal_name(unwrap(name)));
    return local_reference(self, mirror_or_null(klass));
}

/* The loader that ObjectInputStream resolves classes with. */
EXPORT jobject JVM_LatestUserDefinedLoader(JNIEnv *env)
{
    ENTER_VM(env);
    FOR_EACH_FRAME(frame, self) {
        const Class *klass = frame->method->owner;
        if (!klass->skips_access_checks && !loader_is_of_platform(klass->loader))
            return local_reference(self, klass->loader->object);
    }
    return NULL;
}

/* natives/jni/libraries.c: opens native libraries, and finds native methods in them by their JNI names. */
#include "classfile/descriptor.h"
#include "natives/jni/bridge.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include <dlfcn.h>
#include <string.h>

static void *libjava;

bool natives_load_libjava(Text *problem)
{
    libjava = dlopen(symbol_printf("%s/lib/libjava.so", settings.java_home), RTLD_NOW);
    if (libjava)
        return true;
    const char *reason = dlerror(); /* it names a missing symbol */
    text_printf(problem, "cannot load the JDK's native library: %s", reason);
    if (strstr(reason, "undefined symbol"))
        text_printf(problem, "\nThis update of the JDK needs a function that this syncvm lacks. Name another "
                             "JDK with --jdk=DIR.");
    return false;
}

/* JNI specification, "Resolving Native Method Names". */
static void append_mangled(Text *out, const char *text, const char *end)
{
    static const char escaped[] = "_;[";
    while (text < end) {
        unsigned unit = symbol_next_unit(&text);
        char ascii = (char)(unit < 0x80 ? unit : 0);
        const char *escape = ascii ? strchr(escaped, ascii) : NULL;
        if ((ascii >= 'a' && ascii <= 'z') || (ascii >= 'A' && ascii <= 'Z') ||
            (ascii >= '0' && ascii <= '9'))
            text_append(out, &ascii, 1);
        else if (ascii == '/')
            text_append(out, "_", 1);
        else if (escape)
            text_printf(out, "_%d", (int)(escape - escaped) + 1);
        else
            text_printf(out, "_0%04x", unit);
    }
}

/* Looks in the libraries of one loader. NULL may leave an exception pending. */
static void *find_symbol(Thread *self, const Method *method, const char *symbol)
{
    const Loader *loader = method->owner->loader;
    void *function = loader == &boot_loader ? dlsym(libjava, symbol) : NULL;
    if (function)
        return function;
    Object *name = string_new(self, symbol), *method_name = name ? string_new(self, method->name) : NULL;
    if (!method_name)
        return NULL;
    /* From 25 on, the library is told who asks, so that it can warn of native access. */
    Slot address;
    bool answered =
        settings.release < 25
            ? call_static(self, &address, "java/lang/ClassLoader", "findNative",
                          "(Ljava/lang/ClassLoader;Ljava/lang/String;)J", loader->object, name)
            : call_static(self, &address, "java/lang/ClassLoader", "findNative",
                          "(Ljava/lang/ClassLoader;Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;)J",
                          loader->object, method->owner->mirror, name, method_name);
    return answered ? (void *)(intptr_t)address.l : NULL;
}

void *library_find_native(Thread *self, const Method *method)
{
    const Class *owner = method->owner;
    Text symbol = {0};
    text_append(&symbol, "Java_", 5);
    append_mangled(&symbol, owner->name, owner->name + symbol_length(owner->name));
    text_append(&symbol, "_", 1);
    append_mangled(&symbol, method->name, method->name + symbol_length(method->name));
    void *function = find_symbol(self, method, symbol.chars);
    if (!function && !self->exception) { /* the long name, which tells overloads apart */
        text_append(&symbol, "__", 2);
        append_mangled(&symbol, method->descriptor + 1, descriptor_result(method->descriptor) - 1);
        function = find_symbol(self, method, symbol.chars);
    }
    text_free(&symbol);
    if (!function && !self->exception)
        throw_new(self, "java/lang/UnsatisfiedLinkError", "'%s'",
                  method_signature(owner, method->name, method->descriptor));
    return function;
}

EXPORT void *JVM_LoadLibrary(const char *path, jboolean must_load)
{
    void *library = dlopen(path, RTLD_LAZY);
    if (!library && must_load) {
        const char *reason = dlerror();
        ENTER_VM(env_of(thread_current()));
        throw_new(self, "java/lang/UnsatisfiedLinkError", "%s: %s", path, reason);
    }
    return library;
}

/* libjimage asks for it, to read a compressed image. */
EXPORT void *JVM_LoadZipLibrary(void)
{
    return dlopen(symbol_printf("%s/lib/libzip.so", settings.java_home), RTLD_LAZY);
}

EXPORT void JVM_UnloadLibrary(void *library)
{
    dlclose(library);
}

EXPORT void *JVM_FindLibraryEntry(void *library, const char *symbol)
{
    return dlsym(library, symbol);
}

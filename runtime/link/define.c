/* runtime/link/define.c: deriving a class from a class file (JVMS 5.3.5).
 *
 * loader_define, at the end, parses the bytes. `derive` then loads the supertypes, lays the class out and
 * checks that it may have those supertypes. Last, `publish` makes it known to its loader, and so to other
 * threads. */
#include "classfile/descriptor.h"
#include "runtime/events.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/link/layout.h"
#include "runtime/link/module.h"
#include "runtime/link/registry.h"
#include "runtime/link/supertypes.h"
#include "runtime/settings.h"
#include "runtime/sync/thread.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A class whose supertypes a thread is loading. Each thread keeps a stack of these, and a class that turns up
 * in it a second time is its own supertype. */
typedef struct Loading {
    const Loader *loader;
    Symbol name;
    struct Loading *outer;
} Loading;

static bool load_supertypes(Thread *self, const ClassDefinition *definition, const ClassFile *file,
                            Class **super, Class **interfaces)
{
    Loader *loader = definition->loader;
    for (const Loading *outer = self->loading; outer; outer = outer->outer)
        if (outer->loader == loader && outer->name == file->name)
            return throw_new(self, "java/lang/ClassCircularityError", "%s", file->name);

    if (!thread_has_c_stack(self))
        return throw_stack_overflow(self);
    Loading loading = {loader, file->name, self->loading};
    self->loading = &loading;
    bool loaded = true;
    for (unsigned i = 0; loaded && i < file->interface_count; i++) {
        interfaces[i] =
            loader_load(self, loader, constant_text(file, read_u2(file->interfaces + (size_t)2 * i)));
        loaded = interfaces[i] != NULL;
    }
    if (loaded && file->super_name) {
        *super = loader_load(self, loader, file->super_name);
        loaded = *super != NULL;
    }
    self->loading = loading.outer;
    return loaded;
}

static bool check_name(Thread *self, const ClassDefinition *definition, const ClassFile *file)
{
    if (definition->name && definition->name != file->name && !definition->hidden)
        return throw_new(self, "java/lang/NoClassDefFoundError", "%s (wrong name: %s)", definition->name,
                         file->name);
    if (file->super_name == file->name && !definition->hidden)
        return throw_new(self, "java/lang/ClassCircularityError", "%s", file->name);
    if (starts_with(file->name, "java/") && !loader_is_of_platform(definition->loader)) {
        Text message = {0};
        text_printf(&message, "Prohibited package name: ");
        descriptor_print_name(&message, package_name_of(file->name));
        return throw_text(self, "java/lang/SecurityException", &message);
    }
    return true;
}

/* Hidden classes are never found by name, so many may share one. A suffix like an address tells them
 * apart. */
static Symbol hidden_name(Symbol name)
{
    static _Atomic uint64_t serial = 0x800000000;
    return symbol_printf("%s+0x%016llx", name, (unsigned long long)atomic_fetch_add(&serial, 0x400));
}

static Class *derive(Thread *self, const ClassDefinition *definition, const ClassFile *file)
{
    Loader *loader = definition->loader;
    Class *super = NULL, **interfaces = permanent_alloc(file->interface_count * sizeof(Class *));
    if (!check_name(self, definition, file) || !load_supertypes(self, definition, file, &super, interfaces))
        return NULL;
    Class *klass = layout_class(file, loader, super, interfaces);
    Symbol name = definition->name ? definition->name : file->name;
    klass->package = package_of(loader, name);
    klass->name = definition->hidden ? hidden_name(name) : name;
    klass->is_hidden = definition->hidden;
    klass->is_trusted = definition->trusted;
    klass->skips_access_checks = loader_is_for_reflection(loader);
    klass->protection_domain = definition->protection_domain;
    if (definition->hidden)
        klass->nest_host = definition->nest_host ? definition->nest_host : klass;
    if (!klass->is_trusted && !supertypes_check(self, klass))
        return NULL;
    if (known.Class && !registry_make_mirror(self, klass))
        return NULL;
    if (definition->class_data)
        variable_set_reference(klass->mirror, known.Class_classData, definition->class_data);
    return klass;
}

/* Where the class came from, in the words of HotSpot's -verbose:class. */
static const char *source_of(const ClassDefinition *definition, const Class *klass)
{
    Symbol module = klass->package->module->name;
    if (definition->source)
        return definition->source;
    return module ? symbol_printf("jrt:/%s", module) : "__JVM_DefineClass__";
}

/* Gives the class that the loader has under this name: klass, unless another thread has just defined one. */
static Class *publish(Thread *self, const ClassDefinition *definition, Class *klass)
{
    Class *recorded = klass;
    if (klass->is_hidden)
        registry_add_unnamed(klass);
    else
        recorded = registry_record(self, klass->loader, klass, true);
    if (recorded && recorded != klass && !definition->is_search) {
        Text message = {0};
        text_printf(&message, "loader %s attempted duplicate %s definition for %s. (",
                    loader_name(klass->loader), class_kind(klass), class_java_name(klass));
        module_print_places(&message, klass, NULL);
        text_printf(&message, ")");
        throw_text(self, "java/lang/LinkageError", &message);
        return NULL;
    }
    if (recorded == klass && settings.verbose_class)
        fprintf(stderr, "[class,load] %s source: %s\n", class_java_name(klass), source_of(definition, klass));
    if (recorded == klass)
        EMIT_VM(VM_LOAD, klass, .detail = source_of(definition, klass));
    return recorded;
}

/* The memory taken by class files that were copied, which permanent_size does not count. Each counts twice,
 * to allow for the parser's tables. */
static _Atomic size_t bytes_in_copies;

/* A class refers to its bytes for ever, so this gives a copy of them that will last.
 *
 * It also decides whether the class is trusted, which spares it the checks and the verifier. The platform and
 * application loaders read some of the JDK's classes in Java, and hand them in like any other. Such a class
 * is trusted if its bytes are exactly those in the JDK's image. */
static const uint8_t *settle_bytes(ClassDefinition *definition)
{
    if (definition->permanent)
        return definition->bytes;
    if (definition->loader == &boot_loader && !definition->is_search) /* the library generated it */
        definition->trusted = true;
    size_t length = 0;
    const uint8_t *original = definition->name && !definition->hidden
                                  ? loader_find_in_image(definition->loader, definition->name, &length)
                                  : NULL;
    if (original && length == definition->length && memcmp(original, definition->bytes, length) == 0) {
        definition->trusted = definition->permanent = true;
        return original;
    }
    uint8_t *copy = checked_calloc(definition->length + 1, 1);
    return definition->length ? memcpy(copy, definition->bytes, definition->length) : copy;
}

/* Classes are never unloaded, so a program that defines them without end is stopped at a quarter of the
 * memory. The library can still load its own, which it needs to report the error. */
static bool has_room_for(const ClassDefinition *definition)
{
    enum { ALWAYS_ALLOWED = 64 << 20 };
    size_t needed = permanent_size() + bytes_in_copies + 2 * definition->length;
    return definition->permanent || definition->trusted || needed <= ALWAYS_ALLOWED ||
           needed <= settings.memory / 4;
}

Class *loader_define(Thread *self, const ClassDefinition *definition)
{
    ClassDefinition settled = *definition;
    if (!has_room_for(definition)) {
        throw_out_of_memory(self, "Metaspace");
        return NULL;
    }
    const uint8_t *bytes = settle_bytes(&settled);
    ParseOptions options = {settled.name, settled.trusted && settings.verify != VERIFY_ALL,
                            settings.enable_preview, settings.release};
    ClassFile file;
    ClassError error = {0};
    Class *klass = NULL;
    if (classfile_parse(&file, bytes, settled.length, options, &error)) {
        Class *derived = derive(self, &settled, &file);
        klass = derived ? publish(self, &settled, derived) : NULL;
        if (klass && klass == derived) {
            bytes_in_copies += settled.permanent ? 0 : 2 * settled.length;
            return klass;
        }
        classfile_free(&file);
    } else {
        if (loader_on_refused_version && strcmp(error.error, VERSION_ERROR) == 0)
            loader_on_refused_version(bytes);
        throw_text(self, error.error, &error.message);
    }
    if (!settled.permanent)
        free((void *)bytes);
    return klass;
}

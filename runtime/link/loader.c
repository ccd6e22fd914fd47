/* runtime/link/loader.c: finding a class by name, in the JDK's image or through a ClassLoader. */
#include "runtime/link/loader.h"
#include "classfile/descriptor.h"
#include "classfile/image.h"
#include "runtime/exception.h"
#include "runtime/link/initialize.h"
#include "runtime/link/layout.h"
#include "runtime/link/module.h"
#include "runtime/link/registry.h"
#include "runtime/link/user_loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include <string.h>

Loader boot_loader;
void (*loader_on_refused_version)(const uint8_t *class_file);
static Image *image;

static const char primitive_types[] = "ZBCSIJFDV";
static Class *primitives[sizeof primitive_types];

Loader *loader_of(Object *class_loader)
{
    if (!class_loader)
        return &boot_loader;
    _Atomic(Loader *) *home = (_Atomic(Loader *) *)&VM_POINTER(class_loader, Loader);
    Loader *loader = *home;
    if (loader)
        return loader;
    Loader *made = permanent_alloc(sizeof *made);
    made->object = class_loader;
    made->unnamed_module = permanent_alloc(sizeof(Module));
    made->unnamed_module->loader = made;
    made->unnamed_module->object = FIELD(class_loader, known.ClassLoader_unnamedModule, Object *);
    heap_keep(class_loader);
    return atomic_compare_exchange_strong(home, &loader, made) ? made : loader;
}

Symbol loader_name(const Loader *loader)
{
    if (!loader->object)
        return symbol_of("'bootstrap'");
    const Object *name = FIELD(loader->object, known.ClassLoader_nameAndId, Object *);
    return name ? string_symbol(name) : class_java_name(loader->object->klass);
}

static bool loader_is(const Loader *loader, const char *class_name)
{
    const Class *klass = loader->object ? loader->object->klass : NULL;
    return klass && klass->loader == &boot_loader && strcmp(klass->name, class_name) == 0;
}

bool loader_is_of_platform(const Loader *loader)
{
    return !loader->object || loader_is(loader, "jdk/internal/loader/ClassLoaders$PlatformClassLoader");
}

bool loader_is_for_reflection(const Loader *loader)
{
    return loader_is(loader, "jdk/internal/reflect/DelegatingClassLoader");
}

Class *loader_primitive_class(char type)
{
    const char *found = strchr(primitive_types, type);
    return found ? primitives[found - primitive_types] : NULL;
}

/* ---- The boot loader (JVMS 5.3.1) ---- */

static const Module *named_module_for(Loader *loader, Symbol name)
{
    if (!java_base.object)
        return &java_base;
    const Package *package = table_get(&loader->packages, package_name_of(name));
    return package && package->module->name ? package->module : NULL;
}

const uint8_t *loader_find_in_image(Loader *loader, Symbol name, size_t *length)
{
    const Module *module = named_module_for(loader, name);
    return module ? image_find_class(image, module->name, name, length) : NULL;
}

static Class *find_in_folder(Thread *self, const char *folder, Symbol name)
{
    Text path = {0}, bytes = {0};
    text_printf(&path, "%s/%s.class", folder, name);
    Class *klass = NULL;
    if (text_read_file(&bytes, path.chars) == 0)
        klass = loader_define(self, &(ClassDefinition){.loader = &boot_loader,
                                                       .name = name,
                                                       .is_search = true,
                                                       .bytes = (uint8_t *)bytes.chars,
                                                       .length = bytes.length,
                                                       .source = path.chars});
    text_free(&path);
    text_free(&bytes);
    return klass;
}

static Class *find_with_boot_loader(Thread *self, Symbol name)
{
    size_t length;
    const uint8_t *bytes = loader_find_in_image(&boot_loader, name, &length);
    if (bytes)
        return loader_define(self, &(ClassDefinition){.loader = &boot_loader,
                                                      .name = name,
                                                      .is_search = true,
                                                      .bytes = bytes,
                                                      .length = length,
                                                      .permanent = true,
                                                      .trusted = true});
    const Module *module = named_module_for(&boot_loader, name);
    if (module && image_has_compressed_class(image, module->name, name))
        give_up("cannot read %s from %s/lib/modules: " IMAGE_IS_COMPRESSED, name, settings.java_home);
    Class *klass = NULL;
    for (size_t i = 0; i < settings.boot_append.count && !klass && !self->exception; i++)
        klass = find_in_folder(self, settings.boot_append.items[i], name);
    return klass;
}

/* ---- Arrays (JVMS 5.3.3) ---- */

Class *loader_array_class(Thread *self, Class *component)
{
    Class *existing = atomic_load_explicit(&component->array_class, memory_order_acquire);
    if (existing)
        return existing;
    Class *klass = layout_array_class(component);
    if (!registry_make_mirror(self, klass))
        return NULL;
    if (!atomic_compare_exchange_strong(&component->array_class, &existing, klass))
        return existing;
    registry_add_unnamed(klass);
    return klass;
}

/* name may be ill-formed, since Class.forName passes on whatever it is given. */
static Class *find_array_class(Thread *self, Loader *loader, Symbol name)
{
    size_t dimensions = strspn(name, "["), length = symbol_length(name) - dimensions;
    const char *element = name + dimensions;
    Class *klass = NULL;
    if (dimensions <= MOST_ARRAY_DIMENSIONS && length == 1 && *element != 'V')
        klass = loader_primitive_class(*element);
    else if (dimensions <= MOST_ARRAY_DIMENSIONS && length > 2 && element[0] == 'L' && element[1] != '[' &&
             element[length - 1] == ';')
        klass = loader_find(self, loader, symbol_intern(element + 1, length - 2));
    while (klass && dimensions--)
        klass = loader_array_class(self, klass);
    return klass;
}

/* ---- Finding ---- */

Class *loader_find_loaded(Loader *loader, Symbol name)
{
    return table_get(&loader->classes, name);
}

Class *loader_find(Thread *self, Loader *loader, Symbol name)
{
    Class *klass = loader_find_loaded(loader, name);
    if (klass)
        return klass;
    if (name[0] == '[')
        return find_array_class(self, loader, name);
    if (loader == &boot_loader)
        return find_with_boot_loader(self, name);
    /* Only the JDK may define java.*, and the JDK's own loaders always ask their parent: spare the round
     * trip. */
    if (!settings.no_shortcuts && loader->object->klass->loader == &boot_loader &&
        starts_with(name, "java/")) {
        klass = loader_find(self, &boot_loader, name);
        if (klass || self->exception)
            return klass ? registry_record(self, loader, klass, false) : NULL;
    }
    return user_loader_find(self, loader, name);
}

Class *loader_load(Thread *self, Loader *loader, Symbol name)
{
    Class *klass = loader_find(self, loader, name);
    if (!klass && (!self->exception || exception_is(self, "java/lang/ClassNotFoundException"))) {
        Object *cause = exception_take(self);
        throw_new(self, "java/lang/NoClassDefFoundError", "%s", name);
        if (cause)
            throw_with_cause(self, cause);
    }
    return klass;
}

Class *loader_load_type(Thread *self, Loader *loader, const char *type)
{
    if (!type_is_reference(*type))
        return loader_primitive_class(*type);
    size_t length = (size_t)(descriptor_next(type) - type);
    return loader_load(self, loader,
                       *type == 'L' ? symbol_intern(type + 1, length - 2) : symbol_intern(type, length));
}

Class *loader_boot_class(Thread *self, const char *name)
{
    Class *klass = loader_load(self, &boot_loader, symbol_of(name));
    return klass && initialize_class(self, klass) ? klass : NULL;
}

bool loader_init(Thread *self, Text *problem)
{
    image = image_open(symbol_printf("%s/lib/modules", settings.java_home), problem);
    if (!image)
        return false;

#define X(Name, path) path,
    static const char *const names[] = {KNOWN_CLASSES(X)};
#undef X
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!loader_find(self, &boot_loader, symbol_of(names[i]))) {
            text_printf(problem, "the JDK in %s has no class %s", settings.java_home, names[i]);
            return false;
        }
    }
    for (size_t i = 0; primitive_types[i]; i++) {
        primitives[i] = layout_primitive_class(primitive_types[i]);
        registry_add_unnamed(primitives[i]);
    }
    bool ready = true;
    FOR_EACH_CLASS(klass) /* those that came before java.lang.Class have no mirror yet */
        ready = ready && (klass->mirror || registry_make_mirror(self, klass));
    for (size_t i = 0; primitive_types[i] != 'V'; i++) /* the translator counts on these */
        ready = ready && loader_array_class(self, primitives[i]);
    known.byte_array = loader_primitive_class('B')->array_class;
    known.object_array = loader_array_class(self, known.Object);
    return ready;
}

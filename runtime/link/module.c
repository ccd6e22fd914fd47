/* runtime/link/module.c: packages, modules, and who may read whom. */
#include "runtime/link/module.h"
#include "classfile/descriptor.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/sync/thread.h"
#include <pthread.h>
#include <string.h>

Module java_base;
static Module boot_unnamed;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* for writing the tables of packages and modules */

void module_init(void)
{
    java_base.name = symbol_of("java.base");
    java_base.loader = boot_unnamed.loader = &boot_loader;
    boot_loader.unnamed_module = &boot_unnamed;
}

Module *module_of(Object *object)
{
    Module *named = VM_POINTER(object, Module);
    return named ? named : loader_of(NAMED_FIELD(object, known.Module, "loader", Object *))->unnamed_module;
}

Symbol package_name_of(Symbol class_name)
{
    const char *slash = memrchr(class_name, '/', symbol_length(class_name));
    return symbol_intern(class_name, slash ? (size_t)(slash - class_name) : 0);
}

static Package *add_package(Loader *loader, Symbol name, Module *module)
{
    Package *package = table_get(&loader->packages, name);
    if (!package) {
        package = permanent_alloc(sizeof *package);
        *package = (Package){.name = name, .module = module};
        table_put(&loader->packages, name, package);
    }
    return package;
}

Package *package_of(Loader *loader, Symbol class_name)
{
    Symbol name = package_name_of(class_name);
    pthread_mutex_lock(&mutex);
    Package *package = add_package(loader, name, java_base.object ? loader->unnamed_module : &java_base);
    package->has_classes = true;
    pthread_mutex_unlock(&mutex);
    return package;
}

/* The classes that were defined before their module had an object. */
static void adopt_classes(const Module *module)
{
    FOR_EACH_CLASS(klass)
        if (klass->package->module == module)
            variable_set_reference(klass->mirror, known.Class_module, module->object);
}

static bool refuse_package(Thread *self, const Module *module, const Package *existing)
{
    Text message = {0};
    text_printf(&message, "Package ");
    descriptor_print_name(&message, existing->name);
    text_printf(&message, " for module %s is already in %s%s%s defined to the class loader", module->name,
                existing->module->name ? "another module, " : "the unnamed module",
                existing->module->name ? existing->module->name : "", existing->module->name ? "," : "");
    return throw_text(self, "java/lang/IllegalStateException", &message);
}

bool module_define(Thread *self, const Module *shape, const Symbol *packages, size_t package_count)
{
    Module *module = java_base.object ? permanent_alloc(sizeof *module) : &java_base;
    const Package *clash = NULL;
    pthread_mutex_lock(&mutex);
    for (size_t i = 0; module != &java_base && !clash && i < package_count; i++)
        clash = table_get(&shape->loader->packages, packages[i]);
    bool is_second = table_get(&shape->loader->modules, shape->name) != NULL;
    if (!clash && !is_second) {
        *module = *shape;
        table_put(&module->loader->modules, module->name, module);
        for (size_t i = 0; i < package_count; i++)
            add_package(module->loader, packages[i], module);
    }
    pthread_mutex_unlock(&mutex);
    if (is_second)
        return throw_new(self, "java/lang/IllegalStateException", "Module %s is already defined",
                         shape->name);
    if (clash)
        return refuse_package(self, shape, clash);
    VM_POINTER(module->object, Module) = module;
    heap_keep(module->object);
    if (module == &java_base)
        adopt_classes(module);
    return true;
}

void module_set_boot_unnamed(Object *object)
{
    heap_keep(object);
    boot_unnamed.object = object;
    adopt_classes(&boot_unnamed);
}

static void add_to_set(Table *set, Module *module)
{
    pthread_mutex_lock(&mutex);
    table_put(set, module, module);
    pthread_mutex_unlock(&mutex);
}

void module_add_reads(Module *module, Module *other)
{
    if (other)
        add_to_set(&module->reads, other);
    else
        module->reads_all_unnamed = true;
}

void package_export_to(Package *package, Module *other)
{
    add_to_set(&package->exported_to, other);
}

void module_print(Text *out, const Module *module)
{
    if (module->name)
        text_printf(out, "module %s", module->name);
    else
        text_printf(out, "unnamed module @0x%08x",
                    module->object ? object_hash(thread_current(), module->object) : 0);
}

bool module_can_access(const Module *module, const Package *package, Text *why)
{
    const Module *owner = package->module;
    if (module == owner)
        return true;
    bool reads = !module->name || owner == &java_base || (!owner->name && module->reads_all_unnamed) ||
                 table_get(&module->reads, owner);
    bool exports = !owner->name || owner->is_open || package->exported_to_all ||
                   (!module->name && package->exported_to_unnamed) ||
                   table_get(&package->exported_to, module);
    if (why && !reads) {
        module_print(why, module);
        text_printf(why, " does not read ");
        module_print(why, owner);
    } else if (why && !exports) {
        module_print(why, owner);
        text_printf(why, " does not export ");
        descriptor_print_name(why, package->name);
        text_printf(why, " to ");
        module_print(why, module);
    }
    return reads && exports;
}

static void print_place(Text *out, const Class *klass)
{
    const Module *module = klass->package->module;
    bool is_from_jdk = module->location && starts_with(module->location, "jrt:/");
    if (!module->name)
        text_printf(out, "unnamed module");
    else if (module->version && !is_from_jdk)
        text_printf(out, "module %s@%s", module->name, module->version);
    else
        text_printf(out, "module %s", module->name);
    text_printf(out, " of loader %s", loader_name(klass->loader));
}

void module_print_places(Text *out, const Class *first, const Class *second)
{
    bool together = second && first->package->module == second->package->module;
    if (together)
        text_printf(out, "%s and %s are in ", class_java_name(first), class_java_name(second));
    else
        text_printf(out, "%s is in ", class_java_name(first));
    print_place(out, first);
    if (second && !together) {
        text_printf(out, "; ");
        module_print_places(out, second, NULL);
    }
}

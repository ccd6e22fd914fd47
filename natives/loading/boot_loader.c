/* natives/loading/boot_loader.c: jdk.internal.loader.BootLoader, which makes the boot loader's Package
 * objects. */
#include "natives/library.h"
#include "natives/reflect/values.h"
#include "runtime/link/module.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include <stdlib.h>
#include <unistd.h>

EXPORT void JVM_SetBootLoaderUnnamedModule(JNIEnv *env, jobject module)
{
    ENTER_VM(env);
    module_set_boot_unnamed(unwrap(module));
}

/* The folder of -Xbootclasspath/a that has this package, or NULL. */
static const char *appended_folder_of(Symbol package)
{
    for (size_t i = 0; i < settings.boot_append.count; i++)
        if (access(symbol_printf("%s/%s", settings.boot_append.items[i], package), F_OK) == 0)
            return settings.boot_append.items[i];
    return NULL;
}

/* Where a package's classes came from: "jrt:/java.base", or a folder. NULL where none has been loaded, or all
 * were generated, as proxies are. */
static Symbol location_of(const Package *package)
{
    if (!package || !package->has_classes || !*package->name)
        return NULL;
    return package->module->name ? package->module->location : appended_folder_of(package->name);
}

/* The packages that classes have been loaded from, with slashes. */
EXPORT jobjectArray JVM_GetSystemPackages(JNIEnv *env)
{
    ENTER_VM(env);
    LIST(Symbol) names = {0};
    size_t position = 0;
    for (const Package *package; (package = table_next(&boot_loader.packages, &position));)
        if (location_of(package))
            LIST_ADD(&names, package->name);
    Object *array = string_array_new(self, names.items, names.count);
    free(names.items);
    return local_reference(self, array);
}

EXPORT jstring JVM_GetSystemPackage(JNIEnv *env, jstring name)
{
    ENTER_VM(env);
    Symbol location = location_of(table_get(&boot_loader.packages, string_internal_name(unwrap(name))));
    return local_reference(self, location ? string_new(self, location) : NULL);
}

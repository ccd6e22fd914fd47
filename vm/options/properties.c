/* vm/options/properties.c: the system properties that the VM hands to the library. */
#include "vm/options/properties.h"

#include "runtime/settings.h"
#include "vm/config.h"
#include "vm/input.h"
#include <stdlib.h>
#include <string.h>

/* Where Debian's java looks for JNI libraries. */
#define LIBRARY_PATH                                                                           \
    "/usr/java/packages/lib:/usr/lib/" MULTIARCH "/jni:/lib/" MULTIARCH ":/usr/lib/" MULTIARCH \
    ":/usr/lib/jni:/lib:/usr/lib"

static Property *find(const char *name)
{
    for (size_t i = 0; i < settings.properties.count; i++)
        if (strcmp(settings.properties.items[i].name, name) == 0)
            return &settings.properties.items[i];
    return NULL;
}

const char *property_get(const char *name)
{
    const Property *property = find(name);
    return property ? property->value : NULL;
}

void property_set(const char *name, const char *value)
{
    Property *property = find(name);
    if (property)
        property->value = value;
    else
        LIST_ADD(&settings.properties, ((Property){name, value}));
}

/* Sets it, unless it is set. */
static void property_default(const char *name, const char *value)
{
    if (!find(name))
        property_set(name, value);
}

void property_add(const char *prefix, const char *value)
{
    int taken = 0;
    for (size_t i = 0; i < settings.properties.count; i++)
        taken += starts_with(settings.properties.items[i].name, prefix);
    property_set(symbol_printf("%s.%d", prefix, taken), value);
}

void properties_complete(void)
{
    static const Property fixed[] = {
        {"java.vm.specification.name", "Java Virtual Machine Specification"},
        {"java.vm.specification.vendor", "Oracle Corporation"},
        {"java.vm.name", "syncvm"},
        {"java.vm.vendor", "syncvm"},
        {"java.vm.version", SYNCVM_VERSION},
        {"java.vm.info", "interpreted mode"},
        {"jdk.debug", "release"},
    };
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        property_set(fixed[i].name, fixed[i].value);

    const char *class_path = getenv("CLASSPATH"), *libraries = getenv("LD_LIBRARY_PATH");
    property_set("java.vm.specification.version", symbol_printf("%d", settings.release));
    property_set("java.home", settings.java_home);
    property_default("sun.boot.library.path", symbol_printf("%s/lib", settings.java_home));
    property_default("java.library.path",
                     libraries ? symbol_printf("%s:" LIBRARY_PATH, libraries) : LIBRARY_PATH);
    property_default("java.class.path", class_path ? class_path : "");

    /* The library generates classes for much-used method handles and reflective calls. That pays only with a
     * JIT. */
    property_default("java.lang.invoke.MethodHandle.CUSTOMIZE_THRESHOLD", "-1");
    property_default("sun.reflect.inflationThreshold", "2147483647");
}

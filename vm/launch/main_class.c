/* vm/launch/main_class.c: from what the command line names to a loaded class. Messages open as java's do,
 * since those are what people search for, and go on to say what to type. */
#include "vm/launch/main_class.h"

#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/link.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/launch/advice.h"
#include "vm/launch/class_path.h"
#include "vm/launch/source_file.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include <stdlib.h>
#include <string.h>

#define LAUNCHER_HELPER "sun/launcher/LauncherHelper"

/* The class's name, the jar's path, or MODULE[/CLASS]. */
static const char *main_name;

const char *main_class_name(void)
{
    return main_name;
}

/* ---- Before the boot ---- */

/* The user's class path, or NULL. */
static const char *given_class_path(void)
{
    const char *given = options.class_path ? options.class_path : property_get("java.class.path");
    return given ? given : getenv("CLASSPATH");
}

/* Where the target is the path of a class file, finds the class's name and adds its root to the class path.
 */
static bool prepare_class(const char **class_path, Text *problem)
{
    if (!ends_with(main_name, ".class"))
        return true;
    if (!is_file(main_name)) { /* as in `-cp out Main.class` */
        main_name = symbol_printf("%.*s", (int)(strlen(main_name) - strlen(".class")), main_name);
        return true;
    }
    ClassFile file;
    if (!advice_check_content(main_name, CONTENT_CLASS, problem) ||
        !class_path_open_file(main_name, &file, problem))
        return false;
    main_name = file.name;
    classfile_free(&file);
    const char *root = class_path_root_of(options.target, main_name, problem);
    if (root)
        *class_path = *class_path ? symbol_printf("%s:%s", root, *class_path) : root;
    return root != NULL;
}

void main_class_describe_command(void)
{
    Text command = {0};
    if (options.kind == TARGET_MODULE)
        property_set("jdk.module.main", symbol_printf("%.*s", (int)strcspn(main_name, "/"), main_name));
    if (options.kind == TARGET_SOURCE) {
        source_file_imply_options();
        text_printf(&command, "jdk.compiler/%s ", source_file_launcher());
    }
    text_printf(&command, "%s", main_name);
    for (size_t i = 0; i < options.arguments.count; i++)
        text_printf(&command, " %s", options.arguments.items[i]);
    property_set("sun.java.command", symbol_of_text(&command));
    property_set("sun.java.launcher", "SUN_STANDARD");
}

bool main_class_prepare(Text *problem)
{
    const char *class_path = given_class_path();
    if (class_path)
        class_path = class_path_expand(class_path);
    main_name = options.target;
    if (options.kind == TARGET_CLASS && !prepare_class(&class_path, problem))
        return false;
    if (options.kind == TARGET_SOURCE && !advice_check_content(main_name, CONTENT_TEXT, problem))
        return false;
    if (options.kind == TARGET_JAR) {
        if (!advice_check_content(main_name, CONTENT_JAR, problem))
            return false;
        class_path = main_name;
    }
    if (class_path)
        property_set("java.class.path", class_path);
    return true;
}

/* ---- Loading ---- */

Object *main_class_decode(Thread *self, const char *text)
{
    if (is_ascii(text))
        return string_new(self, text);
    Object *bytes = array_new(self, known.byte_array, (int32_t)strlen(text));
    if (!bytes)
        return NULL;
    memcpy(ELEMENTS(bytes, char), text, (size_t)array_length(bytes));
    Slot string;
    return call_static(self, &string, LAUNCHER_HELPER, "makePlatformString", "(Z[B)Ljava/lang/String;", true,
                       bytes)
               ? string.ref
               : NULL;
}

/* Jars and modules are left to the library's helper for launchers. Plain classes start faster without it. */
static Object *ask_helper(Thread *self, const char *method, const char *descriptor, Object *name)
{
    Slot answer;
    bool answered = call_static(self, NULL, LAUNCHER_HELPER, "initOutput", "(Z)V", true) &&
                    call_static(self, &answer, LAUNCHER_HELPER, method, descriptor, name);
    return answered ? answer.ref : NULL;
}

/* The manifest's Main-Class. The helper also acts on Add-Opens and the like. On 25 it takes an open jar. */
static Object *main_class_of_jar(Thread *self, Object *path)
{
    if (settings.release < 25)
        return ask_helper(self, "getMainClassFromJar", "(Ljava/lang/String;)Ljava/lang/String;", path);
    Object *jar = call_new(self, "java/util/jar/JarFile", "(Ljava/lang/String;)V", path);
    return jar ? ask_helper(self, "getMainClassFromJar", "(Ljava/util/jar/JarFile;)Ljava/lang/String;", jar)
               : NULL;
}

Object *main_class_for_name(Thread *self, Object *name, Object *loader)
{
    Slot dotted, mirror;
    return call_virtual(self, &dotted, name, "replace", "(CC)Ljava/lang/String;", '/', '.') &&
                   call_static(self, &mirror, "java/lang/Class", "forName",
                               "(Ljava/lang/String;ZLjava/lang/ClassLoader;)Ljava/lang/Class;", dotted.ref,
                               /* initialise */ false, loader)
               ? mirror.ref
               : NULL;
}

Object *main_class_system_loader(Thread *self)
{
    Slot loader;
    return call_static(self, &loader, "java/lang/ClassLoader", "getSystemClassLoader",
                       "()Ljava/lang/ClassLoader;")
               ? loader.ref
               : NULL;
}

/* Whether the pending exception says that no class has this name, as opposed to its lacking a superclass. */
static bool is_missing(Thread *self)
{
    if (!exception_is(self, "java/lang/NoClassDefFoundError"))
        return exception_is(self, "java/lang/ClassNotFoundException");
    Text message = {0};
    string_print(&message, FIELD(self->exception, known.Throwable_detailMessage, Object *));
    bool wrong_name = message.chars && strstr(message.chars, "(wrong name: ");
    text_free(&message);
    return wrong_name;
}

static void explain_load_failure(Thread *self, const Object *name, Text *problem)
{
    bool missing = is_missing(self);
    complain(problem, missing ? "Could not find or load main class " : "Could not load main class ");
    string_print(problem, name);
    boot_describe_exception(self, problem);
    if (options.kind != TARGET_CLASS)
        return;
    if (missing) {
        complain(problem, "\n");
        advice_on_missing_class(property_get("java.class.path"), main_name, problem);
    } else if (strstr(problem->chars, "Incompatible magic value")) {
        complain(problem, "\nThat is not a class file. If it is source code, give it a name that ends in "
                          ".java, and run that.");
    }
}

Class *main_class_load(Thread *self, Text *problem)
{
    Object *name = main_class_decode(self, main_name);
    if (name && options.kind == TARGET_JAR && (name = main_class_of_jar(self, name)) == NULL) {
        complain(problem, "An unexpected error occurred while trying to open file %s", main_name);
        boot_describe_exception(self, problem);
        return NULL;
    }
    Object *loader = name ? main_class_system_loader(self) : NULL, *mirror = NULL;
    if (loader && options.kind == TARGET_MODULE)
        mirror = ask_helper(self, "loadModuleMainClass", "(Ljava/lang/String;)Ljava/lang/Class;", name);
    else if (loader)
        mirror = main_class_for_name(self, name, loader);
    if (!mirror)
        explain_load_failure(self, name, problem);
    else if (class_is_array(class_of_mirror(mirror)))
        complain(problem, "%s is an array type, not a class", main_name);
    else
        return class_of_mirror(mirror);
    return NULL;
}

bool main_class_link(Thread *self, Class *klass, Text *problem)
{
    if (link_class(self, klass))
        return true;
    complain(problem, "Unable to initialize main class %s", class_java_name(klass));
    return boot_describe_exception(self, problem);
}

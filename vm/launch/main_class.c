/* vm/launch/main_class.c: from what the command line names to a class, and its main method. Messages open as
 * java's do, since those are what people search for, and go on to say what to type. */
#include "vm/launch/main_class.h"

#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/initialize.h"
#include "runtime/link/resolve.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/launch/advice.h"
#include "vm/launch/call_method.h"
#include "vm/launch/class_path.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include <stdlib.h>
#include <string.h>

#define LAUNCHER_HELPER "sun/launcher/LauncherHelper"
#define SOURCE_LAUNCHER "jdk.compiler/com.sun.tools.javac.launcher.Main"

/* The class's name, the jar's path, or MODULE[/CLASS]. */
static const char *main_name;

/* ---- Before the boot ---- */

/* The user's class path, or NULL. */
static const char *given_class_path(void)
{
    const char *given = options.class_path ? options.class_path : property_get("java.class.path");
    return given ? given : getenv("CLASSPATH");
}

static bool prepare_class(const char **class_path, Text *problem)
{
    if (!ends_with(main_name, ".class"))
        return true;
    if (!is_file(main_name)) { /* as in `-cp out Main.class` */
        main_name = symbol_printf("%.*s", (int)(strlen(main_name) - strlen(".class")), main_name);
        return true;
    }
    ClassFile file;
    if (!check_content(main_name, CONTENT_CLASS, problem) || !class_file_open(main_name, &file, problem))
        return false;
    main_name = file.name;
    classfile_free(&file);
    const char *root = class_path_root_of(options.target, main_name, problem);
    if (root)
        *class_path = *class_path ? symbol_printf("%s:%s", root, *class_path) : root;
    return root != NULL;
}

/* The JDK's compiler has a launcher of its own, which takes the file as its first argument. */
static bool prepare_source(Text *problem)
{
    if (!check_content(options.target, CONTENT_TEXT, problem))
        return false;
    main_name = SOURCE_LAUNCHER;
    options_imply("--add-modules=ALL-DEFAULT");
    if (options.source_release)
        options_imply(symbol_printf("-Djdk.internal.javac.source=%s", options.source_release));
    Words *arguments = &options.arguments;
    LIST_ADD(arguments, NULL);
    memmove(arguments->items + 1, arguments->items, (arguments->count - 1) * sizeof *arguments->items);
    arguments->items[0] = options.target;
    return true;
}

static void describe_command(void)
{
    Text command = {0};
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
    if (options.kind == TARGET_SOURCE && !prepare_source(problem))
        return false;
    if (options.kind == TARGET_MODULE)
        property_set("jdk.module.main", symbol_printf("%.*s", (int)strcspn(main_name, "/"), main_name));
    if (options.kind == TARGET_JAR) {
        if (!check_content(main_name, CONTENT_JAR, problem))
            return false;
        class_path = main_name;
    }
    if (class_path)
        property_set("java.class.path", class_path);
    describe_command();
    return true;
}

/* ---- Loading ---- */

/* A string from the command line, whose encoding is the locale's. */
static Object *platform_string(Thread *self, const char *text)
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
        advise_on_missing_class(property_get("java.class.path"), main_name, problem);
    } else if (strstr(problem->chars, "Incompatible magic value")) {
        complain(problem, "\nThat is not a class file. If it is source code, give it a name that ends in "
                          ".java, and run that.");
    }
}

Class *main_class_load(Thread *self, Text *problem)
{
    Object *name = platform_string(self, main_name), *mirror = NULL;
    Slot loader, dotted, loaded;
    if (name && options.kind == TARGET_JAR)
        name = ask_helper(self, "getMainClassFromJar", "(Ljava/lang/String;)Ljava/lang/String;", name);
    if (name && (options.kind == TARGET_MODULE || options.kind == TARGET_SOURCE))
        mirror = ask_helper(self, "loadModuleMainClass", "(Ljava/lang/String;)Ljava/lang/Class;", name);
    else if (name && call_virtual(self, &dotted, name, "replace", "(CC)Ljava/lang/String;", '/', '.') &&
             call_static(self, &loader, "java/lang/ClassLoader", "getSystemClassLoader",
                         "()Ljava/lang/ClassLoader;") &&
             call_static(self, &loaded, "java/lang/Class", "forName",
                         "(Ljava/lang/String;ZLjava/lang/ClassLoader;)Ljava/lang/Class;", dotted.ref, false,
                         loader.ref))
        mirror = loaded.ref;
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
    if (class_link(self, klass))
        return true;
    complain(problem, "Unable to initialize main class %s", class_java_name(klass));
    return boot_describe_exception(self, problem);
}

/* ---- Running ---- */

static Method *find_main(Class *klass, Text *problem)
{
    Method *main = lookup_method(klass, symbol_of("main"), symbol_of("([Ljava/lang/String;)V"));
    if (main && (main->access & ACC_PUBLIC) && (main->access & ACC_STATIC))
        return main;
    const char *fault = !main ? "not found" : main->access & ACC_STATIC ? "is not public" : "is not static";
    complain(problem,
             "Main method %s in class %s, please define the main method as:\n   public static void "
             "main(String[] args)",
             fault, class_java_name(klass));
    const Method *other = call_method_suggest(klass);
    if (other)
        complain(problem,
                 "\nor call another method, from as many threads as you like, with these options:\n   "
                 "--call=%s --threads=4",
                 other->name);
    return NULL;
}

static Object *arguments_new(Thread *self)
{
    Object *array = array_of(self, known.String, (int32_t)options.arguments.count);
    for (size_t i = 0; i < options.arguments.count && !self->exception; i++)
        ELEMENTS(array, Object *)[i] = platform_string(self, options.arguments.items[i]);
    return self->exception ? NULL : array;
}

bool main_class_run(Thread *self, Class *klass, Text *problem)
{
    Method *main = find_main(klass, problem);
    if (!main)
        return false;
    Slot arguments = slot_ref(class_initialize(self, klass) ? arguments_new(self) : NULL);
    if (arguments.ref)
        (void)!interpreter_call(self, main, &arguments, NULL);
    return true;
}

/* vm/launch/source_file.c: running Main.java, through the launcher in the JDK's compiler. That was one class
 * until 21, and is a package of them in 25, where it also compiles other files as they are needed. */
#include "vm/launch/source_file.h"

#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/field.h"
#include "runtime/interpreter.h"
#include "runtime/link/initialize.h"
#include "runtime/link/link.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"
#include "vm/boot.h"
#include "vm/explore/control.h"
#include "vm/launch/main_class.h"
#include "vm/launch/main_method.h"
#include "vm/launch/needs.h"
#include "vm/launch/restart.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"

#define PACKAGE "com/sun/tools/javac/launcher/"
#define TYPE(name) "L" PACKAGE name ";"
#define STRING "Ljava/lang/String;"
#define PATH "Ljava/nio/file/Path;"
#define LOADER "Ljava/lang/ClassLoader;"
#define WRITER "Ljava/io/PrintWriter;"

static bool is_one_class(void)
{
    return settings.release < 25;
}

static const char *launcher_class(void)
{
    return is_one_class() ? "Main" : "SourceLauncher";
}

const char *source_file_launcher(void)
{
    return symbol_printf("com.sun.tools.javac.launcher.%s", launcher_class());
}

void source_file_imply_options(void)
{
    options_imply("--add-modules=ALL-DEFAULT");
    if (options.source_release)
        options_imply(symbol_printf("-Djdk.internal.javac.source=%s", options.source_release));
    if (!is_one_class())
        property_set("sun.java.launcher.mode", "source");
}

/* ---- Calling the launcher ----
 * These give NULL, and do nothing, while an exception is pending. So a run of calls needs one check only. */

/* A static method or, with "<init>", a constructor, of a class in the launcher's package. */
static Object *call_class(Thread *self, const char *class_name, const char *name, const char *descriptor, ...)
{
    Object *loader = self->exception ? NULL : main_class_system_loader(self);
    Class *klass =
        loader ? loader_load(self, loader_of(loader), symbol_printf(PACKAGE "%s", class_name)) : NULL;
    if (!klass || !initialize_class(self, klass))
        return NULL;
    Method *method = class_declared_method(klass, symbol_of(name), symbol_of(descriptor));
    if (!method) {
        throw_new(self, "java/lang/NoSuchMethodError", "%s.%s%s", klass->name, name, descriptor);
        return NULL;
    }
    Slot slots[method->argument_slots + 1], result = {0};
    bool is_constructor = method->name == symbol_init;
    slots[0].ref = is_constructor ? object_new(self, klass) : NULL;
    va_list arguments;
    va_start(arguments, descriptor);
    call_read_arguments(descriptor, arguments, slots + is_constructor);
    va_end(arguments);
    if (self->exception || !interpreter_call(self, method, slots, &result))
        return NULL;
    return is_constructor ? slots[0].ref : result.ref;
}

/* An instance method that takes up to three references; NULL stands in for the rest. */
static Object *call_with(Thread *self, Object *receiver, const char *name, const char *descriptor, Object *a,
                         Object *b, Object *c)
{
    Slot result = {0};
    return !self->exception && call_virtual(self, &result, receiver, name, descriptor, a, b, c) ? result.ref
                                                                                                : NULL;
}

static Object *ask(Thread *self, Object *receiver, const char *name, const char *descriptor, Object *argument)
{
    return call_with(self, receiver, name, descriptor, argument, NULL, NULL);
}

static Object *standard_error(Thread *self)
{
    return field_get(class_static_field(loader_boot_class(self, "java/lang/System"), "err"), NULL).ref;
}

/* The options that the VM was given, of which the launcher hands some on to the compiler. */
static Object *runtime_arguments(Thread *self)
{
    Slot arguments;
    return !self->exception &&
                   call_static(self, &arguments, "jdk/internal/misc/VM", "getRuntimeArguments", "()[" STRING)
               ? arguments.ref
               : NULL;
}

static Object *source_path(Thread *self, Object *launcher)
{
    Object *words = self->exception ? NULL : main_method_arguments(self, options.target);
    return ask(self, launcher, "getFile", "([" STRING ")" PATH, words);
}

/* ---- Compiling ---- Each of these gives the loader of the compiled classes. */

static Object *compile_until_21(Thread *self, Compilation *compiled, Object *parent, Object **file)
{
    compiled->diagnostics = call_new(self, "java/io/StringWriter", "()V");
    Object *out = self->exception
                      ? NULL
                      : call_new(self, "java/io/PrintWriter", "(Ljava/io/Writer;)V", compiled->diagnostics);
    Object *launcher = compiled->launcher = call_class(self, "Main", "<init>", "(" WRITER ")V", out);
    Object *path = source_path(self, launcher);
    *file = ask(self, path, "toAbsolutePath", "()" PATH, NULL);
    compiled->context = call_class(self, "Main$Context", "<init>", "(" PATH ")V", *file);
    Object *flags =
        ask(self, launcher, "getJavacOpts", "([" STRING ")Ljava/util/List;", runtime_arguments(self));
    compiled->class_name =
        call_with(self, launcher, "compile", "(" PATH "Ljava/util/List;" TYPE("Main$Context") ")" STRING,
                  path, flags, compiled->context);
    return ask(self, compiled->context, "getClassLoader", "(" LOADER ")" LOADER, parent);
}

static Object *compile_since_25(Thread *self, Compilation *compiled, Object *parent, Object **file)
{
    Object *out =
        call_new(self, "java/io/PrintWriter", "(Ljava/io/OutputStream;Z)V", standard_error(self), true);
    compiled->launcher = call_class(self, "SourceLauncher", "<init>", "(" WRITER ")V", out);
    Object *source = call_class(self, "ProgramFileObject", "of", "(" PATH ")" TYPE("ProgramFileObject"),
                                source_path(self, compiled->launcher));
    Object *program = call_class(self, "ProgramDescriptor", "of",
                                 "(" TYPE("ProgramFileObject") ")" TYPE("ProgramDescriptor"), source);
    Object *flags = call_class(self, "RelevantJavacOptions", "of",
                               "(" TYPE("ProgramDescriptor") "[" STRING ")" TYPE("RelevantJavacOptions"),
                               program, runtime_arguments(self));
    Object *context = compiled->context = call_class(
        self, "MemoryContext", "<init>",
        "(" WRITER TYPE("ProgramDescriptor") TYPE("RelevantJavacOptions") ")V", out, program, flags);
    ask(self, context, "compileProgram", "()V", NULL);
    *file = ask(self, context, "getSourceFileAsString", "()" STRING, NULL);
    Object *names = ask(self, program, "qualifiedTypeNames", "()Ljava/util/List;", NULL);
    compiled->class_name = ask(self, names, "getFirst", "()Ljava/lang/Object;", NULL);
    Object *loader = call_with(self, context, "newClassLoaderFor", "(" LOADER STRING ")" LOADER, parent,
                               compiled->class_name, NULL);
    ask(self, self->object, "setContextClassLoader", "(" LOADER ")V", loader);
    return loader;
}

/* As the launcher does, for the program to read. */
static bool publish_file_name(Thread *self, Object *file)
{
    Object *name = ask(self, file, "toString", "()" STRING, NULL);
    Object *key = name ? string_new(self, "jdk.launcher.sourcefile") : NULL;
    return key && call_static(self, NULL, "java/lang/System", "setProperty", "(" STRING STRING ")" STRING,
                              key, name);
}

/* ---- Reporting ---- */

/* A Fault is the launcher's own exception, whose message is for the user. */
static bool has_fault(const Thread *self)
{
    const char *name = self->exception ? self->exception->klass->name : "";
    return starts_with(name, PACKAGE) && ends_with(name, "Fault");
}

static void print_fault(Thread *self, Object *fault)
{
    ask(self, standard_error(self), "println", "(" STRING ")V",
        ask(self, fault, "getMessage", "()" STRING, NULL));
}

static Object *held_diagnostics(Thread *self, const Compilation *compilation)
{
    return compilation->diagnostics ? ask(self, compilation->diagnostics, "toString", "()" STRING, NULL)
                                    : NULL;
}

void source_file_print_diagnostics(Thread *self, const Compilation *compilation)
{
    Object *text = held_diagnostics(self, compilation);
    if (text && string_length(text))
        ask(self, standard_error(self), "print", "(" STRING ")V", text);
}

static void refuse(Thread *self, const Compilation *compilation)
{
    Object *fault = exception_take(self);
    Text diagnostics = {0};
    string_print(&diagnostics, held_diagnostics(self, compilation));
    if (settings.release < JDK_NEWEST_RELEASE)
        restart_require(needs_of_refused_source(diagnostics.chars));
    text_free(&diagnostics);
    restart_try(needs_of_second_opinion());
    source_file_print_diagnostics(self, compilation);
    print_fault(self, fault);
}

Class *source_file_compile(Thread *self, Compilation *compilation, Text *problem)
{
    *compilation = (Compilation){0};
    Object *parent = main_class_system_loader(self), *file = NULL, *loader = NULL;
    if (parent && !loader_find(self, loader_of(parent), symbol_printf(PACKAGE "%s", launcher_class()))) {
        exception_take(self);
        complain(problem, "a source file needs the module jdk.compiler, which %s does not offer",
                 settings.java_home);
        return NULL;
    }
    if (parent)
        loader = (is_one_class() ? compile_until_21 : compile_since_25)(self, compilation, parent, &file);
    Object *mirror =
        publish_file_name(self, file) ? main_class_for_name(self, compilation->class_name, loader) : NULL;
    if (mirror)
        return class_of_mirror(mirror);
    if (has_fault(self)) {
        refuse(self, compilation);
        return NULL;
    }
    complain(problem, "Could not compile and load %s", options.target);
    boot_describe_exception(self, problem);
    return NULL;
}

/* ---- Leaving the rest to the launcher ---- */

bool source_file_execute(Thread *self, const Compilation *compilation)
{
    Object *arguments = main_method_arguments(self, NULL);
    if (is_one_class())
        call_with(self, compilation->launcher, "execute", "(" STRING "[" STRING TYPE("Main$Context") ")V",
                  compilation->class_name, arguments, compilation->context);
    else
        call_with(self, compilation->launcher, "execute",
                  "(" TYPE("MemoryContext") "[" STRING ")Ljava/lang/Class;", compilation->context, arguments,
                  NULL);
    if (has_fault(self)) {
        print_fault(self, exception_take(self));
        return false;
    }
    if (exception_is(self, "java/lang/reflect/InvocationTargetException")) {
        Object *cause = ask(self, exception_take(self), "getCause", "()Ljava/lang/Throwable;", NULL);
        self->exception = cause ? cause : self->exception;
    }
    return true;
}

bool source_file_run_launcher(Thread *self)
{
    Object *loader = main_class_system_loader(self);
    Class *klass =
        loader ? loader_load(self, loader_of(loader), symbol_printf(PACKAGE "%s", launcher_class())) : NULL;
    if (!klass || !link_class(self, klass))
        return false;
    control_begin(self, klass);
    call_class(self, launcher_class(), "main", "([" STRING ")V", main_method_arguments(self, options.target));
    return true;
}

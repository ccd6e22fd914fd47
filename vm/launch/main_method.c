/* vm/launch/main_method.c: finding a class's main method, and calling it (JLS 12.1.4). Messages open as
 * java's do, since those are what people search for. */
#include "vm/launch/main_method.h"

#include "runtime/call.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/link/initialize.h"
#include "runtime/link/resolve.h"
#include "runtime/settings.h"
#include "runtime/sync/thread.h"
#include "vm/launch/call_method.h"
#include "vm/launch/main_class.h"
#include "vm/launch/needs.h"
#include "vm/launch/restart.h"
#include "vm/options/options.h"

/* A main method takes the program's arguments, or from 25 on nothing. The first is preferred. */
#define WITH_ARGUMENTS "([Ljava/lang/String;)V"
static const char *const descriptors[] = {WITH_ARGUMENTS, "()V"};

/* ---- Each release's rule ---- */

/* Java 17 and 21: public, static, and with arguments. */
static Method *classic_main(Class *klass)
{
    Method *main = lookup_method(klass, symbol_of("main"), symbol_of(WITH_ARGUMENTS));
    return main && (main->access & ACC_PUBLIC) && (main->access & ACC_STATIC) ? main : NULL;
}

/* Java 25: any that is not private, static or not, declared or inherited. */
static Method *any_main(Class *klass)
{
    for (size_t i = 0; i < COUNT_OF(descriptors); i++) {
        Method *main = lookup_method(klass, symbol_of("main"), symbol_of(descriptors[i]));
        if (main && !(main->access & ACC_PRIVATE))
            return main;
    }
    return NULL;
}

static Method *declared_main(const Class *klass, bool is_static)
{
    for (size_t i = 0; i < COUNT_OF(descriptors); i++) {
        Method *main = class_declared_method(klass, symbol_of("main"), symbol_of(descriptors[i]));
        if (main && (main->access & (ACC_PRIVATE | ACC_STATIC)) == (is_static ? ACC_STATIC : 0))
            return main;
    }
    return NULL;
}

/* The preview in Java 21: the class's own static one, or else the nearest that is not static. */
static Method *preview_main(Class *klass)
{
    Method *main = declared_main(klass, true);
    for (const Class *owner = klass; owner && !main; owner = owner->super)
        main = declared_main(owner, false);
    return main ? main : classic_main(klass);
}

/* ---- Refusing ---- */

static void explain_missing_main(Class *klass, Text *problem)
{
    const Method *main = lookup_method(klass, symbol_of("main"), symbol_of(WITH_ARGUMENTS));
    const char *fault = "not found";
    if (main && settings.release < 25)
        fault = main->access & ACC_STATIC ? "is not public" : "is not static";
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
}

static Method *plain_constructor(const Class *klass)
{
    return class_declared_method(klass, symbol_init, symbol_void_descriptor);
}

static bool is_inner_class(Thread *self, const Class *klass)
{
    Slot is_member;
    return !(class_modifiers(klass) & ACC_STATIC) &&
           call_virtual(self, &is_member, klass->mirror, "isMemberClass", "()Z") && is_member.i;
}

static bool check_instantiable(Thread *self, const Class *klass, Text *problem)
{
    const char *name = class_java_name(klass);
    const Method *constructor = plain_constructor(klass);
    if (klass->access & ACC_ABSTRACT)
        return complain(problem, "abstract class %s can not be instantiated\nplease use a concrete class",
                        name);
    if (constructor && !(constructor->access & ACC_PRIVATE))
        return true;
    if (is_inner_class(self, klass))
        return complain(
            problem,
            "non-static inner class %s constructor can not be invoked\nmake inner class static or "
            "move inner class out to separate source file",
            name);
    return complain(
        problem,
        "no non-private zero argument constructor found in class %s\nremove private from existing "
        "constructor or define as:\n   public %s()",
        name, name);
}

Method *main_method_find(Thread *self, Class *klass, Text *problem)
{
    Method *main;
    if (settings.release >= 25)
        main = any_main(klass);
    else if (settings.release == 21 && settings.enable_preview)
        main = preview_main(klass);
    else
        main = classic_main(klass);
    if (main)
        return (main->access & ACC_STATIC) || check_instantiable(self, klass, problem) ? main : NULL;
    if (any_main(klass))
        restart_require(settings.release == 17 ? needs_of_newer_main() : (JdkNeed){25});
    explain_missing_main(klass, problem);
    return NULL;
}

/* ---- Calling ---- */

Object *main_method_arguments(Thread *self, const char *first)
{
    int32_t skipped = first != NULL, count = skipped + (int32_t)options.arguments.count;
    Object *array = array_of(self, known.String, count);
    for (int32_t i = 0; i < count && !self->exception; i++) {
        const char *word = i < skipped ? first : options.arguments.items[i - skipped];
        variable_set_element(array, (size_t)i, main_class_decode(self, word));
    }
    return self->exception ? NULL : array;
}

void main_method_call(Thread *self, Class *klass, Method *main)
{
    if (!initialize_class(self, klass))
        return;
    Slot slots[2] = {0}, *next = slots;
    if (!(main->access & ACC_STATIC)) {
        *next++ = slot_ref(object_new(self, klass));
        if (self->exception || !interpreter_call(self, plain_constructor(klass), slots, NULL))
            return;
    }
    *next = slot_ref(main_method_arguments(self, NULL)); /* a main without parameters does not read it */
    if (next->ref)
        (void)!interpreter_call(self, main, slots, NULL);
}

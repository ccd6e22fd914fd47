/* natives/lang/stack_trace.c: Throwable, StackTraceElement and NullPointerException, which share
 * a backtrace. */
#include "natives/lang/stack_trace.h"
#include "classfile/null_message.h"
#include "natives/library.h"
#include "runtime/backtrace.h"
#include "runtime/link/module.h"
#include "runtime/string.h"

EXPORT void JVM_FillInStackTrace(JNIEnv *env, jobject throwable)
{
    ENTER_VM(env);
    backtrace_fill(self, unwrap(throwable));
}

static Slot native_fill_in_stack_trace(Thread *self, Slot *arguments)
{
    backtrace_fill(self, arguments[0].ref);
    return arguments[0];
}

const NativeTable throwable_natives = {
    "java/lang/Throwable",
    (const NativeEntry[]){
        {"fillInStackTrace", .native = native_fill_in_stack_trace},
        {0},
    },
};

static int32_t recorded_depth(const Object *throwable)
{
    return FIELD(throwable, known.Throwable_backtrace, Object *)
               ? FIELD(throwable, known.Throwable_depth, int32_t)
               : 0;
}

/* Leaves the field null where text is NULL. */
static bool set_text(Thread *self, Object *element, const char *field, const char *text)
{
    Object *string = text ? string_intern_utf8(self, text) : NULL;
    field_set_named(element, element->klass, field, string);
    return string || !text;
}

bool stack_trace_element_fill(Thread *self, Object *element, const Method *method, unsigned pc)
{
    const Class *owner = method->owner;
    const Module *module = owner->package->module;
    const Object *loader = owner->loader->object;
    field_set_named(element, element->klass, "declaringClassObject", owner->mirror);
    SET_FIELD(element, class_field_offset(element->klass, "lineNumber"), int32_t, method_line(method, pc));
    field_set_named(element, element->klass, "classLoaderName",
                    loader ? NAMED_FIELD(loader, known.ClassLoader, "name", Object *) : NULL);
    return set_text(self, element, "declaringClass", class_java_name(owner)) &&
           set_text(self, element, "methodName", method->name) &&
           set_text(self, element, "fileName", classfile_source(&owner->file)) &&
           set_text(self, element, "moduleName", module->name) &&
           set_text(self, element, "moduleVersion", module->version);
}

/* 17 passes the throwable, and later releases its backtrace. There are as many elements as entries. */
EXPORT void JVM_InitStackTraceElementArray(JNIEnv *env, jobjectArray array, jobject source)
{
    ENTER_VM(env);
    const Object *elements = unwrap(array), *backtrace = unwrap(source);
    if (!check_not_null(self, elements) || !check_not_null(self, backtrace))
        return;
    if (!class_is_array(backtrace->klass))
        backtrace = FIELD(backtrace, known.Throwable_backtrace, Object *);
    int32_t recorded = backtrace ? array_length(backtrace) / (int32_t)sizeof(BacktraceEntry) : 0;
    for (int32_t i = 0; i < array_length(elements) && i < recorded; i++) {
        BacktraceEntry entry = ELEMENTS(backtrace, BacktraceEntry)[i];
        if (!stack_trace_element_fill(self, variable_element(elements, i), entry.method, entry.pc))
            return;
    }
}

EXPORT jstring JVM_GetExtendedNPEMessage(JNIEnv *env, jthrowable exception)
{
    ENTER_VM(env);
    if (recorded_depth(unwrap(exception)) == 0)
        return NULL;
    BacktraceEntry top = backtrace_entries(unwrap(exception))[0];
    if (top.under_hidden_frame || (top.method->access & ACC_NATIVE))
        return NULL;
    Text text = {0};
    bool explained = null_message(&text, &top.method->owner->file, top.method->info, top.pc);
    Object *message = explained ? string_new(self, text.chars) : NULL;
    text_free(&text);
    return local_reference(self, message);
}

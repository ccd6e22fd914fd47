/* vm/boot.c: starting the VM and ending it. The order of the steps is what the class library
 * relies on. Every program pays for each of them, so whatever can wait for its first use does. */
#include "vm/boot.h"

#include "natives/natives.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/loader.h"
#include "runtime/runtime.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "vm/explore/control.h"
#include "vm/explore/ending.h"
#include "vm/explore/sharing/points.h"
#include "vm/fault.h"
#include "vm/input.h"
#include "vm/options/properties.h"
#include "vm/watch/watch.h"
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SYSTEM "java/lang/System"
#define THREAD_GROUP "java/lang/ThreadGroup"

enum { MOST_CAUSES = 8 };

/* ---- Saying what went wrong ---- */

/* Runs no Java, which may be what is broken. */
bool boot_describe_exception(Thread *self, Text *problem)
{
    const Object *exception = exception_take(self);
    for (int i = 0; exception && i < MOST_CAUSES; i++) {
        const Object *message = FIELD(exception, known.Throwable_detailMessage, Object *);
        const Object *cause = FIELD(exception, known.Throwable_cause, Object *);
        complain(problem, "\nCaused by: %s%s", class_java_name(exception->klass), message ? ": " : "");
        if (message)
            string_print(problem, message);
        exception = cause == exception ? NULL : cause;
    }
    return false;
}

void boot_report(Text *problem)
{
    if (problem->length)
        fprintf(stderr, "Error: %s\n", problem->chars);
    text_free(problem);
}

/* ---- Starting ---- */

/* The thread that is booting gets its java.lang.Thread, in the group "main" under the group "system". */
static bool create_main_thread(Thread *self)
{
    if (!loader_boot_class(self, "java/lang/String") || !loader_boot_class(self, SYSTEM) ||
        !loader_boot_class(self, "java/lang/Class"))
        return false;
    Object *system_group = call_new(self, THREAD_GROUP, "()V");
    Object *name = system_group ? string_new(self, "main") : NULL;
    if (!name)
        return false;
    Object *group =
        call_new(self, THREAD_GROUP, "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V", system_group, name);
    if (!group || !loader_boot_class(self, "java/lang/Thread"))
        return false;
    return thread_create_object(self, group, "main"); /* on 17, initPhase1 adds it to the group's list */
}

/* Tells the library about the machine. The initialiser of UnsafeConstants zeroes its fields, so they are set
 * after that has run, and before the initialiser of Unsafe copies them. */
static bool set_unsafe_constants(Thread *self)
{
    Class *constants = loader_boot_class(self, "jdk/internal/misc/UnsafeConstants");
    if (!constants)
        return false;
    field_put(class_static_field(constants, "ADDRESS_SIZE0"), NULL, slot_int(sizeof(void *)));
    field_put(class_static_field(constants, "PAGE_SIZE"), NULL, slot_int((int32_t)sysconf(_SC_PAGESIZE)));
    field_put(class_static_field(constants, "UNALIGNED_ACCESS"), NULL, slot_int(true));
    return true;
}

/* Properties and the standard streams. The library's first classes depend on one another, so the VM
 * initialises them in an order that is known to work. */
static bool init_phase_1(Thread *self)
{
    if (!create_main_thread(self) || !loader_boot_class(self, "java/lang/Module") ||
        !set_unsafe_constants(self))
        return false;
    /* This initialises AccessibleObject, which must come before ReflectionFactory. */
    if (!loader_boot_class(self, "java/lang/reflect/Method"))
        return false;
    /* This starts two threads: the Reference Handler and the Finalizer. */
    if (!loader_boot_class(self, "java/lang/ref/Finalizer"))
        return false;
    if (!call_static(self, NULL, SYSTEM, "initPhase1", "()V") || !exceptions_init(self) ||
        !signals_init(self))
        return false;
    /* From 21 on, reflection is built on method handles, and refuses to work until this is initialised. */
    return settings.release == 17 || loader_boot_class(self, "java/lang/invoke/MethodHandleNatives");
}

/* The module system. It reports its own failures, such as a missing module, and leaves nothing pending. */
static bool init_phase_2(Thread *self)
{
    Slot status;
    return call_static(self, &status, SYSTEM, "initPhase2", "(ZZ)I", /* on standard error */ true,
                       /* with a stack trace */ false) &&
           status.i == JNI_OK;
}

/* The system class loader. */
static bool init_phase_3(Thread *self)
{
    return call_static(self, NULL, SYSTEM, "initPhase3", "()V");
}

static jint destroy_vm(void)
{
    bool was_orderly = boot_shut_down();
    int status = watch_conclude(EXIT_SUCCESS);
    if (status != EXIT_SUCCESS)
        exit(status);
    return was_orderly ? JNI_OK : JNI_ERR;
}

static bool prepare_tools(Text *problem)
{
    static const Controller controller = {&point_watcher, control_listen, ending_note_hang, ending_conclude};
    return control_prepare(problem) && watch_prepare(control_is_wanted() ? &controller : NULL, problem);
}

Thread *boot_start(Text *problem)
{
    fault_handler_install();
    properties_complete();
    natives_hooks.destroy_vm = destroy_vm;
    natives_init();
    if (!prepare_tools(problem))
        return NULL;
    Thread *self = runtime_init(problem);
    if (!self || !natives_load_libjava(problem))
        return NULL;
    if (init_phase_1(self) && init_phase_2(self) && init_phase_3(self))
        return self;
    if (self->exception) {
        complain(problem, "the class library could not start");
        boot_describe_exception(self, problem);
    }
    return NULL;
}

/* ---- Ending ---- */

bool boot_shut_down(void)
{
    JavaVM *vm = natives_java_vm();
    void *env;
    JavaVMAttachArgs arguments = {JNI_VERSION_1_2, "DestroyJavaVM"};
    bool has_object = (*vm)->AttachCurrentThread(vm, &env, &arguments) == JNI_OK;
    Thread *self = has_object ? thread_current()
                              : thread_attach(false); /* a full heap must not cut the other threads short */
    if (!self)
        return false;
    vm_entry_begin(self);
    exception_take(self);
    thread_await_others(self);
    if (has_object && !call_static(self, NULL, "java/lang/Shutdown", "shutdown", "()V"))
        exception_take(self);
    thread_detach(self);
    safepoint_end_world();
    return has_object;
}

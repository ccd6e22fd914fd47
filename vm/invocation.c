/* vm/invocation.c: JNI's invocation API, through which a C program embeds the VM, as `java -XXaltjvm=DIR`
 * does. */
#include "natives/natives.h"
#include "vm/boot.h"
#include "vm/explore/control.h"
#include "vm/jdk.h"
#include "vm/jdk_options.h"
#include "vm/launch/needs.h"
#include "vm/options/options.h"
#include "vm/options/properties.h"
#include <stdlib.h>
#include <string.h>

/* The VM starts once in a process, or not at all. */
static atomic_flag attempted = ATOMIC_FLAG_INIT;
static _Atomic bool created;

static void (*exit_hook)(jint status);

static void call_exit_hook(Thread *self, int status)
{
    safepoint_leave(self);
    exit_hook(status);
    safepoint_return(self);
}

/* The arguments of JNI 1.1 had another shape. No JDK is chosen yet, so the versions of all of them pass. */
static bool is_supported(const JavaVMInitArgs *arguments)
{
    enum { VERSION_24 = 24 << 16 };
    return arguments->version >= JNI_VERSION_1_2 && arguments->version <= VERSION_24;
}

static bool read_options(const JavaVMInitArgs *arguments, Text *problem)
{
    Words words = {0};
    for (const JavaVMOption *option = arguments->options; option < arguments->options + arguments->nOptions;
         option++) {
        if (strcmp(option->optionString, "exit") == 0) {
            exit_hook = (void (*)(jint))option->extraInfo;
            natives_hooks.before_halt = exit_hook ? call_exit_hook : NULL;
        } else if (strcmp(option->optionString, "abort") != 0 &&
                   strcmp(option->optionString, "vfprintf") != 0) {
            LIST_ADD(&words, symbol_of(option->optionString));
        }
    }
    bool sound = options_read_embedded(words, arguments->ignoreUnrecognized, problem);
    free(words.items);
    return sound;
}

/* A launcher in a JDK's bin folder expects that JDK. */
static const char *chosen_jdk(void)
{
    const char *chosen = options.jdk ? options.jdk : property_get("java.home");
    return chosen ? chosen : jdk_of_program("/proc/self/exe");
}

EXPORT jint JNI_CreateJavaVM(JavaVM **pvm, void **penv, void *args)
{
    if (!is_supported(args))
        return JNI_EVERSION;
    if (atomic_flag_test_and_set(&attempted))
        return created && !safepoint_world_has_ended() ? JNI_EEXIST : JNI_ERR;
    Text problem = {0};
    bool sound = read_options(args, &problem);
    Thread *self =
        sound && jdk_find(chosen_jdk(), needs_of_program(), &problem) && jdk_options_apply(&problem)
            ? boot_start(&problem)
            : NULL;
    if (self)
        control_begin(self, NULL);
    boot_report(&problem);
    if (!self)
        return sound ? JNI_ERR : JNI_EINVAL;
    *pvm = natives_java_vm();
    *penv = env_of(self);
    self->carrier->is_attached = true;
    safepoint_leave(self);
    created = true;
    return JNI_OK;
}

EXPORT jint JNI_GetCreatedJavaVMs(JavaVM **vms, jsize room, jsize *count)
{
    bool exists = created && !safepoint_world_has_ended();
    if (exists && room > 0)
        vms[0] = natives_java_vm();
    if (count)
        *count = exists;
    return JNI_OK;
}

EXPORT jint JNI_GetDefaultJavaVMInitArgs(void *args)
{
    return is_supported(args) ? JNI_OK : JNI_EVERSION;
}

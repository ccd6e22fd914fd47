/* runtime/link/user_loader.c: calling loadClass, under the loader's monitor where it expects that. */
#include "runtime/link/user_loader.h"
#include "classfile/descriptor.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/link/registry.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/monitor.h"

static Class *call_load_class(Thread *self, Loader *loader, Symbol name)
{
    Text dotted = {0};
    descriptor_print_name(&dotted, name);
    Object *string = string_new(self, dotted.chars);
    text_free(&dotted);
    Slot mirror;
    if (!string || !call_virtual(self, &mirror, loader->object, "loadClass",
                                 "(Ljava/lang/String;)Ljava/lang/Class;", string))
        return NULL;
    if (!mirror.ref || class_of_mirror(mirror.ref)->name != name || class_of_mirror(mirror.ref)->primitive)
        return NULL;
    return registry_record(self, loader, class_of_mirror(mirror.ref), false);
}

/* A call of loadClass on a loader that is not parallel-capable. The loader's monitor guards their list. */
typedef struct LoadCall {
    Symbol name;
    const Thread *thread;
    bool is_awaited;
    struct LoadCall *next;
} LoadCall;

static LoadCall *call_by_another(const Thread *self, const Loader *loader, Symbol name)
{
    LoadCall *call = loader->calls;
    while (call && (call->name != name || call->thread == self))
        call = call->next;
    return call;
}

/* Self owns the loader's monitor, so another thread that is loading the same class has given it up with wait.
 * Java 17 wakes that thread and lets it finish alone; later releases call loadClass a second time. */
static bool await_other_call(Thread *self, Loader *loader, Symbol name)
{
    bool was_interrupted = false;
    for (LoadCall *call; (call = call_by_another(self, loader, name));) {
        if (!call->is_awaited && !monitor_notify(self, loader->object, true))
            return false;
        call->is_awaited = true;
        if (call_virtual(self, NULL, loader->object, "wait", "()V"))
            continue;
        if (!exception_is(self, "java/lang/InterruptedException"))
            return false;
        exception_take(self);
        was_interrupted = true;
    }
    return !was_interrupted || call_virtual(self, NULL, self->object, "interrupt", "()V");
}

static Class *call_load_class_locked(Thread *self, Loader *loader, Symbol name)
{
    LoadCall call = {name, self, false, loader->calls};
    loader->calls = &call;
    Class *klass = call_load_class(self, loader, name);
    LoadCall **link = &loader->calls;
    while (*link != &call)
        link = &(*link)->next;
    *link = call.next;
    return !call.is_awaited || monitor_notify(self, loader->object, true) ? klass : NULL;
}

/* A loader that is not parallel-capable expects to be locked. */
Class *user_loader_find(Thread *self, Loader *loader, Symbol name)
{
    if (FIELD(loader->object, known.ClassLoader_parallelLockMap, Object *))
        return call_load_class(self, loader, name);
    monitor_enter(self, loader->object, NULL);
    Class *klass = NULL;
    if (settings.release > 17 || await_other_call(self, loader, name)) {
        klass = loader_find_loaded(loader, name);
        if (!klass)
            klass = call_load_class_locked(self, loader, name);
    }
    return monitor_exit(self, loader->object, NULL) ? klass : NULL;
}

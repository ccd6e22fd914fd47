/* natives/lang/scoped_value.c: what java.lang.ScopedValue asks of the VM: a place for its cache, and a way to
 * find its bindings again after an error has lost them. */
#include "natives/natives.h"
#include "runtime/known.h"

static Slot native_cache(Thread *self, Slot *arguments)
{
    return slot_ref(self->carrier->scoped_value_cache);
}

static Slot native_set_cache(Thread *self, Slot *arguments)
{
    self->carrier->scoped_value_cache = arguments[0].ref;
    return SLOT_VOID;
}

EXPORT jobject JVM_ScopedValueCache(JNIEnv *env, jclass type)
{
    ENTER_VM(env);
    return local_reference(self, native_cache(self, NULL).ref);
}

EXPORT void JVM_SetScopedValueCache(JNIEnv *env, jclass type, jobject cache)
{
    ENTER_VM(env);
    native_set_cache(self, &(Slot){.ref = unwrap(cache)});
}

/* Whatever binds values passes them as the first argument of a method called runWith. */
EXPORT jobject JVM_FindScopedValueBindings(JNIEnv *env, jclass type)
{
    ENTER_VM(env);
    FOR_EACH_FRAME(frame, self) {
        const Class *owner = frame->method->owner;
        bool binds = owner == known.Thread || strcmp(owner->name, "java/lang/ScopedValue$Carrier") == 0;
        if (binds && strcmp(frame->method->name, "runWith") == 0)
            return local_reference(self, frame->locals[1].ref);
    }
    return NULL;
}

/* It only keeps a JIT from optimising that argument away. */
EXPORT void JVM_EnsureMaterializedForStackWalk_func(JNIEnv *env, jobject thread, jobject value)
{
}

const NativeTable scoped_value_natives = {
    "java/lang/Thread",
    (const NativeEntry[]){
        {"scopedValueCache", .native = native_cache, .is_leaf = true},
        {"setScopedValueCache", .native = native_set_cache, .is_leaf = true},
        {"ensureMaterializedForStackWalk", .native = native_nothing, .is_leaf = true},
        {0},
    },
};

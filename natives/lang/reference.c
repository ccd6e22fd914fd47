/* natives/lang/reference.c: java.lang.ref.Reference and PhantomReference. The collector runs only while the
 * world is stopped, so the referent needs no barrier. */
#include "natives/natives.h"
#include "runtime/heap/references.h"
#include "runtime/known.h"

#define REFERENT(reference) FIELD(reference, known.Reference_referent, Object *)

EXPORT jobject JVM_GetAndClearReferencePendingList(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, references_take_pending());
}

EXPORT jboolean JVM_HasReferencePendingList(JNIEnv *env)
{
    ENTER_VM(env);
    return references_are_pending();
}

EXPORT void JVM_WaitForReferencePendingList(JNIEnv *env)
{
    ENTER_VM(env);
    references_await_pending(self);
}

EXPORT jboolean JVM_IsFinalizationEnabled(JNIEnv *env)
{
    return JNI_TRUE;
}

/* HotSpot counts these for its flight recorder. */
EXPORT void JVM_ReportFinalizationComplete(JNIEnv *env, jobject object)
{
}

EXPORT jobject JVM_ReferenceGet(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    return local_reference(self, REFERENT(unwrap(reference)));
}

EXPORT jboolean JVM_ReferenceRefersTo(JNIEnv *env, jobject reference, jobject object)
{
    ENTER_VM(env);
    return REFERENT(unwrap(reference)) == unwrap(object);
}

EXPORT jboolean JVM_PhantomReferenceRefersTo(JNIEnv *env, jobject reference, jobject object)
{
    return JVM_ReferenceRefersTo(env, reference, object);
}

EXPORT void JVM_ReferenceClear(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    variable_set_reference(unwrap(reference), known.Reference_referent, NULL);
}

static Slot native_wait_for_pending(Thread *self, Slot *arguments)
{
    references_await_pending(self);
    return SLOT_VOID;
}

static Slot native_get(Thread *self, Slot *arguments)
{
    return slot_ref(REFERENT(arguments[0].ref));
}

static Slot native_refers_to(Thread *self, Slot *arguments)
{
    return slot_int(REFERENT(arguments[0].ref) == arguments[1].ref);
}

/* ThreadLocal and WeakHashMap ask at every look-up, through two Java methods. */
static bool intrinsic_refers_to(Thread *self, Slot *arguments)
{
    arguments[0] = native_refers_to(self, arguments);
    return true;
}

static Slot native_clear(Thread *self, Slot *arguments)
{
    variable_set_reference(arguments[0].ref, known.Reference_referent, NULL);
    return SLOT_VOID;
}

const NativeTable reference_natives = {
    "java/lang/ref/Reference",
    (const NativeEntry[]){
        {"waitForReferencePendingList", .native = native_wait_for_pending},
        {"get0", .native = native_get, .is_leaf = true},
        {"refersTo", .intrinsic = intrinsic_refers_to},
        {"refersTo0", .native = native_refers_to, .is_leaf = true},
        {"clear0", .native = native_clear, .is_leaf = true},
        {0},
    },
};

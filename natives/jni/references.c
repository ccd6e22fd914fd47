/* natives/jni/references.c: JNI's local, global and weak references.
 *
 * Thread.local_references has an entry for each local reference that the VM has handed out. A NULL entry
 * opens a frame: each call of a native method has one, and so has each PushLocalFrame. */
#include "natives/jni/functions.h"

enum { MAX_LOCAL_CAPACITY = 65536 }; /* that may be asked for, as in HotSpot; the list itself has no limit */

static jint EnsureLocalCapacity(JNIEnv *env, jint capacity)
{
    return capacity >= 0 && capacity <= MAX_LOCAL_CAPACITY ? JNI_OK : JNI_ERR;
}

static jint PushLocalFrame(JNIEnv *env, jint capacity)
{
    if (EnsureLocalCapacity(env, capacity) != JNI_OK)
        return JNI_ERR;
    ENTER_VM(env);
    LIST_ADD(&self->local_references, NULL);
    self->local_frames++;
    return JNI_OK;
}

static jobject PopLocalFrame(JNIEnv *env, jobject result)
{
    ENTER_VM(env);
    if (self->local_frames > 0) {
        self->local_frames--;
        while (self->local_references.items[--self->local_references.count])
            continue;
    }
    return local_reference(self, unwrap(result));
}

static jobject NewLocalRef(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    return local_reference(self, unwrap(reference));
}

/* An argument has no entry, and one in an outer frame lasts until that frame ends. */
static void DeleteLocalRef(JNIEnv *env, jobject reference)
{
    ENTER_VM(env);
    Object **entries = self->local_references.items;
    for (size_t i = self->local_references.count; i > 0 && entries[i - 1]; i--) {
        if (entries[i - 1] == (Object *)reference) {
            entries[i - 1] = entries[--self->local_references.count];
            return;
        }
    }
}

static jobject root_new(JNIEnv *env, jobject reference, unsigned tag)
{
    ENTER_VM(env);
    Object *object = unwrap(reference);
    return object ? (jobject)((char *)heap_root_new(object, tag == TAG_WEAK) + tag) : NULL;
}

static void root_delete(JNIEnv *env, jobject reference, unsigned tag)
{
    ENTER_VM(env);
    if (((uintptr_t)reference & TAG_MASK) == tag)
        heap_root_free((Object **)((char *)reference - tag), tag == TAG_WEAK);
}

static jobject NewGlobalRef(JNIEnv *env, jobject reference)
{
    return root_new(env, reference, TAG_GLOBAL);
}

static void DeleteGlobalRef(JNIEnv *env, jobject reference)
{
    root_delete(env, reference, TAG_GLOBAL);
}

static jweak NewWeakGlobalRef(JNIEnv *env, jobject reference)
{
    return root_new(env, reference, TAG_WEAK);
}

static void DeleteWeakGlobalRef(JNIEnv *env, jweak reference)
{
    root_delete(env, reference, TAG_WEAK);
}

static jboolean IsSameObject(JNIEnv *env, jobject first, jobject second)
{
    ENTER_VM(env);
    return unwrap(first) == unwrap(second);
}

static jobjectRefType GetObjectRefType(JNIEnv *env, jobject reference)
{
    switch ((uintptr_t)reference & TAG_MASK) {
    case TAG_GLOBAL: return JNIGlobalRefType;
    case TAG_WEAK: return JNIWeakGlobalRefType;
    default: return reference ? JNILocalRefType : JNIInvalidRefType;
    }
}

void jni_add_references(JniFunctions *table)
{
    PROVIDE(EnsureLocalCapacity);
    PROVIDE(PushLocalFrame);
    PROVIDE(PopLocalFrame);
    PROVIDE(NewLocalRef);
    PROVIDE(DeleteLocalRef);
    PROVIDE(NewGlobalRef);
    PROVIDE(DeleteGlobalRef);
    PROVIDE(NewWeakGlobalRef);
    PROVIDE(DeleteWeakGlobalRef);
    PROVIDE(IsSameObject);
    PROVIDE(GetObjectRefType);
}

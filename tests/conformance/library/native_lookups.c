/* The native half of NativeLookups.java. */
#include <jni.h>
#include <stdlib.h>

JNIEXPORT jint JNICALL Java_NativeLookups_field(JNIEnv *env, jclass unused, jobject holder, jstring name,
                                                jboolean is_static)
{
    jclass type = (*env)->GetObjectClass(env, holder);
    const char *text = (*env)->GetStringUTFChars(env, name, NULL);
    jfieldID id = (is_static ? (*env)->GetStaticFieldID : (*env)->GetFieldID)(env, type, text, "I");
    (*env)->ReleaseStringUTFChars(env, name, text);
    if (!id)
        return -1;
    return is_static ? (*env)->GetStaticIntField(env, type, id) : (*env)->GetIntField(env, holder, id);
}

typedef struct {
    jobject local;
    jweak weak;
    int is_deleted;
} Item;

/* Gives -1 if an object was freed while a reference to it remained. */
JNIEXPORT jint JNICALL Java_NativeLookups_freed(JNIEnv *env, jclass unused, jint count, jint deleted,
                                                jint stride, jboolean from_inner_frame)
{
    Item *items = calloc((size_t)count, sizeof *items);
    for (int i = 0; i < count; i++) {
        items[i].local = (*env)->NewByteArray(env, 8);
        items[i].weak = (*env)->NewWeakGlobalRef(env, items[i].local);
    }
    for (int i = 0; i < count; i += 2) /* a second reference comes and goes, and the first must stay */
        (*env)->DeleteLocalRef(env, (*env)->NewLocalRef(env, items[i].local));
    for (int i = 0; i < deleted; i++) {
        Item *item = &items[(long)i * stride % count];
        if (from_inner_frame)
            (*env)->PushLocalFrame(env, 1);
        (*env)->DeleteLocalRef(env, item->local);
        item->is_deleted = 1;
        if (from_inner_frame)
            (*env)->PopLocalFrame(env, NULL);
    }
    jclass system = (*env)->FindClass(env, "java/lang/System");
    (*env)->CallStaticVoidMethod(env, system, (*env)->GetStaticMethodID(env, system, "gc", "()V"));
    int freed = 0, is_sound = 1;
    for (int i = 0; i < count; i++) {
        int is_freed = (*env)->IsSameObject(env, items[i].weak, NULL);
        freed += is_freed;
        is_sound &= !is_freed || items[i].is_deleted;
        (*env)->DeleteWeakGlobalRef(env, items[i].weak);
    }
    free(items);
    return is_sound ? freed : -1;
}

/* The native half of NewerNativeInterface.java. The linters read it with the jni.h of 17. */
#include <jni.h>

#ifdef JNI_VERSION_21
JNIEXPORT jboolean JNICALL Java_NewerNativeInterface_isVirtual(JNIEnv *env, jclass type, jobject thread)
{
    return (*env)->IsVirtualThread(env, thread);
}
#endif

JNIEXPORT jlong JNICALL Java_NewerNativeInterface_utfLength(JNIEnv *env, jclass type, jstring text)
{
#ifdef JNI_VERSION_24
    return (*env)->GetStringUTFLengthAsLong(env, text);
#else
    return (*env)->GetStringUTFLength(env, text);
#endif
}

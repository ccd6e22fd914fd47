/* natives/jni/functions.c: assembles the JNI function table. */
#include "natives/jni/functions.h"
#include "classfile/descriptor.h"
#include "natives/jni/bridge.h"
#include "runtime/known.h"

Slot jni_value_load(const void *value, char type)
{
    if (type_is_reference(type))
        return slot_ref(unwrap(*(const jobject *)value));
    return type == 'Z' ? slot_int(*(const jboolean *)value != 0) : value_load(value, type);
}

static jint GetVersion(JNIEnv *env)
{
    return jni_newest_version();
}

static jint GetJavaVM(JNIEnv *env, JavaVM **vm)
{
    *vm = natives_java_vm();
    return JNI_OK;
}

static jboolean IsVirtualThread(JNIEnv *env, jobject thread)
{
    ENTER_VM(env);
    return unwrap(thread) && known_is_virtual_thread(unwrap(thread));
}

const JniFunctions *jni_functions(void)
{
    /* The jni.h of the build may be older than the JDK of the run, so the last two go by their positions. */
    enum { IS_VIRTUAL_THREAD = 234, GET_STRING_UTF_LENGTH_AS_LONG, POSITIONS };
    static union {
        JniFunctions by_name;
        void *by_position[POSITIONS];
    } functions;
    functions.by_position[IS_VIRTUAL_THREAD] = IsVirtualThread;
    functions.by_position[GET_STRING_UTF_LENGTH_AS_LONG] = jni_string_utf_length;
    JniFunctions *table = &functions.by_name;
    jni_add_arrays(table);
    jni_add_buffers(table);
    jni_add_calls(table);
    jni_add_classes(table);
    jni_add_exceptions(table);
    jni_add_fields(table);
    jni_add_monitors(table);
    jni_add_references(table);
    jni_add_strings(table);
    PROVIDE(GetVersion);
    PROVIDE(GetJavaVM);
    return table;
}

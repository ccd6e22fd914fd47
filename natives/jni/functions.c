/* natives/jni/functions.c: assembles the JNI function table. */
#include "natives/jni/functions.h"
#include "classfile/descriptor.h"
#include "natives/jni/bridge.h"

Slot jni_value_load(const void *value, char type)
{
    if (type_is_reference(type))
        return slot_ref(unwrap(*(const jobject *)value));
    return type == 'Z' ? slot_int(*(const jboolean *)value != 0) : value_load(value, type);
}

static jint GetVersion(JNIEnv *env)
{
    return JNI_VERSION_10;
}

static jint GetJavaVM(JNIEnv *env, JavaVM **vm)
{
    *vm = natives_java_vm();
    return JNI_OK;
}

const JniFunctions *jni_functions(void)
{
    static JniFunctions functions;
    JniFunctions *table = &functions;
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

/* natives/lang/string.c: the native methods of java.lang.String and StringUTF16. */
#include "runtime/string.h"
#include "natives/natives.h"

EXPORT jstring JVM_InternString(JNIEnv *env, jstring string)
{
    ENTER_VM(env);
    return unwrap(string) ? local_reference(self, string_intern(unwrap(string))) : NULL;
}

static Slot native_intern(Thread *self, Slot *arguments)
{
    return slot_ref(string_intern(arguments[0].ref));
}

const NativeTable string_natives = {
    "java/lang/String",
    (const NativeEntry[]){
        {"intern", .native = native_intern},
        {0},
    },
};

const NativeTable string_utf16_natives = {
    "java/lang/StringUTF16",
    (const NativeEntry[]){
        {"isBigEndian", .native = native_nothing, .is_leaf = true}, /* runtime/object.h insists */
        {0},
    },
};

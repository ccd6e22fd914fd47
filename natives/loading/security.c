/* natives/loading/security.c: AccessController and SecurityManager. No security manager can be installed, so
 * the stack never restricts what code may do. */
#include "natives/loading/security.h"

#include "natives/natives.h"
#include "natives/reflect/values.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include <string.h>

bool security_check_frame(Thread *self, const Frame *frame)
{
    const Method *method = frame->method;
    bool installs = strcmp(method->name, "setSecurityManager") == 0 &&
                    strcmp(method->owner->name, "java/lang/System") == 0 && frame->locals[0].ref;
    return !installs || throw_unsupported(self, "installing a SecurityManager");
}

/* To the library, a null context is a stack with nothing but trusted code on it. */
EXPORT jobject JVM_GetStackAccessControlContext(JNIEnv *env, jclass access_controller)
{
    return NULL;
}

EXPORT jobject JVM_GetInheritedAccessControlContext(JNIEnv *env, jclass access_controller)
{
    ENTER_VM(env);
    return local_reference(
        self, NAMED_FIELD(self->object, known.Thread, "inheritedAccessControlContext", Object *));
}

/* The classes of the methods on the stack, innermost first. */
EXPORT jobjectArray JVM_GetClassContext(JNIEnv *env)
{
    ENTER_VM(env);
    ClassList classes = {0};
    FOR_EACH_FRAME(frame, self)
        if (!(frame->method->access & ACC_NATIVE) && !method_has(frame->method, TRAIT_NOT_A_CALLER))
            LIST_ADD(&classes, frame->method->owner);
    return local_reference(self, reflect_class_list(self, &classes));
}

/* Every doPrivileged calls the second, which only keeps a JIT from optimising its argument away. */
const NativeTable access_controller_natives = {
    "java/security/AccessController",
    (const NativeEntry[]){
        {"getStackAccessControlContext", .native = native_nothing, .is_leaf = true},
        {"ensureMaterializedForStackWalk", .native = native_nothing, .is_leaf = true},
        {0},
    }};

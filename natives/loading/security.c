/* natives/loading/security.c: AccessController and SecurityManager. No security manager can be installed, so
 * the stack never restricts what code may do. */
#include "natives/natives.h"
#include "natives/reflect/values.h"
#include "runtime/exception.h"
#include "runtime/known.h"

/* Takes the place of the bytecode of System.setSecurityManager. */
static Slot set_security_manager(Thread *self, Slot *arguments)
{
    if (arguments[0].ref)
        throw_unsupported(self, "installing a SecurityManager");
    return SLOT_VOID;
}

const NativeTable security_manager_natives = {
    "java/lang/System", (const NativeEntry[]){{"setSecurityManager", .native = set_security_manager}, {0}}};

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

static Slot give_null(Thread *self, Slot *arguments)
{
    return slot_ref(NULL);
}

/* Every doPrivileged calls the second, which only keeps a JIT from optimising its argument away. */
const NativeTable access_controller_natives = {
    "java/security/AccessController",
    (const NativeEntry[]){
        {"getStackAccessControlContext", .native = give_null, .is_leaf = true},
        {"ensureMaterializedForStackWalk", .native = give_null, .is_leaf = true},
        {0},
    }};

/* natives/reflect/reflection.c: jdk.internal.reflect.Reflection, on which the library's access
 * checks rest. */
#include "natives/loading/security.h"
#include "natives/natives.h"
#include "runtime/exception.h"
#include "runtime/link/access.h"

static bool may_ask(Thread *self, const Frame *frame)
{
    if (!method_has(frame->method, TRAIT_CALLER_SENSITIVE))
        return throw_new(self, "java/lang/InternalError", "CallerSensitive annotation expected at frame 1");
    return security_check_frame(self, frame);
}

/* Frame 0 is getCallerClass and frame 1 the method that asks. Null where C code called that method. */
static Slot get_caller_class(Thread *self, Slot *arguments)
{
    int depth = 0;
    FOR_EACH_FRAME(frame, self) {
        if (depth == 1 && !may_ask(self, frame))
            break;
        if (depth++ > 1 && !method_has(frame->method, TRAIT_NOT_A_CALLER))
            return slot_ref(frame->method->owner->mirror);
    }
    return slot_ref(NULL);
}

EXPORT jclass JVM_GetCallerClass(JNIEnv *env)
{
    ENTER_VM(env);
    return local_reference(self, get_caller_class(self, NULL).ref);
}

/* Unlike Class.getModifiers, these ignore InnerClasses, as linking does. */
static Slot get_class_access_flags(Thread *self, Slot *arguments)
{
    return slot_int(class_of_mirror(arguments[0].ref)->access & ~ACC_MODULE);
}

EXPORT jint JVM_GetClassAccessFlags(JNIEnv *env, jclass mirror)
{
    ENTER_VM(env);
    return get_class_access_flags(self, &(Slot){.ref = unwrap(mirror)}).i;
}

EXPORT jboolean JVM_AreNestMates(JNIEnv *env, jclass first, jclass second)
{
    ENTER_VM(env);
    const Class *host = access_nest_host(self, unwrap_class(first));
    return host && host == access_nest_host(self, unwrap_class(second));
}

const NativeTable reflection_natives = {
    "jdk/internal/reflect/Reflection",
    (const NativeEntry[]){
        {"getCallerClass", .native = get_caller_class},
        {"getClassAccessFlags", .native = get_class_access_flags, .is_leaf = true},
        {0},
    }};

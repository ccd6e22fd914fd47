/* natives/lang/virtual_thread.c: java.lang.VirtualThread. */
#include "natives/natives.h"
#include "runtime/exception.h"

/* Without continuations, the library gives each virtual thread a carrier of its own. */
EXPORT jboolean JVM_IsContinuationsSupported(void)
{
    return JNI_FALSE;
}

#define REFUSE(name)                              \
    EXPORT void name(JNIEnv *env)                 \
    {                                             \
        ENTER_VM(env);                            \
        throw_unsupported(self, "continuations"); \
    }
REFUSE(JVM_RegisterContinuationMethods)
REFUSE(JVM_SetStackWalkContinuation)
REFUSE(JVM_TakeVirtualThreadListToUnblock)
REFUSE(JVM_VirtualThreadDisableSuspend)
REFUSE(JVM_VirtualThreadEnd)
REFUSE(JVM_VirtualThreadHideFrames)
REFUSE(JVM_VirtualThreadMount)
REFUSE(JVM_VirtualThreadPinnedEvent)
REFUSE(JVM_VirtualThreadStart)
REFUSE(JVM_VirtualThreadUnmount)
REFUSE(JVM_CreateThreadSnapshot)

/* natives/misc/cds.c: jdk.internal.misc.CDS. There is no class-data archive: questions about it are answered
 * with false, 0 or null, and a request to write or use one is refused. */
#include "natives/natives.h"
#include "runtime/exception.h"

/* libjava passes more arguments to some of these, which C's calling conventions let them leave unread. */
#define ANSWER_NO(Type, name) \
    EXPORT Type name(void)    \
    {                         \
        return (Type)0;       \
    }
#define REFUSE(name)                                   \
    EXPORT void name(JNIEnv *env)                      \
    {                                                  \
        ENTER_VM(env);                                 \
        throw_unsupported(self, "class-data sharing"); \
    }

ANSWER_NO(jboolean, JVM_IsCDSDumpingEnabled)
ANSWER_NO(jboolean, JVM_IsDumpingClassList)
ANSWER_NO(jboolean, JVM_IsSharingEnabled)
ANSWER_NO(jboolean, JVM_NeedsClassInitBarrierForCDS)
ANSWER_NO(jboolean, JVM_AOTEndRecording)
ANSWER_NO(jint, JVM_GetCDSConfigStatus)
ANSWER_NO(jlong, JVM_GetRandomSeedForDumping)
ANSWER_NO(jclass, JVM_LookupLambdaProxyClassFromArchive)
REFUSE(JVM_DefineArchivedModules)
REFUSE(JVM_DumpClassListToFile)
REFUSE(JVM_DumpDynamicArchive)
REFUSE(JVM_LogLambdaFormInvoker)
REFUSE(JVM_RegisterLambdaProxyClassForArchiving)

/* The class finds its archived fields still null, and computes them. */
EXPORT void JVM_InitializeFromArchive(JNIEnv *env, jclass type)
{
}

const NativeTable cds_natives = {
    "jdk/internal/misc/CDS",
    (const NativeEntry[]){
        {"isDumpingClassList0", .native = native_nothing, .is_leaf = true},
        {"isDumpingArchive0", .native = native_nothing, .is_leaf = true},
        {"isSharingEnabled0", .native = native_nothing, .is_leaf = true},
        {"getCDSConfigStatus", .native = native_nothing, .is_leaf = true},
        {"getRandomSeedForDumping", .native = native_nothing, .is_leaf = true},
        {"initializeFromArchive", .native = native_nothing, .is_leaf = true},
        {0},
    },
};

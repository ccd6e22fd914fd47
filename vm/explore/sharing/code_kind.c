/* vm/explore/sharing/code_kind.c: sorts methods by the names of their classes. */
#include "vm/explore/sharing/code_kind.h"
#include "interp/observer.h"
#include "runtime/known.h"
#include "vm/explore/framework.h"

bool code_kind_is_program(const Class *klass)
{
    const Class *host = klass->is_hidden && klass->nest_host ? klass->nest_host : klass;
    return host->is_hidden ? !host->is_trusted : class_is_under_test(host);
}

/* What runs here depends on which classes happen to be loaded, or takes locks that every thread takes and
 * that would hide races. */
static bool is_quiet(const Method *method)
{
    if (starts_with(method->owner->name, "java/lang/ClassValue")) /* it holds the program's values */
        return method->name == symbol_clinit;
    return method->name == symbol_clinit || class_is_of_test_framework(method->owner) ||
           (method->owner == known.Thread && method->name == symbol_init) ||
           STARTS_WITH_ANY(method->owner->name, "java/lang/Class", "java/lang/Module", "jdk/internal/loader/",
                           "java/lang/ThreadGroup", "jdk/internal/vm/ThreadContainers",
                           "jdk/internal/vm/SharedThreadContainer");
}

static bool is_relay(const Class *klass)
{
    return klass == known.Object || klass->is_hidden || klass->skips_access_checks ||
           STARTS_WITH_ANY(klass->name, "jdk/internal/misc/Unsafe", "sun/misc/Unsafe", "java/lang/System",
                           "java/lang/invoke/VarHandle", "java/lang/reflect/", "jdk/internal/reflect/",
                           "java/util/concurrent/atomic/Atomic");
}

static bool is_thread_safe(const Class *klass)
{
    return STARTS_WITH_ANY(klass->name, "java/util/concurrent/", "java/util/Timer", "java/util/logging/",
                           "java/util/Vector$Itr", "java/lang/Thread", "jdk/internal/misc/ThreadFlock",
                           "java/lang/Process", "java/lang/ClassValue", "java/lang/ref/", "jdk/internal/ref/",
                           "java/io/Piped", "java/io/FileDescriptor", "java/net/", "sun/net/",
                           "jdk/internal/net/", "sun/security/ssl/", "java/nio/channels/", "sun/nio/ch/",
                           "sun/nio/fs/");
}

CodeKind code_kind_of(const Method *method)
{
    const Class *klass = method->owner;
    if (code_kind_is_program(klass))
        return CODE_PROGRAM;
    if (is_quiet(method))
        return CODE_QUIET;
    if (is_relay(klass))
        return CODE_RELAY;
    if (starts_with(klass->name, "java/lang/invoke/")) /* a hidden frame is a method handle at work */
        return !method->info || method_has((Method *)method, TRAIT_HIDDEN) ? CODE_RELAY : CODE_QUIET;
    return is_thread_safe(klass) ? CODE_THREAD_SAFE : CODE_LIBRARY;
}

Context code_kind_context(const Thread *self)
{
    unsigned seen = 0; /* a bit for each kind */
    FOR_EACH_FRAME(frame, self) {
        CodeKind kind = observer_kind(frame->method);
        if (kind == CODE_QUIET)
            return (Context){CODE_QUIET};
        if (kind == CODE_PROGRAM && !seen)
            return (Context){CODE_PROGRAM, true};
        if (kind == CODE_PROGRAM)
            break;
        seen |= 1u << kind;
    }
    if (!seen || (seen & 1u << CODE_THREAD_SAFE))
        return (Context){CODE_THREAD_SAFE, seen && !(seen & 1u << CODE_LIBRARY)};
    return (Context){CODE_LIBRARY};
}

/* natives/lang/stack_walker.c: java.lang.StackWalker. The walk runs inside JVM_CallStackWalk, so the frames
 * stay as they are while Java fetches them in batches. */
#include "natives/invoke/member_name.h"
#include "natives/lang/stack_trace.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/loader.h"
#include "runtime/string.h"
#include <string.h>

/* From StackStreamFactory and MethodHandleNatives.Constants. */
enum { MODE_CLASSES_ONLY = 0x2, MODE_CALLER_CLASS = 0x4, MODE_SHOW_HIDDEN = 0x20, MODE_LIVE_FRAMES = 0x100 };

/* Java keeps its address, as the anchor. */
typedef struct {
    Frame *next; /* NULL at the end */
} Walk;

static void walk_advance(const Thread *self, Walk *walk)
{
    walk->next = frame_skip_calls(walk->next + 1, self->frames_end);
}

static bool is_walker_class(const Class *klass)
{
    static const char base[] = "java/lang/StackStreamFactory$AbstractStackWalker";
    return klass->loader == &boot_loader &&
           (strcmp(klass->name, "java/lang/StackWalker") == 0 || strcmp(klass->name, base) == 0 ||
            (klass->super && strcmp(klass->super->name, base) == 0));
}

/* info is a StackFrameInfo, which names its method with a MemberName. */
static void frame_info_fill(Object *info, const Frame *frame)
{
    member_name_set_method(NAMED_FIELD(info, info->klass, "memberName", Object *), frame->method);
    NAMED_FIELD(info, info->klass, "bci", int32_t) = (int32_t)interpreter_pc(frame);
}

/* Fills up to count elements of buffer from start on, and returns the index after them. May throw. */
static jint walk_fill(Thread *self, Walk *walk, jlong mode, jint count, jint start, Object *buffer)
{
    Object **elements = ELEMENTS(buffer, Object *);
    jint end = start;
    for (; walk->next && end - start < count && end < array_length(buffer); walk_advance(self, walk)) {
        Method *method = walk->next->method;
        if (!method->info || (!(mode & MODE_SHOW_HIDDEN) && method_has(method, TRAIT_HIDDEN)))
            continue;
        if ((mode & MODE_CALLER_CLASS) && end == start && method_has(method, TRAIT_CALLER_SENSITIVE)) {
            throw_new(self, "java/lang/UnsupportedOperationException",
                      "StackWalker::getCallerClass called from @CallerSensitive '%s' method",
                      method_signature(method->owner, method->name, method->descriptor));
            break;
        }
        if (mode & MODE_CLASSES_ONLY)
            elements[end] = method->owner->mirror;
        else
            frame_info_fill(elements[end], walk->next);
        end++;
    }
    return end;
}

EXPORT jobject JVM_CallStackWalk(JNIEnv *env, jobject walker, jlong mode, jint skip, jint count, jint start,
                                 jobjectArray buffer)
{
    ENTER_VM(env);
    if (mode & MODE_LIVE_FRAMES) {
        throw_unsupported(self, "reading locals and operands through LiveStackFrame");
        return NULL;
    }
    Walk walk = {frame_skip_calls(self->frame, self->frames_end)};
    while (walk.next && is_walker_class(walk.next->method->owner))
        walk_advance(self, &walk);
    for (jint i = 0; walk.next && i < skip; i++)
        walk_advance(self, &walk);
    jint end = walk_fill(self, &walk, mode, count, start, unwrap(buffer));
    Slot result;
    if (self->exception ||
        !call_virtual(self, &result, unwrap(walker), "doStackWalk", "(JIIII)Ljava/lang/Object;",
                      (int64_t)(intptr_t)&walk, skip, count, start, end))
        return NULL;
    return local_reference(self, result.ref);
}

EXPORT jint JVM_MoreStackWalk(JNIEnv *env, jobject walker, jlong mode, jlong anchor, jint count, jint start,
                              jobjectArray buffer)
{
    ENTER_VM(env);
    return walk_fill(self, (Walk *)(intptr_t)anchor, mode, count, start, unwrap(buffer));
}

EXPORT void JVM_InitStackTraceElement(JNIEnv *env, jobject element, jobject frame_info)
{
    ENTER_VM(env);
    const Object *info = unwrap(frame_info);
    const Method *method = VM_POINTER(NAMED_FIELD(info, info->klass, "memberName", Object *), Method);
    propagate(stack_trace_element_fill(self, unwrap(element), method,
                                       NAMED_FIELD(info, info->klass, "bci", int32_t)));
}

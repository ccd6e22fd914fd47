/* natives/lang/stack_walker.c: java.lang.StackWalker. The walk runs inside callStackWalk, so the frames stay
 * as they are while Java fetches them in batches.
 *
 * Each release passes other arguments, so the natives are served from their slots. libjava needs the JVM_*
 * names in order to load, and never gets to call them. */
#include "classfile/descriptor.h"
#include "natives/invoke/member_name.h"
#include "natives/lang/stack_trace.h"
#include "natives/library.h"
#include "runtime/call.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/loader.h"
#include "runtime/settings.h"
#include "runtime/string.h"
#include "runtime/sync/continuation.h"
#include <string.h>

/* From StackStreamFactory. */
enum { MODE_CLASSES_ONLY = 0x2, MODE_CALLER_CLASS = 0x4, MODE_SHOW_HIDDEN = 0x20, MODE_LIVE_FRAMES = 0x100 };

/* Java keeps its address, as the anchor. */
typedef struct {
    const Thread *thread; /* whose frames they are */
    Frame *next;          /* NULL at the end */
} Walk;

/* Where the next frames are to go: the last three arguments of both natives. */
typedef struct {
    int32_t count, start;
    Object *buffer;
} Batch;

static Walk walk_of(const Thread *thread)
{
    return (Walk){thread, frame_skip_calls(thread->frame, thread->frames_end)};
}

/* The library keeps it from running meanwhile. */
static Walk walk_of_continuation(const Object *continuation)
{
    const Thread *keeper = continuation_keeper(continuation);
    return keeper ? walk_of(keeper) : (Walk){0};
}

static void walk_advance(Walk *walk)
{
    walk->next = frame_skip_calls(walk->next + 1, walk->thread->frames_end);
}

static bool is_walker_class(const Class *klass)
{
    static const char base[] = "java/lang/StackStreamFactory$AbstractStackWalker";
    return klass->loader == &boot_loader &&
           (strcmp(klass->name, "java/lang/StackWalker") == 0 || strcmp(klass->name, base) == 0 ||
            (klass->super && strcmp(klass->super->name, base) == 0));
}

/* ---- The library's records of frames ---- */

/* Up to 21, a StackFrameInfo has a MemberName, and a walk for classes gets bare ones. On 25, every walk gets
 * ClassFrameInfo objects, each with a class or a ResolvedMethodName. */
static bool has_class_frame_info(void)
{
    return settings.release >= 25;
}

static Object *member_of(const Object *info)
{
    return has_class_frame_info() ? NAMED_FIELD(info, info->klass, "classOrMemberName", Object *)
                                  : NAMED_FIELD(info, info->klass, "memberName", Object *);
}

static bool class_frame_info_fill(Thread *self, Object *info, Method *method, int32_t mode)
{
    enum { IS_CALLER_SENSITIVE = 0x100000, IS_HIDDEN = 0x400000 };
    uint32_t flags = class_field_offset(info->klass, "flags");
    int32_t traits = (method_has(method, TRAIT_CALLER_SENSITIVE) ? IS_CALLER_SENSITIVE : 0) |
                     (method_has(method, TRAIT_HIDDEN) ? IS_HIDDEN : 0);
    SET_FIELD(info, flags, int32_t, FIELD(info, flags, int32_t) | method->access | traits);
    if (mode & MODE_CLASSES_ONLY) {
        field_set_named(info, info->klass, "classOrMemberName", method->owner->mirror);
        return true;
    }
    Class *klass = loader_boot_class(self, "java/lang/invoke/ResolvedMethodName");
    Object *name = klass ? object_new(self, klass) : NULL;
    if (!name)
        return false;
    VM_POINTER(name, Method) = method;
    field_set_named(name, klass, "vmholder", method->owner->mirror);
    field_set_named(info, info->klass, "classOrMemberName", name);
    return true;
}

/* info is a LiveStackFrameInfo. */
static bool live_frame_info_fill(Thread *self, Object *info, const Walk *walk)
{
    const Hold *end = walk->thread->last_hold + 1;
    while (end - 1 > walk->thread->holds && end[-1].frame != walk->next)
        end--;
    const Hold *first = end;
    while (first[-1].frame == walk->next)
        first--;
    Object *monitors = array_of(self, known.Object, (int32_t)(end - first));
    for (const Hold *hold = first; monitors && hold < end; hold++)
        variable_set_element(monitors, hold - first, hold->object);
    field_set_named(info, info->klass, "monitors", monitors);
    return monitors != NULL;
}

static bool element_fill(Thread *self, Object *buffer, int32_t index, const Walk *walk, int32_t mode)
{
    Method *method = walk->next->method;
    Object *info = variable_element(buffer, index);
    if (has_class_frame_info()) {
        if (!class_frame_info_fill(self, info, method, mode))
            return false;
    } else if (mode & MODE_CLASSES_ONLY) {
        variable_set_element(buffer, index, method->owner->mirror);
    } else {
        member_name_set_method(member_of(info), method);
    }
    if (!(mode & MODE_CLASSES_ONLY))
        SET_FIELD(info, class_field_offset(info->klass, "bci"), int32_t, interpreter_pc(walk->next));
    return !(mode & MODE_LIVE_FRAMES) || live_frame_info_fill(self, info, walk);
}

/* ---- Walking ---- */

/* The index after the elements that it has filled. May throw. */
static int32_t walk_fill(Thread *self, Walk *walk, int32_t mode, Batch batch)
{
    int32_t end = batch.start;
    for (; walk->next && end - batch.start < batch.count && end < array_length(batch.buffer);
         walk_advance(walk)) {
        Method *method = walk->next->method;
        if (!method->info || (!(mode & MODE_SHOW_HIDDEN) && method_has(method, TRAIT_HIDDEN)))
            continue;
        if ((mode & MODE_CALLER_CLASS) && end == batch.start && method_has(method, TRAIT_CALLER_SENSITIVE)) {
            throw_new(self, "java/lang/UnsupportedOperationException",
                      "StackWalker::getCallerClass called from @CallerSensitive '%s' method",
                      method_signature(method->owner, method->name, method->descriptor));
            break;
        }
        if (!element_fill(self, batch.buffer, end++, walk, mode))
            break;
    }
    return end;
}

static Batch batch_of(const Thread *self)
{
    const Slot *last = self->frame->locals + self->frame->method->argument_slots - 3;
    return (Batch){last[0].i, last[1].i, last[2].ref};
}

/* The arguments after the walker and its mode, which is an int or a long. */
static const Slot *after_mode(const Thread *self)
{
    return self->frame->locals + 1 + type_slots(self->frame->method->descriptor[1]);
}

/* jdk.tracePinnedThreads wants only the monitors of live frames. Slots have no types to give the rest by. */
static bool wants_monitors_only(const Thread *self)
{
    FOR_EACH_FRAME(frame, self)
        if (strcmp(frame->method->owner->name, "java/lang/PinnedThreadPrinter") == 0)
            return true;
    return false;
}

static Slot native_call_stack_walk(Thread *self, Slot *arguments)
{
    int32_t mode = arguments[1].i, skip = after_mode(self)[0].i;
    if ((mode & MODE_LIVE_FRAMES) && !wants_monitors_only(self)) {
        throw_unsupported(self, "reading locals and operands through LiveStackFrame");
        return SLOT_VOID;
    }
    const Object *continuation = settings.release > 17 ? after_mode(self)[2].ref : NULL;
    Walk walk = continuation ? walk_of_continuation(continuation) : walk_of(self);
    while (walk.next && is_walker_class(walk.next->method->owner))
        walk_advance(&walk);
    for (int32_t i = 0; walk.next && i < skip; i++)
        walk_advance(&walk);
    Batch batch = batch_of(self);
    int32_t end = walk_fill(self, &walk, mode, batch);
    Slot result = SLOT_VOID;
    if (!self->exception)
        propagate(call_virtual(self, &result, arguments[0].ref, "doStackWalk", "(JIIII)Ljava/lang/Object;",
                               (int64_t)(intptr_t)&walk, skip,
                               has_class_frame_info() ? end - batch.start : batch.count, batch.start, end));
    return result;
}

/* Gives the index after the frames, or on 25 their number. */
static Slot native_fetch_stack_frames(Thread *self, Slot *arguments)
{
    Batch batch = batch_of(self);
    int32_t end = walk_fill(self, (Walk *)(intptr_t)after_mode(self)[0].l, arguments[1].i, batch);
    return slot_int(has_class_frame_info() ? end - batch.start : end);
}

const NativeTable stack_walker_natives = {
    "java/lang/StackStreamFactory$AbstractStackWalker",
    (const NativeEntry[]){
        {"callStackWalk", .native = native_call_stack_walk},
        {"fetchStackFrames", .native = native_fetch_stack_frames},
        {0},
    },
};

SERVED_BY_TABLE(JVM_CallStackWalk)
SERVED_BY_TABLE(JVM_MoreStackWalk)

/* The walk goes on in the continuation that encloses the last one. */
EXPORT void JVM_SetStackWalkContinuation(JNIEnv *env, jobject walker, jlong anchor, jobjectArray buffer,
                                         jobject continuation)
{
    ENTER_VM(env);
    *(Walk *)(intptr_t)anchor = unwrap(continuation) ? walk_of_continuation(unwrap(continuation)) : (Walk){0};
}

EXPORT void JVM_InitStackTraceElement(JNIEnv *env, jobject element, jobject frame_info)
{
    ENTER_VM(env);
    Object *info = unwrap(frame_info);
    propagate(stack_trace_element_fill(self, unwrap(element), VM_POINTER(member_of(info), Method),
                                       NAMED_FIELD(info, info->klass, "bci", int32_t)));
}

/* Java makes a MethodType of the descriptor when it needs one. */
EXPORT void JVM_ExpandStackFrameInfo(JNIEnv *env, jobject frame_info)
{
    ENTER_VM(env);
    Object *info = unwrap(frame_info);
    const Method *method = VM_POINTER(member_of(info), Method);
    Object *name = string_intern_utf8(self, method->name);
    Object *descriptor = name ? string_new(self, method->descriptor) : NULL;
    if (!descriptor)
        return;
    field_set_named(info, info->klass, "name", name);
    if (!NAMED_FIELD(info, info->klass, "type", Object *))
        field_set_named(info, info->klass, "type", descriptor);
}

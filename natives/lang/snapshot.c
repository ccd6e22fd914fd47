/* natives/lang/snapshot.c: records what threads are doing, with the world stopped. */
#include "natives/lang/snapshot.h"
#include "natives/lang/stack_trace.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"
#include "runtime/sync/contention.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/wait_for.h"
#include <stdlib.h>

typedef struct {
    Thread *self;
    SnapshotRequest request;
    Snapshots snapshots;
} Survey;

static Object *keep(const Survey *survey, Object *object)
{
    return unwrap(local_reference(survey->self, object));
}

static void add_monitor(const Survey *survey, Snapshot *snapshot, const Thread *thread, const Hold *hold,
                        int32_t depth)
{
    /* A thread in wait has its holds still, but not the monitor. */
    if (survey->request.with_monitors && monitor_is_owner(thread, hold->object))
        LIST_ADD(&snapshot->monitors, ((HeldMonitor){keep(survey, hold->object), depth}));
}

/* The two natives that enter and leave a continuation never show. */
static bool is_shown(const Survey *survey, Method *method)
{
    bool may_hide = survey->request.without_hidden_frames || method->owner == known.Continuation;
    return method->info && !(may_hide && method_has(method, TRAIT_HIDDEN));
}

static void add_stack(const Survey *survey, Snapshot *snapshot, const Thread *thread)
{
    const Hold *hold = thread->last_hold;
    FOR_EACH_FRAME(frame, thread) {
        if (snapshot->frames.count == survey->request.max_depth)
            break;
        for (; hold->frame == frame; hold--)
            add_monitor(survey, snapshot, thread, hold, (int32_t)snapshot->frames.count);
        if (is_shown(survey, frame->method))
            LIST_ADD(&snapshot->frames, ((BacktraceEntry){frame->method, interpreter_pc(frame), false}));
    }
    for (; hold > thread->holds; hold--)
        if (!hold->nested)
            add_monitor(survey, snapshot, thread, hold, -1);
    for (size_t i = 0; i < thread->jni_holds.count; i++)
        if (!thread->jni_holds.items[i].nested)
            add_monitor(survey, snapshot, thread, &thread->jni_holds.items[i], -1);
}

static void add_thread(Survey *survey, const Thread *thread)
{
    Snapshot snapshot = {0};
    if (thread) {
        const Thread *owner = wait_for_lock_owner(thread);
        const Frame *innermost = frame_skip_calls(thread->frame, thread->frames_end);
        snapshot = (Snapshot){
            .thread = keep(survey, thread->object),
            .status = thread->status,
            .is_suspended = thread->requests & REQUEST_SUSPEND,
            .is_in_native = thread != survey->self && thread->status == THREAD_RUNNABLE && innermost &&
                            innermost->method->jni,
            .lock = keep(survey, wait_for_lock(thread)),
            .lock_owner = owner ? keep(survey, owner->object) : NULL,
        };
        if (thread_has_own_carrier(thread))
            snapshot.contention = contention_of(thread);
        else if (thread->carrier)
            snapshot.carrier = keep(survey, thread->carrier->platform->object);
        const Thread *carried = thread->carrier ? thread->carrier->mounted : thread;
        if (carried != thread) { /* as HotSpot has it, a carrier waits for its virtual thread */
            snapshot.status = THREAD_WAITING;
            snapshot.lock = snapshot.lock_owner = keep(survey, carried->object);
        }
        add_stack(survey, &snapshot, thread);
    }
    LIST_ADD(&survey->snapshots, snapshot);
}

static void add_if_owned_synchronizer(Object *object, void *context)
{
    Survey *survey = context;
    const Object *owner = synchronizer_owner(object);
    for (size_t i = 0; owner && i < survey->snapshots.count; i++)
        if (survey->snapshots.items[i].thread == owner)
            LIST_ADD(&survey->snapshots.items[i].synchronizers, keep(survey, object));
}

Thread *thread_with_java_id(int64_t id)
{
    FOR_EACH_CARRIER(carrier) {
        Thread *thread = carrier->platform;
        if (thread->alive && thread_tid(thread) == id && !thread_is_virtual(thread))
            return thread;
    }
    return NULL;
}

static void survey_threads(void *context)
{
    Survey *survey = context;
    const Object *threads = survey->request.threads, *ids = survey->request.ids;
    if (survey->request.thread) {
        add_thread(survey, thread_of(survey->request.thread));
    } else if (threads) {
        for (int32_t i = 0; i < array_length(threads); i++) {
            const Object *object = variable_element(threads, i);
            add_thread(survey, object ? thread_of(object) : NULL);
        }
    } else if (ids) {
        for (int32_t i = 0; i < array_length(ids); i++)
            add_thread(survey, thread_with_java_id(ELEMENTS(ids, int64_t)[i]));
    } else {
        ThreadList all = wait_for_platform_threads();
        for (size_t i = 0; i < all.count; i++)
            add_thread(survey, all.items[i]);
        free(all.items);
    }
    if (survey->request.with_synchronizers)
        heap_visit_objects(add_if_owned_synchronizer, survey);
}

Snapshots snapshots_take(Thread *self, SnapshotRequest request)
{
    Survey survey = {.self = self, .request = request};
    safepoint_run_alone(self, survey_threads, &survey);
    return survey.snapshots;
}

void snapshots_free(Snapshots *snapshots)
{
    for (size_t i = 0; i < snapshots->count; i++) {
        free(snapshots->items[i].frames.items);
        free(snapshots->items[i].monitors.items);
        free(snapshots->items[i].synchronizers.items);
    }
    free(snapshots->items);
}

Object *snapshot_stack_trace(Thread *self, const Snapshot *snapshot)
{
    Class *element_class = loader_boot_class(self, "java/lang/StackTraceElement");
    Object *trace = element_class ? array_of(self, element_class, (int32_t)snapshot->frames.count) : NULL;
    for (size_t i = 0; trace && i < snapshot->frames.count; i++) {
        const BacktraceEntry *frame = &snapshot->frames.items[i];
        Object *element = object_new(self, element_class);
        if (!element || !stack_trace_element_fill(self, element, frame->method, frame->pc))
            return NULL;
        variable_set_element(trace, i, element);
    }
    return trace;
}

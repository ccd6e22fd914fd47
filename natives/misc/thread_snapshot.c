/* natives/misc/thread_snapshot.c: jdk.internal.vm.ThreadSnapshot, from which 25 writes the thread dumps that
 * HotSpotDiagnosticMXBean.dumpThreads asks for. */
#include "natives/lang/snapshot.h"
#include "natives/library.h"
#include "runtime/known.h"
#include "runtime/link/loader.h"

#define LOCK_CLASS "jdk/internal/vm/ThreadSnapshot$ThreadLock"

/* The ordinals of ThreadSnapshot.BlockerLockType. */
enum { PARK_BLOCKER, WAITING_TO_LOCK, WAITING_ON };

static Object *locks_new(Thread *self, const Snapshot *snapshot)
{
    Class *klass = loader_boot_class(self, LOCK_CLASS);
    Object *locks = klass ? array_of(self, klass, (int32_t)snapshot->monitors.count) : NULL;
    for (size_t i = 0; locks && i < snapshot->monitors.count; i++) {
        Object *lock = object_new(self, klass);
        if (!lock)
            return NULL;
        SET_FIELD(lock, class_field_offset(klass, "depth"), int32_t, snapshot->monitors.items[i].depth);
        field_set_named(lock, klass, "obj", snapshot->monitors.items[i].object);
        variable_set_element(locks, i, lock);
    }
    return locks;
}

static Object *thread_snapshot_new(Thread *self, const Snapshot *snapshot)
{
    Class *klass = loader_boot_class(self, "jdk/internal/vm/ThreadSnapshot");
    Object *trace = klass ? snapshot_stack_trace(self, snapshot) : NULL;
    Object *locks = trace ? locks_new(self, snapshot) : NULL;
    Object *result = locks ? object_new(self, klass) : NULL;
    if (!result)
        return NULL;
    ThreadStatus status = snapshot->status;
    bool is_parked = status == THREAD_PARKED || status == THREAD_TIMED_PARKED;
    field_set_named(result, klass, "name", FIELD(snapshot->thread, known.Thread_name, Object *));
    SET_FIELD(result, class_field_offset(klass, "threadStatus"), int32_t, (int32_t)status);
    field_set_named(result, klass, "carrierThread", snapshot->carrier);
    field_set_named(result, klass, "stackTrace", trace);
    field_set_named(result, klass, "locks", locks);
    field_set_named(result, klass, "blockerObject", snapshot->lock);
    SET_FIELD(result, class_field_offset(klass, "blockerTypeOrdinal"), int32_t,
              is_parked                  ? PARK_BLOCKER
              : status == THREAD_BLOCKED ? WAITING_TO_LOCK
                                         : WAITING_ON);
    const Field *owner =
        class_declared_field(klass, symbol_of("parkBlockerOwner"), NULL); /* from 25.0.5 on */
    if (owner && is_parked)
        field_put(owner, result, slot_ref(snapshot->lock_owner));
    return result;
}

/* Null for a thread that is not alive. */
EXPORT jobject JVM_CreateThreadSnapshot(JNIEnv *env, jobject thread)
{
    ENTER_VM(env);
    SnapshotRequest request = {
        .thread = unwrap(thread),
        .max_depth = SIZE_MAX,
        .with_monitors = true,
        .without_hidden_frames = true,
    };
    Snapshots one = snapshots_take(self, request);
    Object *result = one.items[0].thread ? thread_snapshot_new(self, one.items) : NULL;
    snapshots_free(&one);
    return local_reference(self, result);
}

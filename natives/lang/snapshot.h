/* natives/lang/snapshot.h: what threads were doing at one moment, for stack dumps and ThreadMXBean.
 * Use these within a JNI call: local references keep a snapshot's objects alive. */
#pragma once
#include "natives/natives.h"
#include "runtime/backtrace.h"

typedef struct {
    Object *object;
    int32_t depth; /* of the frame that took it; -1 for JNI, or a frame beyond max_depth */
} HeldMonitor;

typedef struct {
    Object *thread; /* NULL where it is not alive; then all the rest is zero */
    ThreadStatus status;
    bool is_suspended, is_in_native;
    Object *lock, *lock_owner;   /* what it waits for, and the java.lang.Thread that has it */
    Object *carrier;             /* the platform thread under a mounted virtual one */
    Contention contention;       /* of a platform thread */
    LIST(BacktraceEntry) frames; /* innermost first */
    LIST(HeldMonitor) monitors;  /* newest first */
    LIST(Object *) synchronizers;
} Snapshot;

typedef LIST(Snapshot) Snapshots;

/* There is a snapshot of thread, or one for each element of threads or of ids. With none of these, there is
 * one of every platform thread, oldest first. */
typedef struct {
    const Object *thread;
    const Object *threads; /* a Thread[] */
    const Object *ids;     /* a long[] of what Thread.getId gives */
    size_t max_depth;
    bool with_monitors, with_synchronizers, without_hidden_frames;
} SnapshotRequest;

Snapshots snapshots_take(Thread *self, SnapshotRequest request);
void snapshots_free(Snapshots *snapshots);

/* The living platform thread for which Thread.getId gives this, or NULL. */
Thread *thread_with_java_id(int64_t id);

/* Its frames as a StackTraceElement[]. NULL with an exception pending. */
Object *snapshot_stack_trace(Thread *self, const Snapshot *snapshot);

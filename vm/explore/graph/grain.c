/* vm/explore/graph/grain.c: in each hook here, self->frame is the method that has just been entered. */
#include "vm/explore/graph/grain.h"

#include "interp/observer.h"
#include "runtime/known.h"
#include "runtime/sync/park.h"
#include "runtime/table.h"
#include "vm/explore/framework.h"
#include "vm/explore/graph/discipline.h"
#include "vm/explore/graph/library.h"
#include "vm/explore/graph/pools.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/whole_call.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/points.h"
#include "vm/explore/sharing/reach.h"
#include "vm/watch/names.h"

enum { MOST_PASSED = 2000 }; /* switch points in one step, so that an endless loop still lets others run */

/* Some methods of the library, and what to do on entering them. */
typedef struct {
    const char *class_name;
    Hook hook;
    const char *prefixes[8]; /* of their names with their descriptors */
    CallKind kind;
    unsigned wanted_rules;
} Entry;

/* The running fibre's. */
static struct {
    unsigned rules, passed;
    Table entry_by_method;
} grain;

void grain_begin(unsigned rules)
{
    grain.rules = rules;
}

bool grain_has(unsigned rules)
{
    return grain.rules & rules;
}

/* ---- Calls that are one step ---- */

static const Entry *entry_of(const Frame *frame)
{
    return table_get(&grain.entry_by_method, frame->method);
}

bool grain_applies_to(const Thread *self)
{
    return grain.rules && points_apply_to(self) && code_kind_context(self).kind != CODE_QUIET;
}

static Object *receiver_of(const Thread *self)
{
    return self->frame->locals[0].ref;
}

static bool is_called_by_program(const Thread *self)
{
    const Method *caller = self->frame[1].method;
    return caller && observer_kind(caller) == CODE_PROGRAM;
}

void grain_stop(Thread *self, const void *object)
{
    points_switch(self, object, true, self->frame->method->name, "");
}

/* A call that blocks is one step up to there, and another from each wake-up. */
static void begin_whole_call(Thread *self, bool stops_first)
{
    if (whole_call_is_around(self))
        return;
    bool is_whole = !grain_has(RULE_LIBRARY);
    whole_call_announce(self, self->frame, is_whole ? entry_of(self->frame)->kind : CALL_OTHER);
    if (stops_first)
        grain_stop(self, receiver_of(self));
    whole_call_begin(self, is_whole ? self->frame : NULL);
}

/* An interrupt can come just after a call has checked for one, and the call then succeeds. So where the
 * program interrupts, the check is one step and the rest another. Of the synchronizers' methods, only those
 * that can be interrupted have a throws clause. */
static bool has_step_for_check(const Method *method)
{
    return grain_has(RULE_INTERRUPTS) && !grain_has(RULE_LIBRARY) &&
           attribute_find(&method->owner->file, method->info->attributes, "Exceptions").bytes;
}

/* An interrupted thread's hand-over is not atomic: it makes its offer, which another may take up before it
 * can be withdrawn. */
static void stop_interruptibly(Thread *self, const Frame *call, CallKind kind)
{
    whole_call_announce(self, call, kind);
    grain_stop(self, call->locals[0].ref);
    bool is_divided = entry_of(call)->kind == CALL_HAND_OVER && thread_is_interrupted(self);
    whole_call_begin(self, is_divided ? NULL : call);
}

static void begin_interruptible_call(Thread *self)
{
    if (whole_call_is_around(self))
        return;
    stop_interruptibly(self, self->frame, CALL_OTHER);
    whole_call_await_check(self);
}

static void on_end_of_check(Thread *self, unsigned stack_depth)
{
    if (!grain.rules || !whole_call_awaits_check(self))
        return;
    const Frame *call = whole_call_frame(self);
    stop_interruptibly(self, call, entry_of(call)->kind);
}

static void on_peek(Thread *self, unsigned stack_depth)
{
    const Method *caller = self->frame[1].method;
    bool is_own_queue = caller &&
                        starts_with(caller->owner->name, CONCURRENT "ScheduledThreadPoolExecutor") &&
                        strcmp(self->frame->method->name, "getQueue") == 0;
    if (proof && !is_own_queue && reach_of_object(receiver_of(self)) == REACH_PROGRAM)
        proof_want_rule(entry_of(self->frame)->wanted_rules);
}

static void on_synchronizer(Thread *self, unsigned stack_depth)
{
    on_peek(self, stack_depth);
    bool applies = grain_applies_to(self) && reach_of_object(receiver_of(self)) == REACH_PROGRAM;
    if (applies && has_step_for_check(self->frame->method))
        begin_interruptible_call(self);
    else if (applies)
        begin_whole_call(self, true);
    else if (grain.rules)
        whole_call_forget(self, self->frame);
}

/* The call checks for an interrupt once more, and one can come after that too. */
void grain_note_timeout(const Thread *thread)
{
    const Frame *call = whole_call_frame(thread);
    if (call && entry_of(call) && entry_of(call)->hook == on_synchronizer && has_step_for_check(call->method))
        whole_call_await_check(thread);
}

static void on_start(Thread *self, unsigned stack_depth)
{
    if (grain_applies_to(self))
        begin_whole_call(self,
                         grain_has(RULE_THREADS) || reach_of_object(receiver_of(self)) != REACH_PRIVATE);
}

static void on_exit_of_thread(Thread *self, unsigned stack_depth)
{
    if (grain_applies_to(self))
        begin_whole_call(self, false);
}

/* To join a thread that has started is only to wait for it, unless a timeout or an interrupt ends that. */
static void on_join(Thread *self, unsigned stack_depth)
{
    const Method *method = self->frame->method, *caller = self->frame[1].method;
    if (method->argument_slots > 1 && !(caller && caller->owner == known.Thread))
        proof_want_rule(RULE_THREADS);
    if (!grain_applies_to(self))
        return;
    bool has_started = THREAD_FIELD(receiver_of(self), threadStatus, int32_t) != THREAD_NEW;
    begin_whole_call(self, grain_has(RULE_THREADS) || !has_started || thread_is_interrupted(self));
}

/* ---- Switch points that only these rules have ---- */

/* The library's own variables have no switch points, but a program can talk to itself through these. */
static void on_setting(Thread *self, unsigned stack_depth)
{
    if (is_called_by_program(self) && grain_applies_to(self))
        grain_stop(self, self->frame->method->owner);
}

/* The VM itself stores the stream, so no tool sees that. */
static void on_new_stream(Thread *self, unsigned stack_depth)
{
    on_setting(self, stack_depth);
    library_note_change(self);
}

static void on_read(Thread *self, unsigned stack_depth)
{
    if (grain_applies_to(self) && reach_of_object(receiver_of(self)) == REACH_STREAM)
        grain_stop(self, receiver_of(self));
}

/* A JNI call has no switch point inside. */
static void on_element(Thread *self, unsigned stack_depth)
{
    const Object *array = receiver_of(self);
    if (array && grain_applies_to(self) && reach_of_object(array) == REACH_PROGRAM)
        grain_stop(self, array);
}

static void on_end_of_program(Thread *self, unsigned stack_depth)
{
    if (grain_applies_to(self))
        grain_stop(self, self->frame->method->owner);
}

bool grain_stops_at_print(const Thread *self)
{
    if (!grain_has(RULE_PRINTS))
        return false;
    FOR_EACH_FRAME(frame, self)
        if (frame != self->frame && frame->method->owner == self->frame->method->owner)
            return false;
    return true;
}

/* ---- What needs finer rules ---- */

static void on_look_at_threads(Thread *self, unsigned stack_depth)
{
    const Method *caller = self->frame[1].method;
    if (!caller || !caller->owner->is_trusted ||
        !STARTS_WITH_ANY(caller->owner->name, "java/lang/Thread", "java/util/concurrent/", "jdk/internal/vm/",
                         "jdk/internal/misc/"))
        proof_want_rule(RULE_THREADS);
}

/* The library's lists of threads are its own, and the code of a ThreadGroup has no switch points. */
static void on_list_of_threads(Thread *self, unsigned stack_depth)
{
    on_look_at_threads(self, stack_depth);
    if (is_called_by_program(self) && grain.rules && points_apply_to(self))
        grain_stop(self, known.Thread);
}

static void on_interrupt(Thread *self, unsigned stack_depth)
{
    const Method *caller = self->frame[1].method;
    if (!caller || strcmp(caller->name, "interruptIdleWorkers") != 0)
        proof_want_rule(RULE_SLEEPS | RULE_INTERRUPTS);
}

static void on_identity_hash(Thread *self, unsigned stack_depth)
{
    if (proof_lacks(ASSUMES_HASHES) && receiver_of(self) && is_called_by_program(self) &&
        !class_is_of_test_framework(self->frame[1].method->owner))
        proof_assume(ASSUMES_HASHES, class_java_name(receiver_of(self)->klass));
}

static void on_new_owner(Thread *self, unsigned stack_depth)
{
    if (starts_with(receiver_of(self)->klass->name, "java/util/concurrent/locks/ReentrantLock$"))
        discipline_note_lock(receiver_of(self));
}

/* A thread that is taken to go on through a lock must not find it held. */
void grain_listen(const Event *event)
{
    const Object *lock = event->kind == EVENT_BLOCK || event->kind == EVENT_PARK ? event->object : NULL;
    if (lock && (class_is_subtype(lock->klass, known.Thread) || reach_of_object(lock) == REACH_STREAM))
        proof_want_rule(RULE_THREADS);
}

void grain_before_lock(Thread *self, const Object *object)
{
    bool is_in_library =
        self->frame < self->frames_end && self->frame->method && self->frame->method->owner == known.Thread;
    if (grain_has(RULE_THREADS) && is_in_library && class_is_subtype(object->klass, known.Thread) &&
        grain_applies_to(self))
        grain_stop(self, object);
    if (proof && self->frame < self->frames_end && self->frame->method &&
        observer_kind(self->frame->method) == CODE_PROGRAM &&
        (class_is_subtype(object->klass, known.Thread) || reach_of_object(object) == REACH_STREAM))
        proof_want_rule(RULE_THREADS);
}

/* ---- Switch points that a thread goes on through ---- */

static bool shows_nothing(const Thread *thread, Intent intent)
{
    if (!intent.object || whole_call_frame(thread)) /* a yield and a long loop touch no object */
        return true;
    const Method *method = thread->frame->method;
    if (intent.access || intent.lock || grain_has(RULE_THREADS))
        return false;
    /* Until a thread has ended, one that joins it can be interrupted. */
    if (method->owner == known.Thread && strcmp(method->name, "exit") == 0)
        return !grain_has(RULE_INTERRUPTS);
    if (method->owner == known.Thread)
        return starts_with(method->name, "sleep");
    return !grain_has(RULE_PRINTS) && strcmp(method->owner->name, "java/io/PrintStream") == 0 &&
           reach_of_object(receiver_of(thread)) == REACH_STREAM;
}

bool grain_goes_on(const Fibre *running)
{
    bool is_at_point = running->state == FIBRE_READY && !running->is_housekeeper;
    if (is_at_point && grain.passed++ < MOST_PASSED && shows_nothing(running->thread, running->intent))
        return true;
    /* Others may now see a call half done, as where it has called the program. So the rest has its points. */
    if (is_at_point)
        whole_call_break(running->thread);
    grain.passed = 0;
    return false;
}

/* ---- Which methods ---- */

#define LOCK_METHODS "lock", "tryLock", "unlock"
#define QUEUE_METHODS "put", "take", "offer", "poll"
#define PEEKS_AND_QUEUES (RULE_PEEKS | RULE_QUEUES)

/* The first that fits counts. A call that is one step takes effect at one instant, as its class promises. */
/* clang-format off */
static const Entry entries[] = {
    {LOCKS "ReentrantLock", on_synchronizer, {"lock"}, CALL_LOCK},
    {LOCKS "ReentrantLock", on_synchronizer, {"unlock"}, CALL_RELEASE},
    {LOCKS "ReentrantLock", on_synchronizer, {"tryLock()"}, .wanted_rules = RULE_PEEKS},
    {LOCKS "ReentrantLock", on_synchronizer, {"tryLock"}, .wanted_rules = PEEKS_AND_QUEUES},
    {LOCKS "ReentrantLock", on_peek, {"isLocked", "getOwner", "toString"}, .wanted_rules = RULE_PEEKS},
    {LOCKS "ReentrantLock", on_peek, {"hasQueued", "getQueue"}, .wanted_rules = PEEKS_AND_QUEUES},
    {LOCKS "ReentrantReadWriteLock$ReadLock", on_synchronizer, {"lock"}, CALL_LOCK_TO_READ},
    {LOCKS "ReentrantReadWriteLock$ReadLock", on_synchronizer, {"unlock"}, CALL_RELEASE},
    {LOCKS "ReentrantReadWriteLock$ReadLock", on_synchronizer, {"tryLock", "toString"}, .wanted_rules = PEEKS_AND_QUEUES},
    {LOCKS "ReentrantReadWriteLock$WriteLock", on_synchronizer, {"lock"}},
    {LOCKS "ReentrantReadWriteLock$WriteLock", on_synchronizer, {"unlock"}, CALL_RELEASE},
    {LOCKS "ReentrantReadWriteLock$WriteLock", on_synchronizer, {"tryLock", "toString"}, .wanted_rules = PEEKS_AND_QUEUES},
    {LOCKS "ReentrantReadWriteLock", on_peek, {"isWriteLocked(", "get", "has", "toString"}, .wanted_rules = PEEKS_AND_QUEUES},
    {LOCKS "AbstractQueuedSynchronizer$ConditionObject", on_synchronizer, {"await", "signal"}},
    {LOCKS "AbstractQueuedLongSynchronizer$ConditionObject", on_synchronizer, {"await", "signal"}},
    {LOCKS "AbstractOwnableSynchronizer", on_new_owner, {"setExclusiveOwnerThread"}},
    {CONCURRENT "ThreadPoolExecutor$Worker", on_synchronizer, {LOCK_METHODS}},
    {CONCURRENT "Semaphore", on_synchronizer, {"acquire()", "acquireUninterruptibly()"}, CALL_ACQUIRE},
    {CONCURRENT "Semaphore", on_synchronizer, {"release"}, CALL_RELEASE},
    {CONCURRENT "Semaphore", on_synchronizer, {"tryAcquire()", "tryAcquire(I)"}, .wanted_rules = RULE_PEEKS},
    {CONCURRENT "Semaphore", on_synchronizer, {"acquire", "tryAcquire"}, .wanted_rules = PEEKS_AND_QUEUES},
    {CONCURRENT "Semaphore", on_peek, {"availablePermits", "toString"}, .wanted_rules = RULE_PEEKS},
    {CONCURRENT "Semaphore", on_peek, {"drainPermits", "reducePermits", "hasQueued", "getQueue"},
     .wanted_rules = PEEKS_AND_QUEUES},
    {CONCURRENT "CountDownLatch", on_synchronizer, {"await()"}, CALL_AWAIT_LATCH},
    {CONCURRENT "CountDownLatch", on_synchronizer, {"countDown"}, CALL_RELEASE},
    {CONCURRENT "CountDownLatch", on_synchronizer, {"await", "getCount", "toString"}, .wanted_rules = RULE_PEEKS},
    {CONCURRENT "CyclicBarrier", on_synchronizer, {"await"}},
    /* Only a phaser's waiting: other threads can come between its last arrival and its advance. */
    {CONCURRENT "Phaser", on_synchronizer, {"internalAwaitAdvance", "releaseWaiters"}},
    {CONCURRENT "Exchanger", on_synchronizer, {"exchange"}, CALL_HAND_OVER},
    {CONCURRENT "FutureTask", on_synchronizer, {"get()"}, CALL_GET_RESULT},
    {CONCURRENT "ArrayBlockingQueue", on_synchronizer, {"take"}, CALL_TAKE_FROM_ARRAY},
    {CONCURRENT "ArrayBlockingQueue", on_synchronizer, {"put"}, CALL_PUT_IN_ARRAY},
    {CONCURRENT "ArrayBlockingQueue", on_synchronizer, {QUEUE_METHODS, "size"}},
    {CONCURRENT "LinkedBlockingQueue", on_synchronizer, {"take"}, CALL_TAKE_FROM_LIST},
    {CONCURRENT "LinkedBlockingQueue", on_synchronizer, {"put"}, CALL_PUT_IN_LIST},
    {CONCURRENT "LinkedBlockingQueue", on_synchronizer, {QUEUE_METHODS}},
    {CONCURRENT "LinkedBlockingDeque", on_synchronizer, {QUEUE_METHODS, "size"}},
    {CONCURRENT "PriorityBlockingQueue", on_synchronizer, {QUEUE_METHODS, "size"}},
    {CONCURRENT "SynchronousQueue", on_synchronizer, {QUEUE_METHODS}, CALL_HAND_OVER},
    {CONCURRENT "FutureTask", pools_on_result, {"set(", "setException("}},
    {CONCURRENT "FutureTask", on_peek, {"cancel("}, .wanted_rules = RULE_POOLS},
    {EXECUTOR, pools_on_call, {"execute(", "shutdown(", "awaitTermination(", "processWorkerExit("}},
    {EXECUTOR, pools_on_worker, {"runWorker("}},
    {EXECUTOR, pools_on_next_task, {"getTask("}},
    {EXECUTOR, pools_on_end_of_task, {"afterExecute("}},
    {EXECUTOR, on_peek, {"getActiveCount", "getCompletedTaskCount", "getTaskCount", "getPoolSize", "getQueue", "toString"},
     .wanted_rules = RULE_POOLS | RULE_COUNTS},
    {CONCURRENT "ScheduledThreadPoolExecutor", pools_on_call, {"delayedExecute(", "reExecutePeriodic("}},
    {CONCURRENT "ThreadPerTaskExecutor", pools_on_call, {"start(", "submit(", "taskComplete(", "shutdown(", "awaitTermination("}},
    {FORK_JOIN_POOL, pools_on_call, {""}},
    {FORK_JOIN_POOL "$WorkQueue", pools_on_call, {""}},
    {CONCURRENT "ForkJoinTask", pools_on_forked_task, {"doExec("}},
    {"java/lang/Thread", on_start, {"start("}},
    {"java/lang/Thread", on_join, {"join("}},
    {"java/lang/Thread", on_exit_of_thread, {"exit("}},
    {"java/lang/Thread", on_interrupt, {"interrupt("}},
    {"java/lang/Thread", on_look_at_threads, {"isAlive", "getState", "activeCount", "getStackTrace", "getThreadGroup"}},
    {"java/lang/Thread", on_list_of_threads, {"enumerate", "getAllStackTraces"}},
    {"java/lang/ThreadGroup", on_list_of_threads, {"activeCount", "enumerate"}},
    {"java/lang/Thread", on_setting, {"getPriority", "setPriority", "getDefault", "setDefault"}},
    {"java/util/Locale", on_setting, {"getDefault", "setDefault"}},
    {"java/util/TimeZone", on_setting, {"getDefault", "setDefault"}},
    {"java/lang/System", on_new_stream, {"setIn(", "setOut(", "setErr("}},
    {"java/lang/management/ManagementFactory", on_look_at_threads, {"getThreadMXBean"}},
    {"java/lang/System", on_setting, {"getProperty", "setProperty", "clearProperty"}},
    {"java/lang/System", on_identity_hash, {"identityHashCode"}},
    {"java/lang/Object", on_identity_hash, {"hashCode"}},
    {"java/io/BufferedInputStream", on_read, {"read(", "skip(", "available("}},
    {"java/lang/reflect/Array", on_element, {"get", "set"}},
    {"java/lang/Shutdown", on_end_of_program, {"halt("}},
};
/* clang-format on */

/* A prefix may also fit a static helper, which has no synchronizer for its receiver. */
static bool fits(const Entry *entry, const Method *method)
{
    bool needs_receiver = entry->hook == on_synchronizer || entry->hook == on_peek;
    return strcmp(method->owner->name, entry->class_name) == 0 &&
           !(needs_receiver && (method->access & ACC_STATIC)) &&
           starts_with_any(symbol_printf("%s%s", method->name, method->descriptor), entry->prefixes);
}

Hook grain_entry_hook(const Method *method)
{
    const Entry *known_entry = table_get(&grain.entry_by_method, method);
    if (known_entry)
        return known_entry->hook;
    for (const Entry *entry = entries; entry < entries + COUNT_OF(entries); entry++) {
        if (fits(entry, method)) {
            table_put(&grain.entry_by_method, method, (void *)entry);
            return entry->hook;
        }
    }
    return NULL;
}

Hook grain_return_hook(const Method *method)
{
    const char *owner = method->owner->name;
    if (strcmp(owner, CONCURRENT "ForkJoinTask") == 0 && strcmp(method->name, "doExec") == 0)
        return pools_on_end_of_forked_task;
    if (method->owner == known.Thread && strcmp(method->name, "interrupted") == 0)
        return on_end_of_check;
    return strcmp(owner, "java/lang/Shutdown") == 0 && strcmp(method->name, "shutdown") == 0
               ? on_end_of_program
               : NULL;
}

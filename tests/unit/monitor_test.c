/* tests/unit/monitor_test.c: the invariants of runtime/sync/monitor.h. */
#include "runtime/exception.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/park.h"
#include "runtime/sync/queues.h"
#include "tests/unit/bare_runtime.h"
#include "tests/unit/broken_invariant.h"

static Frame frame; /* only its address matters */

static void leave(Thread *self, Object *object)
{
    if (!monitor_exit(self, object, &frame))
        abort();
}

static void find_broken(void *name)
{
    *(const char **)name = monitors_find_broken_invariant();
}

static void assert_broken(Thread *self, const char *invariant)
{
    const char *name;
    safepoint_run_alone(self, find_broken, &name);
    ck_assert_pstr_eq(name, invariant);
}

static void assert_idle(Thread *self, const Object *object)
{
    assert_broken(self, NULL);
    heap_collect(self);
    ck_assert_uint_eq(object->lock, 0);
    ck_assert_ptr_null(queues_of(object));
    ck_assert_ptr_eq(self->last_hold, self->holds);
}

static Object *kept_object(Thread *self)
{
    Object *object = test_object(self, known.Object);
    heap_keep(object);
    return object;
}

START_TEST(holds_nest_deeply_without_inflating) /* M1, M3 */
{
    enum { DEPTH = 100000 };
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    for (int i = 0; i < DEPTH; i++)
        monitor_enter(self, object, &frame);
    ck_assert_ptr_null(queues_of(object));
    for (int i = 1; i < DEPTH; i++)
        leave(self, object);
    ck_assert(monitor_is_owner(self, object));
    leave(self, object);
    assert_idle(self, object);
}
END_TEST

START_TEST(a_hold_by_jni_outlasts_the_frame_that_locked_first) /* M3 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    monitor_enter(self, object, &frame);
    monitor_enter(self, object, NULL);
    leave(self, object);
    ck_assert(monitor_is_owner(self, object));
    ck_assert(monitor_exit(self, object, NULL));
    assert_idle(self, object);
}
END_TEST

START_TEST(giving_up_the_oldest_hold_leaves_the_others_whole) /* M3 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    for (int i = 0; i < 3; i++)
        monitor_enter(self, object, &frame);
    ck_assert(monitor_exit_oldest(self, &frame));
    leave(self, object);
    ck_assert(monitor_is_owner(self, object));
    leave(self, object);
    assert_idle(self, object);
}
END_TEST

static void exit_as_a_stranger(Thread *self, Helper *helper)
{
    helper->result = !monitor_exit(self, helper->object, &frame) &&
                     exception_is(self, "java/lang/IllegalMonitorStateException");
}

START_TEST(exit_by_a_stranger_throws_and_keeps_the_owner) /* M2 */
{
    Thread *self = test_runtime(0);
    Helper stranger = {exit_as_a_stranger, kept_object(self)};
    monitor_enter(self, stranger.object, &frame);
    helper_start(&stranger);
    helper_join(self, &stranger);
    ck_assert(stranger.result);
    ck_assert(monitor_is_owner(self, stranger.object));
    leave(self, stranger.object);
    assert_idle(self, stranger.object);
}
END_TEST

enum { COUNTERS = 4, ROUNDS = 30000 };
static int count;

static void count_under_the_lock(Thread *self, Helper *helper)
{
    for (int i = 0; i < ROUNDS; i++) {
        monitor_enter(self, helper->object, &frame);
        int seen = count;
        if (i % 512 == 0)
            sched_yield();
        count = seen + 1;
        leave(self, helper->object);
        if (i % 4096 == 0)
            heap_collect(self);
        if (i % 4096 == 1)
            assert_broken(self, NULL);
        helper->result = safepoint_poll(self);
    }
}

START_TEST(contenders_exclude_one_another_and_all_finish_in_every_order) /* M2, M4 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    int32_t hash = object_hash(self, object);
    for (WakeOrder order = WAKE_DEFAULT; order <= WAKE_RANDOM; order++) {
        settings.wake_order = order;
        count = 0;
        Helper counters[COUNTERS] = {0};
        for (int i = 0; i < COUNTERS; i++) {
            counters[i].body = count_under_the_lock;
            counters[i].object = object;
            helper_start(&counters[i]);
        }
        for (int i = 0; i < COUNTERS; i++)
            helper_join(self, &counters[i]);
        ck_assert_int_eq(count, COUNTERS * ROUNDS);
        ck_assert_int_eq(object_hash(self, object), hash);
    }
    assert_idle(self, object);
}
END_TEST

static void note_whether_first(Thread *self, Helper *helper)
{
    monitor_enter(self, helper->object, &frame);
    helper->result = count++ == 0;
    leave(self, helper->object);
}

/* The exit here stops half way: the lock is free, and nobody has been handed it yet. */
START_TEST(a_member_that_finds_the_lock_free_waits_its_turn) /* M4 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    for (WakeOrder order = WAKE_FIFO; order <= WAKE_LIFO; order++) {
        settings.wake_order = order;
        count = 0;
        Helper early = {note_whether_first, object}, late = {note_whether_first, object};
        Helper *next = order == WAKE_FIFO ? &early : &late, *other = order == WAKE_FIFO ? &late : &early;
        monitor_enter(self, object, &frame);
        helper_start(&early);
        helper_await(self, &early, THREAD_BLOCKED);
        helper_start(&late);
        helper_await(self, &late, THREAD_BLOCKED);

        self->last_hold--;
        object->lock = 0;
        sched_wake(other->thread);
        helper_join(self, &early);
        helper_join(self, &late);
        ck_assert(next->result && !other->result);
    }
    assert_idle(self, object);
}
END_TEST

static void wait_with_two_holds(Thread *self, Helper *helper)
{
    monitor_enter(self, helper->object, &frame);
    monitor_enter(self, helper->object, &frame);
    helper->result = monitor_wait(self, helper->object, 0);
    leave(self, helper->object);
    leave(self, helper->object);
}

START_TEST(a_notification_passes_over_an_interrupted_waiter) /* M1, M5 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    Helper first = {wait_with_two_holds, object}, second = {wait_with_two_holds, object};
    helper_start(&first);
    helper_await(self, &first, THREAD_WAITING);
    helper_start(&second);
    helper_await(self, &second, THREAD_WAITING);

    monitor_enter(self, object, &frame);
    SET_VOLATILE_FIELD(atomic_load(&first.thread)->object, known.Thread_interrupted, uint8_t, true);
    thread_interrupt(first.thread);
    helper_await(self, &first, THREAD_BLOCKED);
    ck_assert(monitor_notify(self, object, false));
    ck_assert_int_eq(atomic_load(&second.thread)->status, THREAD_BLOCKED);
    ck_assert(monitor_is_owner(self, object));
    leave(self, object);

    helper_join(self, &first);
    helper_join(self, &second);
    ck_assert(!first.result && second.result);
    assert_idle(self, object);
}
END_TEST

START_TEST(the_checker_finds_locks_and_holds_that_disagree) /* M1, M3 */
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    object->lock = self->id;
    assert_broken(self, "M1");
    object->lock = 0;
    monitor_enter(self, object, &frame);
    monitor_enter(self, object, &frame);
    object->lock = 0;
    assert_broken(self, "M1");
    object->lock = self->id;
    self->last_hold->nested = false;
    assert_broken(self, "M3");
    self->last_hold->nested = true;
    leave(self, object);
    leave(self, object);
    assert_idle(self, object);
}
END_TEST

static void break_and_mend_queues(void *context)
{
    Thread *thread = context;
    Object *object = thread->monitor;
    if (thread->queue == IN_WAIT_SET) {
        queues_of(object)->wait_set.last = NULL;
        ck_assert_pstr_eq(monitors_find_broken_invariant(), "M5");
        queues_of(object)->wait_set.last = thread;
    } else {
        object->mark ^= MARK_WAKE_ON_EXIT;
        ck_assert_pstr_eq(monitors_find_broken_invariant(), "M4");
        object->mark ^= MARK_WAKE_ON_EXIT;
    }
    ck_assert_ptr_null(monitors_find_broken_invariant());
}

static void hand_over_to_unmounted(void *context)
{
    Thread *thread = context;
    Object *object = thread->monitor;
    thread->suspension = SUSPENDED_IN_WAIT;
    object->lock = thread->id;
    ck_assert_pstr_eq(monitors_find_broken_invariant(), "M6");
    object->lock = 0;
    thread->suspension = NOT_SUSPENDED;
}

START_TEST(the_checker_finds_queues_that_would_lose_a_thread) /* M4, M5, M6 */
{
    Thread *self = test_runtime(0);
    Helper waiter = {wait_with_two_holds, kept_object(self)};
    helper_start(&waiter);
    helper_await(self, &waiter, THREAD_WAITING);
    safepoint_run_alone(self, break_and_mend_queues, waiter.thread);
    safepoint_run_alone(self, hand_over_to_unmounted, waiter.thread);
    monitor_enter(self, waiter.object, &frame);
    ck_assert(monitor_notify(self, waiter.object, false));
    safepoint_run_alone(self, break_and_mend_queues, waiter.thread);
    leave(self, waiter.object);
    helper_join(self, &waiter);
    assert_idle(self, waiter.object);
}
END_TEST

/* ---- Breaking each rule where it is asserted ---- */

static void release_the_lock_of_another(void)
{
    Thread *self = test_runtime(0);
    Object *object = kept_object(self);
    monitor_enter(self, object, &frame);
    object->lock++;
    leave(self, object);
}

static void enter_and_leave(Thread *self, Helper *helper)
{
    monitor_enter(self, helper->object, &frame);
    leave(self, helper->object);
}

/* A helper blocks on a lock, is damaged while the world is stopped, and is then woken. */
static void wake_after(void (*damage)(void *thread))
{
    Thread *self = test_runtime(0);
    Helper helper = {enter_and_leave, kept_object(self)};
    monitor_enter(self, helper.object, &frame);
    helper_start(&helper);
    helper_await(self, &helper, THREAD_BLOCKED);
    safepoint_run_alone(self, damage, helper.thread);
    sched_wake(helper.thread);
    helper_join(self, &helper);
}

static void forget_the_queues(void *thread)
{
    ((Thread *)thread)->monitor->mark = 0;
}

static void hold_a_lock_without_owning_it(void)
{
    wake_after(forget_the_queues);
}

static void empty_the_entry_set(void *thread)
{
    queues_of(((Thread *)thread)->monitor)->mounted.threads = (ThreadSet){0};
}

static void sleep_with_no_wake_up_to_come(void)
{
    wake_after(empty_the_entry_set);
}

static void join_the_wait_set_too(void *thread)
{
    threadset_add(&queues_of(((Thread *)thread)->monitor)->wait_set, thread, IN_WAIT_SET);
}

static void be_in_two_sets(void)
{
    wake_after(join_the_wait_set_too);
}

static void leave_twice(void *thread)
{
    ThreadSet *set = &queues_of(((Thread *)thread)->monitor)->mounted.threads;
    threadset_remove(set, thread);
    threadset_remove(set, thread);
}

static void leave_a_set_twice(void)
{
    wake_after(leave_twice);
}

static void unmount_and_exit(void *context)
{
    Thread *thread = context;
    thread->suspension = SUSPENDED_IN_MONITORENTER;
    monitor_wake_heir(thread->monitor);
}

static void offer_the_lock_to_an_unmounted_thread(void)
{
    wake_after(unmount_and_exit);
}

START_TEST(each_assertion_fires_when_its_rule_is_broken)
{
    assert_aborts_naming("M1", hold_a_lock_without_owning_it);
    assert_aborts_naming("M2", release_the_lock_of_another);
    assert_aborts_naming("M4", sleep_with_no_wake_up_to_come);
    assert_aborts_naming("M5", be_in_two_sets);
    assert_aborts_naming("M5", leave_a_set_twice);
    assert_aborts_naming("M6", offer_the_lock_to_an_unmounted_thread);
}
END_TEST

RUN_TESTS("monitor", the_checker_finds_locks_and_holds_that_disagree,
          the_checker_finds_queues_that_would_lose_a_thread, each_assertion_fires_when_its_rule_is_broken,
          a_hold_by_jni_outlasts_the_frame_that_locked_first,
          giving_up_the_oldest_hold_leaves_the_others_whole, holds_nest_deeply_without_inflating,
          exit_by_a_stranger_throws_and_keeps_the_owner,
          contenders_exclude_one_another_and_all_finish_in_every_order,
          a_member_that_finds_the_lock_free_waits_its_turn, a_notification_passes_over_an_interrupted_waiter)

/* vm/explore/graph/whole_call.h: the call of the library that each thread is making in one step (see
 * grain.h). */
#pragma once
#include "runtime/sync/thread.h"

/* The calls that have rules of their own. Those after CALL_RELEASE may park, with no timeout. */
typedef enum {
    CALL_OTHER,
    CALL_HAND_OVER, /* of an item, straight from one thread to another */
    CALL_RELEASE,   /* of a lock, a permit or a latch */
    CALL_LOCK,
    CALL_LOCK_TO_READ,
    CALL_ACQUIRE,
    CALL_AWAIT_LATCH,
    CALL_GET_RESULT,
    CALL_TAKE_FROM_ARRAY,
    CALL_PUT_IN_ARRAY,
    CALL_TAKE_FROM_LIST,
    CALL_PUT_IN_LIST,
} CallKind;

/* self is about to stop before the call of this frame takes effect. Any earlier call is over. */
void whole_call_announce(const Thread *self, const Frame *frame, CallKind kind);

/* What the thread has announced, while it is stopped there. */
CallKind whole_call_next(const Thread *thread);
const Object *whole_call_next_receiver(const Thread *thread);

/* The step lasts as long as this frame does. With NULL, self is in no such call. */
void whole_call_begin(const Thread *self, const Frame *frame);

/* The thread's step ends sooner: as soon as its call has next checked for an interrupt. */
void whole_call_await_check(const Thread *thread);
bool whole_call_awaits_check(const Thread *thread);

/* The frame of the call that the thread is making in one step, or NULL. */
const Frame *whole_call_frame(const Thread *thread);

/* Whether self's innermost frame has been called from within such a call. */
bool whole_call_is_around(const Thread *self);

/* The rest of the thread's call is not one step after all. */
void whole_call_break(const Thread *thread);

/* A call that is not one step begins in this frame, where one that was may have stood. */
void whole_call_forget(const Thread *self, const Frame *frame);

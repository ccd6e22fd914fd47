/* runtime/sync/continuation.h: jdk.internal.vm.Continuation: frames that can be set aside, and run on later.
 *
 * A continuation runs on the Java stack of the thread that enters it, above a record of a call from C. Java
 * calls do not recurse in C, so it has no C stack to save. To suspend it is to copy its slots and frames to
 * memory of their own, and to return from that call.
 *
 *     entered      [ the host's frames | call from C | the continuation's frames ]
 *     suspended    [ the host's frames ]             [ call from C | the continuation's frames ]
 *
 * A Thread record, the keeper, points to the copy as any thread points to its stack. So the collector, the
 * stack walkers and the tools read it with no special case. A virtual thread is the keeper of its own
 * continuation. Any other continuation gets a record that has no java.lang.Thread. */
#pragma once
#include "runtime/sync/thread.h"

/* Why a continuation cannot be suspended, by the library's numbers. It is then said to be pinned. */
typedef enum {
    PIN_NONE = 0,
    PIN_CRITICAL_SECTION = 2, /* Continuation.pin was called */
    PIN_NATIVE = 3,           /* C code is waiting for one of its frames to return */
    PIN_MONITOR = 4,          /* it holds a monitor that it cannot take along */
} Pin;

/* One that is running. It lies on the C stack of continuation_enter. */
typedef struct Continuation {
    Frame *caller;   /* the host's innermost frame: all that are newer are the continuation's */
    bool is_virtual; /* it is the whole of a virtual thread */
    bool is_suspended;
    int pins;
    struct Continuation *outer;
} Continuation;

/* Call when the class is initialised. */
MUST_CHECK bool continuations_init(Thread *self, Class *continuation_class);

/* As Continuation.enterSpecial: starts or resumes object, and returns when it ends or is suspended. It runs
 * as the given virtual thread, which is mounted meanwhile; or, for NULL, as the host. It may throw in the
 * host. */
void continuation_enter(Thread *host, Object *object, Thread *virtual);

/* What keeps the innermost continuation from being suspended now. self is running one. */
Pin continuation_pin(const Thread *self);

/* False once the copies together are as large as the heap may be. */
bool continuations_have_room(void);

/* Returns from the innermost continuation_enter. Nothing pins it. See interpreter_suspend. */
_Noreturn void continuation_suspend(Thread *self);

/* The keeper of a suspended continuation, or NULL. */
Thread *continuation_keeper(const Object *object);

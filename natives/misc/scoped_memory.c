/* natives/misc/scoped_memory.c: jdk.internal.misc.ScopedMemoryAccess. Memory that threads share may be freed
 * only while none of them is between checking its scope and using it. */
#include "classfile/descriptor.h"
#include "natives/natives.h"
#include "runtime/sched/sched.h"

typedef struct {
    const Thread *closer;
    const Object *access, *scope; /* every use is a method of access that is given the scope */
    bool is_in_use;
} Closing;

static void look_for_uses(void *context)
{
    Closing *closing = context;
    FOR_EACH_THREAD(thread) {
        if (thread == closing->closer || !thread->carrier) /* no use is suspended half done */
            continue;
        FOR_EACH_FRAME(frame, thread) {
            if (frame->method->owner != closing->access->klass)
                continue;
            for (unsigned i = 0; i < frame->method->argument_slots; i++)
                closing->is_in_use |= frame->locals[i].ref == closing->scope;
        }
    }
}

/* Up to 21 it says whether it succeeded. On 25 it cannot fail: Java has marked the scope closed by then, so
 * no new use begins, and those under way soon end. */
static Slot native_close_scope(Thread *self, Slot *arguments)
{
    bool can_fail = *descriptor_result(self->frame->method->descriptor) == 'Z';
    for (;; sched_yield_now(self)) {
        Closing closing = {self, arguments[0].ref, arguments[1].ref, false};
        safepoint_run_alone(self, look_for_uses, &closing);
        if (can_fail || !closing.is_in_use)
            return slot_int(!closing.is_in_use);
    }
}

const NativeTable scoped_memory_natives = {
    "jdk/internal/misc/ScopedMemoryAccess",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing, .is_leaf = true},
        {"closeScope0", .native = native_close_scope},
        {0},
    },
};

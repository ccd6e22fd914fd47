/* interp/observer.h: how a tool sees accesses and calls without looking at every bytecode.
 *
 * The tool is asked about each method as it is translated, and about each access as it is linked. Its answers
 * become extra instructions: hooks, which call it, and guards. A guard stands before an access and tests the
 * tag of the holder (runtime/heap/heap.h). Where the tool cares, the guard makes the access itself, through
 * variable_access, and steps over the ordinary instruction. Everything else runs as fast as ever. */
#pragma once
#include "interp/code.h"

/* What to add to one method. Any hook may be NULL. */
typedef struct {
    uint8_t kind;          /* the tool's own note, which observer_kind gives back */
    Hook on_entry;         /* before all else, in a native method too */
    Hook on_block;         /* at the start of the code and at each target of a jump, so in every loop */
    Hook on_return;        /* before each return bytecode */
    bool trusts_intrinsic; /* otherwise its intrinsic does not run when an argument has a tag */
} MethodPlan;

/* A set of the bits of a tag: the access is shown if its holder has one of them. */
typedef unsigned Interest;
enum { INTEREST_NONE = 0, INTEREST_ALWAYS = UINT8_MAX + 1 };

/* The first two run no Java and cannot fail. */
typedef struct {
    MethodPlan (*plan)(const Method *method);
    /* kind is that of the method's plan. field is NULL for an element. For a static field, anything but
     * INTEREST_NONE means always. */
    Interest (*interest)(unsigned kind, const Field *field, bool stores, bool is_reference);
    /* The innermost frame is about to initialise klass, or to wait for that. It may block. */
    void (*before_initializing)(Thread *self, const Class *klass);
} Observer;

/* NULL, or set before the first method is translated. */
extern const Observer *interpreter_observer;

/* The kind that the plan gave to a method that has run. */
static inline unsigned observer_kind(const Method *method)
{
    return atomic_load_explicit(&method->translation, memory_order_relaxed)->observed_kind;
}

/* ---- Inside the interpreter ---- */

/* The `to` of a guard, which tells it from its access while both are still LINK instructions. */
enum { GUARD_MARK = UINT16_MAX };

/* The guard for an access in a method of this kind: DO_GUARD_ALWAYS, DO_GUARD_TAGGED or DO_NOTHING. */
Linked observer_guard(unsigned kind, const Field *field, bool stores, bool is_reference);

typedef enum { GUARD_DECLINED, GUARD_ACCESSED, GUARD_THREW } GuardOutcome;

/* Makes the access whose guard self->frame is at. It declines one that the ordinary instruction will refuse.
 */
GuardOutcome observer_access(Thread *self);

/* Whether any of the slots that are in the set holds an object with a tag. */
bool observer_sees_any(const Slot *slots, uint64_t set);

/* initialize_class for the instruction that self->frame is at. */
MUST_CHECK bool observer_initialize(Thread *self, Class *klass);

/* runtime/heap/references.c: reference processing, in the order of strength that java.lang.ref describes. */
#include "runtime/heap/references.h"
#include "runtime/heap/mark.h"
#include "runtime/heap/space.h"
#include "runtime/known.h"
#include "runtime/sched/sched.h"

static LIST(Object *) discovered[STRENGTH_PHANTOM + 1];
static _Atomic(Object *) pending;
static _Atomic(Thread *) handler;
static bool clearing_soft;

bool references_are_pending(void)
{
    return pending != NULL;
}

Object *references_take_pending(void)
{
    return atomic_exchange(&pending, NULL);
}

void references_await_pending(Thread *self)
{
    handler = self;
    while (!pending)
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_NONE);
}

static Object *referent_of(const Object *reference)
{
    return FIELD(reference, known.Reference_referent, Object *);
}

void references_begin(bool clear_soft)
{
    clearing_soft = clear_soft;
    mark_from(pending);
}

void references_discover(Object *reference)
{
    if (referent_of(reference))
        LIST_ADD(&discovered[reference->klass->strength], reference);
}

static void make_pending(Object *reference)
{
    variable_set_reference(reference, known.Reference_discovered, pending);
    pending = reference;
}

/* Tracing may discover more of these, which the loop then reaches. */
static void keep_referents(Strength strength)
{
    for (size_t i = 0; i < discovered[strength].count; i++)
        mark_from(referent_of(discovered[strength].items[i]));
    discovered[strength].count = 0;
}

static void clear_dead_referents(Strength strength)
{
    for (size_t i = 0; i < discovered[strength].count; i++) {
        Object *reference = discovered[strength].items[i];
        if (!space_is_marked(referent_of(reference))) {
            variable_set_reference(reference, known.Reference_referent, NULL);
            make_pending(reference);
        }
    }
    discovered[strength].count = 0;
}

static void clear_soft_and_weak(void)
{
    if (!clearing_soft)
        keep_referents(STRENGTH_SOFT);
    clear_dead_referents(STRENGTH_SOFT);
    clear_dead_referents(STRENGTH_WEAK);
}

void references_process(void)
{
    clear_soft_and_weak();

    /* An object that is due for finalization stays alive for it. A reference that points at itself with
     * `next` has been queued before. All are chosen before any is revived, since one may reach another. */
    for (size_t i = 0; i < discovered[STRENGTH_FINAL].count; i++) {
        Object *reference = discovered[STRENGTH_FINAL].items[i];
        if (!FIELD(reference, known.Reference_next, Object *) && !space_is_marked(referent_of(reference))) {
            variable_set_reference(reference, known.Reference_next, reference);
            make_pending(reference);
        }
    }
    keep_referents(STRENGTH_FINAL);
    clear_soft_and_weak(); /* those that only the revived objects reach */
    clear_dead_referents(STRENGTH_PHANTOM);

    if (pending && handler)
        sched_wake(handler);
}

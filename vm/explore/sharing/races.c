/* vm/explore/sharing/races.c: the race detector. */
#include "vm/explore/sharing/races.h"
#include "runtime/interpreter.h"
#include "runtime/sched/fibres.h"
#include "runtime/table.h"
#include "vm/explore/control.h"
#include "vm/explore/sharing/shadow.h"
#include "vm/watch/escape.h"
#include "vm/watch/watch.h"

typedef struct {
    uint32_t number;
    Clock clock;
    LIST(Symbol) synchronizers; /* the locks of java.util.concurrent that it holds */
    Symbol name, locks;         /* NULL until they are next needed */
    const Class *used_class;    /* whose initialiser had perhaps not ended when it was last looked at */
    bool is_optimistic;
} Runner;

static uint32_t *time_in(Clock *clock, uint32_t thread)
{
    while (clock->count <= thread)
        LIST_ADD(clock, 0);
    return &clock->items[thread];
}

static void join(Clock *into, const Clock *other)
{
    for (uint32_t thread = 0; thread < other->count; thread++)
        if (*time_in(into, thread) < other->items[thread])
            into->items[thread] = other->items[thread];
}

/* An object orders things through several channels, which must not leak into one another. Each is named by an
 * address that no variable has: the object's own for its volatiles, its lock word for its monitor, its mark
 * for the start of a Thread, and the Class for a class's initialisation. */
static Runner *runner_of(const Fibre *fibre)
{
    static Table runners;
    Runner *runner = table_get(&runners, fibre);
    if (!runner) {
        table_put(&runners, fibre, runner = permanent_alloc(sizeof *runner));
        runner->number = fibre->number;
        *time_in(&runner->clock, runner->number) = 1;
        Object *object = fibre->thread->object;
        if (object) /* whoever started it released through this */
            join(&runner->clock, &shadow_of(object, &object->mark)->released);
    }
    return runner;
}

static void release(const Thread *self, const Object *holder, const void *channel)
{
    Runner *runner = runner_of(self->fibre);
    join(&shadow_of(holder, channel)->released, &runner->clock);
    ++*time_in(&runner->clock, runner->number);
}

static void acquire(Runner *runner, const Object *holder, const void *channel)
{
    join(&runner->clock, &shadow_of(holder, channel)->released);
}

void races_release(Thread *self, const Object *object)
{
    release(self, object, object);
}

void races_acquire(Thread *self, const Object *object)
{
    acquire(runner_of(self->fibre), object, object);
}

void races_release_class(Thread *self, const Class *klass)
{
    release(self, klass->mirror, klass);
}

static void catch_up_with_class(Runner *runner)
{
    if (runner->used_class)
        acquire(runner, runner->used_class->mirror, runner->used_class);
    runner->used_class = NULL;
}

void races_use_class(Thread *self, const Class *klass)
{
    Runner *runner = runner_of(self->fibre);
    catch_up_with_class(runner);
    runner->used_class = klass;
}

/* ---- Which locks are held ---- */

void races_note_lock(Thread *self, Object *synchronizer, bool is_held)
{
    Runner *runner = runner_of(self->fibre);
    Symbol name = mention(synchronizer)->name;
    runner->locks = NULL;
    if (is_held)
        LIST_ADD(&runner->synchronizers, name);
    for (size_t i = 0; !is_held && i < runner->synchronizers.count; i++)
        if (runner->synchronizers.items[i] == name)
            runner->synchronizers.items[i] = runner->synchronizers.items[--runner->synchronizers.count];
}

void races_note_optimism(Thread *self, bool is_optimistic)
{
    runner_of(self->fibre)->is_optimistic = is_optimistic;
}

static Symbol held_locks(const Thread *self, const Runner *runner)
{
    Text text = {0};
    for (const Hold *hold = self->holds + 1; hold <= self->last_hold; hold++)
        if (!hold->nested)
            text_printf(&text, "%s%s", text.length ? ", " : "", short_name(mention(hold->object)->name));
    for (size_t i = 0; i < runner->synchronizers.count; i++)
        text_printf(&text, "%s%s", text.length ? ", " : "", short_name(runner->synchronizers.items[i]));
    return text.length ? symbol_of_text(&text) : "no lock";
}

void races_listen(Thread *self, const Event *event, bool counts)
{
    runner_of(self->fibre)->locks = NULL;
    if (event->kind == EVENT_START)
        release(self, event->other->object, &event->other->object->mark);
    else if (event->kind == EVENT_END)
        races_release(self, self->object);
    else if (counts && (event->kind == EVENT_ACQUIRE || event->kind == EVENT_REACQUIRE))
        acquire(runner_of(self->fibre), event->object, &event->object->lock);
    else if (counts && (event->kind == EVENT_RELEASE || event->kind == EVENT_WAIT))
        release(self, event->object, &event->object->lock);
}

/* ---- Accesses ---- */

static void print_access(Text *out, const Seen *access, bool writes)
{
    text_printf(out, "  %s by \"", writes ? "write" : "read");
    print_plainly(out, access->thread_name);
    text_printf(out, "\", holding %s\n      at ", access->locks);
    print_place(out, access->method, access->pc);
    text_printf(out, "\n");
}

/* Once for each field, and for each array. */
static void report(const Seat *variable, const Seen *earlier, bool earlier_writes, const Seen *later,
                   bool later_writes)
{
    static Table reported;
    const Field *field = variable->field;
    bool is_own = field && !field->owner->is_trusted;
    Symbol holder = mention(variable->holder)->name;
    const void *key = is_own ? (const void *)field : holder;
    if (table_get(&reported, key))
        return;
    table_put(&reported, key, &reported);
    control_note_race();

    Diagnosis diagnosis = {0};
    if (field)
        text_printf(&diagnosis.text, "Data race on %s.%s", class_java_name(field->owner), field->name);
    else
        text_printf(&diagnosis.text, "Data race on element [%d]", variable->index);
    if (!field || !(field->access & ACC_STATIC))
        text_printf(&diagnosis.text, " of %s", short_name(holder));
    text_printf(&diagnosis.text, ": nothing orders these two accesses.\n");
    print_access(&diagnosis.text, earlier, earlier_writes);
    print_access(&diagnosis.text, later, later_writes);
    watch_explain(&diagnosis);
}

static bool is_unordered(Runner *runner, const Seen *earlier)
{
    return earlier->thread && earlier->time > *time_in(&runner->clock, earlier->thread);
}

void races_access(Thread *self, const Seat *variable, bool writes)
{
    Runner *runner = runner_of(self->fibre);
    if (runner->is_optimistic && !writes)
        return;
    catch_up_with_class(runner);
    if (!runner->name)
        runner->name = thread_name(self);
    if (!runner->locks)
        runner->locks = held_locks(self, runner);
    const Frame *frame = program_frame(self);
    Seen access = {runner->number, *time_in(&runner->clock, runner->number),
                   runner->name,   runner->locks,
                   frame->method,  interpreter_pc(frame)};

    Shadow *shadow = shadow_of(variable->holder, variable->address);
    if (is_unordered(runner, &shadow->write))
        report(variable, &shadow->write, true, &access, writes);
    size_t own = shadow->reads.count;
    for (size_t i = 0; i < shadow->reads.count; i++) {
        if (writes && is_unordered(runner, &shadow->reads.items[i]))
            report(variable, &shadow->reads.items[i], false, &access, true);
        own = shadow->reads.items[i].thread == runner->number ? i : own;
    }
    if (writes) {
        shadow->write = access;
        shadow->reads.count = 0;
    } else if (own < shadow->reads.count) {
        shadow->reads.items[own] = access;
    } else {
        LIST_ADD(&shadow->reads, access);
    }
}

/* runtime/heap/mark.c: tracing from the threads, the classes and the registered roots. */
#include "runtime/heap/mark.h"
#include "runtime/heap/local_references.h"
#include "runtime/heap/references.h"
#include "runtime/heap/space.h"
#include "runtime/interpreter.h"
#include "runtime/string.h"
#include "runtime/sync/thread.h"

/* ---- Tracing ---- */

static LIST(Object *) grey; /* marked, with fields not yet traced */

static inline void mark(Object *object)
{
    if (!object)
        return;
    size_t index = space_mark_index(object);
    uint64_t *word = &space.marks[index / 64], bit = (uint64_t)1 << index % 64;
    if (*word & bit)
        return;
    *word |= bit;
    LIST_ADD(&grey, object);
}

static void trace_fields(Object *object)
{
    const Class *klass = object->klass;
    for (uint32_t i = 0; i < klass->reference_count; i++)
        mark(FIELD(object, klass->reference_offsets[i], Object *));
    if (klass->strength != STRENGTH_STRONG)
        references_discover(object);
    if (class_is_array(klass) && !klass->component->primitive)
        for (int32_t i = 0; i < array_length(object); i++)
            mark(variable_element(object, i));
}

void mark_from(Object *object)
{
    /* Objects wait their turn in a short queue, so that each is in the cache by the time it is read. */
    enum { QUEUE = 8 };
    Object *queue[QUEUE];
    size_t in = 0, out = 0;
    mark(object);
    while (grey.count || out < in) {
        while (grey.count && in - out < QUEUE) {
            queue[in % QUEUE] = grey.items[--grey.count];
            __builtin_prefetch(queue[in++ % QUEUE]);
        }
        trace_fields(queue[out++ % QUEUE]);
    }
}

/* ---- Stacks, whose words may or may not be references ---- */

static LIST(Object *) on_stacks;

/* Most slots repeat a receiver or a shared object, which matters with a million threads. */
static const void *recent_words[256];

static void consider(const void *word)
{
    const void **recent = &recent_words[(uintptr_t)word / sizeof(Object) % COUNT_OF(recent_words)];
    if (*recent == word)
        return;
    *recent = word;
    Object *object = space_find_object(word);
    if (object)
        LIST_ADD(&on_stacks, object);
}

static void scan_java_stack(const Thread *thread)
{
    const Slot *end = (const Slot *)thread->frame;
    for (const Frame *frame = thread->frame; frame < thread->frames_end; end = frame++->locals)
        if (frame->method)
            interpreter_visit_slots(frame, end, consider);
}

__attribute__((no_sanitize("address", "thread"))) static void scan_carrier(const Carrier *carrier)
{
    consider(carrier->current_thread);
    consider(carrier->scoped_value_cache);
    const char *word = carrier->c_stack_in_use;
    for (; word && word + sizeof(void *) <= carrier->c_stack_base; word += sizeof(void *))
        consider(*(void *const *)word);
}

static void mark_thread(const Thread *thread)
{
    mark(thread->object);
    mark(thread->exception);
    mark(thread->stop_exception);
    mark(thread->monitor);
    for (const Hold *hold = thread->last_hold; hold > thread->holds; hold--)
        mark(hold->object);
    for (size_t i = 0; i < thread->jni_holds.count; i++)
        mark(thread->jni_holds.items[i].object);
    if (thread_has_own_carrier(thread))
        local_references_visit(thread, mark);
}

static void mark_class(const Class *klass)
{
    mark(klass->mirror);
    mark(klass->protection_domain);
    mark(klass->signers);
    mark(klass->failure);
    for (uint32_t i = 0; i < klass->static_reference_count; i++)
        mark(((Object **)klass->statics)[i]);
}

void mark_live_objects(bool clear_soft)
{
    /* Telling a reference from other bits needs the old marks (H1), so the stacks come first. */
    on_stacks.count = 0;
    memset(recent_words, 0, sizeof recent_words);
    FOR_EACH_THREAD(thread)
        scan_java_stack(thread);
    FOR_EACH_CARRIER(carrier)
        if (carrier->platform->alive)
            scan_carrier(carrier);
    space_clear_marks();
    references_begin(clear_soft);

    for (size_t i = 0; i < on_stacks.count; i++)
        mark(on_stacks.items[i]);
    FOR_EACH_THREAD(thread)
        mark_thread(thread);
    FOR_EACH_CLASS(klass)
        mark_class(klass);
    roots_mark();
    mark_from(NULL);

    references_process();
    roots_clear_dead();
    string_table_sweep();
}

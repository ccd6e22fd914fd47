/* vm/explore/fingerprint.c: walks the heap by breadth. */
#include "vm/explore/fingerprint.h"

#include "classfile/descriptor.h"
#include "runtime/field.h"
#include "runtime/heap/space.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "vm/explore/framework.h"
#include "vm/explore/loops.h"
#include "vm/explore/schedule.h"
#include "vm/explore/strategy.h"

#include <stdlib.h>

typedef struct {
    const Thread *thread;
    uint64_t hash;
    int64_t budget;
    LIST(const Object *) objects; /* in order of visit */
    uint32_t *ordinals;           /* a hash table of places in that list, counted from 1 */
    size_t capacity;
} Walk;

static void mix(Walk *walk, uint64_t value)
{
    walk->hash = scramble(walk->hash + value + 1);
    walk->budget--;
}

static uint32_t *ordinal_of(const Walk *walk, const Object *object)
{
    size_t at = scramble((uintptr_t)object) % walk->capacity;
    while (walk->ordinals[at] && walk->objects.items[walk->ordinals[at] - 1] != object)
        at = (at + 1) % walk->capacity;
    return &walk->ordinals[at];
}

static void grow(Walk *walk)
{
    free(walk->ordinals);
    walk->capacity = walk->capacity ? 4 * walk->capacity : 64;
    walk->ordinals = checked_calloc(walk->capacity, sizeof *walk->ordinals);
    for (size_t i = 0; i < walk->objects.count; i++)
        *ordinal_of(walk, walk->objects.items[i]) = (uint32_t)i + 1;
}

/* The word may be any bits: a local has no type here, and one that is out of use may be stale. */
static void mix_word(Walk *walk, Slot word)
{
    if (!word.ref || space_find_object(word.ref) != word.ref) {
        mix(walk, (uint64_t)word.l);
        return;
    }
    if (2 * walk->objects.count >= walk->capacity)
        grow(walk);
    uint32_t *ordinal = ordinal_of(walk, word.ref);
    if (!*ordinal) {
        LIST_ADD(&walk->objects, word.ref);
        *ordinal = (uint32_t)walk->objects.count;
    }
    mix(walk, ~(uint64_t)*ordinal);
}

/* object is NULL for the static fields. */
static void mix_fields(Walk *walk, const Class *klass, const Object *object)
{
    /* A lock's queue changes as pollers come and go, which is no progress. */
    bool is_lock = starts_with(klass->name, "java/util/concurrent/locks/");
    for (const Field *field = klass->fields; field < klass->fields + klass->field_count; field++) {
        if (!(field->access & ACC_STATIC) != (object != NULL))
            continue;
        const void *address = object ? (const char *)object + field->offset : field_static_address(field);
        Slot value = value_load(address, field->descriptor[0]);
        if (!type_is_reference(field->descriptor[0]))
            mix(walk, type_slots(field->descriptor[0]) == 2 ? (uint64_t)value.l : (uint32_t)value.i);
        else if (!is_lock)
            mix_word(walk, value);
    }
}

static void mix_elements(Walk *walk, const Object *array)
{
    size_t length = (size_t)array_length(array), size = length * array->klass->element_size;
    mix(walk, length);
    if (array->klass->component->primitive) {
        walk->budget -= (int64_t)(size / sizeof(Slot));
        mix(walk, walk->budget > 0 ? hash_bytes(ELEMENTS(array, char), size) : 0);
        return;
    }
    for (size_t i = 0; i < length && walk->budget > 0; i++)
        mix_word(walk, slot_ref(variable_element(array, i)));
}

/* Through these, everything reaches everything. */
static bool is_machinery(const Class *klass)
{
    return klass == known.Class || class_is_subtype(klass, known.ClassLoader) ||
           strcmp(klass->name, "java/lang/ThreadGroup") == 0 ||
           strcmp(klass->name, "java/lang/Module") == 0 || class_is_of_test_framework(klass);
}

static void mix_object(Walk *walk, const Object *object)
{
    mix(walk, (uintptr_t)object->klass);
    if (class_is_array(object->klass))
        mix_elements(walk, object);
    for (const Class *klass = object->klass; klass && !is_machinery(klass); klass = klass->super)
        if (klass != known.Thread || object == walk->thread->object)
            mix_fields(walk, klass, object);
}

static void mix_frames(Walk *walk, const Frame *innermost)
{
    for (const Frame *frame = innermost; frame < walk->thread->frames_end; frame++) {
        if (!frame->method || (frame->method->access & ACC_NATIVE) ||
            class_is_of_test_framework(frame->method->owner))
            continue;
        mix(walk, (uintptr_t)frame->ip);
        uint64_t idle =
            method_is_in_program(frame->method) ? loops_idle_locals(frame->method, interpreter_pc(frame)) : 0;
        for (unsigned i = 0, count = method_code(frame->method).max_locals; i < count; i++)
            if (i >= 64 || !(idle >> i & 1))
                mix_word(walk, frame->locals[i]);
    }
}

/* Math.random and Collections.shuffle keep their generators where the program does not reach them. */
static bool keeps_generator(const Class *klass)
{
    return klass->is_trusted && (starts_with(klass->name, "java/lang/Math$Random") ||
                                 starts_with(klass->name, "java/lang/StrictMath$Random") ||
                                 strcmp(klass->name, "java/util/Collections") == 0);
}

uint64_t fingerprint_of(const Thread *thread, const Frame *innermost, int64_t *budget)
{
    enum { COST_OF_A_WALK = 200 };
    Walk walk = {.thread = thread, .budget = *budget - COST_OF_A_WALK};
    mix_word(&walk, slot_ref(thread->object));
    mix(&walk, thread->hash_state);
    mix_frames(&walk, innermost);
    FOR_EACH_CLASS(klass)
        if (class_is_under_test(klass) || keeps_generator(klass))
            mix_fields(&walk, klass, NULL);
    for (size_t i = 0; i < walk.objects.count && walk.budget > 0; i++)
        mix_object(&walk, walk.objects.items[i]);
    free(walk.objects.items);
    free(walk.ordinals);
    *budget = walk.budget;
    return walk.hash;
}

/* vm/explore/graph/library.c: all that it keeps is private, and so is part of each checkpoint. */
#include "vm/explore/graph/library.h"

#include "runtime/known.h"
#include "runtime/sched/fibres.h"
#include "runtime/string.h"
#include "vm/explore/framework.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/walk.h"
#include "vm/explore/sharing/code_kind.h"
#include "vm/explore/sharing/reach.h"
#include "vm/watch/names.h"

typedef enum { AGE_NEW, AGE_OLD, AGE_FIXED, AGE_TEXT /* and fixed */ } Age;

typedef struct {
    Variable variable;
    Slot original;
} Written;

static struct {
    uintptr_t lowest, size;      /* of the addresses of old objects, in units of the smallest object */
    uint8_t *ages;               /* an Age for each of those */
    LIST(const Object *) kept;   /* the program's objects that fixed ones refer to, such as the common pool */
    LIST(Written) written;       /* in order of address */
    LIST(const Class *) classes; /* that have been initialised since, in order of key */
} library;

static uintptr_t unit_of(const Object *object)
{
    return (uintptr_t)object / sizeof(Object);
}

static Age age_of(const Object *object)
{
    uintptr_t index = unit_of(object) - library.lowest;
    return index < library.size ? library.ages[index] : AGE_NEW;
}

bool library_is_old(const Object *object)
{
    return age_of(object) != AGE_NEW;
}

bool library_is_fixed(const Object *object)
{
    return age_of(object) >= AGE_FIXED;
}

bool library_is_text(const Object *object)
{
    return age_of(object) == AGE_TEXT;
}

/* ---- Beginning ---- */

static bool belongs_to_library(const Object *object)
{
    return object->klass == known.String || (reach_of_object(object) & (REACH_LIBRARY | REACH_STREAM));
}

static void measure(Object *object, void *highest)
{
    if (!library.lowest || unit_of(object) < library.lowest)
        library.lowest = unit_of(object);
    if (unit_of(object) > *(uintptr_t *)highest)
        *(uintptr_t *)highest = unit_of(object);
}

static void note_kept(const Object *object)
{
    if (!object || belongs_to_library(object) ||
        (!class_is_array(object->klass) && !shapes_of(object->klass)->count))
        return;
    FOR_EACH_FIBRE(fibre)
        if (fibre->thread->object == object) /* it counts as long as it lives, unless it keeps house */
            return;
    for (size_t i = 0; i < library.kept.count; i++)
        if (library.kept.items[i] == object)
            return;
    LIST_ADD(&library.kept, object);
    heap_keep((Object *)object);
}

/* It is kept from the collector, so that no other object gets its address. */
static void note_old(Object *object, void *unused)
{
    if (!library_is_text(object))
        library.ages[unit_of(object) - library.lowest] = belongs_to_library(object) ? AGE_FIXED : AGE_OLD;
    if (object->klass == known.String && string_bytes(object))
        library.ages[unit_of(string_bytes(object)) - library.lowest] = AGE_TEXT;
    heap_keep(object);
    if (reach_of_object(object) != REACH_LIBRARY)
        return;
    const Class *klass = object->klass;
    for (uint32_t i = 0; i < klass->reference_count; i++)
        note_kept(FIELD(object, klass->reference_offsets[i], Object *));
    for (int32_t i = 0; class_is_array(klass) && !klass->component->primitive && i < array_length(object);
         i++)
        note_kept(variable_element(object, (size_t)i));
}

void library_begin(void)
{
    uintptr_t highest = 0;
    heap_visit_objects(measure, &highest);
    library.size = highest - library.lowest + 1;
    library.ages = checked_calloc(library.size, 1);
    heap_visit_objects(note_old, NULL);
    FOR_EACH_CLASS(klass) {
        shapes_of(klass);
        for (uint32_t i = 0; klass->is_trusted && i < klass->static_reference_count; i++)
            note_kept(((Object **)klass->statics)[i]);
    }
}

/* ---- Changes ---- */

static void note_written(Variable variable)
{
    size_t at = library.written.count;
    while (at && variable_address(library.written.items[at - 1].variable) > variable_address(variable))
        at--;
    if (at && variable_address(library.written.items[at - 1].variable) == variable_address(variable))
        return;
    Written written = {variable, variable_load(variable, ORDER_PLAIN)};
    LIST_ADD(&library.written, written);
    memmove(library.written.items + at + 1, library.written.items + at,
            (library.written.count - 1 - at) * sizeof written);
    library.written.items[at] = written;
}

static bool has_company(const Thread *self)
{
    FOR_EACH_FIBRE(fibre)
        if (fibre != self->fibre && !fibre->is_housekeeper)
            return true;
    return false;
}

/* A cache is filled by a method that asks for something, and a setting is changed by one that says so. */
void library_note_change(const Thread *self)
{
    const Frame *caller = proof_lacks(ASSUMES_SETTINGS) ? program_frame(self) : NULL;
    if (!caller || caller == self->frame || !class_is_under_test(caller->method->owner))
        return;
    const Method *called = caller[-1].method;
    if (!called ||
        starts_with(called->owner->name, CONCURRENT)) /* its collections only draw random numbers */
        return;
    if (STARTS_WITH_ANY(called->name, "set", "put", "add", "remove", "clear", "register") &&
        has_company(self))
        proof_assume(ASSUMES_SETTINGS, symbol_printf("%s.%s %s", short_name(class_java_name(called->owner)),
                                                     called->name, proof_place(self)));
}

void library_note_store(const Thread *self, const Access *access)
{
    Variable variable = access->variable;
    if (reach_of_variable(variable) != REACH_LIBRARY || code_kind_context(self).kind == CODE_QUIET)
        return;
    library_note_change(self);
    if (!library.ages || (variable.holder && !library_is_fixed(variable.holder)))
        return;
    if (!variable.holder && self->frame->method &&
        self->frame->method->jni) /* it fills a buffer of its own */
        return;
    if (!variable.holder)
        proof_refuse(self, "writes to memory outside the heap");
    for (size_t i = 0; i <= access->more; i++, variable.offset += type_size(variable.type))
        note_written(variable);
}

void library_note_class(const Class *klass)
{
    /* These have only caches, and seeds that draws.h has no use for. */
    if (!library.ages || klass->is_hidden ||
        STARTS_WITH_ANY(klass->name, "java/lang/invoke/", "java/lang/Math$", "java/util/Random",
                        "java/util/concurrent/ThreadLocalRandom"))
        return;
    LIST_ADD(&library.classes, klass);
    const Class **at = library.classes.items + library.classes.count - 1;
    for (; at > library.classes.items && shapes_of(at[-1])->key > shapes_of(klass)->key; at--)
        at[0] = at[-1];
    *at = klass;
}

void library_walk(void)
{
    for (size_t i = 0; i < library.kept.count; i++)
        walk_reference(library.kept.items[i]);
    for (size_t i = 0; i < library.written.count; i++) {
        const Written *written = &library.written.items[i];
        Slot value = variable_load(written->variable, ORDER_PLAIN);
        bool is_new_object =
            type_is_reference(written->variable.type) && value.ref && !library_is_fixed(value.ref);
        if (value.l != written->original.l || is_new_object) {
            walk_word((uintptr_t)variable_address(written->variable));
            walk_value(written->variable.type, value);
        }
    }
    for (size_t i = 0; i < library.classes.count; i++)
        walk_statics(library.classes.items[i]);
}

/* vm/explore/graph/walk.c: walks the heap by breadth. */
#include "vm/explore/graph/walk.h"

#include "runtime/known.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/queues.h"
#include "vm/explore/framework.h"
#include "vm/explore/graph/arena.h"
#include "vm/explore/graph/library.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/timeouts.h"

/* What a word in place of a reference stands for, in its low bits. */
enum { AS_NULL, AS_ORDINAL, AS_ADDRESS, AS_CLASS, AS_BITS = 2 };

enum { FIRST_PLACES = 1024 };

typedef struct {
    uint32_t walk;    /* the entry is empty unless this is the present one */
    uint32_t ordinal; /* an index of `objects` */
} Place;

/* In shared memory, so that a walk dirties no page. */
static struct {
    Digest digest;
    uint32_t number;
    bool has_met_mod_count;
    size_t count, visited, place_count;
    Arena objects, places; /* in order of visit, and a hash table of them */
} * walk;

void walk_init(void)
{
    walk = arena_share(sizeof *walk);
    arena_open(&walk->objects);
    arena_open(&walk->places);
}

void walk_begin(void)
{
    walk->digest = (Digest){0};
    walk->number++;
    walk->count = walk->visited = 0;
    walk->has_met_mod_count = false;
}

void walk_word(uint64_t word)
{
    digest_add(&walk->digest, word);
}

Digest walk_digest(void)
{
    return walk->digest;
}

bool walk_has_met_mod_count(void)
{
    return walk->has_met_mod_count;
}

const Object *walk_object(size_t index)
{
    return index < walk->count ? ((const Object **)walk->objects.start)[index] : NULL;
}

/* ---- References ---- */

static Place *place_of(const Object *object)
{
    Place *places = walk->places.start;
    size_t at = (uintptr_t)object * 0x9e3779b97f4a7c15u >> 32 & (walk->place_count - 1);
    while (places[at].walk == walk->number && walk_object(places[at].ordinal) != object)
        at = (at + 1) & (walk->place_count - 1);
    return &places[at];
}

static COLD void make_room(void)
{
    walk->place_count = walk->place_count ? 2 * walk->place_count : FIRST_PLACES;
    arena_reach(&walk->objects, walk->place_count / 2 * sizeof(Object *));
    arena_reach(&walk->places, walk->place_count * sizeof(Place));
    walk->number++;
    for (uint32_t i = 0; i < walk->count; i++)
        *place_of(walk_object(i)) = (Place){walk->number, i};
}

static uint64_t word_for_reference(const Object *object)
{
    if (!object)
        return AS_NULL;
    if (library_is_fixed(object))
        return (uintptr_t)object << AS_BITS | AS_ADDRESS;
    if (object->klass == known.Class)
        return shapes_of(class_of_mirror(object))->key << AS_BITS | AS_CLASS;
    if (2 * walk->count == walk->place_count)
        make_room();
    Place *place = place_of(object);
    if (place->walk != walk->number) {
        *place = (Place){walk->number, (uint32_t)walk->count};
        ((const Object **)walk->objects.start)[walk->count++] = object;
    }
    return (uint64_t)place->ordinal << AS_BITS | AS_ORDINAL;
}

uint64_t walk_name(const Object *object)
{
    bool is_known = library_is_fixed(object) || object->klass == known.Class ||
                    (walk->count && place_of(object)->walk == walk->number);
    return is_known ? word_for_reference(object) : AS_NULL;
}

void walk_reference(const Object *object)
{
    walk_word(word_for_reference(object));
}

/* ---- Values ---- */

static uint64_t word_for_long(int64_t value)
{
    const uint64_t unusual = 0xa5c396e1d2b4f078u; /* so that it equals no ordinary number */
    int64_t from_now;
    return value > UINT32_MAX && timeouts_is_instant(value, &from_now) ? unusual + (uint64_t)from_now
                                                                       : (uint64_t)value;
}

ALWAYS_INLINE uint64_t word_at(const char *address, char type)
{
    switch (type) {
    case 'Z':
    case 'B': return FIELD(address, 0, uint8_t);
    case 'C':
    case 'S': return FIELD(address, 0, uint16_t);
    case 'I':
    case 'F': return FIELD(address, 0, uint32_t);
    case 'D': return FIELD(address, 0, uint64_t);
    case 'J': return word_for_long(FIELD(address, 0, int64_t));
    case PART_STATUS:
        return FIELD(address, 0, uint32_t) < THREAD_RUNNABLE ? FIELD(address, 0, uint32_t) : THREAD_RUNNABLE;
    default: return word_for_reference(FIELD(address, 0, Object *));
    }
}

void walk_value(char type, Slot value)
{
    walk_word(word_at((const char *)&value, type));
}

static void add_parts(Digest *digest, const void *holder, const Part *parts, size_t count)
{
    for (const Part *part = parts; part < parts + count; part++)
        digest_add(digest, word_at((const char *)holder + part->offset, part->type));
}

void walk_statics(const Class *klass)
{
    const Shape *shape = shapes_of(klass);
    walk_word(shape->key);
    add_parts(&walk->digest, klass->statics, shape->parts + shape->count, shape->static_count);
}

/* ---- Objects ---- */

/* An array's last word is padded with zeros. */
static void add_elements(Digest *digest, const Object *array)
{
    size_t length = (size_t)array_length(array);
    size_t words = (length * array->klass->element_size + sizeof(Slot) - 1) / sizeof(Slot);
    char type = class_type(array->klass->component);
    digest_add(digest, length);
    if (type != 'J' && !type_is_reference(type))
        type = 'D';
    for (size_t i = 0; i < words; i++)
        digest_add(digest, word_at(ELEMENTS(array, char) + i * sizeof(Slot), type));
}

/* 0 until it has been taken. */
static uint32_t identity_hash_of(const Object *object)
{
    const Queues *queues = object->mark ? queues_of(object) : NULL;
    uint32_t hash = queues ? queues->hash : object->mark;
    if (!hash || !proof_lacks(ASSUMES_HASHES))
        return hash;
    if (object->klass == known.Object ||
        (!object->klass->is_trusted && !class_is_of_test_framework(object->klass)))
        proof_assume(ASSUMES_HASHES, class_java_name(object->klass));
    return hash;
}

void walk_follow(void)
{
    Digest digest = walk->digest;
    for (const Object *object; (object = walk_object(walk->visited)) != NULL; walk->visited++) {
        const Shape *shape = shapes_of(object->klass);
        digest_add(&digest, shape->key + identity_hash_of(object));
        if (library_is_old(object))
            digest_add(&digest, (uintptr_t)object);
        walk->has_met_mod_count |= shape->mod_count_offset != 0;
        if (class_is_array(object->klass))
            add_elements(&digest, object);
        else
            add_parts(&digest, object, shape->parts, shape->count);
    }
    walk->digest = digest;
}

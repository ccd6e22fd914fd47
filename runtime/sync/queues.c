/* runtime/sync/queues.c: inflation and deflation, and the identity hash that shares their word. */
#include "runtime/sync/queues.h"
#include "runtime/settings.h"
#include "runtime/sync/monitor.h"
#include "runtime/sync/safepoint.h"

#define MARK_INFLATED (1u << 31)
enum { MARK_VALUE = MARK_WAKE_ON_EXIT - 1 };

/* Idle queues are taken back once this many have gathered, beyond twice those that were last busy. */
enum { IDLE_LIMIT = 4096 };

/* Queues are made a chunk at a time, and never move, so finding one by its index needs no mutex. */
enum { CHUNK = 256, CHUNKS = 1 << 16 };

static pthread_mutex_t pool_mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, unless the world is stopped */
static Queues *chunks[CHUNKS];
static uint32_t made;
static LIST(Queues *) unused;
static _Atomic size_t in_use, busy_at_last_deflation;

static Queues *queues_at(uint32_t index)
{
    return &chunks[index / CHUNK][index % CHUNK];
}

Queues *queues_of(const Object *object)
{
    uint32_t mark = atomic_load_explicit(&object->mark, memory_order_acquire);
    return mark & MARK_INFLATED ? queues_at(mark & MARK_VALUE) : NULL;
}

static Queues *take_unused(void)
{
    if (unused.count)
        return unused.items[--unused.count];
    if (made == CHUNK * CHUNKS)
        give_up("more than %d monitors are inflated at once", CHUNK * CHUNKS);
    if (made % CHUNK == 0)
        chunks[made / CHUNK] = permanent_alloc(CHUNK * sizeof(Queues));
    Queues *queues = queues_at(made);
    *queues = (Queues){.mutex = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP, .index = made++};
    return queues;
}

static void deflate_alone(void *context)
{
    queues_deflate_idle();
}

Queues *queues_inflate(Thread *self, Object *object)
{
    bool has_many_idle = in_use >= 2 * busy_at_last_deflation + IDLE_LIMIT;
    if (settings.stress || (has_many_idle && !queues_of(object)))
        safepoint_run_alone(self, deflate_alone, NULL);
    Queues *queues = queues_of(object);
    if (queues)
        return queues;

    pthread_mutex_lock(&pool_mutex);
    queues = queues_of(object);
    if (!queues) {
        queues = take_unused();
        queues->object = object;
        in_use++;
        EMIT_VM(VM_INFLATE, .object = object, .index = queues->index);
        uint32_t mark = object->mark;
        do /* another thread may be giving the object its hash */
            queues->hash = mark;
        while (!atomic_compare_exchange_weak(&object->mark, &mark, MARK_INFLATED | queues->index));
    }
    pthread_mutex_unlock(&pool_mutex);
    return queues;
}

void queues_deflate_idle(void)
{
    for (uint32_t index = 0; index < made; index++) {
        Queues *queues = queues_at(index);
        if (queues->object && !queues->mounted.threads.first && !queues->unmounted.threads.first &&
            !queues->wait_set.first) {
            EMIT_VM(VM_DEFLATE, .object = queues->object, .index = index);
            atomic_store_explicit(&queues->object->mark, queues->hash, memory_order_relaxed);
            queues->object = NULL;
            LIST_ADD(&unused, queues);
        }
    }
    in_use = made - unused.count;
    busy_at_last_deflation = made - unused.count;
}

int32_t object_hash(Thread *self, Object *object)
{
    for (;;) {
        _Atomic uint32_t *home = &object->mark;
        uint32_t hash = atomic_load_explicit(home, memory_order_acquire);
        if (hash & MARK_INFLATED) {
            home = &queues_at(hash & MARK_VALUE)->hash;
            hash = *home;
        }
        if (hash)
            return (int32_t)hash;
        atomic_compare_exchange_strong(home, &hash, xorshift(&self->hash_state) & MARK_VALUE);
    }
}

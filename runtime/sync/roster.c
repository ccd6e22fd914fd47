/* runtime/sync/roster.c: a record's id is its place in a table, counting from 1. */
#include "runtime/sync/roster.h"
#include <pthread.h>

enum { CHUNK = 1 << 12, CHUNKS = 1 << 15 };

_Atomic(Thread *) all_threads;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* guards these, and additions to all_threads */
static Thread **chunks[CHUNKS];
static Thread *unused;

/* Most virtual threads never take a monitor, so all lists start as this one. Nothing writes it. */
static Hold no_holds;

static Thread *record_new(void)
{
    Thread *thread = permanent_alloc(sizeof *thread);
    thread->next = all_threads;
    uint32_t id = thread->id = thread->next ? thread->next->id + 1 : 1;
    if (id / CHUNK == CHUNKS)
        give_up("more than %d threads are alive at once", CHUNK * CHUNKS - 1);
    if (!chunks[id / CHUNK])
        chunks[id / CHUNK] = checked_calloc(CHUNK, sizeof(Thread *));
    chunks[id / CHUNK][id % CHUNK] = thread;
    thread->hash_state = id * 0x9e3779b9u;
    thread->last_hold = thread->holds = &no_holds;
    thread->holds_limit = thread->holds + 1;
    all_threads = thread;
    return thread;
}

Thread *roster_take(void)
{
    pthread_mutex_lock(&mutex);
    Thread *thread = unused;
    if (thread)
        unused = thread->next_unused;
    else
        thread = record_new();
    pthread_mutex_unlock(&mutex);
    return thread;
}

void roster_enrol(Thread *thread, Object *object, bool daemon)
{
    thread->object = object;
    thread->is_daemon = daemon;
    thread->exception = NULL;
    thread->stop_exception = NULL;
    thread->requests = 0;
    thread->status = THREAD_RUNNABLE;
    thread->alive = true;
}

void roster_give_back(Thread *thread)
{
    thread->alive = false;
    thread->object = NULL;
    pthread_mutex_lock(&mutex);
    thread->next_unused = unused;
    unused = thread;
    pthread_mutex_unlock(&mutex);
}

Thread *roster_find(uint32_t id)
{
    Thread *thread = id ? chunks[id / CHUNK][id % CHUNK] : NULL;
    return thread && thread->alive ? thread : NULL;
}

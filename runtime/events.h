/* runtime/events.h: the one stream of events that every watching tool reads.
 *
 * A thread emits an event at a moment that fixes its place in the order: after it takes a lock, before it
 * frees one, and under the queues' mutex for what concerns the wait set. */
#pragma once
#include "runtime/sync/thread.h"

typedef enum {
    EVENT_BLOCK,     /* joins the entry set */
    EVENT_ACQUIRE,   /* one more hold */
    EVENT_WAIT,      /* amount is the timeout in milliseconds */
    EVENT_NOTIFY,    /* amount is 1 for notifyAll; woken lists those that leave the wait set */
    EVENT_WAKE,      /* leaves the wait set with no notification; amount is a WakeReason */
    EVENT_REACQUIRE, /* has all its holds back after a wait */
    EVENT_RELEASE,   /* one hold fewer */
    EVENT_START,     /* other is about to run */
    EVENT_UNCAUGHT,  /* object is the exception that ends the thread */
    EVENT_END,
    EVENT_SLEEP,
    EVENT_PARK,      /* object is the blocker, or NULL */
    EVENT_RESUME,    /* after a sleep or a park */
    EVENT_UNPARK,    /* of other */
    EVENT_INTERRUPT, /* of other */
} EventKind;

typedef enum { WOKEN_BY_NOTIFY, WOKEN_BY_TIMEOUT, WOKEN_BY_INTERRUPT, WOKEN_SPURIOUSLY } WakeReason;

typedef struct {
    EventKind kind;
    Object *object; /* whose monitor it is */
    Thread *other;
    int64_t amount;
    Thread *const *woken;
    size_t woken_count;
    bool by_jni; /* a hold that no frame owns */
} Event;

/* NULL while nothing watches. Set before the program starts. The listener is called by running threads,
 * several at once; it may not allocate objects, run Java or block on anything but a mutex of its own. */
extern void (*events_listener)(Thread *self, const Event *event);

#define EMIT(self, ...)                                   \
    do {                                                  \
        if (UNLIKELY(events_listener))                    \
            events_listener(self, &(Event){__VA_ARGS__}); \
    } while (0)

/* runtime/sync/notifications.h: each object's latest notify or signal. Every run keeps these, so that a hang
 * can be explained. */
#pragma once
#include "runtime/sync/thread.h"

/* The program's latest notify on an object, or signal on a Condition. Threads are given by name. */
typedef struct {
    Symbol notifier, woken; /* woken is NULL where nobody waited */
    Method *method;
    unsigned pc;
    bool all;
} Notification;

/* Only the last few hundred objects are remembered. woken is a java.lang.Thread or NULL. The caller owns the
 * lock. */
void notification_note(Thread *self, Object *object, Object *woken, bool all);

/* False if none is remembered. The world is stopped. */
bool notification_find_last(const Object *object, Notification *found);

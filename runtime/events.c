/* runtime/events.c: the listener. */
#include "runtime/events.h"

void (*events_listener)(Thread *self, const Event *event);

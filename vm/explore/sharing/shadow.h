/* vm/explore/sharing/shadow.h: what the explorer remembers about objects and variables, until they are
 * collected. */
#pragma once
#include "runtime/class.h"

/* A vector clock, by fibre number. */
typedef LIST(uint32_t) Clock;

typedef struct {
    uint32_t thread, time; /* thread is a fibre's number, or 0 for no access */
    Symbol thread_name, locks;
    const Method *method;
    unsigned pc;
} Seen;

typedef struct {
    const void *address;
    const Object *holder;

    /* Of an object, whose address is its own. */
    uint32_t first_user; /* a fibre's number */
    bool is_shared;
    Clock released; /* all that happened before a release through this address */

    /* Of a variable. */
    Seen write;
    LIST(Seen) reads; /* since that write, one for each thread */
} Shadow;

/* Zeroed when it is first asked for. The pointer holds until the next call or collection. */
Shadow *shadow_of(const Object *holder, const void *address);

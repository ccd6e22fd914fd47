/* vm/explore/outside.h: what a controlled run does to the world outside the VM, as its JNI calls show. */
#pragma once
#include "runtime/sync/thread.h"
#include "vm/explore/trial.h"

typedef enum {
    CONTACT_NONE,
    CONTACT_PRINTS,  /* on standard output or standard error */
    CONTACT_ENTROPY, /* reads the system's random numbers */
    CONTACT_OTHER,   /* with a file, a socket, a process, or the program's own native code */
} Contact;

/* Of the JNI call that self->frame is about to make. */
Contact outside_contact(const Thread *self);

/* The same, and it notes in traces what the call will leave behind. */
Contact outside_before_call(const Thread *self, Traces *traces);

/* From now on, the system's random numbers follow the seed. */
void outside_begin(uint64_t seed);
void outside_after_call(const Thread *self);

/* vm/watch/hangs/hang.h: explaining threads that can never run again. */
#pragma once
#include "vm/watch/names.h"

typedef struct {
    Text text;     /* for people; empty where there is nothing new to say */
    Text graph;    /* threads and locks, as a JSON object (diagram.h); or empty */
    bool is_total; /* no thread at all can run again; otherwise it is a cycle among some */
} Diagnosis;

/* The world is stopped. self is the thread that looks, and is left out. */
Diagnosis hang_diagnose(const Thread *self);

/* Appends what a thread waits for, such as `waits in join for "ann"`. False, with nothing appended, for one
 * that is not stuck (stuck.h). The world is stopped. */
bool hang_print_wait(Text *out, const Thread *thread);

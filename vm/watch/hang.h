/* vm/watch/hang.h: finding and explaining threads that can never run again, and dumping them all. */
#pragma once
#include "vm/watch/names.h"

typedef struct {
    Text text;     /* for people; empty where there is nothing new to say */
    Text edges;    /* the wait-for graph, as the elements of a JSON array */
    bool is_total; /* no thread at all can run again; otherwise it is a cycle among some */
} Diagnosis;

/* Cheap, and needs no stopped world: whether anything has been stuck since the last call. */
bool hang_is_suspected(const Thread *self);

/* The world is stopped. self is the thread that looks, and is left out. */
Diagnosis hang_diagnose(const Thread *self);

/* In the layout of jstack. The world is stopped. */
void thread_dump(Text *out);

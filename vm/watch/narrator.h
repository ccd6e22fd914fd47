/* vm/watch/narrator.h: turns the runtime's events into the story of the program's own monitors.
 *
 * The narrator leaves out the library's locks, names the rest, counts holds, and passes one Line at a time to
 * its readers, under a mutex. That mutex is what gives parallel threads one order. */
#pragma once
#include "vm/watch/names.h"

typedef struct {
    const char *event; /* as the trace format names it */
    unsigned topic;    /* TRACE_MONITORS, TRACE_CALLS or TRACE_BYTECODES; 0 for the program's output */
    Thread *thread;
    const Frame *frame;     /* where it is, or NULL */
    const Mention *monitor; /* or NULL */
    Text sentence;          /* what the thread does, without its name */
    Text fields;            /* the event's own JSON fields, each after a comma */
} Line;

typedef void (*Reader)(const Line *line);
void narrator_add_reader(Reader read);

/* The runtime's listener. */
void narrator_listen(Thread *self, const Event *event);

/* An event of a ReentrantLock. condition is NULL unless it concerns one. */
void narrator_lock_event(Thread *self, const Event *event, Object *condition);

/* self has stopped trying for a ReentrantLock. */
void narrator_give_up(Thread *self);

/* The monitor in whose entry set or wait set the story has a thread, or NULL. Only one thread runs. */
const Mention *narrator_queue_of(const Thread *thread, bool *is_waiting);

/* Tells any other line, and frees its texts. */
void narrator_tell(Line *line);

/* Calls work between two lines. With is_last, nothing is told afterwards. */
void narrator_pause(void (*work)(void), bool is_last);

/* The line as a JSON object, up to but without its closing brace. */
void line_print_json(Text *out, const Line *line, uint64_t seq);

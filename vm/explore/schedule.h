/* vm/explore/schedule.h: a schedule, and its file. docs/exploring.md defines the format.
 *
 * A schedule lists only the choices that differ from the usual one, which is to let the running thread go on.
 * Each is found by the count of choices made in one thread, so taking one out hardly moves the others. */
#pragma once
#include "classfile/base.h"

typedef struct {
    uint32_t thread; /* that is running, by its fibre's number */
    uint32_t chosen;
    uint64_t choice; /* of that thread's */
    bool is_value;   /* chosen is then no fibre's number, but an answer of control_choose_value */
} Turn;

typedef struct {
    const char *name;
    uint64_t hash;
} ClassHash;

typedef LIST(Turn) Turns;

/* What it means for a run to reach its limit of steps. */
typedef enum {
    MAY_GO_ON,     /* nothing: it is cut short */
    MUST_NOT_WAIT, /* a failure if its threads only wait or poll by then, whatever timers still tick */
    MUST_END,      /* a failure */
    IS_LIVELOCK,   /* a failure: the search of the graph has shown that there is no way out by then */
} EndRule;

/* The rules of a run for --explore=all, as a set of bits. graph/proof.h says where each is kept. */
typedef enum {
    RULE_GRAPH = 1,   /* without this there are none, and the run is an ordinary one */
    RULE_THREADS = 2, /* to block, sleep, start, join and end are steps: the program looks at its threads */
    RULE_PRINTS = 4,  /* to print is a step */
    RULE_LIBRARY = 8, /* the library's locks and queues take as many steps as in an ordinary run */
    RULE_DURATIONS = 16, /* how long each sleeper has left is part of a state: some timeout is long */
    RULE_SLEEPS = 32,    /* it matters when a sleep ends: the program interrupts a thread */
    RULE_PEEKS = 64,     /* it matters when a lock of the library's is freed: the program tries it, or asks */
    RULE_QUEUES = 128,   /* it matters who is in such a lock's queue */
    RULE_POOLS = 256,    /* an executor takes its own steps: the program cancels a task, or asks for counts */
    RULE_UNMATCHED = 512,   /* no two states are equal, so that every path is tried */
    RULE_HISTORIES = 1024,  /* older writes are part of a state: under --memory=jmm, a read may be stale */
    RULE_COUNTS = 2048,     /* an executor's counts of its tasks are part of a state */
    RULE_INTERRUPTS = 4096, /* to check for an interrupt and to end are steps: the program interrupts */
    ALL_RULES = 8191,
} Rule;

typedef struct {
    uint64_t steps; /* 0 for no limit */
    EndRule rule;
} Limit;

/* Version 1 names no release of the JDK: there was only one. A schedule that needs nothing of version 3 is
 * written as version 2. */
enum { SCHEDULE_VERSION = 3, RELEASE_OF_VERSION_1 = 17 };

typedef struct {
    unsigned version; /* of the format, and with it of the rules for switch points and the clock */
    unsigned release; /* of the JDK, whose code has switch points of its own */
    uint64_t seed;    /* which also sets the clock, and through it the default seeds of Random */
    bool races;
    bool every_bytecode;  /* was a switch point, as in the stepper */
    bool weak_memory;     /* --memory=jmm */
    bool has_shared_in_c; /* the run has, which takes version 3; no line says so */
    unsigned rules;       /* a set of Rules */
    unsigned wake_order;
    int64_t slow_threads; /* in nanoseconds */
    Limit limit;
    uint64_t preload_seed, preload_steps; /* the run that shows what to preload; no steps for none */
    LIST(ClassHash) classes;
    Turns turns;
} Schedule;

/* text has \n for its line ends. On false, problem says what is wrong, and where. */
MUST_CHECK bool schedule_parse(const char *text, Schedule *schedule, Text *problem);

void schedule_print(Text *out, const Schedule *schedule);

/* A schedule of --explore=all as one word, which can stand in place of a file's name. It has the rules, the
 * limit and the turns; the rest is for the other options to say. */
#define SCHEDULE_WORD "turns:"
void schedule_print_word(Text *out, const Schedule *schedule);
MUST_CHECK bool schedule_parse_word(const char *word, Schedule *schedule);

void schedule_free(Schedule *schedule);

/* FNV-1a */
uint64_t hash_bytes(const void *bytes, size_t length);

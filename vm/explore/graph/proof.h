/* vm/explore/graph/proof.h: what --explore=all has found so far.
 *
 * The search visits every state that the program can reach. This folder has three layers:
 *
 *   the rules      moves.h says who may go next, grain.h where a step ends, timeouts.h how time passes and
 *                  draws.h what Random gives. A schedule that the search finds replays under the same rules.
 *   a state        state.h hashes one, and checkpoints.h keeps one and goes back to it.
 *   the search     traversal.h builds the graph of graph.h, and cycles.h examines it. pilot.h steers the
 *                  program for them. All that runs in one trial, which prover.h starts and reports on.
 *
 * A proof rests on two invariants:
 *   P1  Two states have one digest only if the program can do the same things from both.
 *   P2  Whatever the rules or the digest leave out is named in the verdict: as an Assumption, or as the
 *       reason why the search is incomplete. */
#pragma once
#include "runtime/sync/thread.h"
#include "vm/explore/outcomes.h"

#include <stdatomic.h>
#include <stdio.h>

enum { MOST_PROOF_BYTES = 1 << 30, MOST_OUTCOME_TURNS = 1 << 22, REMARK_SIZE = 400 };

/* What a program has done that a proof cannot cover in full. */
typedef enum {
    ASSUMES_NO_REORDERING, /* it has a data race, or uses VarHandle's weaker modes */
    ASSUMES_CLOCK,
    ASSUMES_EXTREMES, /* of a random number */
    ASSUMES_STEALING,
    ASSUMES_HASHES,
    ASSUMES_SETTINGS, /* of the library's own, such as the default locale */
    ASSUMES_INPUT,
    ASSUMPTIONS,
} Assumption;

typedef struct {
    Trial trial;
    size_t first_turn, turn_count;
} Found;

/* In shared memory. The trial writes it, and the original process reads it. */
typedef struct {
    _Atomic unsigned wanted_rules; /* any trial may add to these, and the search then starts again */
    _Atomic bool must_stop;        /* the original process asks */
    bool is_complete, is_endless;
    bool reached_end; /* the search has seen the program end */
    bool can_end;     /* the search or a random schedule has */
    _Atomic uint64_t states, moves, bytes;
    _Atomic uint64_t depth; /* every state that is fewer steps from the start has been visited */
    char why_incomplete[REMARK_SIZE], growth[REMARK_SIZE], starvation[REMARK_SIZE];
    char assumptions[ASSUMPTIONS][REMARK_SIZE]; /* where each first arose, or "" */
    size_t found_count, turn_count;
    Found found[MOST_LISTED_OUTCOMES]; /* under --outcomes */
    Turn turns[MOST_OUTCOME_TURNS];
} Proof;

/* NULL without --explore=all. */
extern Proof *proof;

/* The trial that this process runs, if it is the one that searches the graph; otherwise NULL. */
extern Trial *proof_trial;

/* "at Main.run(Main.java:7)", for the thread's innermost place in the program. */
Symbol proof_place(const Thread *thread);

/* ---- These do nothing outside that trial ---- */

/* Whether it is still to be noted, so that nobody need work out a place twice. */
bool proof_lacks(Assumption assumption);
void proof_assume(Assumption assumption, const char *where);

/* The thread does something that the search does not model, so the trial ends. */
void proof_refuse(const Thread *thread, const char *deed);

/* ---- In that trial ---- */

/* The first reason counts. It completes "the search is incomplete, because". */
void proof_note_incomplete(const char *why);

_Noreturn void proof_abandon(const char *why);
_Noreturn void proof_end_trial(void);

/* ---- In any run ---- */

/* The program does something that can be searched only under these Rules. */
void proof_want_rule(unsigned rules);

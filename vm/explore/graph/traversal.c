/* vm/explore/graph/traversal.c: the nodes are expanded in the order in which they were found. */
#include "vm/explore/graph/traversal.h"

#include "vm/explore/control.h"
#include "vm/explore/ending.h"
#include "vm/explore/graph/arena.h"
#include "vm/explore/graph/checkpoints.h"
#include "vm/explore/graph/components.h"
#include "vm/explore/graph/contacts.h"
#include "vm/explore/graph/cycles.h"
#include "vm/explore/graph/discipline.h"
#include "vm/explore/graph/grain.h"
#include "vm/explore/graph/growth.h"
#include "vm/explore/graph/proof.h"
#include "vm/explore/graph/state.h"
#include "vm/explore/graph/timeouts.h"
#include "vm/explore/graph/whole_call.h"
#include "vm/explore/mentions.h"
#include "vm/explore/pages.h"
#include "vm/options/options.h"

#include <inttypes.h>

/* Work is counted in moves, each of which costs as much as many steps that need no halt. */
enum { FIRST_LOOK_AT_GROWTH = 200000, STEPS_PER_MOVE = 32 };

/* In shared memory. */
static struct {
    NodeId next;               /* to expand */
    Version first_failed;      /* under --outcomes: a state that comes after a failure */
    NodeId last_to_learn_from; /* before it starts again; or 0 */
    uint64_t next_look_at_growth;
} * traversal;

/* ---- New nodes ---- */

static Digest digest_of_halt(NodeId from, Answer answer)
{
    const Halt *halt = pilot_halt();
    if (halt->kind == HALT_STATE && !grain_has(RULE_UNMATCHED))
        return state_digest();
    Digest digest = halt->kind == HALT_END ? contacts_output_digest() : (Digest){0};
    digest_add(&digest, halt->kind);
    if (halt->kind == HALT_END) {
        digest_add(&digest, (uint64_t)proof_trial->status);
        digest_add(&digest, ending_failure_key());
    } else if (halt->kind != HALT_CUT) { /* C code is at work, and what it holds is unknown: so it is new */
        digest_add(&digest, (uint64_t)from << 32 | answer);
    }
    return digest;
}

static bool is_in_call_to_acquire(const Thread *thread)
{
    const Frame *call = whole_call_frame(thread);
    return call && (starts_with(call->method->name, "lock") || starts_with(call->method->name, "acquire"));
}

static void note_threads(Node *node, const Choice *choice)
{
    if (graph_fibre(MOST_LIVING))
        proof_abandon(symbol_printf("more than %d threads are alive at once", MOST_LIVING));
    for (size_t i = 0; i < choice->count; i++)
        if ((pilot_halt()->tried >> i & 1) && moves_kind(choice, i) != MOVE_SPURIOUS)
            node->can_move |= (Threads)1 << graph_bit_of(choice->candidates[i]);
    Threads bit = 1;
    FOR_EACH_FIBRE(fibre) {
        if (fibre->is_housekeeper)
            continue;
        node->is_timed |= timeouts_is_long(fibre) || timeouts_is_short(fibre) ? bit : 0;
        node->sleeps_long |= timeouts_is_long(fibre) ? bit : 0;
        node->is_queued |= is_in_call_to_acquire(fibre->thread) ? bit : 0;
        node->wants_lock |=
            moves_wanted_lock(fibre) || reduction_may_be_overtaken(fibre) ? bit : node->is_queued & bit;
        bit <<= 1;
    }
}

static void keep_outcome(void)
{
    const Turns *turns = pilot_halt()->turns;
    if (proof->found_count == MOST_LISTED_OUTCOMES || proof->turn_count + turns->count > MOST_OUTCOME_TURNS)
        proof_abandon(symbol_printf("the program has more than %zu outcomes", proof->found_count));
    Found *found = &proof->found[proof->found_count];
    *found = (Found){*proof_trial, proof->turn_count, turns->count};
    contacts_keep_output(&found->trial);
    for (size_t i = 0; i < turns->count; i++)
        proof->turns[proof->turn_count++] = turns->items[i];
    proof->found_count++;
}

static void note_ending(HaltKind kind)
{
    if (kind == HALT_CUT && proof_trial->ending == TRIAL_ALONE)
        proof_abandon("the program starts no thread and does not end");
    proof->reached_end |= proof_trial->ending == TRIAL_ENDED;
    proof->can_end |= proof->reached_end;
    if (kind == HALT_END && options.outcomes)
        keep_outcome();
}

static NodeId node_of_halt(NodeId from, Answer answer)
{
    const Halt *halt = pilot_halt();
    Digest digest = digest_of_halt(from, answer);
    NodeId known = graph_find(digest);
    if (known)
        return known;
    Node node = {0};
    if (halt->kind == HALT_MID_STEP) {
        node = from ? *graph_node(from) : node;
        node.edge_count = node.later = 0;
        node.mover = (uint8_t)graph_bit_of(fibre_current());
    } else if (halt->kind == HALT_STATE) {
        note_threads(&node, halt->choice);
    } else {
        note_ending(halt->kind);
    }
    node.digest = digest;
    node.parent = from;
    node.answer = answer;
    node.depth = from ? graph_node(from)->depth + 1 : 0;
    node.kind = halt->kind;
    node.checkpoint = halt->count ? checkpoints_take() : 0;
    proof->states += halt->kind == HALT_STATE || halt->kind == HALT_END;
    if (halt->kind == HALT_STATE && ending_failure_key() && !traversal->first_failed)
        traversal->first_failed = node.checkpoint;
    return graph_add_node(&node);
}

NodeId traversal_arrive(NodeId from, Answer answer)
{
    if (!pilot_halt()->count && proof_trial->is_at_limit)
        proof_note_incomplete(
            symbol_printf("some schedules are longer than --steps=%" PRIu64, options.steps));
    return node_of_halt(from, answer);
}

void traversal_run_out(EndRule rule)
{
    control_watch_for_stall(rule);
    pilot_go_freely();
    if (pilot_halt()->kind == HALT_END)
        node_of_halt(0, 0);
}

/* ---- Expanding ---- */

static Edge edge_for(const Node *node, Answer answer)
{
    const Choice *choice = pilot_halt()->choice;
    if (node->kind == HALT_MID_STEP)
        return (Edge){.mover = node->mover, MOVE_ORDINARY};
    return (Edge){.mover = (uint8_t)graph_bit_of(choice->candidates[answer]), moves_kind(choice, answer)};
}

static void expand(NodeId id)
{
    const Node *node = graph_node(id);
    if (node->kind == HALT_END || node->kind == HALT_CUT)
        return;
    Answer answers[MOST_ANSWERS];
    checkpoints_restore(node->checkpoint);
    for (size_t i = 0, count = pilot_list_answers(answers); i < count; i++) {
        Answer answer = answers[i];
        checkpoints_restore(node->checkpoint);
        Edge edge = edge_for(node, answer);
        pilot_go(answer);
        edge.reads_clock = pilot_halt()->clock_was_read;
        edge.program_reads_clock = pilot_halt()->program_read_clock;
        edge.to = traversal_arrive(id, answer);
        graph_add_edge(id, edge);
        proof->moves++;
    }
}

static void keep_frontier(void)
{
    versions_keep(graph_node(1)->checkpoint);
    versions_keep(traversal->first_failed);
    for (NodeId id = traversal->next; id < graph_end(); id++)
        versions_keep(graph_node(id)->checkpoint);
}

/* ---- Stopping ---- */

/* From the newest state, which is among the deepest. */
static bool finds_growth(void)
{
    NodeId id = graph_end() - 1;
    while (id > traversal->next && !graph_node(id)->checkpoint)
        id--;
    return graph_node(id)->checkpoint && growth_find(graph_node(id)->checkpoint);
}

/* A search that has been given no time gives up once it is plain that there is no end to the states. */
static bool is_hopeless(void)
{
    if (options.search_nanos || options.steps ||
        proof->moves + pilot_steps() / STEPS_PER_MOVE < traversal->next_look_at_growth)
        return false;
    traversal->next_look_at_growth *= 2;
    return finds_growth();
}

static bool must_stop(void)
{
    /* The rest is for finding the components. */
    bool is_full = proof->bytes + graph_end() * (uint64_t)32 > MOST_PROOF_BYTES / 8 * 7;
    if (is_full)
        proof_note_incomplete(
            symbol_printf("it reached its limit of %d MB of memory", MOST_PROOF_BYTES >> 20));
    if (is_full || proof->must_stop) {
        finds_growth();
        return true;
    }
    if (!is_hopeless())
        return false;
    proof_note_incomplete("the states seem to have no end (--for=DURATION would make it go on)");
    return true;
}

/* Once a discipline is broken, the search goes on for half as long again, to learn of others. */
static bool has_learnt_enough(void)
{
    enum { FEWEST_MORE = 50 };
    if (discipline_is_broken() && !traversal->last_to_learn_from)
        traversal->last_to_learn_from = traversal->next + traversal->next / 2 + FEWEST_MORE;
    return traversal->next == traversal->last_to_learn_from;
}

/* False if the search must stop. */
static bool expand_all(void)
{
    for (; traversal->next < graph_end() && !has_learnt_enough(); traversal->next++) {
        if (graph_node(traversal->next)->depth > proof->depth && !discipline_is_broken())
            proof->depth = graph_node(traversal->next)->depth;
        if (must_stop())
            return false;
        checkpoints_collect(keep_frontier);
        expand(traversal->next);
    }
    return true;
}

/* False if the search must stop. Each round but the first starts from where time has passed. */
static bool build_graph(void)
{
    graph_clear();
    discipline_start_again();
    checkpoints_restore(0);
    traversal->next = 1;
    traversal->first_failed = traversal->last_to_learn_from = 0;
    proof->states = proof->depth = proof->found_count = proof->turn_count = 0;
    traversal_arrive(0, 0);
    bool goes_on = true;
    for (NodeId first = 1; goes_on && first < graph_end() && !discipline_is_broken();) {
        goes_on = expand_all();
        NodeId end = traversal->next;
        if (!discipline_is_broken())
            cycles_pass_time(first, end);
        first = end;
    }
    return goes_on;
}

/* ---- All together ---- */

static void begin(void)
{
    if (mentions_collector())
        proof_abandon("the program uses weak references or finalizers, and it does not model the collector");
    if (!pages_init())
        proof_abandon("the system does not tell which pages have changed");
    traversal = arena_share(sizeof *traversal);
    traversal->next_look_at_growth = FIRST_LOOK_AT_GROWTH;
    graph_init();
    components_init();
    cycles_init();
    discipline_init();
    state_begin();
    contacts_close();
    checkpoints_begin();
}

void traversal_run(void)
{
    begin();
    bool is_whole;
    do
        is_whole = build_graph();
    while (is_whole && discipline_is_broken());
    if (!is_whole && traversal->first_failed) { /* which may not have got as far as an end */
        checkpoints_restore(traversal->first_failed);
        traversal_run_out(MAY_GO_ON);
    }
    if (!discipline_is_broken())
        cycles_examine(traversal->next);
    if (is_whole && discipline_is_broken())
        proof_note_incomplete("it had taken a variable to be safe that is not");
    proof->is_complete = is_whole && !*proof->why_incomplete;
    proof_end_trial();
}

/* vm/explore/interleaving.c: one row for each source line that a thread passes, with what it did there. */
#include "vm/explore/interleaving.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/table.h"
#include "vm/explore/framework.h"
#include "vm/explore/rows.h"
#include "vm/explore/sharing/reach.h"
#include "vm/watch/accesses.h"
#include "vm/watch/concurrent/table.h"
#include "vm/watch/names.h"
#include <stdlib.h>
#include <string.h>

enum {
    SHORT_RUN = 60, /* rows that are shown whole */
    CONTEXT = 4,    /* rows on each side of a forced switch */
    LAST_ROWS = 16,
    MOST_SHOWN = 160,
    MOST_KEPT = 4096,
};

bool interleaving_is_kept;

/* The running fibre's. */
static struct {
    LIST(Row) rows;
    uint64_t count;        /* of all rows, kept or not */
    uint64_t wanted_until; /* the number of the first row beyond the context of the latest switch */
    Table preempted; /* by Fibre: the fibre itself while it has not yet run again, and otherwise this table */
} steps;

/* Keeps the last rows and, up to a number in all, the latest of those that are wanted. */
static void thin_out(size_t last, size_t most)
{
    size_t kept = 0, count = steps.rows.count;
    Row *rows = steps.rows.items;
    for (size_t i = count; i-- > 0;) {
        if (kept < most && (rows[i].is_wanted || i + last >= count))
            rows[count - ++kept] = rows[i];
        else
            for (size_t deed = 0; deed < MOST_DEEDS; deed++)
                free(rows[i].deeds[deed].words);
    }
    memmove(rows, rows + count - kept, kept * sizeof *rows);
    steps.rows.count = kept;
}

static void want_context(void)
{
    for (size_t i = steps.rows.count; i-- > 0 && i + CONTEXT >= steps.rows.count;)
        steps.rows.items[i].is_wanted = true;
    steps.wanted_until = steps.count + CONTEXT;
}

void interleaving_note_turn(const Fibre *current)
{
    if (!interleaving_is_kept)
        return;
    want_context();
    if (current->state == FIBRE_READY)
        table_put(&steps.preempted, current, (void *)current);
}

static const Frame *frame_under_test(const Thread *self)
{
    FOR_EACH_FRAME(frame, self)
        if (method_is_in_program(frame->method))
            return class_is_of_test_framework(frame->method->owner) ? NULL : frame;
    return NULL;
}

static bool is_same_line(const Row *a, const Row *b)
{
    return a->fibre == b->fibre && a->method == b->method && a->line == b->line;
}

/* The row for where the thread is now, which is the last one; or NULL. Entering a synchronized method counts
 * as a part of its call. */
static Row *reach_row(const Thread *self, const char *verb, const char *what, bool has_just_entered)
{
    const Frame *frame = interleaving_is_kept ? frame_under_test(self) : NULL;
    if (!frame)
        return NULL;
    if (frame != self->frame && frame[-1].method) {
        verb = frame[-1].method->name;
        what = "";
    }
    bool is_entering = has_just_entered || frame_awaits_its_lock(self, frame);
    const Frame *caller = is_entering ? program_caller(self, frame) : NULL;
    if (caller && !class_is_of_test_framework(caller->method->owner)) {
        frame = caller;
        is_entering = false;
    }
    int line = is_entering ? AT_ENTRY : method_line(frame->method, interpreter_pc(frame));
    Row row = {steps.count, self->fibre, NULL, frame->method, line, verb, what};
    if (table_get(&steps.preempted, self->fibre) == self->fibre) { /* where it goes on matters as much */
        table_put(&steps.preempted, self->fibre, &steps.preempted);
        want_context();
    }
    if (steps.count && is_same_line(&steps.rows.items[steps.rows.count - 1], &row))
        return &steps.rows.items[steps.rows.count - 1];
    for (size_t i = steps.rows.count; i-- > 0 && i + MOST_SHOWN > steps.rows.count;) {
        Row *own = &steps.rows.items[i];
        if (own->fibre == row.fibre) {
            row.is_cut = is_same_line(own, &row);
            own->is_cut |= row.is_cut;
            break;
        }
    }
    row.thread = thread_name(self);
    row.is_wanted = steps.count++ < steps.wanted_until;
    LIST_ADD(&steps.rows, row);
    if (steps.rows.count == MOST_KEPT)
        thin_out(SHORT_RUN, MOST_SHOWN);
    return &steps.rows.items[steps.rows.count - 1];
}

/* ---- Deeds ---- */

static void add_deed(Row *row, Deed deed)
{
    if (!row) {
        free(deed.words);
        return;
    }
    Deed *last = row->deed_count ? &row->deeds[row_kept_deeds(row) - 1] : NULL;
    if (last && last->variable == deed.variable && strcmp(last->words, deed.words) == 0) {
        last->repeats++;
        free(deed.words);
        return;
    }
    Deed *place = &row->deeds[row->deed_count < MOST_DEEDS ? row->deed_count : MOST_DEEDS - 1];
    row->is_in_race |= place->is_in_race;
    free(place->words);
    *place = deed;
    row->deed_count++;
}

/* The frame of java.util.concurrent that the program has called, unless that is an atomic's; or NULL. */
static const Frame *concurrent_call(const Thread *self)
{
    const Frame *called = NULL;
    FOR_EACH_FRAME(frame, self) {
        if (method_is_in_program(frame->method))
            break;
        called = frame->method->owner->is_hidden ? called : frame;
    }
    const char *owner = called && !(called->method->access & ACC_STATIC) ? called->method->owner->name : "";
    bool counts = starts_with(owner, CONCURRENT) && !starts_with(owner, CONCURRENT "atomic/");
    return counts && called->method->name != symbol_init ? called : NULL;
}

/* Such a call has many switch points, and is one deed. */
void interleaving_note(const Thread *self, const char *verb, const char *what)
{
    Row *row = reach_row(self, verb, what, false);
    const Frame *called = row ? concurrent_call(self) : NULL;
    if (!called)
        return;
    Text words = {0};
    text_printf(&words, "%s.%s()", names_of(called->locals[0].ref), called->method->name);
    for (size_t i = 0; i < row_kept_deeds(row) && words.chars; i++)
        if (strcmp(row->deeds[i].words, words.chars) == 0)
            text_free(&words);
    if (words.chars)
        add_deed(row, (Deed){words.chars});
}

static void note_park(const Thread *self, Object *blocker)
{
    Call call = table_call_of(self);
    Text words = {0};
    if (call.is_programs && call.operation != DOES_AWAIT_SIGNAL)
        text_printf(&words, "waits at %s", names_of(call.synchronizer));
    else if (blocker && concurrent_call(self))
        text_printf(&words, "%s %s", is_condition(blocker) ? "waits on" : "blocks on", names_of(blocker));
    if (words.chars)
        add_deed(reach_row(self, "", "", false), (Deed){words.chars});
}

static void note_touch(Thread *self, const Touch *touch)
{
    if (!interleaving_is_kept || self->fibre->state == FIBRE_AWAY || touch->only_finds_object ||
        reach_of_variable(touch->variable) == REACH_PRIVATE || self->frame->method->name == symbol_clinit)
        return;
    Text words = {0};
    touch_print(&words, touch);
    add_deed(reach_row(self, "", "", false),
             (Deed){words.chars, variable_address(touch->variable), touch->kind != TOUCH_READ});
}

void interleaving_begin(void)
{
    interleaving_is_kept = true;
    accesses_add_listener(note_touch);
}

static const char *verb_for(const Event *event)
{
    switch (event->kind) {
    case EVENT_BLOCK: return "blocks on";
    case EVENT_ACQUIRE: return "locks";
    case EVENT_WAIT: return "waits on";
    case EVENT_NOTIFY: return event->woken_count ? "notifies" : "notifies nobody on";
    case EVENT_REACQUIRE: return "wakes and locks";
    default: return NULL;
    }
}

/* Whether the program itself takes the monitor, or calls wait or notify. */
static bool is_own_monitor(const Thread *self, const Event *event)
{
    FOR_EACH_FRAME(frame, self)
        if (frame->method->owner != known.Object)
            return method_is_in_program(frame->method) && !event->by_jni;
    return false;
}

void interleaving_listen(const Thread *self, const Event *event)
{
    if (interleaving_is_kept && event->kind == EVENT_PARK)
        note_park(self, event->object);
    if (!interleaving_is_kept || !verb_for(event))
        return;
    if (!is_own_monitor(self, event)) {
        if (event->kind != EVENT_ACQUIRE)
            reach_row(self, verb_for(event), "", false);
        return;
    }
    Text words = {0};
    text_printf(&words, "%s %s", verb_for(event), names_of(event->object));
    const Frame *frame = self->frame;
    bool enters = (frame->method->access & ACC_SYNCHRONIZED) && interpreter_pc(frame) == 0;
    if (enters)
        text_printf(&words, " to enter %s()", frame->method->name);
    add_deed(reach_row(self, "", "", enters), (Deed){words.chars});
}

static bool mark_deed(Row *row, const void *variable, bool writes)
{
    for (size_t i = MOST_DEEDS; i-- > 0;)
        if (row->deeds[i].variable == variable && row->deeds[i].writes == writes)
            return row->deeds[i].is_in_race = true;
    return false;
}

void interleaving_mark_race(uint32_t fibre, const void *variable, bool writes, const Method *method,
                            unsigned pc)
{
    Row *latest = NULL;
    for (size_t i = steps.rows.count; interleaving_is_kept && i-- > 0;) {
        Row *row = &steps.rows.items[i];
        if (row->fibre->number != fibre || row->method != method || row->line != method_line(method, pc))
            continue;
        if (mark_deed(row, variable, writes)) {
            row->is_wanted = true;
            return;
        }
        latest = latest ? latest : row;
    }
    if (latest)
        latest->is_in_race = latest->is_wanted = true;
}

void interleaving_print(Text *out)
{
    if (steps.count > SHORT_RUN)
        thin_out(LAST_ROWS, MOST_SHOWN);
    rows_print(out, steps.rows.items, steps.rows.count);
}

/* vm/explore/interleaving.c: one row for each source line that a thread passes. */
#include "vm/explore/interleaving.h"
#include "runtime/interpreter.h"
#include "runtime/table.h"
#include "vm/explore/framework.h"
#include "vm/watch/escape.h"
#include "vm/watch/names.h"
#include "vm/watch/source.h"
#include <stdlib.h>
#include <string.h>

enum {
    SHORT_RUN = 60, /* rows that are shown whole */
    CONTEXT = 4,    /* rows on each side of a forced switch */
    LAST_ROWS = 16,
    MOST_SHOWN = 160,
    MOST_KEPT = 4096,
    COLUMNS = 4,
    MOST_INDENTS = 16,
    COLUMN_WIDTH = 44,
};

typedef struct {
    uint64_t number; /* from 0 */
    const Fibre *fibre;
    Symbol thread;
    const Method *method;
    int line;
    const char *verb, *what;
    bool is_cut;    /* another thread ran in the middle of this line, so it matters which part this is */
    bool is_wanted; /* it is near a forced switch */
} Row;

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
    for (size_t i = count; i-- > 0 && kept < most;)
        if (rows[i].is_wanted || i + last >= count)
            rows[count - ++kept] = rows[i];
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

void interleaving_note(const Thread *self, const char *verb, const char *what)
{
    const Frame *frame = interleaving_is_kept ? frame_under_test(self) : NULL;
    if (!frame)
        return;
    int line = method_line(frame->method, interpreter_pc(frame));
    Row row = {steps.count, self->fibre, NULL, frame->method, line, verb, what};
    if (frame != self->frame && frame[-1].method)
        row.verb = frame[-1].method->name, row.what = "";
    if (table_get(&steps.preempted, self->fibre) == self->fibre) { /* where it goes on matters as much */
        table_put(&steps.preempted, self->fibre, &steps.preempted);
        want_context();
    }
    if (steps.count && is_same_line(&steps.rows.items[steps.rows.count - 1], &row))
        return;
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
}

/* ---- Printing ---- */

/* The source line if it can be found, and otherwise what was done there. */
static void print_cell(Text *out, const Row *row)
{
    const char *source = source_of(row->method->owner), *line = source;
    for (int number = 1; line && number < row->line; number++)
        line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL;
    Symbol file = classfile_source(&row->method->owner->file);
    if (line && row->line > 0) {
        line += strspn(line, " \t");
        text_printf(out, "%d: %.*s", row->line, (int)strcspn(line, "\n"), line);
        if (row->is_cut)
            text_printf(out, "  (%s%s%s)", row->verb, row->what && *row->what ? " " : "",
                        row->what ? row->what : "");
    } else {
        text_printf(out, "%s:%d: %s %s", file ? file : row->method->name, row->line, row->verb,
                    row->what ? row->what : "");
    }
    free((void *)source);
}

static int compare_threads(const void *a, const void *b)
{
    return (int)(*(const Row *const *)a)->fibre->number - (int)(*(const Row *const *)b)->fibre->number;
}

/* Fills columns with the first row of each thread, in order of starting, and gives their number. */
static size_t find_columns(const Row **columns)
{
    size_t count = 0;
    for (const Row *row = steps.rows.items; row < steps.rows.items + steps.rows.count; row++) {
        size_t column = 0;
        while (column < count && columns[column]->fibre != row->fibre)
            column++;
        if (column == count)
            columns[count++] = row;
    }
    qsort(columns, count, sizeof(Row *), compare_threads);
    return count;
}

static void print_heading(Text *out, const Row *const *columns, size_t count, int width)
{
    text_printf(out, "  ");
    for (size_t column = 0; column < count; column++) {
        size_t start = out->length;
        print_plainly(out, columns[column]->thread);
        int rest = width - (int)(out->length - start);
        if (column + 1 < count)
            text_printf(out, "%*s", rest > 0 ? rest : 1, "");
    }
    text_printf(out, "\n");
}

void interleaving_print(Text *out)
{
    if (!steps.count) {
        text_printf(out, "  (none that another thread could notice)\n");
        return;
    }
    if (steps.count > SHORT_RUN)
        thin_out(LAST_ROWS, MOST_SHOWN);
    const Row *columns[MOST_SHOWN];
    size_t count = find_columns(columns);
    /* With many threads the columns overlap, and each row says whose it is. */
    int width = count <= COLUMNS ? COLUMN_WIDTH * 3 / (count == COLUMNS ? 4 : 3) : 2;
    if (count <= COLUMNS)
        print_heading(out, columns, count, width);
    uint64_t next = 0;
    for (const Row *row = steps.rows.items; row < steps.rows.items + steps.rows.count; row++) {
        if (row->number > next)
            text_printf(out, "  (%llu steps left out)\n", (unsigned long long)(row->number - next));
        next = row->number + 1;
        int column = 0;
        while (columns[column]->fibre != row->fibre)
            column++;
        Text cell = {0};
        if (count > COLUMNS)
            text_printf(&cell, "[%s] ", row->thread);
        print_cell(&cell, row);
        text_printf(out, "  %*s", width * (column % MOST_INDENTS), "");
        print_plainly(out, cell.chars);
        text_printf(out, "\n");
        text_free(&cell);
    }
}

/* vm/explore/interleaving.c: one row for each source line that a thread passes. */
#include "vm/explore/interleaving.h"
#include "runtime/interpreter.h"
#include "runtime/sched/fibres.h"
#include "vm/watch/escape.h"
#include "vm/watch/names.h"
#include "vm/watch/source.h"
#include <stdlib.h>
#include <string.h>

enum { ROWS = 60, COLUMNS = 4, COLUMN_WIDTH = 44 };

typedef struct {
    const Fibre *fibre;
    Symbol thread;
    const Method *method;
    int line;
    const char *verb, *what;
    bool is_cut; /* another thread ran in the middle of this line, so it matters which part this is */
} Row;

bool interleaving_is_kept;
static Row rows[ROWS]; /* a ring of the last ones */
static uint64_t row_count;

void interleaving_note(const Thread *self, const char *verb, const char *what)
{
    const Frame *frame = interleaving_is_kept ? program_frame(self) : NULL;
    if (!frame || !method_is_in_program(frame->method))
        return;
    Row row = {self->fibre,   thread_name(self),
               frame->method, method_line(frame->method, interpreter_pc(frame)),
               verb,          what};
    if (frame != self->frame && frame[-1].method)
        row.verb = frame[-1].method->name, row.what = "";
    const Row *last = &rows[(row_count - 1) % ROWS];
    if (row_count && last->fibre == row.fibre && last->method == row.method && last->line == row.line)
        return;
    for (uint64_t i = row_count; i-- > 0 && row_count - i < ROWS;) {
        Row *own = &rows[i % ROWS];
        if (own->fibre == row.fibre) {
            row.is_cut = own->method == row.method && own->line == row.line;
            own->is_cut |= row.is_cut;
            break;
        }
    }
    rows[row_count++ % ROWS] = row;
}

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

void interleaving_print(Text *out)
{
    uint64_t first = row_count > ROWS ? row_count - ROWS : 0;
    const Row *columns[ROWS]; /* the first row of each thread */
    size_t column_of[ROWS] = {0}, count = 0;
    for (uint64_t i = first; i < row_count; i++) {
        size_t column = 0;
        while (column < count && columns[column]->fibre != rows[i % ROWS].fibre)
            column++;
        if (column == count)
            columns[count++] = &rows[i % ROWS];
    }
    qsort(columns, count, sizeof(Row *), compare_threads);
    for (uint64_t i = first; i < row_count; i++)
        for (size_t column = 0; column < count; column++)
            if (columns[column]->fibre == rows[i % ROWS].fibre)
                column_of[i % ROWS] = column;
    /* With many threads the columns overlap, and each row says whose it is. */
    int width = count <= COLUMNS ? COLUMN_WIDTH * 3 / (count == COLUMNS ? 4 : 3) : 2;
    for (size_t column = 0; column < count && count <= COLUMNS; column++) {
        text_printf(out, "%*s", column ? 0 : 2, "");
        size_t start = out->length;
        print_plainly(out, columns[column]->thread);
        int rest = width - (int)(out->length - start);
        text_printf(out, "%*s",
                    column + 1 == count ? 1
                    : rest > 0          ? rest
                                        : 1,
                    column + 1 == count ? "\n" : "");
    }
    if (first)
        text_printf(out, "  (%llu earlier steps)\n", (unsigned long long)first);
    for (uint64_t i = first; i < row_count; i++) {
        Text cell = {0};
        if (count > COLUMNS)
            text_printf(&cell, "[%s] ", rows[i % ROWS].thread);
        print_cell(&cell, &rows[i % ROWS]);
        text_printf(out, "  %*s", width * (int)column_of[i % ROWS], "");
        print_plainly(out, cell.chars);
        text_printf(out, "\n");
        text_free(&cell);
    }
}

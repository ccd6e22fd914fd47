/* vm/explore/rows.c: lays the steps of a failing run out as text. */
#include "vm/explore/rows.h"
#include "runtime/class.h"
#include "runtime/table.h"
#include "vm/watch/escape.h"
#include "vm/watch/source.h"
#include <stdlib.h>

enum {
    MOST_COLUMNS = 4, /* with more threads the columns overlap, and each row says whose it is */
    MOST_INDENTS = 16,
    COLUMN_WIDTH = 44,
    LONGEST_TURN = 12, /* of a loop that is folded, in rows */
};

/* ---- One row ---- */

static void print_deeds(Text *out, const Row *row)
{
    if (!row->deed_count)
        text_printf(out, "%s%s%s", row->verb, row->what && *row->what ? " " : "", row->what ? row->what : "");
    for (size_t i = 0; i < row_kept_deeds(row); i++) {
        if (i == MOST_DEEDS - 1 && row->deed_count > MOST_DEEDS)
            text_printf(out, "; %llu more", (unsigned long long)(row->deed_count - MOST_DEEDS));
        const Deed *deed = &row->deeds[i];
        text_printf(out, "%s%s", i ? "; " : "", deed->words);
        if (deed->repeats)
            text_printf(out, ", %llu times", (unsigned long long)deed->repeats + 1);
        text_printf(out, "%s", deed->is_in_race ? " <- RACE" : "");
    }
}

/* The row's line of source from its first word on, or NULL. */
static const char *source_line(const Row *row)
{
    static Table sources; /* by class; "" where there is none */
    const Class *klass = row->method->owner;
    const char *line = table_get(&sources, klass);
    if (!line) {
        line = source_of(klass);
        line = line ? line : "";
        table_put(&sources, klass, (void *)line);
    }
    for (int number = 1; *line && number < row->line; number++) {
        line = strchrnul(line, '\n');
        line += *line != '\0';
    }
    return *line && row->line > 0 ? line + strspn(line, " \t") : NULL;
}

/* The source line if it can be found, and what was done there. */
static Symbol cell_of(const Row *row)
{
    Text cell = {0};
    const char *line = source_line(row);
    Symbol file = classfile_source(&row->method->owner->file);
    if (line) {
        text_printf(&cell, "%d: %.*s", row->line, (int)strcspn(line, "\r\n"), line);
        if (row->is_cut || row->deed_count) {
            text_printf(&cell, "  (");
            print_deeds(&cell, row);
            text_printf(&cell, ")");
        }
    } else {
        if (row->line == AT_ENTRY)
            text_printf(&cell, "%s(): ", row->method->name);
        else
            text_printf(&cell, "%s:%d: ", file ? file : row->method->name, row->line);
        print_deeds(&cell, row);
    }
    text_printf(&cell, "%s", row->is_in_race ? " <- RACE" : "");
    return symbol_of_text(&cell);
}

/* ---- The table ---- */

typedef struct {
    const Row *rows;
    Symbol *cells; /* by row */
    size_t row_count;
    const Row **columns; /* the first row of each thread, in order of starting */
    size_t column_count;
    int width;
} Layout;

static int compare_threads(const void *a, const void *b)
{
    return (int)(*(const Row *const *)a)->fibre->number - (int)(*(const Row *const *)b)->fibre->number;
}

/* column_count, for a thread that has none. */
static size_t column_of(const Layout *layout, const Row *row)
{
    size_t column = 0;
    while (column < layout->column_count && layout->columns[column]->fibre != row->fibre)
        column++;
    return column;
}

static Layout layout_new(const Row *rows, size_t count)
{
    Layout layout = {rows, checked_calloc(count, sizeof(Symbol)), count,
                     checked_calloc(count, sizeof(Row *))};
    for (size_t i = 0; i < count; i++) {
        layout.cells[i] = cell_of(&rows[i]);
        if (column_of(&layout, &rows[i]) == layout.column_count)
            layout.columns[layout.column_count++] = &rows[i];
    }
    qsort(layout.columns, layout.column_count, sizeof(Row *), compare_threads);
    if (layout.column_count > MOST_COLUMNS)
        layout.width = 2;
    else
        layout.width = layout.column_count == MOST_COLUMNS ? COLUMN_WIDTH * 3 / 4 : COLUMN_WIDTH;
    return layout;
}

static void print_heading(Text *out, const Layout *layout)
{
    text_printf(out, "  ");
    for (size_t column = 0; column < layout->column_count; column++) {
        size_t start = out->length;
        print_plainly(out, layout->columns[column]->thread);
        int rest = layout->width - (int)(out->length - start);
        if (column + 1 < layout->column_count)
            text_printf(out, "%*s", rest > 0 ? rest : 1, "");
    }
    text_printf(out, "\n");
}

static void print_in_column(Text *out, const Layout *layout, const Row *row, const char *cell)
{
    text_printf(out, "  %*s", layout->width * (int)(column_of(layout, row) % MOST_INDENTS), "");
    if (layout->column_count > MOST_COLUMNS)
        print_plainly(out, symbol_printf("[%s] ", row->thread));
    print_plainly(out, cell);
    text_printf(out, "\n");
}

/* How often the `length` rows before `next` follow again at once: in one thread, and with the same deeds. */
static size_t count_turns(const Layout *layout, size_t next, size_t length)
{
    const Row *rows = layout->rows;
    size_t first = next - length, end = first + 1;
    while (end < layout->row_count && rows[end].fibre == rows[first].fibre &&
           rows[end].number == rows[end - 1].number + 1 &&
           (end < next || layout->cells[end] == layout->cells[end - length]))
        end++;
    return end < next ? 0 : (end - next) / length;
}

/* Gives how many rows from `next` on are told by a line that stands for a loop's further turns. The rows from
 * `shown` on have been printed one by one. */
static size_t fold_turns(Text *out, const Layout *layout, size_t shown, size_t next)
{
    for (size_t length = 2; length <= smaller(next - shown, LONGEST_TURN); length++) {
        size_t turns = count_turns(layout, next, length);
        if (turns >= 2) {
            Symbol words = symbol_printf("(the last %zu steps, %zu times more)", length, turns);
            print_in_column(out, layout, &layout->rows[next], words);
            return turns * length;
        }
    }
    return 0;
}

void rows_print(Text *out, const Row *rows, size_t count)
{
    if (!count) {
        text_printf(out, "  (none that another thread could notice)\n");
        return;
    }
    Layout layout = layout_new(rows, count);
    if (layout.column_count <= MOST_COLUMNS)
        print_heading(out, &layout);
    for (size_t i = 0, shown = 0; i < count;) {
        uint64_t left_out = rows[i].number - (i ? rows[i - 1].number + 1 : 0);
        if (left_out)
            text_printf(out, "  (%llu steps left out)\n", (unsigned long long)left_out);
        print_in_column(out, &layout, &rows[i], layout.cells[i]);
        i++;
        size_t folded = fold_turns(out, &layout, shown, i);
        i += folded;
        if (folded)
            shown = i;
    }
    free(layout.cells);
    free(layout.columns);
}

/* runtime/table.c: open addressing. A full table is copied to a grown one and left for readers still
 * in it. */
#include "runtime/table.h"
#include <stdatomic.h>

typedef struct {
    _Atomic(const void *) key; /* written after value */
    _Atomic(void *) value;
} Row;

typedef struct TableRows {
    size_t mask, count;
    Row row[];
} Rows;

/* The row that has key, or the empty one where it would go. */
static Row *probe(Rows *rows, const void *key, bool *found)
{
    for (size_t at = (uintptr_t)key * 0x9e3779b97f4a7c15u >> 32;; at++) {
        Row *row = &rows->row[at & rows->mask];
        const void *there = atomic_load_explicit(&row->key, memory_order_acquire);
        if (there == key || !there) {
            *found = there != NULL;
            return row;
        }
    }
}

void *table_get(const Table *table, const void *key)
{
    Rows *rows = table->rows;
    bool found = false;
    Row *row = rows ? probe(rows, key, &found) : NULL;
    return found ? row->value : NULL;
}

static void insert(Rows *rows, const void *key, void *value)
{
    bool found;
    Row *row = probe(rows, key, &found);
    atomic_store_explicit(&row->value, value, memory_order_release);
    atomic_store_explicit(&row->key, key, memory_order_release);
    rows->count += !found;
}

void table_put(Table *table, const void *key, void *value)
{
    Rows *rows = table->rows;
    if (!rows || 4 * (rows->count + 1) > 3 * (rows->mask + 1)) {
        size_t size = rows ? 4 * (rows->mask + 1) : 4;
        Rows *grown = permanent_alloc(sizeof(Rows) + size * sizeof(Row));
        grown->mask = size - 1;
        for (size_t i = 0; rows && i <= rows->mask; i++)
            if (rows->row[i].key)
                insert(grown, rows->row[i].key, rows->row[i].value);
        table->rows = rows = grown;
    }
    insert(rows, key, value);
}

void *table_next(const Table *table, size_t *position)
{
    Rows *rows = table->rows;
    while (rows && *position <= rows->mask) {
        Row *row = &rows->row[(*position)++];
        if (row->key)
            return row->value;
    }
    return NULL;
}

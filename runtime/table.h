/* runtime/table.h: a hash table from pointers, such as symbols, to pointers. Nothing is ever removed.
 * Readers need no lock; writers exclude one another with a lock of their own. Start from {NULL}. */
#pragma once
#include "classfile/base.h"

typedef struct {
    struct TableRows *_Atomic rows;
} Table;

/* NULL where the key is absent. */
void *table_get(const Table *table, const void *key);

/* Adds or replaces. Neither key nor value is NULL. */
void table_put(Table *table, const void *key, void *value);

/* The values in turn, then NULL. *position starts at 0. */
void *table_next(const Table *table, size_t *position);

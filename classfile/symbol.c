/* classfile/symbol.c: the table of symbols, a hash set with open addressing.
 *   S1  A slot, once filled, never changes, and a table that was outgrown is never freed.
 *       So a reader needs no lock: at worst it misses, and looks again under the lock.
 *   S2  A table is at most half full. */
#include "classfile/symbol.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

typedef struct {
    uint32_t hash, length;
    char chars[];
} Entry;

typedef struct {
    size_t size; /* a power of two */
    _Atomic(const Entry *) slots[];
} SymbolTable;

enum { FIRST_TABLE_SIZE = 1 << 15 }; /* holds the symbols of a small program without growing */

static _Atomic(SymbolTable *) current_table;
static pthread_mutex_t insertion_lock = PTHREAD_MUTEX_INITIALIZER;
static size_t symbol_count; /* under insertion_lock */

Symbol symbol_init, symbol_clinit, symbol_void_descriptor;

static uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15u; /* 2^64 divided by the golden ratio */
    return hash ^ hash >> 32;
}

/* Takes eight bytes at a time; the last word overlaps the one before it. */
static uint32_t hash_chars(const char *chars, size_t length)
{
    uint64_t hash = length, word = 0;
    if (length < sizeof word) {
        for (size_t i = 0; i < length; i++)
            word = word << 8 | (uint8_t)chars[i];
    } else {
        for (size_t i = 0; i + sizeof word < length; i += sizeof word) {
            memcpy(&word, chars + i, sizeof word);
            hash = hash_mix(hash, word);
        }
        memcpy(&word, chars + length - sizeof word, sizeof word);
    }
    return (uint32_t)hash_mix(hash_mix(hash, word), 0);
}

static const Entry *table_find(SymbolTable *table, uint32_t hash, const char *chars, size_t length)
{
    for (size_t i = hash; table; i++) {
        const Entry *entry = atomic_load_explicit(&table->slots[i & (table->size - 1)], memory_order_acquire);
        if (!entry ||
            (entry->hash == hash && entry->length == length && !memcmp(entry->chars, chars, length)))
            return entry;
    }
    return NULL;
}

static void table_add(SymbolTable *table, const Entry *entry)
{
    size_t mask = table->size - 1, i = entry->hash & mask;
    while (atomic_load_explicit(&table->slots[i], memory_order_relaxed))
        i = (i + 1) & mask;
    atomic_store_explicit(&table->slots[i], entry, memory_order_release);
}

static SymbolTable *table_grow(SymbolTable *old)
{
    size_t size = old ? 4 * old->size : FIRST_TABLE_SIZE;
    SymbolTable *table = permanent_alloc(sizeof *table + size * sizeof table->slots[0]);
    table->size = size;
    for (size_t i = 0; old && i < old->size; i++) {
        const Entry *entry = atomic_load_explicit(&old->slots[i], memory_order_relaxed);
        if (entry)
            table_add(table, entry);
    }
    atomic_store_explicit(&current_table, table, memory_order_release);
    return table;
}

static NOINLINE const Entry *insert(uint32_t hash, const char *chars, size_t length)
{
    pthread_mutex_lock(&insertion_lock);
    SymbolTable *table = atomic_load_explicit(&current_table, memory_order_relaxed);
    const Entry *found = table_find(table, hash, chars, length);
    if (!found) {
        symbol_count++;
        if (!table || 2 * symbol_count > table->size) /* S2 */
            table = table_grow(table);
        Entry *entry = permanent_alloc(sizeof *entry + length + 1);
        entry->hash = hash;
        entry->length = (uint32_t)length;
        memcpy(entry->chars, chars, length);
        table_add(table, entry);
        found = entry;
    }
    pthread_mutex_unlock(&insertion_lock);
    return found;
}

Symbol symbol_intern(const char *chars, size_t length)
{
    uint32_t hash = hash_chars(chars, length);
    SymbolTable *table = atomic_load_explicit(&current_table, memory_order_acquire);
    const Entry *entry = table_find(table, hash, chars, length);
    return (entry ? entry : insert(hash, chars, length))->chars;
}

Symbol symbol_of(const char *string)
{
    return symbol_intern(string, strlen(string));
}

Symbol symbol_of_text(Text *text)
{
    Symbol symbol = symbol_intern(text->chars ? text->chars : "", text->length);
    text_free(text);
    return symbol;
}

Symbol symbol_printf(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return symbol_of_text(&text);
}

size_t symbol_length(Symbol symbol)
{
    return ((const Entry *)(symbol - offsetof(Entry, chars)))->length;
}

static void intern_common_names(void)
{
    symbol_init = symbol_of("<init>");
    symbol_clinit = symbol_of("<clinit>");
    symbol_void_descriptor = symbol_of("()V");
}

void symbols_init(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, intern_common_names);
}

/* tests/unit/symbol_test.c: symbols, permanent memory and text. */
#include "classfile/symbol.h"
#include "tests/unit/suite_runner.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

START_TEST(equal_texts_are_one_symbol)
{
    Symbol symbol = symbol_intern("java/lang/Objects", 16);
    ck_assert_ptr_eq(symbol, symbol_of("java/lang/Object"));
    ck_assert_str_eq(symbol, "java/lang/Object");
    ck_assert_uint_eq(symbol_length(symbol), 16);
    ck_assert_ptr_ne(symbol, symbol_of("java/lang/Objects"));
    ck_assert_uint_eq(symbol_length(symbol_of("")), 0);
    symbols_init();
    ck_assert_ptr_eq(symbol_init, symbol_of("<init>"));
}
END_TEST

enum { THREADS = 4, SYMBOLS = 100000 }; /* enough to outgrow the table twice */

static void *intern_many(void *results)
{
    for (int i = 0; i < SYMBOLS; i++) {
        char text[32];
        snprintf(text, sizeof text, "symbol%d", i);
        ((Symbol *)results)[i] = symbol_of(text);
    }
    return NULL;
}

START_TEST(racing_threads_agree_while_the_table_grows) /* S1 */
{
    static Symbol results[THREADS + 1][SYMBOLS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, intern_many, results[i]), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    intern_many(results[THREADS]);
    for (int i = 0; i < THREADS; i++)
        ck_assert(memcmp(results[i], results[THREADS], sizeof results[i]) == 0);
    ck_assert_str_eq(results[0][12345], "symbol12345");
}
END_TEST

START_TEST(permanent_memory_is_zeroed_and_aligned_at_any_size)
{
    for (size_t size = 1; size < 20 << 20; size = 3 * size + 1) {
        char *memory = permanent_alloc(size);
        ck_assert_uint_eq((uintptr_t)memory % 8, 0);
        ck_assert(memory[0] == 0 && memory[size - 1] == 0);
        memset(memory, 0xff, size);
    }
}
END_TEST

START_TEST(text_grows_and_stays_terminated)
{
    Text text = {0};
    text_append(&text, "ab", 1);
    text_printf(&text, "%1000d", 7);
    ck_assert_uint_eq(text.length, 1001);
    ck_assert_uint_eq(strlen(text.chars), 1001);
    ck_assert(text.chars[0] == 'a' && text.chars[1000] == '7');
    text_free(&text);
}
END_TEST

RUN_TESTS("symbol", equal_texts_are_one_symbol, racing_threads_agree_while_the_table_grows,
          permanent_memory_is_zeroed_and_aligned_at_any_size, text_grows_and_stays_terminated)

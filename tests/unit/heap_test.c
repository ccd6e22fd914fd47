/* tests/unit/heap_test.c: allocation and collection. */
#include "runtime/heap/space.h"
#include "tests/unit/bare_runtime.h"
#include <string.h>

enum { SMALL_HEAP = 8 << 20 };

START_TEST(every_size_has_a_cell_that_wastes_little)
{
    test_runtime(SMALL_HEAP);
    for (size_t size = sizeof(Object), cell; size <= LARGEST_CELL; size++) {
        unsigned size_class = heap_size_class(size, &cell);
        ck_assert(size_class != LARGE_OBJECT && size_class < SIZE_CLASS_COUNT);
        ck_assert(size <= cell && cell <= 2 * size && cell % 8 == 0);
    }
}
END_TEST

START_TEST(memory_is_zeroed_when_it_is_used_again)
{
    Thread *self = test_runtime(SMALL_HEAP);
    bool all_zero = true;
    for (int32_t i = 0; i < 20000; i++) {
        int32_t length = i * 7919 % (i % 16 ? 300 : 100000);
        uint8_t *bytes = ELEMENTS(array_new(self, known.byte_array, length), uint8_t);
        for (int32_t at = 0; at < length; at++)
            all_zero &= !bytes[at];
        memset(bytes, 0xff, (size_t)length);
    }
    ck_assert(all_zero);
    ck_assert_uint_gt(heap_usage().collections, 5);
}
END_TEST

START_TEST(what_a_root_reaches_stays_and_the_rest_goes) /* H1 */
{
    Thread *self = test_runtime(SMALL_HEAP);
    Object *holder = array_new(self, known.object_array, 1), *inner = array_new(self, known.byte_array, 100);
    variable_set_element(holder, 0, inner);
    Object **strong = heap_root_new(holder, false), **weak = heap_root_new(inner, true);
    heap_collect(self);
    ck_assert_ptr_eq(*weak, inner);
    ck_assert_ptr_eq(space_find_object(ELEMENTS(inner, char) + 50), inner);

    heap_root_free(strong, false);
    heap_collect(self);
    ck_assert_ptr_null(*weak);
    ck_assert_ptr_null(space_find_object(inner));
}
END_TEST

START_TEST(a_full_heap_refuses_and_then_recovers)
{
    enum { PIECE = 1000, MOST = 2 * SMALL_HEAP / PIECE };
    Thread *self = test_runtime(SMALL_HEAP);
    Object **root = heap_root_new(array_new(self, known.object_array, MOST), false);
    size_t count = 0;
    for (Object *piece; (piece = array_try_new(self, known.byte_array, PIECE)) != NULL; count++)
        variable_set_element(*root, count, piece);
    ck_assert_uint_gt(count * PIECE, SMALL_HEAP * 3 / 4);
    ck_assert_uint_le(count * PIECE, SMALL_HEAP);
    variable_fill(self, variable_in_array(*root, 'L', 0), count, slot_ref(NULL));
    ck_assert_ptr_nonnull(array_try_new(self, known.byte_array, SMALL_HEAP / 2));
}
END_TEST

RUN_TESTS("heap", every_size_has_a_cell_that_wastes_little, memory_is_zeroed_when_it_is_used_again,
          what_a_root_reaches_stays_and_the_rest_goes, a_full_heap_refuses_and_then_recovers)

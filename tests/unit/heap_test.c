/* tests/unit/heap_test.c: allocation and collection. */
#undef NDEBUG /* for ASSERT */
#include "runtime/heap/space.h"
#include "tests/unit/bare_runtime.h"
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* ---- The checker ---- */

static void find_broken(void *name)
{
    *(const char **)name = heap_find_broken_invariant();
}

static void assert_broken(Thread *self, const char *invariant)
{
    const char *name;
    safepoint_run_alone(self, find_broken, &name);
    ck_assert_pstr_eq(name, invariant);
}

START_TEST(a_miscounted_block_or_a_dirty_free_cell_is_found) /* H1 */
{
    Thread *self = test_runtime(SMALL_HEAP);
    Object *object = test_object(self, known.Object);
    assert_broken(self, NULL);
    block_at(object)->free_bytes += sizeof(Object);
    assert_broken(self, "H1");
    block_at(object)->free_bytes -= sizeof(Object);
    assert_broken(self, NULL);
    ((Object *)self->carrier->free_runs[known.Object->size_class].next)->mark = 1;
    assert_broken(self, "H1");
}
END_TEST

START_TEST(an_array_that_outgrows_its_cell_is_found) /* H2 */
{
    Thread *self = test_runtime(SMALL_HEAP);
    Array *array = (Array *)array_new(self, known.byte_array, 8);
    assert_broken(self, NULL);
    array->length++;
    assert_broken(self, "H2");
}
END_TEST

START_TEST(a_reference_to_a_dead_object_or_into_a_live_one_is_found) /* H3 */
{
    Thread *self = test_runtime(SMALL_HEAP);
    Object *holder = array_new(self, known.object_array, 1), *dead = array_new(self, known.byte_array, 100);
    heap_keep(holder);
    heap_collect(self);
    assert_broken(self, NULL);
    variable_set_element(holder, 0, dead);
    assert_broken(self, "H3");
    variable_set_element(holder, 0, holder + 1);
    assert_broken(self, "H3");
}
END_TEST

static void check_alone(void *unused)
{
    heap_check();
}

/* Runs body in a child, and checks that it aborts with this in its message. */
static void assert_aborts(void (*body)(void), const char *message)
{
    int ends[2], status;
    char said[200] = "";
    ck_assert_int_eq(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        body();
        _exit(0);
    }
    close(ends[1]);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_gt(read(ends[0], said, sizeof said - 1), 0);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    ck_assert_ptr_nonnull(strstr(said, message));
}

static void check_a_negative_length(void)
{
    Thread *self = test_runtime(SMALL_HEAP);
    ((Array *)array_new(self, known.byte_array, 8))->length = -1;
    safepoint_run_alone(self, check_alone, NULL);
}

static void fail_an_assertion(void)
{
    ASSERT(H1, sizeof(Object) == 0);
}

START_TEST(a_broken_invariant_aborts_and_is_named)
{
    assert_aborts(check_a_negative_length, "invariant H2 of the heap is broken");
    assert_aborts(fail_an_assertion, "invariant H1 is broken at");
}
END_TEST

START_TEST(a_tag_lives_as_long_as_its_object)
{
    Thread *self = test_runtime(SMALL_HEAP);
    Object *kept = array_new(self, known.byte_array, 0), *dead = array_new(self, known.byte_array, 0);
    heap_keep(kept);
    heap_use_tags();
    *heap_tag(kept) = 1;
    *heap_tag(dead) = 2;
    heap_collect(self);
    ck_assert_uint_eq(*heap_tag(kept), 1);
    ck_assert_uint_eq(*heap_tag(dead), 0);
}
END_TEST

RUN_TESTS("heap", every_size_has_a_cell_that_wastes_little, memory_is_zeroed_when_it_is_used_again,
          what_a_root_reaches_stays_and_the_rest_goes, a_full_heap_refuses_and_then_recovers,
          a_miscounted_block_or_a_dirty_free_cell_is_found, an_array_that_outgrows_its_cell_is_found,
          a_reference_to_a_dead_object_or_into_a_live_one_is_found, a_broken_invariant_aborts_and_is_named,
          a_tag_lives_as_long_as_its_object)

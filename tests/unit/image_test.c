/* tests/unit/image_test.c: reading the module image. Every run of the VM reads the real one. */
#include "tests/unit/suite_runner.h"
#include "tests/unit/tiny_image.h"

#include <string.h>

static void assert_refused(const TinyImage *bytes, size_t length, const char *cause)
{
    Text problem = {0};
    ck_assert_ptr_null(image_of_bytes(bytes, length, &problem));
    ck_assert_msg(strstr(problem.chars, cause), "%s", problem.chars);
    text_free(&problem);
}

START_TEST(classes_are_found_by_their_whole_names)
{
    TinyImage bytes = tiny_image();
    Image *image = image_of_bytes(&bytes, sizeof bytes, &(Text){0});
    ck_assert_ptr_nonnull(image);
    size_t length = 0;
    ck_assert_str_eq((const char *)image_find_class(image, "java.base", "java/lang/Object", &length),
                     "content");
    ck_assert_uint_eq(length, 8);
    for (char name[] = "java/lang/Objeca"; name[15] < 't'; name[15]++) /* some land on the slot of Object */
        ck_assert_ptr_null(image_find_class(image, "java.base", name, &length));
    image_close(image);
}
END_TEST

START_TEST(a_missing_file_is_named)
{
    Text problem = {0};
    ck_assert_ptr_null(image_open("/nonexistent/modules", &problem));
    ck_assert_str_eq(problem.chars, "cannot read /nonexistent/modules: No such file or directory");
    text_free(&problem);
}
END_TEST

START_TEST(a_file_that_is_cut_short_is_refused)
{
    TinyImage bytes = tiny_image();
    for (size_t length = 0; length < sizeof bytes; length++)
        assert_refused(&bytes, length,
                       length < offsetof(TinyImage, redirect) ? "not a module image" : "cut short");
}
END_TEST

START_TEST(a_compressed_image_is_refused)
{
    enum { COMPRESSED_SIZE = 6 << 3 };
    TinyImage bytes = tiny_image();
    memcpy(bytes.object_location + 12, (uint8_t[]){COMPRESSED_SIZE, 4}, 2);
    assert_refused(&bytes, sizeof bytes, "compressed");
}
END_TEST

RUN_TESTS("image", classes_are_found_by_their_whole_names, a_missing_file_is_named,
          a_file_that_is_cut_short_is_refused, a_compressed_image_is_refused)

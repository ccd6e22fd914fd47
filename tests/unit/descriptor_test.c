/* tests/unit/descriptor_test.c: the grammar of names and descriptors, and walking them. */
#include "classfile/descriptor.h"
#include "classfile/format/syntax.h"
#include "tests/unit/suite_runner.h"

#include <string.h>

START_TEST(longs_and_doubles_fill_two_slots_but_their_arrays_one)
{
    ck_assert_int_eq(descriptor_parameter_count("(IJ[DLa/B;D)V"), 5);
    ck_assert_int_eq(descriptor_parameter_slots("(IJ[DLa/B;D)V"), 7);
    ck_assert_int_eq(descriptor_parameter_slots("()J"), 0);
}
END_TEST

START_TEST(a_bracket_in_a_name_does_not_end_the_parameters)
{
    ck_assert(syntax_is_method_descriptor("(La)b;)[I", 61));
    ck_assert_str_eq(descriptor_result("(La)b;)[I"), "[I");
}
END_TEST

START_TEST(types_print_as_in_source_code)
{
    Text text = {0};
    descriptor_print_parameters(&text, "(Z[[Ljava/lang/String;J)V");
    ck_assert_str_eq(text.chars, "boolean, java.lang.String[][], long");
    text_free(&text);
}
END_TEST

START_TEST(malformed_descriptors_are_refused)
{
    const char *fields[] = {"", "V", "[V", "[", "L;", "La", "La.b;", "La//b;", "L/a;", "La/;", "II", "X"};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        ck_assert_msg(!syntax_is_field_descriptor(fields[i], 61), "%s", fields[i]);
    const char *methods[] = {"", "I", "(", "()", "(V)V", "()VV", "(I", "()[V", "(La)V"};
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        ck_assert_msg(!syntax_is_method_descriptor(methods[i], 61), "%s", methods[i]);
}
END_TEST

START_TEST(arrays_have_at_most_255_dimensions)
{
    char type[258] = {[256] = 'I'};
    memset(type, '[', 256);
    ck_assert(!syntax_is_field_descriptor(type, 61));
    ck_assert(syntax_is_field_descriptor(type + 1, 61));
}
END_TEST

START_TEST(names_are_free_from_version_49)
{
    ck_assert(syntax_is_method_name("is-empty?", 49) && !syntax_is_method_name("is-empty?", 48));
    ck_assert(syntax_is_field_name("<a>", 49) && !syntax_is_method_name("<a>", 49));
    ck_assert(syntax_is_method_name("<init>", 45) && !syntax_is_field_name("a/b", 61));
    ck_assert(syntax_is_class_name("a/b$1", 45) && !syntax_is_class_name("1a", 45));
}
END_TEST

static bool is_utf8(const char *bytes, size_t length, unsigned version)
{
    return syntax_is_modified_utf8((const uint8_t *)bytes, length, version);
}

START_TEST(modified_utf8_has_no_zero_bytes_and_no_long_forms)
{
    ck_assert(is_utf8("a\xc0\x80\xc3\xa9\xe2\x82\xac", 8, 61));
    ck_assert(!is_utf8("a\0b", 3, 61));
    ck_assert(!is_utf8("\xe2\x82\xac", 2, 61));
    ck_assert(!is_utf8("\xf0\x9f\x98\x80", 4, 61));
    ck_assert(!is_utf8("\xc1\x81", 2, 48) && is_utf8("\xc1\x81", 2, 47));
}
END_TEST

RUN_TESTS("descriptor", longs_and_doubles_fill_two_slots_but_their_arrays_one,
          a_bracket_in_a_name_does_not_end_the_parameters, types_print_as_in_source_code,
          malformed_descriptors_are_refused, arrays_have_at_most_255_dimensions,
          names_are_free_from_version_49, modified_utf8_has_no_zero_bytes_and_no_long_forms)

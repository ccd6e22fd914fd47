/* tests/unit/parser_test.c: the parser, the format checks, and reading constants and attributes. */
#include "tests/unit/class_builder.h"
#include "tests/unit/suite_runner.h"

static void assert_refused(const char *error, const char *message)
{
    ck_assert(!parse_built((ParseOptions){0}));
    ASSERT_CONTAINS(built.error.error, error);
    ASSERT_CONTAINS(built.error.message.chars, message);
}

static void assert_malformed(const char *message)
{
    build_class(61, ACC_PUBLIC);
    assert_refused("ClassFormatError", message);
}

static void add_sample_members(void)
{
    add_member(ACC_PRIVATE, "count", "J", (Table){0});
    Table tables = one_attribute("LineNumberTable", BYTES(U2(2), U2(2), U2(11), U2(0), U2(10)));
    add_attribute(&tables, "LocalVariableTable",
                  BYTES(U2(1), U2(1), U2(2), U2(utf8("x")), U2(utf8("I")), U2(3)));
    add_method((MethodPlan){.code = BYTES(OP_NOP, OP_NOP, OP_NOP, OP_RETURN),
                            .handlers = BYTES(U2(0), U2(2), U2(3), U2(0)),
                            .attributes = tables});
    add_attribute(&built.attributes, "SourceFile", BYTES(U2(utf8("Test.java"))));
}

START_TEST(members_and_their_tables_are_found)
{
    add_sample_members();
    const ClassFile *file = build_and_parse(61);
    ck_assert_ptr_eq(file->name, symbol_of("Test"));
    ck_assert_str_eq(file->super_name, "java/lang/Object");
    ck_assert_str_eq(classfile_source(file), "Test.java");
    ck_assert(file->field_count == 1 && file->fields[0].access == ACC_PRIVATE &&
              !file->fields[0].code_offset);
    CodeAttribute code = code_of(file, &file->methods[0]);
    ck_assert(code.length == 4 && code.bytecode[3] == OP_RETURN && code_handler(&code, 0).handler_pc == 3);
    ck_assert(code_line(file, &code, 1) == 10 && code_line(file, &code, 3) == 11);
    ck_assert_str_eq(code_local_name(file, &code, 3, 2), "x");
    ck_assert(!code_local_name(file, &code, 3, 0) && !code_local_name(file, &code, 3, 3));
}
END_TEST

START_TEST(a_long_fills_two_indices)
{
    unsigned index = constant(BYTES(CONSTANT_Long, U4(1), U4(2))), field = member_ref("Other", "x", "I");
    const ClassFile *file = build_and_parse(61);
    ck_assert_uint_eq(constant_bits(file, index), 0x100000002);
    ck_assert(constant_tag(file, index + 1) == CONSTANT_Unusable &&
              constant_tag(file, 60000) == CONSTANT_Unusable);
    ck_assert_str_eq(constant_text(file, constant_member(file, field).owner), "Other");
}
END_TEST

START_TEST(every_proper_prefix_and_any_suffix_is_refused)
{
    add_sample_members();
    Text *file = build_class(61, ACC_PUBLIC);
    text_append(file, "!", 1);
    assert_refused("ClassFormatError", "Extra bytes");
    for (file->length--; file->length-- > 0;)
        assert_refused("ClassFormatError", "Truncated class file");
}
END_TEST

START_TEST(versions_hold_for_trusted_files_too)
{
    build_class(65, ACC_PUBLIC);
    ck_assert(parse_built((ParseOptions){.release = 21}));
    ck_assert(!parse_built((ParseOptions){.release = 17}));
    ASSERT_CONTAINS(built.error.message.chars, "javac --release 17");
    build_class(70, ACC_PUBLIC);
    assert_refused("UnsupportedClassVersionError", "javac --release 25");
    ck_assert(!parse_built((ParseOptions){.trusted = true}));
    memset(build_class(69, ACC_PUBLIC)->chars + 4, 0xff, 2);
    assert_refused("UnsupportedClassVersionError", "--enable-preview");
    ck_assert(parse_built((ParseOptions){.enable_preview = true}));
}
END_TEST

START_TEST(old_files_get_the_flags_that_they_left_out)
{
    add_method(
        (MethodPlan){.access = ACC_PRIVATE | ACC_NATIVE, .name = "<clinit>", .code = BYTES(OP_RETURN)});
    add_attribute(&built.attributes, "Synthetic", (Bytes){0});
    build_class(45, ACC_INTERFACE);
    for (int trusted = 0; trusted <= 1; trusted++) {
        ck_assert(parse_built((ParseOptions){.trusted = trusted}));
        ck_assert_uint_eq(built.parsed.access, ACC_INTERFACE | ACC_ABSTRACT | ACC_SYNTHETIC);
        ck_assert_uint_eq(built.parsed.methods[0].access, ACC_STATIC);
    }
    assert_malformed("<clinit> is not static");
}
END_TEST

START_TEST(an_attribute_newer_than_its_file_is_neither_checked_nor_found)
{
    add_attribute(&built.attributes, "NestHost", BYTES(U2(9999)));
    const ClassFile *file = build_and_parse(54);
    ck_assert_ptr_null(attribute_find(file, file->attributes, "NestHost").bytes);
    assert_malformed("Invalid nest host index 9999");
}
END_TEST

START_TEST(annotations_are_found_past_nested_values_but_not_past_the_end)
{
    unsigned name = utf8("value");
    Bytes two = BYTES(U2(2), U2(utf8("LFirst;")), U2(1), U2(name), '[', U2(2), 'e', U2(1), U2(1), '@', U2(1),
                      U2(0), U2(utf8("LSecond;")), U2(0));
    add_member(0, "whole", "I", one_attribute("RuntimeVisibleAnnotations", two));
    add_member(0, "cut", "I", one_attribute("RuntimeVisibleAnnotations", (Bytes){two.bytes, 15}));
    const ClassFile *file = build_and_parse(61);
    ck_assert(attributes_have_annotation(file, file->fields[0].attributes, "LSecond;"));
    ck_assert(!attributes_have_annotation(file, file->fields[0].attributes, "LThird;"));
    ck_assert(!attributes_have_annotation(file, file->fields[1].attributes, "LSecond;"));
}
END_TEST

START_TEST(a_member_may_not_be_declared_twice)
{
    add_member(0, "x", "I", (Table){0});
    add_member(0, "x", "J", (Table){0});
    build_and_parse(61);
    add_member(ACC_STATIC, "x", "I", (Table){0});
    assert_malformed("Duplicate field name \"x\" with signature \"I\" in class file Test");
}
END_TEST

START_TEST(parameters_must_fit_the_locals)
{
    add_method((MethodPlan){.descriptor = "(JJI)V", .code = BYTES(OP_RETURN)});
    assert_malformed("Arguments can't fit into locals");
}
END_TEST

START_TEST(an_attribute_must_have_its_own_length)
{
    add_attribute(&built.attributes, "SourceFile", BYTES(U2(utf8("Test.java")), 0));
    assert_malformed("Wrong SourceFile attribute length 3");
}
END_TEST

START_TEST(a_constant_must_point_to_the_right_kind)
{
    constant(BYTES(CONSTANT_String, U2(class_ref("Other"))));
    assert_malformed("Invalid constant pool index");
}
END_TEST

START_TEST(a_module_is_no_class)
{
    constant(BYTES(CONSTANT_Module, U2(utf8("m"))));
    build_class(61, ACC_MODULE);
    assert_refused("NoClassDefFoundError", "ACC_MODULE");
}
END_TEST

RUN_TESTS("parser", members_and_their_tables_are_found, a_long_fills_two_indices,
          every_proper_prefix_and_any_suffix_is_refused, versions_hold_for_trusted_files_too,
          old_files_get_the_flags_that_they_left_out,
          an_attribute_newer_than_its_file_is_neither_checked_nor_found,
          annotations_are_found_past_nested_values_but_not_past_the_end, a_member_may_not_be_declared_twice,
          parameters_must_fit_the_locals, an_attribute_must_have_its_own_length,
          a_constant_must_point_to_the_right_kind, a_module_is_no_class)

/* tests/unit/verifier_test.c: the verifier's messages, loads and limits, and the kinds of slots.
 * Its verdicts are compared with those of `java` in tests/conformance/jvms-4-class-files. */
#include "classfile/slot_kinds.h"
#include "tests/unit/class_builder.h"
#include "tests/unit/made_up_classes.h"
#include "tests/unit/suite_runner.h"

static Text loads;

static bool verifies(unsigned version)
{
    text_free(&loads);
    return verify_among_made_up_classes(build_and_parse(version), &built.error, &loads);
}

static void assert_unsound(unsigned version, const char *message)
{
    ck_assert(!verifies(version));
    ck_assert_str_eq(built.error.error, "java/lang/VerifyError");
    ASSERT_CONTAINS(built.error.message.chars, message);
}

START_TEST(an_error_says_where_it_is_and_what_was_expected)
{
    add_method((MethodPlan){.descriptor = "(JLjava/lang/String;)I",
                            .code = BYTES(OP_ICONST_1, OP_ALOAD_2, OP_IADD, OP_IRETURN),
                            .attributes = one_attribute("LineNumberTable", BYTES(U2(1), U2(0), U2(7)))});
    const char *message = "Bad type on operand stack\n"
                          "  Method:      Test.f(JLjava/lang/String;)I\n"
                          "  Offset:      2 (line 7)\n"
                          "  Instruction: iadd\n"
                          "  Expected:    int\n"
                          "  Found:       java.lang.String\n"
                          "  Stack:       [int, java.lang.String]\n"
                          "  Locals:      [0: long, 2: java.lang.String]";
    assert_unsound(61, message);
    assert_unsound(49, message);
}
END_TEST

static void add_conversion(const char *descriptor)
{
    add_method((MethodPlan){.descriptor = descriptor, .code = BYTES(OP_ALOAD_0, OP_ARETURN)});
}

START_TEST(classes_are_loaded_only_where_names_cannot_decide)
{
    add_conversion("(LAbsent;)LAbsent;");
    add_conversion("([LAbsent;)[Ljava/lang/Object;");
    add_conversion("(LAbsent;)LRunnable;");
    add_conversion("(LBase$Part;)LBase;");
    ck_assert(verifies(61));
    ck_assert_str_eq(loads.chars, "Runnable Base Base$Part ");
}
END_TEST

START_TEST(a_failed_load_ends_verification_with_no_error_of_its_own) /* V1 */
{
    add_conversion("(LBase;)LAbsent;");
    add_conversion("(LBase;)LOther;");
    ck_assert(!verifies(50));
    ck_assert_ptr_null(built.error.error);
    ck_assert_str_eq(loads.chars, "Absent ");
}
END_TEST

START_TEST(only_version_50_falls_back_to_inference)
{
    add_method((MethodPlan){.code = BYTES(OP_GOTO, U2(3), OP_RETURN)});
    ck_assert(verifies(50));
    assert_unsound(51, "Expecting a stackmap frame at branch target 3");
}
END_TEST

START_TEST(a_jump_must_suit_the_stack_map)
{
    enum { SAME_LOCALS_1_STACK_ITEM = 64, ITEM_Float = 2 };
    Bytes frames = BYTES(U2(1), SAME_LOCALS_1_STACK_ITEM + 4, ITEM_Float);
    add_method((MethodPlan){.code = BYTES(OP_FCONST_0, OP_GOTO, U2(3), OP_RETURN),
                            .attributes = one_attribute("StackMapTable", frames)});
    ck_assert(verifies(61));
    add_method((MethodPlan){.name = "g",
                            .code = BYTES(OP_ICONST_0, OP_GOTO, U2(3), OP_RETURN),
                            .attributes = one_attribute("StackMapTable", frames)});
    assert_unsound(61, "at branch target 4, in stack slot 0");
}
END_TEST

START_TEST(the_stack_has_one_depth_at_each_instruction)
{
    add_method((MethodPlan){.code = BYTES(OP_ICONST_0, OP_GOTO, U2(-1))});
    assert_unsound(49, "Inconsistent stack height at 0");
}
END_TEST

/* Local 0 is an int at one call and null at the other. */
#define TWO_CALLS                                                                                      \
    OP_ICONST_0, OP_ISTORE_0, OP_JSR, U2(11), OP_ILOAD_0, OP_POP, OP_ACONST_NULL, OP_ASTORE_0, OP_JSR, \
        U2(4), OP_RETURN

START_TEST(a_subroutine_keeps_the_types_of_locals_that_it_leaves_alone)
{
    add_method((MethodPlan){.code = BYTES(TWO_CALLS, OP_ASTORE_1, OP_RET, 1)});
    ck_assert(verifies(49));
    assert_unsound(51, "subroutines need a class file of version 50 or older");
    add_method((MethodPlan){.name = "g", .code = BYTES(TWO_CALLS, OP_ASTORE_0, OP_RET, 0)});
    assert_unsound(49, "Found:       return address of the subroutine at 13");
}
END_TEST

/* Sets the last local of 65,535, and then has so many jumps, each to the next instruction. */
static void add_wide_method(const char *name, unsigned jumps)
{
    Text code = {0};
    put(&code, BYTES(OP_ICONST_0, OP_WIDE, OP_ISTORE, U2(65534)));
    while (jumps--)
        put(&code, BYTES(OP_GOTO, U2(3)));
    put(&code, BYTES(OP_RETURN));
    add_method((MethodPlan){.name = name, .max_locals = 65535, .code = bytes_of(code)});
    text_free(&code);
}

START_TEST(memory_is_limited) /* V2 */
{
    add_wide_method("large", 200);
    ck_assert(verifies(49));
    add_wide_method("hostile", 20000);
    assert_unsound(49, "too complex to verify in 128 MB");
}
END_TEST

START_TEST(time_is_limited) /* V2 */
{
    enum { STORES = 30000, HANDLERS = 60000 };
    Text code = {0}, handlers = {0};
    for (int i = 0; i < STORES; i++)
        put(&code, BYTES(OP_ICONST_0, OP_ISTORE_0));
    put(&code, BYTES(OP_ACONST_NULL, OP_ATHROW));
    for (int i = 0; i < HANDLERS; i++)
        put(&handlers, BYTES(U2(2 * STORES), U2(2 * STORES + 1), U2(2 * STORES + 1), U2(0)));
    add_method((MethodPlan){.code = bytes_of(code), .handlers = bytes_of(handlers)});
    assert_unsound(49, "too complex to verify in 500000000 steps");
    text_free(&code);
    text_free(&handlers);
}
END_TEST

START_TEST(kinds_are_known_without_classes)
{
    add_method((MethodPlan){.descriptor = "(JLAbsent;)LOther;",
                            .code = BYTES(OP_DCONST_0, OP_ICONST_0, OP_ISTORE_1, OP_JSR, U2(5), OP_ALOAD_2,
                                          OP_ARETURN, OP_ASTORE_3, OP_RET, 3, OP_NOP)});
    const ClassFile *file = build_and_parse(49);
    SlotKinds *kinds = slot_kinds_of(file, &file->methods[0]);
    FrameKinds entry = slot_kinds_at(kinds, 0), subroutine = slot_kinds_at(kinds, 8);
    ck_assert(entry.local_count == 3 && entry.depth == 0 && subroutine.depth == 3);
    ck_assert_mem_eq(entry.locals, ((uint8_t[]){SLOT_LONG, SLOT_SECOND_HALF, SLOT_REFERENCE}), 3);
    ck_assert_mem_eq(subroutine.locals, ((uint8_t[]){SLOT_UNKNOWN, SLOT_INT, SLOT_REFERENCE}), 3);
    ck_assert_mem_eq(subroutine.stack, ((uint8_t[]){SLOT_DOUBLE, SLOT_SECOND_HALF, SLOT_RETURN_ADDRESS}), 3);
    ck_assert_uint_eq(slot_kinds_at(kinds, 11).local_count, 0);
    slot_kinds_free(kinds);
}
END_TEST

START_TEST(a_huge_method_loses_its_kinds_but_keeps_its_depths)
{
    enum { NOPS = 3000 };
    Text code = {0};
    put(&code, BYTES(OP_ICONST_0, OP_WIDE, OP_ISTORE, U2(65534), OP_LCONST_0));
    for (int i = 0; i < NOPS; i++)
        put(&code, BYTES(OP_NOP));
    put(&code, BYTES(OP_RETURN));
    add_method((MethodPlan){.max_locals = 65535, .code = bytes_of(code)});
    const ClassFile *file = build_and_parse(49);
    SlotKinds *kinds = slot_kinds_of(file, &file->methods[0]);
    FrameKinds last = slot_kinds_at(kinds, code.length - 1);
    ck_assert(last.local_count == 65535 && last.depth == 2 && last.stack[0] == SLOT_UNKNOWN);
    slot_kinds_free(kinds);
    text_free(&code);
}
END_TEST

RUN_TESTS("verifier", an_error_says_where_it_is_and_what_was_expected,
          classes_are_loaded_only_where_names_cannot_decide,
          a_failed_load_ends_verification_with_no_error_of_its_own, only_version_50_falls_back_to_inference,
          a_jump_must_suit_the_stack_map, the_stack_has_one_depth_at_each_instruction,
          a_subroutine_keeps_the_types_of_locals_that_it_leaves_alone, memory_is_limited, time_is_limited,
          kinds_are_known_without_classes, a_huge_method_loses_its_kinds_but_keeps_its_depths)

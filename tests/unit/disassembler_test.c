/* tests/unit/disassembler_test.c: listings, single instructions and numbers. */
#include "classfile/disassembler.h"
#include "tests/unit/class_builder.h"
#include "tests/unit/suite_runner.h"

#include <math.h>

static Text out;

START_TEST(a_listing_marks_monitors_and_source_lines)
{
    unsigned field = member_ref("Test", "x", "I");
    add_method((MethodPlan){.access = ACC_SYNCHRONIZED,
                            .code = BYTES(OP_ALOAD_0, OP_MONITORENTER, OP_GETSTATIC, U2(field), OP_ALOAD_0,
                                          OP_MONITOREXIT, OP_RETURN, OP_ALOAD_0, OP_MONITOREXIT, OP_ATHROW),
                            .handlers = BYTES(U2(2), U2(7), U2(8), U2(0)),
                            .attributes =
                                one_attribute("LineNumberTable", BYTES(U2(2), U2(0), U2(2), U2(7), U2(9)))});
    disassemble_class(&out, build_and_parse(49), "class Test {\r\n\tsynchronized (this) {\r\n");
    ck_assert_str_eq(
        out.chars,
        "public class Test {\n"
        "  synchronized void f();\n"
        "    // ACC_SYNCHRONIZED: the call itself locks this, and a return or an exception unlocks it\n"
        "    Code:\n"
        "      // line 2: synchronized (this) {\n"
        "       0: aload_0\n"
        "       1: monitorenter                      // monitor region 1 begins\n"
        "       2: getstatic     #6                  // Field x:I\n"
        "       5: aload_0\n"
        "       6: monitorexit                       // monitor region 1 ends\n"
        "      // line 9\n"
        "       7: return\n"
        "      // catch-all for monitor region 1: unlocks, then throws again\n"
        "       8: aload_0\n"
        "       9: monitorexit                       // monitor region 1 ends, on an exception\n"
        "      10: athrow\n"
        "    Exception table:\n"
        "       from    to  target type\n"
        "           2     7     8   any\n"
        "}\n");
}
END_TEST

static const char *instruction_text(Bytes code)
{
    out.length = 0;
    disassemble_instruction(&out, build_and_parse(61),
                            &(CodeAttribute){.bytecode = code.bytes, .length = code.length}, 0);
    return out.chars;
}

START_TEST(an_instruction_shows_its_constant)
{
    ck_assert_str_eq(instruction_text(BYTES(OP_GETFIELD, U2(member_ref("a/B", "c", "J")))),
                     "getfield a/B.c:J");
    ck_assert_str_eq(instruction_text(BYTES(OP_WIDE, OP_IINC, U2(300), U2(-1))), "iinc_w 300, -1");
    ck_assert_str_eq(instruction_text(BYTES(OP_NEWARRAY, 10)), "newarray int");
    ck_assert_str_eq(instruction_text(BYTES(OP_LOOKUPSWITCH, 0, 0, 0, U4(30), U4(1), U4(7), U4(20))),
                     "lookupswitch {7: 20, default: 30}");
}
END_TEST

START_TEST(strings_become_utf8_that_is_safe_for_a_terminal)
{
    unsigned string =
        constant(BYTES(CONSTANT_String, U2(utf8("\x1b\n\"\xc0\x80\xed\xa0\xbd\xed\xb8\x80\xed\xa0\xbd"))));
    ck_assert_str_eq(instruction_text(BYTES(OP_LDC, string)),
                     "ldc \"\\u001b\\n\\\"\\u0000\xf0\x9f\x98\x80\\ud83d\"");
}
END_TEST

START_TEST(unverified_code_is_shown_for_what_it_is)
{
    ck_assert_str_eq(instruction_text(BYTES(0xfe)), "(unknown opcode 254)");
    ck_assert_str_eq(instruction_text(BYTES(OP_SIPUSH, 1)), "(malformed sipush)");
    ck_assert_str_eq(instruction_text(BYTES(OP_NEW, U2(999))), "new (constant 999 is no operand)");
}
END_TEST

START_TEST(reals_print_as_in_java)
{
    const double values[] = {0,       -0.0, 1,    100,       0.1, 0.001,    1e-4,
                             1234567, 1e7,  12.5, 0.1 + 0.2, NAN, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        disassemble_real(&out, values[i], false);
        text_printf(&out, " ");
    }
    disassemble_real(&out, 0.1f, true);
    ck_assert_str_eq(
        out.chars,
        "0.0 -0.0 1.0 100.0 0.1 0.001 1.0E-4 1234567.0 1.0E7 12.5 0.30000000000000004 NaN -Infinity 0.1");
}
END_TEST

RUN_TESTS("disassembler", a_listing_marks_monitors_and_source_lines, an_instruction_shows_its_constant,
          strings_become_utf8_that_is_safe_for_a_terminal, unverified_code_is_shown_for_what_it_is,
          reals_print_as_in_java)

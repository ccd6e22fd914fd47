/* tests/unit/null_message_test.c: the messages of NullPointerException. */
#include "classfile/null_message.h"
#include "tests/unit/class_builder.h"
#include "tests/unit/suite_runner.h"

/* For the instruction of that length at the end of the code; NULL where there is no message. */
static const char *message_for(const char *descriptor, Bytes code, unsigned last_length)
{
    static Text out;
    text_free(&out);
    text_free(&built.methods.bytes);
    built.methods.count = 0;
    add_method((MethodPlan){.descriptor = descriptor, .code = code});
    const ClassFile *file = build_and_parse(49);
    return null_message(&out, file, &file->methods[0], code.length - last_length) ? out.chars : NULL;
}

START_TEST(a_parameter_becomes_a_local_once_it_is_stored_to)
{
    ck_assert_str_eq(message_for("(J[I)V", BYTES(OP_ALOAD_2, OP_ARRAYLENGTH), 1),
                     "Cannot read the array length because \"<parameter2>\" is null");
    ck_assert_str_eq(
        message_for("(J[I)V", BYTES(OP_ACONST_NULL, OP_ASTORE_2, OP_ALOAD_2, OP_MONITORENTER), 1),
        "Cannot enter synchronized block because \"<local2>\" is null");
}
END_TEST

START_TEST(an_expression_is_followed_through_fields_arrays_and_shuffles)
{
    unsigned rows = member_ref("a/B", "rows", "[La/B;"), next = member_ref("a/B", "next", "La/B;");
    Bytes code = BYTES(OP_GETSTATIC, U2(rows), OP_BIPUSH, 9, OP_AALOAD, OP_GETFIELD, U2(next), OP_ACONST_NULL,
                       OP_SWAP, OP_DUP_X1, OP_POP, OP_PUTFIELD, U2(next));
    ck_assert_str_eq(message_for("()V", code, 3),
                     "Cannot assign field \"next\" because \"a.B.rows[9].next\" is null");
}
END_TEST

START_TEST(a_call_is_named_with_its_parameters)
{
    unsigned get = member_ref("Test", "get", "()Ljava/lang/String;");
    unsigned use = member_ref("java/lang/String", "use", "(JLjava/lang/Object;)V");
    Bytes code = BYTES(OP_INVOKESTATIC, U2(get), OP_LCONST_0, OP_ACONST_NULL, OP_INVOKEVIRTUAL, U2(use));
    ck_assert_str_eq(
        message_for("()V", code, 3),
        "Cannot invoke \"String.use(long, Object)\" because the return value of \"Test.get()\" is null");
}
END_TEST

START_TEST(two_possible_sources_give_no_cause)
{
    Bytes code = BYTES(OP_ACONST_NULL, OP_ILOAD_0, OP_IFEQ, U2(5), OP_POP, OP_ACONST_NULL, OP_ATHROW);
    ck_assert_str_eq(message_for("(I)V", code, 1), "Cannot throw exception");
}
END_TEST

START_TEST(an_exception_that_the_program_made_has_no_message)
{
    const char *name = "java/lang/NullPointerException";
    Bytes code = BYTES(OP_NEW, U2(class_ref(name)), OP_INVOKESPECIAL, U2(member_ref(name, "<init>", "()V")));
    ck_assert_ptr_null(message_for("()V", code, 3));
}
END_TEST

RUN_TESTS("null_message", a_parameter_becomes_a_local_once_it_is_stored_to,
          an_expression_is_followed_through_fields_arrays_and_shuffles, a_call_is_named_with_its_parameters,
          two_possible_sources_give_no_cause, an_exception_that_the_program_made_has_no_message)

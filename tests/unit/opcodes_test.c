/* tests/unit/opcodes_test.c: decoding instructions. */
#include "classfile/opcodes.h"
#include "tests/unit/class_builder.h"
#include "tests/unit/suite_runner.h"

START_TEST(opcodes_end_at_jsr_w)
{
    for (unsigned opcode = 0; opcode < 300; opcode++)
        ck_assert_int_eq(opcode_name(opcode) != NULL, opcode <= OP_JSR_W);
    ck_assert_str_eq(opcode_name(0xc2), "monitorenter");
}
END_TEST

START_TEST(short_plain_and_wide_forms_are_one)
{
    Bytes code = BYTES(OP_DSTORE_2, OP_ALOAD, 9, OP_WIDE, OP_IINC, U2(300), U2(-2));
    LocalAccess store = bytecode_local_access(code.bytes, 0), load = bytecode_local_access(code.bytes, 1);
    LocalAccess add = bytecode_local_access(code.bytes, 3);
    ck_assert(store.opcode == OP_DSTORE && store.local == 2 && local_access_slots(store) == 2);
    ck_assert(load.opcode == OP_ALOAD && load.local == 9);
    ck_assert(add.opcode == OP_IINC && add.local == 300 && add.increment == -2);
    ck_assert_uint_eq(bytecode_length(code.bytes, 3), 6);
}
END_TEST

START_TEST(switches_are_padded_and_list_their_default_first)
{
    Bytes table = BYTES(OP_NOP, OP_TABLESWITCH, 0, 0, U4(30), U4(-1), U4(0), U4(40), U4(-1));
    ck_assert_uint_eq(bytecode_length(table.bytes, 1), 23);
    ck_assert_uint_eq(bytecode_target_count(table.bytes, 1), 3);
    ck_assert_uint_eq(bytecode_target(table.bytes, 1, 0), 31);
    ck_assert_uint_eq(bytecode_target(table.bytes, 1, 2), 0);
    ck_assert_int_eq(bytecode_switch_key(table.bytes, 1, 1), -1);

    Bytes lookup = BYTES(OP_LOOKUPSWITCH, 0, 0, 0, U4(30), U4(1), U4(77), U4(50));
    ck_assert_uint_eq(bytecode_target(lookup.bytes, 0, 1), 50);
    ck_assert_int_eq(bytecode_switch_key(lookup.bytes, 0, 1), 77);
}
END_TEST

START_TEST(malformed_instructions_have_no_length)
{
    Bytes cases[] = {
        BYTES(0xff),
        BYTES(OP_SIPUSH, 0),
        BYTES(OP_WIDE),
        BYTES(OP_WIDE, OP_IADD, 0, 0),
        BYTES(OP_TABLESWITCH, 0, 0, 0, U4(0), U4(1), U4(0)),
        BYTES(OP_TABLESWITCH, 0, 0, 0, U4(0), U4(INT32_MIN), U4(INT32_MAX)),
        BYTES(OP_LOOKUPSWITCH, 0, 0, 0, U4(0), U4(1 << 29)),
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_uint_eq(bytecode_checked_length(cases[i].bytes, 0, (unsigned)cases[i].length), 0);
}
END_TEST

RUN_TESTS("opcodes", opcodes_end_at_jsr_w, short_plain_and_wide_forms_are_one,
          switches_are_padded_and_list_their_default_first, malformed_instructions_have_no_length)

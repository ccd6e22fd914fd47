/* tests/fuzz/parser_fuzzer.c: whatever passes the format checks can be read with no further check. */
#include "classfile/descriptor.h"
#include "tests/fuzz/fuzz.h"

static void read_constant(const ClassFile *file, unsigned index)
{
    ConstantTag tag = constant_tag(file, index);
    if (tag == CONSTANT_Class || tag == CONSTANT_String || tag == CONSTANT_MethodType)
        constant_text(file, index);
    else if (tag >= CONSTANT_Integer && tag <= CONSTANT_Double)
        constant_bits(file, index);
    else if (tag == CONSTANT_Methodref || tag == CONSTANT_InterfaceMethodref)
        descriptor_result(constant_member(file, index).descriptor);
    else if (tag == CONSTANT_Fieldref)
        descriptor_next(constant_member(file, index).descriptor);
    if (tag != CONSTANT_Dynamic && tag != CONSTANT_InvokeDynamic)
        return;
    BootstrapMethod method = classfile_bootstrap_method(file, constant_member(file, index).owner);
    REQUIRE(constant_tag(file, method.method_handle) == CONSTANT_MethodHandle);
    for (unsigned i = 0; i < method.argument_count; i++)
        REQUIRE(constant_tag(file, read_u2(method.arguments + 2 * i)) != CONSTANT_Unusable);
}

static void read_member(const ClassFile *file, const MemberInfo *member)
{
    attributes_have_annotation(file, member->attributes, "LNowhere;");
    if (!member->code_offset)
        return;
    CodeAttribute code = code_of(file, member);
    for (unsigned i = 0; i < code.handler_count; i++)
        REQUIRE(code_handler(&code, i).handler_pc < code.length);
    code_line(file, &code, code.length - 1);
    code_local_name(file, &code, 1, code.length - 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ClassFile file;
    if (!fuzz_parse(&file, data, size))
        return 0;
    REQUIRE(attributes_end(file.attributes) == data + size);
    for (unsigned i = 0; i < file.constant_count; i++)
        read_constant(&file, i);
    for (unsigned i = 0; i < file.field_count; i++)
        read_member(&file, &file.fields[i]);
    for (unsigned i = 0; i < file.method_count; i++)
        read_member(&file, &file.methods[i]);
    classfile_source(&file);
    classfile_free(&file);
    return 0;
}

/* classfile/verifier.c: checks that each method is a run of well-formed instructions. */
#include "classfile/verifier.h"

#include "classfile/format.h"
#include "classfile/opcodes.h"

bool verify_class(const VerifierHost *host, ClassError *error)
{
    const ClassFile *file = host->current.file;
    for (const MemberInfo *method = file->methods; method < file->methods + file->method_count; method++) {
        if (!method->code_offset)
            continue;
        CodeAttribute code = code_of(file, method);
        for (unsigned pc = 0; pc < code.length; pc += bytecode_length(code.bytecode, pc))
            if (!bytecode_checked_length(code.bytecode, pc, code.length))
                return class_error(error, "java/lang/VerifyError", "Bad instruction in %s.%s at offset %u",
                                   file->name, method->name, pc);
    }
    return true;
}

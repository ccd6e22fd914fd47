/* tests/fuzz/verifier_fuzzer.c: the verifier, and the analyses that rely on it: the kinds of slots, and the
 * messages of NullPointerException. */
#include "classfile/null_message.h"
#include "classfile/opcodes.h"
#include "classfile/slot_kinds.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/made_up_classes.h"

enum { MOST_MESSAGES = 20 }; /* for each method; each takes a pass over the code */

static void analyse(const ClassFile *file, const MemberInfo *method)
{
    CodeAttribute code = code_of(file, method);
    SlotKinds *kinds = slot_kinds_of(file, method);
    Text out = {0};
    for (unsigned pc = 0, messages = 0; pc < code.length; pc += bytecode_length(code.bytecode, pc)) {
        FrameKinds frame = slot_kinds_at(kinds, pc);
        REQUIRE(frame.depth <= code.max_stack && frame.local_count <= code.max_locals);
        if (messages < MOST_MESSAGES)
            messages += null_message(&out, file, method, pc);
    }
    text_free(&out);
    slot_kinds_free(kinds);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ClassFile file;
    if (!fuzz_parse(&file, data, size))
        return 0;
    ClassError error = {0};
    Text loads;
    bool sound = verify_among_made_up_classes(&file, &error, &loads);
    for (unsigned i = 0; sound && i < file.method_count; i++)
        if (file.methods[i].code_offset)
            analyse(&file, &file.methods[i]);
    text_free(&loads);
    text_free(&error.message);
    classfile_free(&file);
    return 0;
}

/* tests/fuzz/translator_fuzzer.c: whatever the verifier accepts, the translator must turn into sound code. */
#include "interp/code.h"
#include "runtime/known.h"
#include "runtime/link/layout.h"
#include "runtime/link/loader.h"
#include "runtime/runtime.h"
#include "runtime/settings.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/made_up_classes.h"

static Binding bind_nothing(const Method *method)
{
    return (Binding){0};
}

static void check_translation(Method *method)
{
    const Translation *code = translation_of(method);
    for (uint32_t i = 0; i < code->count; i++) {
        const Instruction *instruction = &code->instructions[i];
        Operation operation = code->notes[i].operation;
        size_t slots = method->frame_size / sizeof(Slot);
        REQUIRE(instruction->to < slots && instruction->a < slots && instruction->b < slots);
        if (operation >= DO_IF_EQ && operation <= DO_GOTO)
            REQUIRE(i + (uint32_t)(instruction->x.jump / (int32_t)sizeof(Instruction)) < code->count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Thread *self;
    if (!self) {
        settings.java_home = TEST_JDK;
        interpreter_init(bind_nothing);
        REQUIRE((self = runtime_init(&(Text){0})) != NULL);
    }
    ClassFile file;
    if (!fuzz_parse(&file, data, size))
        return 0;
    ClassError error = {0};
    Text loads;
    if (verify_among_made_up_classes(&file, &error, &loads)) {
        file.interface_count = 0;
        Class *klass = layout_class(&file, &boot_loader, known.Object, NULL);
        klass->package = known.Object->package;
        for (unsigned i = 0; i < klass->method_count; i++)
            if (file.methods[i].code_offset)
                check_translation(&klass->methods[i]);
    }
    text_free(&loads);
    text_free(&error.message);
    classfile_free(&file);
    return 0;
}

/* tests/fuzz/translator_fuzzer.c: whatever the verifier accepts, the translator must turn into sound code,
 * and so must the optimiser, once the calls within the class are linked. */
#include "interp/linked.h"
#include "interp/optimize/graph.h"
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

static void check_code(const Translation *code, size_t slots)
{
    for (uint32_t i = 0; i < code->count; i++) {
        const Instruction *ip = &code->instructions[i];
        Operation operation = code->notes[i].operation;
        if (operation == DO_IF_NOT_CLASS || operation == DO_IF_NOT_METHOD || operation == DO_LEAVE)
            continue;
        REQUIRE(ip->to < slots && ip->a < slots && ip->b < slots);
        if (operation_has_targets(operation))
            for (unsigned target = 0; target < instruction_target_count(operation, ip->x); target++)
                REQUIRE(instruction_target(i, instruction_jump(operation, ip->x, target)) < code->count);
    }
}

/* Links each call that names the class itself to the method that the class declares, as running might. */
static void link_own_calls(const Method *method)
{
    const ClassFile *file = &method->owner->file;
    const uint8_t *bytecode = method_code(method).bytecode;
    Translation *code = method->translation;
    for (uint32_t i = 0; i < code->count; i++) {
        Opcode opcode = bytecode[code->instructions[i].pc];
        if (code->notes[i].operation != DO_LINK || opcode < OP_INVOKEVIRTUAL || opcode > OP_INVOKESTATIC)
            continue;
        MemberRef ref = constant_member(file, bytecode_constant(bytecode, code->instructions[i].pc));
        Method *callee = class_declared_method(method->owner, ref.name, ref.descriptor);
        if (!callee || !callee->translation ||
            !(callee->access & ACC_STATIC) != (opcode != OP_INVOKESTATIC) ||
            constant_text(file, ref.owner) != method->owner->name)
            continue;
        Linked linked = linked_call(callee);
        code->instructions[i].x = linked.operand;
        code->notes[i].operation = linked.operation;
    }
}

static void check_optimized(Thread *self, Method *method)
{
    Graph graph = graph_build(self, method);
    const Optimized *optimized = graph_lay_out(&graph);
    check_code(&optimized->code, method->frame_size / sizeof(Slot) + MOST_INLINED_SLOTS);
    for (uint32_t i = 0; i < optimized->code.count; i++) {
        Origin origin = optimized->origins[i];
        REQUIRE((origin.scope != 0) == (optimized->code.instructions[i].pc == INLINED_PC));
        REQUIRE(origin.index < optimized->calls[origin.scope].method->translation->count);
    }
}

static void check_class(Thread *self, const Class *klass)
{
    Method *end = klass->methods + klass->method_count;
    for (Method *method = klass->methods; method < end; method++) {
        const Translation *code = method->info->code_offset ? translation_of(method) : NULL;
        if (code)
            check_code(code, method->frame_size / sizeof(Slot));
    }
    for (Method *method = klass->methods; method < end; method++)
        if (method->translation)
            link_own_calls(method);
    for (Method *method = klass->methods; method < end; method++)
        if (method->translation && method->translation->count <= LONGEST_ROOT)
            check_optimized(self, method);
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
        check_class(self, klass);
    }
    text_free(&loads);
    text_free(&error.message);
    classfile_free(&file);
    return 0;
}

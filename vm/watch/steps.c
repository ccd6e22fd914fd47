/* vm/watch/steps.c: the lines that tell of calls, of single bytecodes, and of the program's output. */
#include "classfile/disassembler.h"
#include "classfile/opcodes.h"
#include "classfile/slot_kinds.h"
#include "runtime/interpreter.h"
#include "runtime/string.h"
#include "runtime/table.h"
#include "vm/options.h"
#include "vm/watch/hooks.h"
#include "vm/watch/narrator.h"
#include <pthread.h>
#include <stdio.h>
#include <string.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* for writing the tables here */

/* ---- Values ---- */

static FrameKinds kinds_in(const Frame *frame)
{
    static Table by_method;
    pthread_mutex_lock(&mutex);
    SlotKinds *kinds = table_get(&by_method, frame->method);
    if (!kinds)
        table_put(&by_method, frame->method,
                  kinds = slot_kinds_of(&frame->method->owner->file, frame->method->info));
    pthread_mutex_unlock(&mutex);
    return slot_kinds_at(kinds, interpreter_pc(frame));
}

static void print_value(Text *out, SlotKind kind, Slot value)
{
    enum { LONGEST_STRING = 24 };
    if (kind == SLOT_INT || kind == SLOT_RETURN_ADDRESS) {
        text_printf(out, "%s%d", kind == SLOT_INT ? "" : "pc ", value.i);
    } else if (kind == SLOT_LONG) {
        text_printf(out, "%lldL", (long long)value.l);
    } else if (kind == SLOT_FLOAT || kind == SLOT_DOUBLE) {
        disassemble_real(out, kind == SLOT_FLOAT ? value.f : value.d, kind == SLOT_FLOAT);
    } else if (kind != SLOT_REFERENCE || !value.ref) {
        text_printf(out, kind == SLOT_REFERENCE ? "null" : "?");
    } else if (value.ref->klass == known.String && string_bytes(value.ref)) {
        int32_t length = string_length(value.ref);
        text_printf(out, "\"");
        string_print_region(out, value.ref, 0, length < LONGEST_STRING ? length : LONGEST_STRING);
        text_printf(out, length > LONGEST_STRING ? "...\"" : "\"");
    } else {
        text_printf(out, "%s", short_name(mention(value.ref)->name));
    }
}

static void print_slot(Text *out, const char *name, SlotKind kind, Slot slot, bool is_first,
                       SlotPrinter print)
{
    Text value = {0};
    print_value(&value, kind, slot);
    print(out, name, value.chars, is_first);
    text_free(&value);
}

void print_slot_plainly(Text *out, const char *name, const char *value, bool is_first)
{
    text_printf(out, "%s%s%s%s", is_first ? "" : ", ", name ? name : "", name ? " = " : "", value);
}

static void print_slot_as_json(Text *out, const char *name, const char *value, bool is_first)
{
    text_printf(out, "%s", is_first ? "" : ", ");
    if (name) {
        print_json_string(out, name, strlen(name));
        text_printf(out, ": ");
    }
    print_json_string(out, value, strlen(value));
}

void print_operand_stack(Text *out, const Frame *frame, SlotPrinter print)
{
    FrameKinds kinds = kinds_in(frame);
    const Slot *stack = frame->locals + method_code(frame->method).max_locals;
    for (unsigned i = 0; i < kinds.depth; i++)
        if (kinds.stack[i] != SLOT_SECOND_HALF)
            print_slot(out, NULL, kinds.stack[i], stack[i], i == 0, print);
}

static void print_local(Text *out, const Frame *frame, unsigned local, unsigned pc, SlotKind kind, Slot value,
                        bool is_first, SlotPrinter print)
{
    CodeAttribute code = method_code(frame->method);
    char number[sizeof "local65535"];
    snprintf(number, sizeof number, "local%u", (uint16_t)local);
    Symbol name = code_local_name(&frame->method->owner->file, &code, local, pc);
    print_slot(out, name ? name : number, kind, value, is_first, print);
}

void print_locals(Text *out, const Frame *frame, SlotPrinter print)
{
    FrameKinds kinds = kinds_in(frame);
    for (unsigned i = 0, shown = 0; i < kinds.local_count; i++)
        if (kinds.locals[i] != SLOT_SECOND_HALF && kinds.locals[i] != SLOT_UNKNOWN)
            print_local(out, frame, i, interpreter_pc(frame), kinds.locals[i], frame->locals[i], !shown++,
                        print);
}

/* The local that the bytecode about to run will change, with its new value. */
static void print_change(Text *out, const Frame *frame, SlotPrinter print)
{
    CodeAttribute code = method_code(frame->method);
    unsigned pc = interpreter_pc(frame), after = pc + bytecode_length(code.bytecode, pc);
    LocalAccess access = bytecode_local_access(code.bytecode, pc);
    FrameKinds kinds = kinds_in(frame);
    if (access.opcode == OP_IINC) {
        print_local(out, frame, access.local, after, SLOT_INT,
                    slot_int(frame->locals[access.local].i + access.increment), true, print);
    } else if (access.opcode >= OP_ISTORE && access.opcode <= OP_ASTORE && kinds.depth) {
        unsigned top = kinds.depth - 1u - (kinds.stack[kinds.depth - 1] == SLOT_SECOND_HALF);
        print_local(out, frame, access.local, after, kinds.stack[top], frame->locals[code.max_locals + top],
                    true, print);
    }
}

/* ---- Bytecodes ---- */

static void tell_bytecode(Thread *self, const Frame *frame)
{
    CodeAttribute code = method_code(frame->method);
    unsigned pc = interpreter_pc(frame);
    Line line = {"bytecode", TRACE_BYTECODES, self, frame};
    Text instruction = {0}, change = {0};
    disassemble_instruction(&instruction, &frame->method->owner->file, &code, pc);
    print_change(&change, frame, print_slot_plainly);
    text_printf(&line.sentence, "%4u: %-28s [", pc, instruction.chars);
    print_operand_stack(&line.sentence, frame, print_slot_plainly);
    text_printf(&line.sentence, "]%s%s", change.chars ? "  " : "", change.chars ? change.chars : "");

    text_printf(&line.fields, ", \"offset\": %u, \"opcode\": \"%s\"", pc, opcode_name(code.bytecode[pc]));
    print_json_field(&line.fields, "instruction", instruction.chars);
    text_printf(&line.fields, ", \"stack\": [");
    print_operand_stack(&line.fields, frame, print_slot_as_json);
    text_printf(&line.fields, "], \"locals\": {");
    print_change(&line.fields, frame, print_slot_as_json);
    text_printf(&line.fields, "}");
    narrator_tell(&line);
    text_free(&instruction);
    text_free(&change);
}

/* ---- Calls ---- */

/* The calls that have been told and have not ended. No bytecode marks an end by exception: it shows when the
 * thread next runs a bytecode further out. */
typedef struct {
    const Frame *frame;
    Method *method;
    bool jumped; /* its last bytecode could lead back to offset 0 */
} Call;

typedef LIST(Call) Calls;

static Calls *calls_of(const Thread *thread)
{
    static Table by_thread;
    pthread_mutex_lock(&mutex);
    Calls *calls = table_get(&by_thread, thread);
    if (!calls)
        table_put(&by_thread, thread, calls = permanent_alloc(sizeof *calls));
    pthread_mutex_unlock(&mutex);
    return calls;
}

static void tell_call(Thread *self, const char *event, const Method *method, size_t depth)
{
    enum { DEEPEST_INDENT = 20 };
    Line line = {event, TRACE_CALLS, self, self->frame};
    Text name = {0};
    text_printf(&name, "%s.%s", class_java_name(method->owner), method->name);
    print_json_field(&line.fields, "method", name.chars);
    text_printf(&line.fields, ", \"depth\": %zu", depth);
    text_printf(&line.sentence, "%*s%s", 2 * (int)(depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "",
                name.chars);
    if (strcmp(event, "call") == 0) {
        text_printf(&line.sentence, "(");
        print_locals(&line.sentence, self->frame, print_slot_plainly);
        text_printf(&line.sentence, ")");
    }
    narrator_tell(&line);
    text_free(&name);
}

static void follow_calls_in(Thread *self, Calls *calls)
{
    const Frame *frame = self->frame;
    while (calls->count) {
        const Call *last = &calls->items[calls->count - 1];
        if (last->frame > frame || (last->frame == frame && last->method == frame->method &&
                                    (interpreter_pc(frame) || last->jumped)))
            break;
        tell_call(self, "throw", last->method, --calls->count);
    }
    if (!calls->count || calls->items[calls->count - 1].frame != frame) {
        tell_call(self, "call", frame->method, calls->count);
        LIST_ADD(calls, ((Call){frame, frame->method}));
    }
}

static void follow_calls_out(Thread *self, Calls *calls)
{
    const uint8_t *bytecode = method_code(self->frame->method).bytecode;
    unsigned pc = interpreter_pc(self->frame);
    calls->items[calls->count - 1].jumped = bytecode_target_count(bytecode, pc) > 0;
    if (bytecode[pc] >= OP_IRETURN && bytecode[pc] <= OP_RETURN)
        tell_call(self, "return", self->frame->method, --calls->count);
}

static bool wants_steps(const Method *method)
{
    return (options.trace & (TRACE_CALLS | TRACE_BYTECODES)) &&
           (options.trace_library || method_is_in_program(method));
}

static void before_step(Thread *self, unsigned stack_depth)
{
    if (!wants_steps(self->frame->method) || !self->object)
        return;
    Calls *calls = options.trace & TRACE_CALLS ? calls_of(self) : NULL;
    if (calls)
        follow_calls_in(self, calls);
    if (options.trace & TRACE_BYTECODES)
        tell_bytecode(self, self->frame);
    if (calls)
        follow_calls_out(self, calls);
}

const Watcher step_watcher = {wants_steps, before_step};

/* ---- Output: System.out and System.err end in this one method ---- */

static bool wants_output(const Method *method)
{
    return strcmp(method->name, "write") == 0 && strcmp(method->descriptor, "([BII)V") == 0 &&
           strcmp(method->owner->name, "java/io/FileOutputStream") == 0;
}

static void before_output(Thread *self, unsigned stack_depth)
{
    const Frame *frame = self->frame;
    if (interpreter_pc(frame) != 0 || !wants_output(frame->method))
        return;
    Object *file = NAMED_FIELD(frame->locals[0].ref, frame->method->owner, "fd", Object *),
           *bytes = frame->locals[1].ref;
    int32_t number = NAMED_FIELD(file, file->klass, "fd", int32_t), start = frame->locals[2].i,
            count = frame->locals[3].i;
    if ((number != 1 && number != 2) || !bytes || start < 0 || count <= 0 ||
        count > array_length(bytes) - start)
        return;
    Line line = {"output", 0, self, program_frame(self)};
    text_printf(&line.sentence, "prints");
    text_printf(&line.fields, ", \"stream\": \"%s\", \"text\": ", number == 1 ? "stdout" : "stderr");
    print_json_string(&line.fields, ELEMENTS(bytes, char) + start, (size_t)count);
    narrator_tell(&line);
}

const Watcher output_watcher = {wants_output, before_output};

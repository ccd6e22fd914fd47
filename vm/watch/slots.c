/* vm/watch/slots.c: values as text. Frames have no types, so the verifier's inference says what each slot
 * holds. */
#include "vm/watch/slots.h"

#include "classfile/disassembler.h"
#include "classfile/opcodes.h"
#include "classfile/slot_kinds.h"
#include "interp/interp.h"
#include "runtime/interpreter.h"
#include "runtime/string.h"
#include "runtime/table.h"
#include "vm/watch/escape.h"
#include "vm/watch/names.h"

#include <pthread.h>
#include <stdio.h>

static FrameKinds kinds_in(const Frame *frame)
{
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static Table by_method;
    if (!interpreter_can_watch(frame->method))
        return (FrameKinds){0};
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

void print_slot_as_json(Text *out, const char *name, const char *value, bool is_first)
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

void print_change(Text *out, const Frame *frame, SlotPrinter print)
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

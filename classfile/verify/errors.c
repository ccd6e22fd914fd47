/* classfile/verify/errors.c: the verifier's messages. The first line names the problem, as `java` does where
 * it can; the others say where it is and what was in the frame. */
#include "classfile/descriptor.h"
#include "classfile/disassembler.h"
#include "classfile/format.h"
#include "classfile/verify/state.h"

enum { MOST_SLOTS_SHOWN = 32 };

static void print_label(Text *out, const char *label)
{
    text_printf(out, "\n  %-13s", label);
}

static void print_place(const Verifier *verifier, Text *out)
{
    print_label(out, "Method:");
    descriptor_print_name(out, verifier->file->name);
    text_printf(out, ".%s%s", verifier->method->name, verifier->method->descriptor);
    if (verifier->pc == NO_PC)
        return;
    print_label(out, "Offset:");
    text_printf(out, "%u", verifier->pc);
    int line = code_line(verifier->file, &verifier->code, verifier->pc);
    if (line >= 0)
        text_printf(out, " (line %d)", line);
    print_label(out, "Instruction:");
    disassemble_instruction(out, verifier->file, &verifier->code, verifier->pc);
}

static void print_frame(const Verifier *verifier, Text *out)
{
    if (!verifier->frame_is_known)
        return;
    const TypeFrame *frame = &verifier->frame;
    unsigned depth = verifier->depth_before, first = depth > MOST_SLOTS_SHOWN ? depth - MOST_SLOTS_SHOWN : 0;
    print_label(out, "Stack:");
    text_printf(out, first ? "[..." : "[");
    for (unsigned i = first; i < depth; i++) {
        if (type_is_high_half(frame->stack[i]))
            continue;
        text_printf(out, "%s", i ? ", " : "");
        type_print(out, frame->stack[i]);
    }
    text_printf(out, "]");

    print_label(out, "Locals:");
    text_printf(out, "[");
    for (unsigned i = 0, shown = 0; i < frame->local_count; i++) {
        if (frame->locals[i] == TYPE_TOP || type_is_high_half(frame->locals[i]))
            continue;
        if (shown == MOST_SLOTS_SHOWN) {
            text_printf(out, ", ...");
            break;
        }
        text_printf(out, "%s%u: ", shown++ ? ", " : "", i);
        type_print(out, frame->locals[i]);
    }
    text_printf(out, "]");
}

/* expected is NULL where the problem is not one of types. */
static PRINTF_LIKE(5, 0) void report(Verifier *verifier, const char *error, const char *expected, Type found,
                                     const char *format, va_list arguments)
{
    if (verifier->failed) /* V1 */
        return;
    verifier->failed = true;
    *verifier->error = (ClassError){.error = error};
    Text *out = &verifier->error->message;
    text_vprintf(out, format, arguments);
    print_place(verifier, out);
    if (expected) {
        print_label(out, "Expected:");
        text_printf(out, "%s", expected);
        print_label(out, "Found:");
        type_print(out, found);
    }
    print_frame(verifier, out);
}

void verifier_fail(Verifier *verifier, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(verifier, VERIFY_ERROR, NULL, TYPE_TOP, format, arguments);
    va_end(arguments);
}

void verifier_fail_format(Verifier *verifier, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(verifier, CLASS_FORMAT_ERROR, NULL, TYPE_TOP, format, arguments);
    va_end(arguments);
}

void verifier_unexpected(Verifier *verifier, const char *expected, Type found, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(verifier, VERIFY_ERROR, expected, found, format, arguments);
    va_end(arguments);
}

void verifier_mismatch(Verifier *verifier, Type expected, Type found, const char *format, ...)
{
    Text name = {0};
    type_print(&name, expected);
    va_list arguments;
    va_start(arguments, format);
    report(verifier, VERIFY_ERROR, name.chars, found, format, arguments);
    va_end(arguments);
    text_free(&name);
}

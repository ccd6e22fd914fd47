/* classfile/verify/state.c: setting the verifier up, and keeping it within its limits. */
#include "classfile/verify/state.h"

#include "classfile/descriptor.h"

#include <stdlib.h>
#include <string.h>

enum { STEPS_FOR_A_CLASS = 500 * 1000 * 1000, BYTES_FOR_A_METHOD = 128 << 20 };

Verifier verifier_for(const VerifierHost *host, const ClassFile *file, ClassError *error, bool inferring)
{
    return (Verifier){.host = host,
                      .file = file,
                      .error = error,
                      .inferring = inferring,
                      .steps_left = STEPS_FOR_A_CLASS,
                      .this_type = type_named(host && host->hidden_name ? host->hidden_name : file->name),
                      .object_type = type_named(symbol_of("java/lang/Object")),
                      .throwable_type = type_named(symbol_of("java/lang/Throwable"))};
}

bool verifier_spend(Verifier *verifier, size_t steps)
{
    verifier->steps_left -= (int64_t)steps;
    if (UNLIKELY(verifier->steps_left < 0))
        verifier_fail(verifier, "Class is too complex to verify in %d steps", STEPS_FOR_A_CLASS);
    return !verifier->failed;
}

void *verifier_allocate(Verifier *verifier, size_t count, size_t size)
{
    if (UNLIKELY(count * size > verifier->bytes_left))
        verifier_fail(verifier, "Method is too complex to verify in %d MB", BYTES_FOR_A_METHOD >> 20);
    else
        verifier->bytes_left -= count * size;
    void *memory = checked_realloc(NULL, count, size);
    LIST_ADD(&verifier->allocations, memory);
    return memory;
}

TypeFrame verifier_copy_frame(Verifier *verifier, const TypeFrame *frame)
{
    size_t slots = (size_t)frame->local_count + frame->depth;
    verifier_spend(verifier, slots);
    TypeFrame copy = {.locals = verifier_allocate(verifier, slots, sizeof(Type))};
    copy.stack = copy.locals + frame->local_count;
    frame_assign(&copy, frame);
    return copy;
}

/* The format checks saw that the parameters fit. */
static void add_parameters(Verifier *verifier, TypeFrame *frame)
{
    const MemberInfo *method = verifier->method;
    if (!(method->access & ACC_STATIC)) {
        frame->this_uninitialized = method->name == symbol_init && verifier->file->super_name;
        frame->locals[frame->local_count++] =
            frame->this_uninitialized ? TYPE_UNINITIALIZED_THIS : verifier->this_type;
    }
    for (const char *parameter = method->descriptor + 1; *parameter != ')';
         parameter = descriptor_next(parameter)) {
        Type type = frame->locals[frame->local_count++] = type_of_descriptor(parameter);
        if (type_is_wide(type))
            frame->locals[frame->local_count++] = type_high_half(type);
    }
    verifier_spend(verifier, symbol_length(method->descriptor));
}

void verifier_begin_method(Verifier *verifier, const MemberInfo *method)
{
    CodeAttribute code = verifier->code = code_of(verifier->file, method);
    verifier->method = method;
    verifier->pc = NO_PC;
    verifier->frame_is_known = false;
    verifier->bytes_left = BYTES_FOR_A_METHOD;
    verifier->marks = memset(verifier_allocate(verifier, code.length, 1), 0, code.length);
    Type *slots = verifier_allocate(verifier, (size_t)code.max_locals + code.max_stack, sizeof(Type));
    verifier->frame = (TypeFrame){.locals = slots, .stack = slots + code.max_locals};
    add_parameters(verifier, &verifier->frame);
}

void verifier_end_method(Verifier *verifier)
{
    for (size_t i = 0; i < verifier->allocations.count; i++)
        free(verifier->allocations.items[i]);
    free(verifier->allocations.items);
    memset(&verifier->allocations, 0, sizeof verifier->allocations);
}

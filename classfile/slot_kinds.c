/* classfile/slot_kinds.c: runs the verifier's inference without classes, and keeps the kinds that
 * it finds. */
#include "classfile/slot_kinds.h"

#include "classfile/verify/state.h"

#include <stdlib.h>

/* Past this, frames still have their sizes, but share one run of SLOT_UNKNOWN. */
enum { MOST_SLOTS_RECORDED = 64 << 20 };
static uint8_t all_unknown[UINT16_MAX];

struct SlotKinds {
    size_t recorded;
    unsigned length;
    FrameKinds frames[]; /* by pc; each owns its locals, which its stack follows */
};

static SlotKind kind_of(const Type *slots, unsigned count, unsigned index)
{
    Type type = slots[index];
    if (type_is_wide(type) && index + 1 < count && slots[index + 1] == type_high_half(type))
        return type == TYPE_LONG ? SLOT_LONG : SLOT_DOUBLE;
    if (index > 0 && type_is_wide(slots[index - 1]) && type == type_high_half(slots[index - 1]))
        return SLOT_SECOND_HALF;
    if (type_is_initialized(type) || type_is_uninitialized(type))
        return SLOT_REFERENCE;
    if (type_has_tag(type, TYPE_RETURN_ADDRESS))
        return SLOT_RETURN_ADDRESS;
    return type == TYPE_INT ? SLOT_INT : type == TYPE_FLOAT ? SLOT_FLOAT : SLOT_UNKNOWN;
}

static void forget_frame(FrameKinds *frame)
{
    if (frame->locals != all_unknown)
        free((void *)frame->locals);
}

static void record(Verifier *verifier, void *context)
{
    const TypeFrame *frame = &verifier->frame;
    SlotKinds *kinds = context;
    FrameKinds *kept = &kinds->frames[verifier->pc];
    size_t count = (size_t)frame->local_count + frame->depth;
    forget_frame(kept);
    *kept = (FrameKinds){frame->local_count, frame->depth, all_unknown, all_unknown};
    if (kinds->recorded + count > MOST_SLOTS_RECORDED)
        return;
    kinds->recorded += count;
    uint8_t *slots = checked_calloc(count, 1);
    for (unsigned i = 0; i < frame->local_count; i++)
        slots[i] = kind_of(frame->locals, frame->local_count, i);
    for (unsigned i = 0; i < frame->depth; i++)
        slots[frame->local_count + i] = kind_of(frame->stack, frame->depth, i);
    kept->locals = slots;
    kept->stack = slots + frame->local_count;
}

static void forget_frames(SlotKinds *kinds)
{
    for (unsigned pc = 0; pc < kinds->length; pc++)
        forget_frame(&kinds->frames[pc]);
    kinds->length = 0;
}

SlotKinds *slot_kinds_of(const ClassFile *file, const MemberInfo *method)
{
    ClassError error = {0};
    Verifier verifier = verifier_for(NULL, file, &error, true);
    verifier_begin_method(&verifier, method);
    SlotKinds *kinds = checked_calloc(1, sizeof *kinds + verifier.code.length * sizeof(FrameKinds));
    kinds->length = verifier.code.length;
    inference_run(&verifier, record, kinds);
    verifier_end_method(&verifier);
    if (verifier.failed)
        forget_frames(kinds);
    text_free(&error.message);
    return kinds;
}

FrameKinds slot_kinds_at(const SlotKinds *kinds, unsigned pc)
{
    return pc < kinds->length ? kinds->frames[pc] : (FrameKinds){0};
}

void slot_kinds_free(SlotKinds *kinds)
{
    forget_frames(kinds);
    free(kinds);
}

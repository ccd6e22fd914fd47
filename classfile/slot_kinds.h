/* classfile/slot_kinds.h: what kind of value each slot of a frame holds, for tools that show frames. */
#pragma once
#include "classfile/classfile.h"

typedef enum {
    SLOT_UNKNOWN, /* never set, or set to different kinds on different paths */
    SLOT_INT,     /* also boolean, byte, char and short */
    SLOT_FLOAT,
    SLOT_LONG,
    SLOT_DOUBLE,
    SLOT_SECOND_HALF, /* of the long or double in the slot before */
    SLOT_REFERENCE,   /* perhaps null, or to an object whose constructor has not run */
    SLOT_RETURN_ADDRESS,
} SlotKind;

/* The kinds before an instruction. Each byte is a SlotKind. */
typedef struct {
    uint16_t local_count; /* the locals from here on are unknown */
    uint16_t depth;       /* in slots; stack[0] is the bottom */
    const uint8_t *locals, *stack;
} FrameKinds;

typedef struct SlotKinds SlotKinds;

/* Analyses a method that has code. Loads no class, and never changes the result afterwards. */
SlotKinds *slot_kinds_of(const ClassFile *file, const MemberInfo *method);

/* Takes constant time. Both counts are 0 where the instruction is unreachable or the code is unsound. */
FrameKinds slot_kinds_at(const SlotKinds *kinds, unsigned pc);

void slot_kinds_free(SlotKinds *kinds);

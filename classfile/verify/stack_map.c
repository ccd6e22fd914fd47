/* classfile/verify/stack_map.c: expands a StackMapTable into frames (JVMS 4.7.4). */
#include "classfile/verify/state.h"

#include <string.h>

/* the first value of frame_type for each kind of frame */
enum {
    SAME_LOCALS_1_STACK_ITEM = 64,
    RESERVED = 128,
    SAME_LOCALS_1_STACK_ITEM_EXTENDED = 247,
    SAME_FRAME_EXTENDED = 251, /* below it chop, above it append */
    FULL_FRAME = 255,
};

enum { ITEM_UninitializedThis = 6, ITEM_Object, ITEM_Uninitialized };

typedef struct {
    Verifier *verifier;
    const uint8_t *at, *end;
    const char *misfit; /* something in the present list of types that does not fit the code */
    TypeFrame frame;    /* the latest, with room for max_locals and max_stack */
} Reader;

/* For a table that may have been right for other code. */
static void refuse_stale(const Reader *reader, const char *problem)
{
    verifier_fail_format(reader->verifier, "StackMapTable format error: %s", problem);
}

static void refuse(const Reader *reader, const char *problem)
{
    reader->verifier->garbled |= !reader->verifier->failed;
    refuse_stale(reader, problem);
}

static unsigned next_u1(Reader *reader)
{
    if (reader->at < reader->end)
        return *reader->at++;
    refuse(reader, "access beyond the end of attribute");
    return 0;
}

static unsigned next_u2(Reader *reader)
{
    unsigned high = next_u1(reader);
    return high << 8 | next_u1(reader);
}

static Type next_type(Reader *reader)
{
    static const Type simple[] = {
        TYPE_TOP, TYPE_INT, TYPE_FLOAT, TYPE_DOUBLE, TYPE_LONG, TYPE_NULL, TYPE_UNINITIALIZED_THIS};
    const Verifier *verifier = reader->verifier;
    unsigned item = next_u1(reader);
    reader->frame.this_uninitialized |= item == ITEM_UninitializedThis;
    if (item < COUNT_OF(simple))
        return simple[item];
    if (item == ITEM_Object) {
        unsigned index = next_u2(reader);
        if (constant_tag(verifier->file, index) == CONSTANT_Class)
            return verifier_class_at(verifier, index);
        refuse(reader, "bad class index");
    } else if (item == ITEM_Uninitialized) {
        unsigned pc = next_u2(reader);
        if (verifier_is_instruction(verifier, pc) && verifier->code.bytecode[pc] == OP_NEW)
            return type_with_pc(TYPE_UNINITIALIZED, pc);
        reader->misfit = "bad offset for Uninitialized";
    } else {
        refuse(reader, "bad verification type");
    }
    return TYPE_TOP;
}

static void append_types(Reader *reader, unsigned count, Type *slots, unsigned *used, unsigned room)
{
    for (; count > 0 && !reader->verifier->failed; count--) {
        Type type = next_type(reader);
        if (*used + (type_is_wide(type) ? 2 : 1) > room) {
            reader->misfit = "bad type array size";
            continue;
        }
        slots[(*used)++] = type;
        if (type_is_wide(type))
            slots[(*used)++] = type_high_half(type);
    }
    if (reader->misfit) /* reported last, since a list that cannot be read is the worse fault */
        refuse_stale(reader, reader->misfit);
}

static void append_locals(Reader *reader, unsigned count)
{
    append_types(reader, count, reader->frame.locals, &reader->frame.local_count,
                 reader->verifier->code.max_locals);
}

static void append_stack(Reader *reader, unsigned count)
{
    append_types(reader, count, reader->frame.stack, &reader->frame.depth, reader->verifier->code.max_stack);
}

static void chop_locals(Reader *reader, unsigned count)
{
    TypeFrame *frame = &reader->frame;
    for (; count > 0 && frame->local_count > 0; count--)
        frame->local_count -= type_is_high_half(frame->locals[frame->local_count - 1]) ? 2 : 1;
    if (count > 0)
        refuse_stale(reader, "bad chop");
    frame->this_uninitialized = false;
    for (unsigned i = 0; i < frame->local_count; i++)
        frame->this_uninitialized |= frame->locals[i] == TYPE_UNINITIALIZED_THIS;
}

/* Turns reader->frame into the next frame, and returns its offset_delta. */
static unsigned next_frame(Reader *reader, unsigned frame_type)
{
    if (frame_type >= RESERVED && frame_type < SAME_LOCALS_1_STACK_ITEM_EXTENDED)
        refuse(reader, "reserved frame type");
    unsigned delta = frame_type < RESERVED ? frame_type % SAME_LOCALS_1_STACK_ITEM : next_u2(reader);
    reader->frame.depth = 0;
    if (frame_type == FULL_FRAME) {
        reader->frame.local_count = 0;
        reader->frame.this_uninitialized = false;
        append_locals(reader, next_u2(reader));
        append_stack(reader, next_u2(reader));
    } else if (frame_type >= SAME_FRAME_EXTENDED) {
        append_locals(reader, frame_type - SAME_FRAME_EXTENDED);
    } else if (frame_type > SAME_LOCALS_1_STACK_ITEM_EXTENDED) {
        chop_locals(reader, SAME_FRAME_EXTENDED - frame_type);
    } else if (frame_type >= SAME_LOCALS_1_STACK_ITEM) {
        append_stack(reader, 1);
    }
    return delta;
}

/* A frame that adds no locals shares those of the frame before it. */
static TypeFrame keep_frame(const Reader *reader, unsigned frame_type, const TypeFrame *previous)
{
    bool shares = previous && frame_type <= SAME_FRAME_EXTENDED;
    TypeFrame own = reader->frame;
    if (shares)
        own.local_count = 0;
    TypeFrame kept = verifier_copy_frame(reader->verifier, &own);
    if (shares) {
        kept.locals = previous->locals;
        kept.local_count = reader->frame.local_count;
    }
    return kept;
}

const TypeFrame **stack_map_read(Verifier *verifier)
{
    const CodeAttribute *code = &verifier->code;
    Attribute table = attribute_find(verifier->file, code->attributes, "StackMapTable");
    if (table.length == 0 || verifier->failed)
        return NULL;
    Type *slots = verifier_allocate(verifier, (size_t)code->max_locals + code->max_stack, sizeof(Type));
    Reader reader = {verifier,
                     table.bytes,
                     table.bytes + table.length,
                     NULL,
                     {.locals = slots, .stack = slots + code->max_locals}};
    frame_assign(&reader.frame, &verifier->frame);

    unsigned count = next_u2(&reader);
    TypeFrame *frames = verifier_allocate(verifier, count, sizeof *frames);
    const TypeFrame **by_pc = verifier_allocate(verifier, code->length, sizeof *by_pc);
    memset(by_pc, 0, code->length * sizeof *by_pc);
    for (unsigned i = 0, pc = 0; i < count && verifier_spend(verifier, reader.frame.local_count); i++) {
        unsigned frame_type = next_u1(&reader);
        pc += next_frame(&reader, frame_type) + (i > 0);
        frames[i] = keep_frame(&reader, frame_type, i > 0 ? &frames[i - 1] : NULL);
        if (verifier_is_instruction(verifier, pc))
            by_pc[pc] = &frames[i];
        else
            verifier_fail(verifier, "StackMapTable error: bad offset %u", pc);
    }
    if (reader.at != reader.end)
        refuse(&reader, "wrong attribute size");
    return verifier->failed ? NULL : by_pc;
}

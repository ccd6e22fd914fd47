/* classfile/verify/state.h: what the parts of the verifier share. docs/verifier.md has the overview.
 *   V1  The first error stands. Once `failed` is set nothing more is reported or loaded, so a rule may run
 *       on to its end without testing each step; loops over the code test `failed`.
 *   V2  Every loop that a hostile file could make long is charged to verifier_spend. */
#pragma once
#include "classfile/opcodes.h"
#include "classfile/verifier.h"
#include "classfile/verify/types.h"

/* What the static constraints note about each byte of the code. */
enum { MARK_INSTRUCTION = 1, MARK_TARGET = 2 /* of a jump, or a handler */, MARK_TRY_START = 4 };

enum { NO_PC = UINT16_MAX }; /* code is shorter than this */

typedef struct {
    /* NULL where only the kinds of values are wanted: then any reference suits any class. */
    const VerifierHost *host;
    const ClassFile *file;
    ClassError *error;
    bool failed;
    bool garbled;   /* the failure is a StackMapTable that cannot be read, not one that is out of date */
    bool inferring; /* by the rules for old files (JVMS 4.10.2), not by stack maps */
    int64_t steps_left;
    Type this_type, object_type, throwable_type;

    /* The method under verification. */
    const MemberInfo *method;
    CodeAttribute code;
    uint8_t *marks; /* by pc */
    LIST(void *) allocations;
    size_t bytes_left;

    /* The instruction under verification. */
    unsigned pc; /* NO_PC while there is none */
    TypeFrame frame;
    unsigned depth_before; /* rules pop before they fail and push after, so messages can show the old stack */
    bool frame_is_known;
    bool locals_changed; /* since the handlers last saw them */
} Verifier;

static inline bool verifier_is_instruction(const Verifier *verifier, unsigned pc)
{
    return pc < verifier->code.length && verifier->marks[pc] & MARK_INSTRUCTION;
}

/* The type of a Class entry. */
static inline Type verifier_class_at(const Verifier *verifier, unsigned index)
{
    return index == verifier->file->this_class ? verifier->this_type
                                               : type_named(constant_text(verifier->file, index));
}

/* ---- state.c ---- */

Verifier verifier_for(const VerifierHost *host, const ClassFile *file, ClassError *error, bool inferring);

/* Between these two, verifier->frame starts as the frame on entry to the method, which has code. */
void verifier_begin_method(Verifier *verifier, const MemberInfo *method);
void verifier_end_method(Verifier *verifier);

/* Fails and returns false where the limit is passed. A step takes a few nanoseconds. */
bool verifier_spend(Verifier *verifier, size_t steps);

/* Memory that lasts until the end of the method, not zeroed. Past the limit it fails, but still gives it. */
void *verifier_allocate(Verifier *verifier, size_t count, size_t size);

/* A copy with no room to grow. */
TypeFrame verifier_copy_frame(Verifier *verifier, const TypeFrame *frame);

/* ---- errors.c ---- */

#define VERIFY_ERROR "java/lang/VerifyError"

/* A VerifyError that says where it is, and shows the frame. */
COLD void verifier_fail(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2, 3);

/* Likewise, for a table that does not fit the code: a ClassFormatError. */
COLD void verifier_fail_format(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2, 3);

/* Likewise, with what was expected and what was found. */
COLD void verifier_mismatch(Verifier *verifier, Type expected, Type found, const char *format, ...)
    PRINTF_LIKE(4, 5);
COLD void verifier_unexpected(Verifier *verifier, const char *expected, Type found, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* ---- hierarchy.c: the only part that loads classes ---- */

/* Whether a value of type from may be used as one of type to. */
bool hierarchy_is_assignable(Verifier *verifier, Type from, Type to);

/* The most specific type that both may be used as; TYPE_TOP where there is none. */
Type hierarchy_merge(Verifier *verifier, Type a, Type b);

/* Whether a proper superclass of the current class has this name. Loads nothing. */
bool hierarchy_is_superclass(Verifier *verifier, Symbol name);

/* Loads the class, which is no array. */
bool hierarchy_is_interface(Verifier *verifier, Symbol name);

/* A protected member of a superclass in another package may be used only on an instance of the current
 * class (JVMS 4.10.1.8). */
void hierarchy_check_protected(Verifier *verifier, MemberRef member, Type receiver);

/* ---- constraints.c: the static constraints (JVMS 4.9.1), which hold in unreachable code too ---- */

/* Marks where instructions start. It comes first; the order of the others decides which error is reported. */
void constraints_find_instructions(Verifier *verifier);

/* Checks the tables that point into the code. */
void constraints_check_tables(Verifier *verifier);

/* Checks the operands of every instruction. The rules rely on it. */
void constraints_check_operands(Verifier *verifier);

/* ---- rules.c ---- */

/* Deals with a frame that control can bring to target. */
typedef void Arrival(Verifier *verifier, unsigned target, const TypeFrame *frame, void *context);

/* Checks the instruction at verifier->pc against verifier->frame, and leaves there the frame after it.
 * Calls arrive for the handlers that cover it; its jumps are left to the caller. */
void rules_apply(Verifier *verifier, Arrival *arrive, void *context);

/* ---- stack_map.c, type_checker.c, inference.c ---- */

/* The frames of the method's StackMapTable, by pc; NULL where there is none, or after a failure. */
const TypeFrame **stack_map_read(Verifier *verifier);

/* Each verifies the method that was begun. */
void type_checker_run(Verifier *verifier);

/* observe may be NULL. It is shown the frame before each reachable instruction, the final one last. */
typedef void FrameObserver(Verifier *verifier, void *context);
void inference_run(Verifier *verifier, FrameObserver *observe, void *context);

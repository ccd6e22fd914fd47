/* interp/code.h: translated code, as the translator writes it and the handlers read it.
 *
 * A method is translated on its first call. Its instructions name slots of the frame: locals, and after them
 * the positions of the operand stack.
 * So `iload_1; iload_2; iadd; istore_3` is one instruction: IADD 3, 1, 2. */
#pragma once
#include "interp/interp.h"
#include "interp/operation.h"
#include "runtime/link/constant.h"
#include "runtime/link/select.h"

/* The address of an operation's code or, where dispatch is by switch, its number. */
typedef uintptr_t Handler;
extern Handler interpreter_handlers[OPERATION_COUNT];

typedef struct {
    int32_t key, jump;
} SwitchCase;

typedef struct {
    int32_t default_jump;
    uint32_t count;
    SwitchCase cases[]; /* in order of key */
} SwitchTable;

/* A call of C code that may stand in for a method. */
typedef struct {
    Binding binding;
    Method *method;
} NativeCall;

enum { MOST_OBSERVERS = 4 };

/* What the tools want to see of the access in the next instruction: see observer.h. */
typedef struct {
    const Field *field; /* NULL for an element */
    uint8_t tags;       /* the holder must have one of these bits */
    bool stores;
    uint16_t interests[MOST_OBSERVERS]; /* each tool's own */
} Guard;

typedef struct {
    uint16_t to, from;
} Move;

/* What an instruction has beside its slots. */
typedef union {
    struct {
        int32_t k;
        int32_t jump; /* in bytes, from this instruction */
    };
    Move moves[2];
    Slot value;
    size_t offset; /* of a field */
    void *address; /* of a static field */
    Field *field;
    Class *klass;
    Method *method;
    const Selection *selection;
    const CallSite *site;
    const SwitchTable *table;
    const NativeCall *native;
    const Guard *guard;
    Hook hook;
    _Atomic(void *) resolution; /* of an invokedynamic that is not linked yet */
} Operand;

/* What a bytecode with a symbolic reference turns into. */
typedef struct {
    Operation operation;
    Operand operand;
} Linked;

/* Only a LINK instruction ever changes its meaning: once, operand first and handler last. */
struct Instruction {
    _Atomic Handler handler;
    uint16_t to, a, b;
    uint16_t pc; /* of the bytecode that it came from */
    Operand x;
};

enum { TRACKED_STACK = 16 };

/* What is known of an instruction but not needed to run it. */
typedef struct {
    _Atomic uint16_t operation;
    uint16_t stack_in_use; /* a bit for each tracked slot of the operand stack that holds a value */
} Note;

/* A place that can be reached by its pc: an exception handler, or where a subroutine returns to. */
typedef struct {
    uint16_t pc;
    uint32_t index;
} Landing;

typedef struct Translation {
    Instruction *instructions;
    Note *notes;
    Landing *landings;
    uint32_t count, landing_count;
    uint32_t local_count;                /* the slot where the operand stack starts */
    _Atomic uint32_t heat;               /* this and the next two belong to optimize/ */
    struct Optimized *_Atomic optimized; /* the newest version, or NULL */
    struct Finding *_Atomic findings;
    const NativeCall *native;   /* the C code that a caller may run in its place, or NULL */
    uint64_t *reference_locals; /* see live_slots.c */
    uint8_t observed_kind;      /* see observer.h */
} Translation;

/* How many places a jump or a switch can go to, other than the next instruction. */
static inline unsigned instruction_target_count(Operation operation, Operand x)
{
    return operation_is_switch(operation) ? 1 + x.table->count : 1;
}

/* The distance to one of them. A switch's default comes first. */
static inline int32_t instruction_jump(Operation operation, Operand x, unsigned i)
{
    if (!operation_is_switch(operation))
        return x.jump;
    return i == 0 ? x.table->default_jump : x.table->cases[i - 1].jump;
}

static inline unsigned instruction_target(unsigned index, int32_t jump)
{
    return index + (unsigned)(jump / (int32_t)sizeof(Instruction));
}

extern Binding (*interpreter_bind)(const Method *method);
extern Watcher interpreter_watcher;

/* The method's translation, made now if need be. Runs no Java and cannot fail. */
Translation *translation_of(Method *method);

/* The instruction of a Landing. */
Instruction *translation_landing(const Translation *translation, unsigned pc);

/* Whether all that the code does is to return a field of the object in local 0. */
bool translation_is_getter(const Translation *translation);

/* A bit for each of the first 64 slots of the arguments that holds a reference. */
uint64_t live_slots_of_arguments(const Method *method);

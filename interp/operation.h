/* interp/operation.h: the operations of translated code, and the families that they fall into.
 * The members of a family stand together in operations.def, so each test here is of a range. */
#pragma once
#include "classfile/base.h"

typedef enum {
#define OPERATION(NAME) DO_##NAME,
#include "interp/operations.def"
    OPERATION_COUNT
} Operation;

/* Those of handlers/values.inc and handlers/objects.inc: unless one throws, the next instruction follows. */
static inline bool operation_is_straight(Operation operation)
{
    return operation < DO_IF_EQ || (operation >= DO_NEW && operation <= DO_AASTORE);
}

static inline bool operation_is_move(Operation operation)
{
    return operation >= DO_MOVE && operation <= DO_MOVE_3;
}

/* Of a field that is not volatile. */
static inline bool operation_is_getfield(Operation operation)
{
    return operation >= DO_GETFIELD_8 && operation <= DO_GETFIELD_64;
}

static inline bool operation_is_conditional(Operation operation)
{
    return operation >= DO_IF_EQ && operation <= DO_IF_NONNULL;
}

/* The conditional jump that is taken exactly when this one is not. */
static inline Operation operation_opposite(Operation conditional)
{
    return DO_IF_EQ + ((conditional - DO_IF_EQ) ^ 1);
}

/* It has one target, in x.jump. */
static inline bool operation_is_jump(Operation operation)
{
    return operation_is_conditional(operation) || operation == DO_GOTO;
}

/* It has its targets in x.table. */
static inline bool operation_is_switch(Operation operation)
{
    return operation == DO_TABLESWITCH || operation == DO_LOOKUPSWITCH;
}

static inline bool operation_has_targets(Operation operation)
{
    return operation_is_jump(operation) || operation_is_switch(operation);
}

/* A return that has no monitor to see to. */
static inline bool operation_is_plain_return(Operation operation)
{
    return operation >= DO_RETURN && operation <= DO_RETURN_BOOLEAN;
}

/* ---- Comparisons, in the order that ifeq, if_icmpeq, IF_EQ, IF_EQ_K and IF_LEQ each begin ---- */

typedef enum { COMPARE_EQ, COMPARE_NE, COMPARE_LT, COMPARE_GE, COMPARE_GT, COMPARE_LE } Comparison;

static inline bool comparison_holds(Comparison comparison, int32_t a, int32_t b)
{
    const bool results[] = {a == b, a != b, (a < b), a >= b, (a > b), a <= b};
    return results[comparison];
}

/* The one that gives the same with its operands the other way round. */
static inline Comparison comparison_mirrored(Comparison comparison)
{
    static const Comparison mirrors[] = {COMPARE_EQ, COMPARE_NE, COMPARE_GT,
                                         COMPARE_LE, COMPARE_LT, COMPARE_GE};
    return mirrors[comparison];
}

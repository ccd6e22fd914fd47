/* interp/handlers/steps.inc: makes handlers of the STEP_ macros, alone and fused.
 *
 * A fused pair takes its first step and goes straight on to the handler of the second operation, with no
 * dispatch between. Both instructions stay in the code, so a jump can still land on the second. */

#define OPERATION(NAME) /* it has a handler already */

#define STEP(NAME)   \
    CASE(NAME) {     \
        STEP_##NAME; \
        NEXT();      \
    }

#define FUSION(FIRST, SECOND)     \
    CASE(FIRST##_THEN_##SECOND) { \
        STEP_##FIRST;             \
        ip++;                     \
        goto do_##SECOND;         \
    }

#include "interp/operations.def"

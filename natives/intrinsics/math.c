/* natives/intrinsics/math.c: java.lang.Math and StrictMath. */
#include "natives/intrinsics/intrinsics.h"
#include <math.h>

PURE(min_int, int, a[0].i < a[1].i ? a[0].i : a[1].i)
PURE(max_int, int, a[0].i > a[1].i ? a[0].i : a[1].i)
PURE(abs_int, int, a[0].i < 0 ? -a[0].i : a[0].i)
PURE(min_long, long, a[0].l < a[2].l ? a[0].l : a[2].l)
PURE(max_long, long, a[0].l > a[2].l ? a[0].l : a[2].l)
PURE(abs_long, long, a[0].l < 0 ? -a[0].l : a[0].l)
PURE(multiply_high, long, (int64_t)((__int128)a[0].l *a[2].l >> 64))
PURE(abs_double, double, fabs(a[0].d))
PURE(floor_double, double, floor(a[0].d))
PURE(ceil_double, double, ceil(a[0].d))
PURE(square_root, double, sqrt(a[0].d))
PURE(fused_multiply_add, double, fma(a[0].d, a[2].d, a[4].d))

/* Math may be off by one in the last place, and VMs differ there. HotSpot's results are almost always the
 * nearest ones, as the C library's are; Math's own fallback, StrictMath, differs from both for up to a tenth
 * of all arguments. C's log10 is less exact, hence the long double. */
PURE(sine, double, sin(a[0].d))
PURE(cosine, double, cos(a[0].d))
PURE(tangent, double, tan(a[0].d))
PURE(exponential, double, exp(a[0].d))
PURE(logarithm, double, log(a[0].d))
PURE(logarithm_10, double, (double)log10l(a[0].d))
/* Unlike C, Java leaves 1 to an infinite or unknown power undefined. */
PURE(power, double, fabs(a[0].d) == 1 && !isfinite(a[2].d) ? (double)NAN : pow(a[0].d, a[2].d))

const NativeTable math_intrinsics = {
    "java/lang/Math",
    (const NativeEntry[]){
        {"min", "(II)I", .intrinsic = min_int},
        {"max", "(II)I", .intrinsic = max_int},
        {"abs", "(I)I", .intrinsic = abs_int},
        {"min", "(JJ)J", .intrinsic = min_long},
        {"max", "(JJ)J", .intrinsic = max_long},
        {"abs", "(J)J", .intrinsic = abs_long},
        {"multiplyHigh", .intrinsic = multiply_high},
        {"abs", "(D)D", .intrinsic = abs_double},
        {"floor", .intrinsic = floor_double},
        {"ceil", .intrinsic = ceil_double},
        {"sqrt", .intrinsic = square_root},
        {"fma", "(DDD)D", .intrinsic = fused_multiply_add},
        {"sin", .intrinsic = sine, .is_essential = true},
        {"cos", .intrinsic = cosine, .is_essential = true},
        {"tan", .intrinsic = tangent, .is_essential = true},
        {"exp", .intrinsic = exponential, .is_essential = true},
        {"log", .intrinsic = logarithm, .is_essential = true},
        {"log10", .intrinsic = logarithm_10, .is_essential = true},
        {"pow", .intrinsic = power, .is_essential = true},
        {0},
    },
};

const NativeTable strict_math_intrinsics = {
    "java/lang/StrictMath",
    (const NativeEntry[]){{"sqrt", .intrinsic = square_root}, {0}},
};

/* natives/intrinsics/math.c: java.lang.Math and StrictMath. */
#include "natives/intrinsics/intrinsics.h"
#include <math.h>

PURE(min_int, int, a[0].i < a[1].i ? a[0].i : a[1].i)
PURE(max_int, int, a[0].i > a[1].i ? a[0].i : a[1].i)
PURE(abs_int, int, a[0].i < 0 ? -a[0].i : a[0].i)
PURE(min_long, long, a[0].l < a[2].l ? a[0].l : a[2].l)
PURE(max_long, long, a[0].l > a[2].l ? a[0].l : a[2].l)
PURE(abs_long, long, a[0].l < 0 ? -a[0].l : a[0].l)
PURE(multiply_high, long, (int64_t)((a[0].l * (__int128)a[2].l) >> 64))
PURE(abs_double, double, fabs(a[0].d))
PURE(floor_double, double, floor(a[0].d))
PURE(ceil_double, double, ceil(a[0].d))
PURE(square_root, double, sqrt(a[0].d))
PURE(fused_multiply_add, double, fma(a[0].d, a[2].d, a[4].d))

/* Math may be off by one in the last place, and VMs differ there. HotSpot's results are almost always the
 * nearest ones, as the C library's are; Math's own fallback, StrictMath, differs from both for up to a tenth
 * of all arguments. C's log10 is less exact, hence the long double. */
PURE(exponential, double, exp(a[0].d))
PURE(logarithm, double, log(a[0].d))
PURE(logarithm_10, double, (double)log10l(a[0].d))

/* glibc's functions on doubles lose digits where a large angle is close to a multiple of pi/2. Those on long
 * doubles reduce it exactly. */
#define IS_SMALL(angle) (fabs(angle) < 0x1p20)
PURE(sine, double, IS_SMALL(a[0].d) ? sin(a[0].d) : (double)sinl(a[0].d))
PURE(cosine, double, IS_SMALL(a[0].d) ? cos(a[0].d) : (double)cosl(a[0].d))
PURE(tangent, double, IS_SMALL(a[0].d) ? tan(a[0].d) : (double)tanl(a[0].d))

static double java_pow(double base, double exponent)
{
    if (exponent == 0) /* C makes an exception of a signalling NaN */
        return 1;
    if (exponent == 2) /* programs count on these two being exact, as they are on HotSpot and in StrictMath */
        return base * base;
    if (exponent == 0.5 && base > 0)
        return sqrt(base);
    if (fabs(base) == 1 && !isfinite(exponent)) /* C says 1 */
        return NAN;
    return pow(base, exponent);
}

PURE(power, double, java_pow(a[0].d, a[2].d))

const NativeTable math_intrinsics = {
    "java/lang/Math",
    (const NativeEntry[]){
        {"min", "(II)I", .intrinsic = min_int, .operation = DO_IMIN},
        {"max", "(II)I", .intrinsic = max_int, .operation = DO_IMAX},
        {"abs", "(I)I", .intrinsic = abs_int, .operation = DO_IABS},
        {"min", "(JJ)J", .intrinsic = min_long},
        {"max", "(JJ)J", .intrinsic = max_long},
        {"abs", "(J)J", .intrinsic = abs_long},
        {"multiplyHigh", .intrinsic = multiply_high},
        {"abs", "(D)D", .intrinsic = abs_double, .operation = DO_DABS},
        {"floor", .intrinsic = floor_double},
        {"ceil", .intrinsic = ceil_double},
        {"sqrt", .intrinsic = square_root, .operation = DO_DSQRT},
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
    .has_leaf_intrinsics = true,
};

const NativeTable strict_math_intrinsics = {
    "java/lang/StrictMath",
    (const NativeEntry[]){{"sqrt", .intrinsic = square_root, .operation = DO_DSQRT}, {0}},
    .has_leaf_intrinsics = true,
};

/* natives/intrinsics/big_integer.c: the inner loops of BigInteger. A magnitude is an int[] of unsigned
 * digits, the most significant first. */
#include "natives/intrinsics/intrinsics.h"

static uint32_t *digits_of(const Object *array)
{
    return ELEMENTS(array, uint32_t);
}

/* sum += digits * factor, over count digits. Gives the carry out of the top. */
static uint32_t multiply_add(uint32_t *sum, const uint32_t *digits, int32_t count, uint32_t factor)
{
    uint64_t carry = 0;
    while (count-- > 0) {
        carry += (uint64_t)digits[count] * factor + sum[count];
        sum[count] = (uint32_t)carry;
        carry >>= 32;
    }
    return (uint32_t)carry;
}

/* The schoolbook product, into the first x_count + y_count digits of product. */
static void multiply(const Object *x, int32_t x_count, const Object *y, int32_t y_count, Object *product)
{
    uint32_t *out = digits_of(product);
    for (int32_t i = 0; i < y_count; i++)
        out[x_count + i] = 0;
    for (int32_t i = x_count; i-- > 0;)
        out[i] = multiply_add(out + i + 1, digits_of(y), y_count, digits_of(x)[i]);
}

/* implMultiplyToLen(x, xCount, y, yCount, product), where product is made if it is null or too short. */
static bool multiply_to_length(Thread *self, Slot *a)
{
    Object *x = a[0].ref, *y = a[2].ref, *product = a[4].ref;
    if (!has_range(x, 0, a[1].i) || !has_range(y, 0, a[3].i) || !a[1].i || !a[3].i || product == x ||
        product == y)
        return false;
    if (!has_range(product, 0, (int64_t)a[1].i + a[3].i))
        product = array_try_new(self, x->klass, a[1].i + a[3].i);
    if (product)
        multiply(x, a[1].i, y, a[3].i, product);
    return product && give(a, slot_ref(product));
}

/* implSquareToLen(x, count, product, productCount) */
static bool square_to_length(Thread *self, Slot *a)
{
    if (!has_range(a[0].ref, 0, a[1].i) || !has_range(a[2].ref, 0, a[3].i) || a[3].i != 2 * a[1].i ||
        a[0].ref == a[2].ref)
        return false;
    multiply(a[0].ref, a[1].i, a[0].ref, a[1].i, a[2].ref);
    return give(a, a[2]);
}

/* implMulAdd(sum, digits, offset, count, factor), where offset counts from the end of sum. */
static bool multiply_add_at(Thread *self, Slot *a)
{
    int64_t start = a[0].ref ? (int64_t)array_length(a[0].ref) - a[2].i - a[3].i : -1;
    return has_range(a[0].ref, start, a[3].i) && has_range(a[1].ref, 0, a[3].i) &&
           give(a, slot_int((int32_t)multiply_add(digits_of(a[0].ref) + start, digits_of(a[1].ref), a[3].i,
                                                  (uint32_t)a[4].i)));
}

/* this.mulsub(remainder, divisor, factor, count, offset): a step of long division. It takes divisor * factor
 * from the count digits after offset, and gives the borrow. */
static bool multiply_subtract(Thread *self, Slot *a)
{
    int32_t count = a[4].i;
    if (!has_range(a[1].ref, (int64_t)a[5].i + 1, count) || !has_range(a[2].ref, 0, count))
        return false;
    uint32_t *remainder = digits_of(a[1].ref) + a[5].i + 1;
    uint64_t borrow = 0;
    while (count-- > 0) {
        uint64_t taken = (uint64_t)digits_of(a[2].ref)[count] * (uint32_t)a[3].i + borrow;
        borrow = (taken >> 32) + (remainder[count] < (uint32_t)taken);
        remainder[count] -= (uint32_t)taken;
    }
    return give(a, slot_int((int32_t)borrow));
}

const NativeTable big_integer_intrinsics = {
    "java/math/BigInteger",
    (const NativeEntry[]){
        {"implMultiplyToLen", "([II[II[I)[I", .intrinsic = multiply_to_length},
        {"implSquareToLen", "([II[II)[I", .intrinsic = square_to_length},
        {"implMulAdd", "([I[IIII)I", .intrinsic = multiply_add_at},
        {0},
    },
};

const NativeTable mutable_big_integer_intrinsics = {
    "java/math/MutableBigInteger",
    (const NativeEntry[]){{"mulsub", "([I[IIII)I", .intrinsic = multiply_subtract}, {0}},
};

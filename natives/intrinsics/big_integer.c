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
    int32_t x_count = a[1].i, y_count = a[3].i;
    if (!has_range(x, 0, x_count) || !has_range(y, 0, y_count) || !x_count || !y_count || product == x ||
        product == y)
        return false;
    if (!has_range(product, 0, (int64_t)x_count + y_count))
        product = array_try_new(self, x->klass, x_count + y_count);
    if (!product)
        return false;
    multiply(x, x_count, y, y_count, product);
    return give(a, slot_ref(product));
}

/* implSquareToLen(x, count, product, productCount) */
static bool square_to_length(Thread *self, Slot *a)
{
    Object *x = a[0].ref, *product = a[2].ref;
    int32_t count = a[1].i, product_count = a[3].i;
    if (!has_range(x, 0, count) || !has_range(product, 0, product_count) || product_count != 2 * count ||
        product == x)
        return false;
    multiply(x, count, x, count, product);
    return give(a, slot_ref(product));
}

/* implMulAdd(sum, digits, offset, count, factor), where offset counts from the end of sum. */
static bool multiply_add_at(Thread *self, Slot *a)
{
    const Object *sum = a[0].ref, *digits = a[1].ref;
    int32_t offset = a[2].i, count = a[3].i;
    uint32_t factor = (uint32_t)a[4].i;
    int64_t start = sum ? (int64_t)array_length(sum) - offset - count : -1;
    if (!has_range(sum, start, count) || !has_range(digits, 0, count))
        return false;
    uint32_t carry = multiply_add(digits_of(sum) + start, digits_of(digits), count, factor);
    return give(a, slot_int((int32_t)carry));
}

/* this.mulsub(remainder, divisor, factor, count, offset): a step of long division. It takes divisor * factor
 * from the count digits after offset, and gives the borrow. */
static bool multiply_subtract(Thread *self, Slot *a)
{
    const Object *remainder = a[1].ref, *divisor = a[2].ref;
    uint32_t factor = (uint32_t)a[3].i;
    int32_t count = a[4].i;
    int64_t start = (int64_t)a[5].i + 1;
    if (!has_range(remainder, start, count) || !has_range(divisor, 0, count))
        return false;
    uint32_t *digits = digits_of(remainder) + start;
    uint64_t borrow = 0;
    while (count-- > 0) {
        uint64_t taken = (uint64_t)digits_of(divisor)[count] * factor + borrow;
        borrow = (taken >> 32) + (digits[count] < (uint32_t)taken);
        digits[count] -= (uint32_t)taken;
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

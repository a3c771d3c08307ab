/* Real and complex numbers of LIMBS doubles, in lanes.
 *
 * With two limbs and u = 2^-53, `real_plus` and `real_plus_product` are off by less than 32u^2 S, where S is
 * the sum of the sizes of the two terms. The high limb is formed without error. What is gathered in the low
 * one stays below 5uS and is rounded four times, and the products of low limbs, dropped or rounded, add less
 * than 4u^2 S. All else is made of these two, so it rounds as doubles would with a unit of 2^-101.
 */
#pragma once

#include "lanes.h"

typedef struct {
    lanes limb[LIMBS];
} real;

typedef struct {
    real re, im;
} number;

#define UNROLLED _Pragma("GCC unroll 8")

/* Adds a double of about the size of limb `level`, and passes what is rounded off down the limbs. */
INLINE void gather(real *sum, int level, lanes term)
{
    UNROLLED for (int k = 0; k < LIMBS - 1; k++)
        if (k >= level)
            split_sum(&sum->limb[k], &term);
    sum->limb[LIMBS - 1] += term;
}

INLINE void gather_product(real *sum, const real *a, double sign, const real *b)
{
    UNROLLED for (int i = 0; i < LIMBS; i++) {
        lanes factor = sign * a->limb[i];
        UNROLLED for (int j = 0; j < LIMBS - 1; j++)
            if (i + j < LIMBS - 1) {
                lanes product = factor * b->limb[j];
                gather(sum, i + j, product);
                gather(sum, i + j + 1, product_remainder(factor, b->limb[j], product));
            }
        sum->limb[LIMBS - 1] = fused(factor, b->limb[LIMBS - 1 - i], sum->limb[LIMBS - 1]);
    }
}

/* The same value with its limbs in order again. Each pass mends the cancellation of one limb. */
INLINE real settled(real a)
{
    for (int pass = 1; pass < LIMBS; pass++)
        UNROLLED for (int k = LIMBS - 1; k > 0; k--)
            split_sum(&a.limb[k - 1], &a.limb[k]);
    return a;
}

#if LIMBS <= 2
#define PART INLINE
#else
#define PART static __attribute__((noinline)) /* or compiling takes minutes */
#endif

/* sum + sign a b */
PART real real_plus_product(real sum, const real *a, double sign, const real *b)
{
    gather_product(&sum, a, sign, b);
    return settled(sum);
}

/* a + sign b */
PART real real_plus(real a, double sign, const real *b)
{
    UNROLLED for (int k = 0; k < LIMBS; k++)
        gather(&a, k, sign * b->limb[k]);
    return settled(a);
}

INLINE real to_real(lanes a) { return (real){{a}}; }

INLINE number to_number(lanes a) { return (number){to_real(a), to_real(splat(0))}; }

#define ZERO to_number(splat(0))
#define ONE to_number(splat(1))

INLINE real real_times(real a, real b) { return real_plus_product(to_real(splat(0)), &a, 1, &b); }

/* By Newton's method from the double, each step of which doubles the limbs that are right. */
INLINE real real_inverse(real a)
{
    real inverse = to_real(1 / a.limb[0]);
    for (int right = 1; right < LIMBS; right *= 2) {
        real miss = real_plus_product(to_real(splat(1)), &a, -1, &inverse);
        inverse = real_plus_product(inverse, &inverse, 1, &miss);
    }
    return inverse;
}

INLINE real negated(real a)
{
    UNROLLED for (int k = 0; k < LIMBS; k++)
        a.limb[k] = -a.limb[k];
    return a;
}

INLINE number opposite(number a) { return (number){negated(a.re), negated(a.im)}; }

INLINE number conjugate(number a) { return (number){a.re, negated(a.im)}; }

INLINE number plus(number a, number b) { return (number){real_plus(a.re, 1, &b.re), real_plus(a.im, 1, &b.im)}; }

INLINE number minus(number a, number b) { return plus(a, opposite(b)); }

INLINE number plus_scaled(number sum, real a, number b)
{
    return (number){real_plus_product(sum.re, &a, 1, &b.re), real_plus_product(sum.im, &a, 1, &b.im)};
}

INLINE number plus_product(number sum, number a, number b)
{
    return plus_scaled(plus_scaled(sum, a.re, b), a.im, (number){negated(b.im), b.re});
}

INLINE number minus_product(number sum, number a, number b) { return plus_product(sum, opposite(a), b); }

INLINE number scaled(real a, number b) { return plus_scaled(ZERO, a, b); }

INLINE number times(number a, number b) { return plus_product(ZERO, a, b); }

INLINE number inverse(number a)
{
    return scaled(real_inverse(real_plus_product(real_times(a.re, a.re), &a.im, 1, &a.im)), conjugate(a));
}

/* |a|^2 in doubles */
INLINE lanes square(number a) { return fused(a.re.limb[0], a.re.limb[0], a.im.limb[0] * a.im.limb[0]); }

INLINE number choose(mask chosen, number a, number b)
{
    UNROLLED for (int k = 0; k < LIMBS; k++) {
        a.re.limb[k] = where(chosen, a.re.limb[k], b.re.limb[k]);
        a.im.limb[k] = where(chosen, a.im.limb[k], b.im.limb[k]);
    }
    return a;
}

/* The sum of conj(a) b from `first` up to `end`. */
static inline number inner(const number *a, const number *b, int first, int end)
{
    number sum = ZERO;
    for (int i = first; i < end; i++)
        sum = plus_product(sum, conjugate(a[i]), b[i]);
    return sum;
}

/* The maximum norm in doubles. */
static inline lanes length(const number *a, int size)
{
    lanes most = splat(0);
    for (int i = 0; i < size; i++)
        most = larger(most, square(a[i]));
    return root(most);
}

/* Puts one of an array of points in a lane. */
static inline void load(number *z, int size, int lane, const pair *points, ptrdiff_t place)
{
    const pair *next = points + place * LIMBS * size;
    for (int k = 0; k < LIMBS; k++)
        for (int i = 0; i < size; i++, next++)
            z[i].re.limb[k][lane] = next->re, z[i].im.limb[k][lane] = next->im;
}

static inline void store(const number *z, int size, int lane, pair *points, ptrdiff_t place)
{
    pair *next = points + place * LIMBS * size;
    for (int k = 0; k < LIMBS; k++)
        for (int i = 0; i < size; i++)
            *next++ = (pair){z[i].re.limb[k][lane], z[i].im.limb[k][lane]};
}

/* Fills the lanes from point `first` on, with the last point again where they run out. */
static inline void load_group(number *z, int size, const pair *points, ptrdiff_t first, ptrdiff_t count)
{
    for (int lane = 0; lane < LANES; lane++)
        load(z, size, lane, points, first + lane < count ? first + lane : count - 1);
}

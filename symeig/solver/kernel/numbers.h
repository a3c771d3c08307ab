/* Real and complex numbers of LIMBS doubles, in lanes.
 *
 * Every sum and product is gathered and then settled. With two limbs and u = 2^-53, each real part of a
 * result is off by less than 64u^2 S, where S is the sum of the sizes of its terms, of which there are three
 * at most. The high limb is formed without error. What is gathered in the low one stays below 6uS and is
 * rounded eight times, and the products of low limbs, dropped or rounded, add less than 4u^2 S. So two limbs
 * round no worse than doubles would with a unit of 2^-100.
 */
#pragma once

#include "lanes.h"

typedef struct {
    lanes limb[LIMBS];
} real;

typedef struct {
    real re, im;
} number;

#if LIMBS <= 4
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define UNROLLED
#endif
#if LIMBS <= 2 && !defined(__SANITIZE_ADDRESS__)
#define OPERATION INLINE
#else
#define OPERATION static __attribute__((noinline, unused)) /* or compiling takes minutes */
#endif

/* Adds a double of about the size of limb `level`, and passes what is rounded off down the limbs. */
INLINE void gather(real *sum, int level, lanes term)
{
    UNROLLED for (int k = 0; k < LIMBS - 1; k++)
        if (k >= level)
            split_sum(&sum->limb[k], &term);
    sum->limb[LIMBS - 1] += term;
}

/* Adds a b, where `a` is of about the size of limb `level`. */
INLINE void gather_product(real *sum, int level, lanes a, const real *b)
{
    UNROLLED for (int k = 0; k < LIMBS - 1; k++)
        if (k >= level) {
            lanes product = a * b->limb[k - level];
            gather(sum, k, product);
            gather(sum, k + 1, product_remainder(a, b->limb[k - level], product));
        }
    sum->limb[LIMBS - 1] = fused(a, b->limb[LIMBS - 1 - level], sum->limb[LIMBS - 1]);
}

/* The same value with its limbs in order again. Each pass mends the cancellation of one limb. */
INLINE number settled(number a)
{
    for (int pass = 1; pass < LIMBS; pass++)
        UNROLLED for (int k = LIMBS - 1; k > 0; k--) {
            split_sum(&a.re.limb[k - 1], &a.re.limb[k]);
            split_sum(&a.im.limb[k - 1], &a.im.limb[k]);
        }
    return a;
}

INLINE real to_real(lanes a) { return (real){{a}}; }

INLINE number to_number(lanes a) { return (number){to_real(a), to_real(splat(0))}; }

#define ZERO to_number(splat(0))
#define ONE to_number(splat(1))

INLINE real negated(real a)
{
    UNROLLED for (int k = 0; k < LIMBS; k++)
        a.limb[k] = -a.limb[k];
    return a;
}

OPERATION number opposite(number a) { return (number){negated(a.re), negated(a.im)}; }

OPERATION number conjugate(number a) { return (number){a.re, negated(a.im)}; }

OPERATION number plus(number a, number b)
{
    UNROLLED for (int k = 0; k < LIMBS; k++) {
        gather(&a.re, k, b.re.limb[k]);
        gather(&a.im, k, b.im.limb[k]);
    }
    return settled(a);
}

OPERATION number plus_scaled(number sum, real a, number b)
{
    UNROLLED for (int k = 0; k < LIMBS; k++) {
        gather_product(&sum.re, k, a.limb[k], &b.re);
        gather_product(&sum.im, k, a.limb[k], &b.im);
    }
    return settled(sum);
}

OPERATION number plus_product(number sum, number a, number b)
{
    if (LIMBS > 2)
        return plus_scaled(plus_scaled(sum, a.re, b), a.im, (number){negated(b.im), b.re});
    UNROLLED for (int k = 0; k < LIMBS; k++) {
        gather_product(&sum.re, k, a.re.limb[k], &b.re);
        gather_product(&sum.im, k, a.re.limb[k], &b.im);
        gather_product(&sum.re, k, -a.im.limb[k], &b.im);
        gather_product(&sum.im, k, a.im.limb[k], &b.re);
    }
    return settled(sum);
}

OPERATION number minus(number a, number b) { return plus(a, opposite(b)); }

OPERATION number minus_product(number sum, number a, number b) { return plus_product(sum, opposite(a), b); }

OPERATION number scaled(real a, number b) { return plus_scaled(ZERO, a, b); }

OPERATION number times(number a, number b) { return plus_product(ZERO, a, b); }

/* By Newton's method from the double, each step of which doubles the limbs that are right. */
OPERATION real real_inverse(real a)
{
    number inverse = to_number(1 / a.limb[0]);
    for (int right = 1; right < LIMBS; right *= 2)
        inverse = plus_scaled(inverse, inverse.re, plus_scaled(ONE, negated(a), inverse));
    return inverse.re;
}

OPERATION number inverse(number a) { return scaled(real_inverse(times(conjugate(a), a).re), conjugate(a)); }

/* |a|^2 in doubles */
INLINE lanes square(number a) { return fused(a.re.limb[0], a.re.limb[0], a.im.limb[0] * a.im.limb[0]); }

OPERATION number choose(mask chosen, number a, number b)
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

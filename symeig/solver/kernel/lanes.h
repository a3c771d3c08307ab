/* Vectors of doubles with one path in each lane. No lane's result depends on another's. */
#pragma once

#include <float.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#error "the kernel needs each operation on doubles rounded once, as IEEE 754 says"
#endif

#if LANES > 2
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#if LANES == 8 && defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx2,fma"))), apply_to = function)
#elif LANES == 4 && defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#elif LANES == 8
#pragma GCC target("avx512f,avx512dq,avx2,fma")
#elif LANES == 4
#pragma GCC target("avx2,fma")
#endif

typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t mask __attribute__((vector_size(8 * LANES))); /* all ones where true */

#define INLINE static inline __attribute__((always_inline))

INLINE lanes splat(double x) { return x - (lanes){0}; }

INLINE lanes where(mask is, lanes a, lanes b) { return (lanes)((is & (mask)a) | (~is & (mask)b)); }

/* The larger, and NaN if either is. */
INLINE lanes larger(lanes a, lanes b) { return where((b > a) | (b != b), b, a); }

/* The smaller, and `a` if either is NaN. */
INLINE lanes smaller(lanes a, lanes b) { return where(b < a, b, a); }

INLINE lanes root(lanes a)
{
    for (int lane = 0; lane < LANES; lane++)
        a[lane] = __builtin_sqrt(a[lane]);
    return a;
}

#define HAS_FMA (LANES > 2 || __aarch64__)

/* a b + c, rounded once where HAS_FMA. */
INLINE lanes fused(lanes a, lanes b, lanes c)
{
#if LANES == 8
    return _mm512_fmadd_pd(a, b, c);
#elif LANES == 4
    return _mm256_fmadd_pd(a, b, c);
#elif HAS_FMA
    return (lanes)vfmaq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
#else
    return a * b + c;
#endif
}

INLINE bool any(mask chosen)
{
#if LANES == 8
    return _mm512_movepi64_mask((__m512i)chosen);
#elif LANES == 4
    return _mm256_movemask_pd((__m256d)chosen);
#else
    return chosen[0] | chosen[1];
#endif
}

/* Replaces a + b by its rounded value and the exact remainder (Knuth). */
INLINE void split_sum(lanes *a, lanes *b)
{
    lanes sum = *a + *b, part = sum - *a;
    *b = (*a - (sum - part)) + (*b - part);
    *a = sum;
}

/* The exact remainder of the rounded product of a and b, but for underflow. */
INLINE lanes product_remainder(lanes a, lanes b, lanes product)
{
#if HAS_FMA
    return fused(a, b, -product);
#else
    lanes a_long = a * (0x1p27 + 1), b_long = b * (0x1p27 + 1); /* Dekker's halves multiply exactly */
    lanes a_high = a_long - (a_long - a), b_high = b_long - (b_long - b);
    lanes a_low = a - a_high, b_low = b - b_high;
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
#endif
}

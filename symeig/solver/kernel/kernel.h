/* What module.c hands to an instance: the kernel compiled for one instruction set and one precision.
 *
 * A number of several limbs is the sum of that many doubles, each far below the one before.
 * An array of points has the shape (count, limbs, size), and holds complex doubles.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __x86_64__
#define HAS_WIDE_SETS 1
#else
#define HAS_WIDE_SETS 0
#endif

typedef struct {
    double re, im;
} pair;

/* A homogeneous polynomial for each coordinate. Degree 0 marks a map that is not given. */
typedef struct {
    int degree, terms;
    double weight;             /* a factor of every coefficient */
    const int32_t *rows;       /* the equation of each term */
    const int32_t *variables;  /* (terms, degree), ascending within a term */
    const pair *coefficients;  /* (terms, limbs) */
} Map;

/* left(z) = lambda right(z), with one lambda for each block. Where `right` is not given it is z. */
typedef struct {
    int size, blocks;
    const int32_t *bounds; /* where each block starts, and then `size` */
    Map left, right;
} Equations;

/* `Care` in tracker.py. */
typedef struct {
    double error, contraction, noise, nearest, depth;
    int steps, polish;
} Care;

/* `Ends` in tracker.py. On entry `z` and `s` say where the paths begin. */
typedef struct {
    ptrdiff_t count;
    pair *z;
    double *s;
    pair *final;
    uint8_t *finished;
} Paths;

/* What Krawczyk's test needs to know of some points. On entry `centres` holds the points. */
typedef struct {
    ptrdiff_t count;
    pair *centres;
    int64_t *pivots; /* (count, blocks) */
    double *sizes;   /* (3, count): of Y, of I - Y G', and of G */
} Measures;

/* Asked a few times a second whether to give up. */
typedef struct {
    bool (*asks_to_stop)(void *context);
    void *context;
} Caller;

/* Each gives false where memory ran out. `measure` is NULL past two limbs. */
typedef struct {
    bool (*track)(const Equations *start, const Equations *target, Care, Paths, Caller);
    bool (*measure)(const Equations *, int steps, Measures, Caller);
} Instance;

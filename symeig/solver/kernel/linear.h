/* Linear systems, and the equations G = left - lambda right made linear in a chart (see solution.py). */
#pragma once

#include "tables.h"

/* Rows are exchanged only where a pivot's square is below this share of the best. In doubles that is rare. */
#define WORST_PIVOT (LIMBS == 1 ? 1e-4 : 0.1)
#define PIVOT_MARGIN (1 + 0x1p-19) /* of squares: see `choose_pivots` in krawczyk.py */

static void exchange_rows(number *matrix, int size, int width, int k, mask wanted, lanes best)
{
    for (int i = k + 1; i < size; i++) {
        mask chosen = wanted & (square(matrix[i * width + k]) == best);
        if (!any(chosen))
            continue;
        wanted &= ~chosen;
        for (int j = k; j < width; j++) {
            number upper = matrix[k * width + j], lower = matrix[i * width + j];
            matrix[k * width + j] = choose(chosen, lower, upper);
            matrix[i * width + j] = choose(chosen, upper, lower);
        }
    }
}

/* Gaussian elimination on `size` rows. The columns from `size` on hold right sides, and then solutions. */
static void solve(Work *work, number *matrix, int size, int width)
{
    for (int k = 0; k < size; k++) {
        number *top = matrix + k * width;
        lanes best = splat(0);
        for (int i = k + 1; i < size; i++) {
            lanes candidate = square(matrix[i * width + k]);
            best = where(candidate > best, candidate, best);
        }
        mask poor = square(top[k]) < WORST_PIVOT * best;
        if (any(poor))
            exchange_rows(matrix, size, width, k, poor, best);
        top[k] = inverse(top[k]);
        for (number *row = top + width; row < matrix + size * width; row += width) {
            number factor = opposite(times(row[k], top[k]));
            for (int j = k + 1; j < width; j++)
                row[j] = plus_product(row[j], factor, top[j]);
        }
    }
    for (int k = size - 1; k >= 0; k--)
        for (int j = size; j < width; j++) {
            number *row = matrix + k * width, rest = row[j];
            for (int i = size - 1; i > k; i--)
                rest = minus_product(rest, row[i], matrix[i * width + j]);
            row[j] = times(rest, row[k]);
        }
    count_work(work, (double)size * size * width);
}

/* Marks the largest coordinate of each block, or the first of those that are level with it. */
static void choose_pivots(const Equations *shape, const number *z, mask *is_pivot)
{
    for (int b = 0; b < shape->blocks; b++) {
        lanes most = splat(0);
        mask open = ~(mask){0};
        int end = shape->bounds[b + 1];
        for (int i = shape->bounds[b]; i < end; i++)
            most = larger(most, square(z[i]));
        for (int i = shape->bounds[b]; i < end; i++) {
            is_pivot[i] = i + 1 < end ? open & (square(z[i]) * PIVOT_MARGIN >= most) : open;
            open &= ~is_pivot[i];
        }
    }
}

/* From tables evaluated at z: the lambdas that fit best, G' in the first columns, and -G in the next. */
static void linearize(const Equations *shape, const Table *left, const Table *right, const number *z,
                      const mask *is_pivot, number *lambdas, number *matrix, int width)
{
    int size = shape->size;
    const number *side = right ? right->image : z;
    for (int b = 0; b < shape->blocks; b++) {
        int first = shape->bounds[b], end = shape->bounds[b + 1];
        real per_square = real_inverse(inner(side, side, first, end).re);
        number lambda = lambdas[b] = scaled(per_square, inner(side, left->image, first, end));
        for (int i = first; i < end; i++) {
            number *row = matrix + i * width, by_lambda = opposite(side[i]);
            for (int j = 0; j < size; j++) {
                number entry = left->jacobian[i * size + j];
                if (right)
                    entry = minus_product(entry, lambda, right->jacobian[i * size + j]);
                else if (i == j)
                    entry = minus(entry, lambda);
                row[j] = choose(is_pivot[j], first <= j && j < end ? by_lambda : ZERO, entry);
            }
            row[size] = plus_product(opposite(left->image[i]), lambda, side[i]);
        }
    }
}

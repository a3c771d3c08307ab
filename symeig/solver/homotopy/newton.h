/* The homotopy of newton.py: Newton's correction and the derivative in s, orthogonal to the point. */
#pragma once

#include "../kernel/linear.h"

typedef struct {
    Work work;
    const Equations *shape;
    Table *left, *right, *start_left, *start_right;
    number *lambdas, *matrix, *damped, *point;
    number *change, *slope; /* what `newton` found */
    mask *is_pivot;
    mask is_bold; /* where damping is lighter, as a family within a family needs */
} Homotopy;

static void prepare(Homotopy *h, const Equations *start, const Equations *target)
{
    int size = target->size;
    Work *work = &h->work;
    h->shape = target;
    h->left = tabulate(work, &target->left, size);
    h->right = tabulate(work, &target->right, size);
    h->start_left = tabulate(work, &start->left, size);
    h->start_right = tabulate(work, &start->right, size);
    h->lambdas = numbers(work, target->blocks);
    h->matrix = numbers(work, size * (size + 2));
    h->damped = numbers(work, size * (size + 1));
    h->point = numbers(work, size);
    h->change = numbers(work, size);
    h->slope = numbers(work, size);
    h->is_pivot = allocate(work, size, sizeof(mask));
}

/* Leaves the map at s in `target`, and its derivative in s as the image of `start`. */
static void blend(Work *work, Table *target, Table *start, const number *z, lanes s)
{
    int size = target->size;
    evaluate(work, target, z);
    set_powers(work, start, z);
    for (int i = 0; i < size; i++) {
        number *row = target->jacobian + i * size, sum = ZERO;
        for (int j = 0; j < size; j++) {
            Cell cell = start->cells[i * size + j];
            number difference = opposite(row[j]);
            if (cell.count) {
                number entry = cell_value(start, cell);
                sum = plus_product(sum, entry, z[j]);
                difference = plus(difference, entry);
            }
            row[j] = plus_scaled(row[j], to_real(s), difference);
        }
        start->image[i] = plus_scaled(opposite(target->image[i]), start->per_degree, sum);
        target->image[i] = plus_scaled(target->image[i], to_real(s), start->image[i]);
    }
}

/* The matrix holds G', -G and -dG/ds. */
static void linearize_at(Homotopy *h, const number *z, lanes s)
{
    const Equations *shape = h->shape;
    int width = shape->size + 2;
    blend(&h->work, h->left, h->start_left, z, s);
    if (h->right)
        blend(&h->work, h->right, h->start_right, z, s);
    linearize(shape, h->left, h->right, z, h->is_pivot, h->lambdas, h->matrix, width);
    for (int b = 0; b < shape->blocks; b++)
        for (int i = shape->bounds[b]; i < shape->bounds[b + 1]; i++) {
            number side = opposite(h->start_left->image[i]);
            h->matrix[i * width + width - 1] =
                h->right ? plus_product(side, h->lambdas[b], h->start_right->image[i]) : side;
        }
}

/* Takes from a motion its part along each block of z. */
static void flatten(const Equations *shape, const number *z, number *motion)
{
    for (int b = 0; b < shape->blocks; b++) {
        int first = shape->bounds[b], end = shape->bounds[b + 1];
        number along = scaled(to_real(1 / inner(z, z, first, end).re.limb[0]), inner(z, motion, first, end));
        for (int i = first; i < end; i++)
            motion[i] = minus_product(motion[i], along, z[i]);
    }
}

/* A solved column as a motion of `point`. */
static void read_change(Homotopy *h, const number *column, int width)
{
    for (int i = 0; i < h->shape->size; i++)
        h->change[i] = choose(h->is_pivot[i], ZERO, column[i * width]);
    flatten(h->shape, h->point, h->change);
}

/* The step of Levenberg and Marquardt, damped by the size of G, or where bold by its square. */
static void damped_step(Homotopy *h)
{
    int size = h->shape->size, width = size + 2;
    const number *matrix = h->matrix;
    lanes residual = splat(0);
    for (int k = 0; k < size; k++)
        residual = larger(residual, square(matrix[k * width + size]));
    lanes damping = where(h->is_bold, larger(residual, splat(ldexp(1, -50 * LIMBS))), root(residual));
    for (int i = 0; i < size; i++)
        for (int j = i; j <= size; j++) {
            number sum = i == j ? to_number(damping) : ZERO;
            for (int k = 0; k < size; k++)
                sum = plus_product(sum, conjugate(matrix[k * width + i]), matrix[k * width + j]);
            if (j < size)
                h->damped[j * (size + 1) + i] = conjugate(sum);
            h->damped[i * (size + 1) + j] = sum;
        }
    solve(&h->work, h->damped, size, size + 1);
    read_change(h, h->damped + size, size + 1);
}

/* Near a curved family, Newton's method needs a point that is on it to many digits.
 * Damped steps take `point` there, and hardly move along the family. */
static void approach_family(Homotopy *h, lanes s, lanes astray, mask moving)
{
    int size = h->shape->size;
    lanes last = splat(INFINITY), least = larger(1e-3 * s, splat(ldexp(1, -35 * LIMBS)));
    moving &= astray > least;
    while (any(moving) && goes_on(&h->work)) {
        damped_step(h);
        lanes distance = length(h->change, size);
        moving &= (least < distance) & (distance < last / 4);
        if (!any(moving))
            break;
        last = distance;
        for (int i = 0; i < size; i++)
            h->point[i] = choose(moving, plus(h->point[i], h->change[i]), h->point[i]);
        linearize_at(h, h->point, s);
    }
}

/* Takes a step in the `live` lanes, sets their `slope`, and gives its length. `last` is the one before. */
static lanes newton(Homotopy *h, number *z, lanes s, lanes last, mask live)
{
    int size = h->shape->size;
    memcpy(h->point, z, size * sizeof(number));
    choose_pivots(h->shape, z, h->is_pivot);
    linearize_at(h, z, s);
    if (LIMBS > 1)
        approach_family(h, s, last * last, live);
    solve(&h->work, h->matrix, size, size + 2);
    read_change(h, h->matrix + size + 1, size + 2);
    for (int i = 0; i < size; i++)
        h->slope[i] = choose(live, h->change[i], h->slope[i]);
    read_change(h, h->matrix + size, size + 2);
    for (int i = 0; i < size; i++) {
        h->change[i] = plus(h->change[i], minus(h->point[i], z[i]));
        z[i] = choose(live, plus(z[i], h->change[i]), z[i]);
    }
    return length(h->change, size);
}

/* Measures what Krawczyk's test needs. krawczyk.py adds the bounds on rounding, and judges.
 *
 * The centre and Y may be anything, so only G, G' and Y G' are trusted. They are sums of products no
 * longer than those in krawczyk.py. A NaN anywhere reaches one of the three sizes.
 */
#pragma once

#include "../kernel/linear.h"

typedef struct {
    Work work;
    const Equations *shape;
    Table *left, *right;
    number *z, *lambdas;
    number *linear;   /* G', then -G */
    number *solved;   /* room for G' and the identity, which becomes Y */
    mask *is_pivot;
} Chart;

/* Scales each block so that its pivot is exactly 1. */
static void enter_chart(Chart *chart)
{
    const Equations *shape = chart->shape;
    number *z = chart->z;
    choose_pivots(shape, z, chart->is_pivot);
    for (int b = 0; b < shape->blocks; b++) {
        number pivot = ONE;
        for (int i = shape->bounds[b]; i < shape->bounds[b + 1]; i++)
            pivot = choose(chart->is_pivot[i], z[i], pivot);
        number factor = inverse(pivot);
        for (int i = shape->bounds[b]; i < shape->bounds[b + 1]; i++)
            z[i] = choose(chart->is_pivot[i], ONE, times(z[i], factor));
    }
}

static void linearize_at_centre(Chart *chart)
{
    evaluate(&chart->work, chart->left, chart->z);
    if (chart->right)
        evaluate(&chart->work, chart->right, chart->z);
    linearize(chart->shape, chart->left, chart->right, chart->z, chart->is_pivot, chart->lambdas,
              chart->linear, chart->shape->size + 1);
}

static void improve_centre(Chart *chart)
{
    int size = chart->shape->size;
    linearize_at_centre(chart);
    solve(&chart->work, chart->linear, size, size + 1);
    const number *step = chart->linear + size;
    for (int i = 0; i < size; i++)
        chart->z[i] = choose(chart->is_pivot[i], ONE, plus(chart->z[i], step[i * (size + 1)]));
}

/* The maximum norms of Y, I - Y G' and G. */
static void measure_sizes(Chart *chart, lanes sizes[3])
{
    int size = chart->shape->size;
    const number *linear = chart->linear;
    linearize_at_centre(chart);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            chart->solved[i * 2 * size + j] = linear[i * (size + 1) + j];
            chart->solved[i * 2 * size + size + j] = i == j ? ONE : ZERO;
        }
    solve(&chart->work, chart->solved, size, 2 * size);
    sizes[0] = sizes[1] = sizes[2] = splat(0);
    for (int i = 0; i < size; i++) {
        const number *y = chart->solved + i * 2 * size + size;
        lanes norm = splat(0), defect = splat(0);
        for (int j = 0; j < size; j++) {
            number entry = i == j ? ONE : ZERO;
            for (int k = 0; k < size; k++)
                entry = minus_product(entry, y[k], linear[k * (size + 1) + j]);
            norm += root(square(y[j]));
            defect += root(square(entry));
        }
        sizes[0] = larger(sizes[0], norm);
        sizes[1] = larger(sizes[1], defect);
        sizes[2] = larger(sizes[2], root(square(linear[i * (size + 1) + size])));
    }
}

/* Writes the centres, with each lambda in its pivot's place. */
static void report(Chart *chart, const lanes sizes[3], Measures out, ptrdiff_t first)
{
    const Equations *shape = chart->shape;
    int filled = out.count - first < LANES ? (int)(out.count - first) : LANES;
    for (int b = 0; b < shape->blocks; b++)
        for (int i = shape->bounds[b]; i < shape->bounds[b + 1]; i++) {
            chart->z[i] = choose(chart->is_pivot[i], chart->lambdas[b], chart->z[i]);
            for (int lane = 0; lane < filled; lane++)
                if (chart->is_pivot[i][lane])
                    out.pivots[(first + lane) * shape->blocks + b] = i;
        }
    for (int lane = 0; lane < filled; lane++) {
        store(chart->z, shape->size, lane, out.centres, first + lane);
        for (int k = 0; k < 3; k++)
            out.sizes[k * out.count + first + lane] = sizes[k][lane];
    }
}

/* Measures each point after `steps` steps of Newton's method. */
static bool measure(const Equations *equations, int steps, Measures out, Caller caller)
{
    int size = equations->size;
    Chart chart = {.work = {.caller = caller}, .shape = equations};
    Work *work = &chart.work;
    chart.left = tabulate(work, &equations->left, size);
    chart.right = tabulate(work, &equations->right, size);
    chart.z = numbers(work, size);
    chart.lambdas = numbers(work, equations->blocks);
    chart.linear = numbers(work, size * (size + 1));
    chart.solved = numbers(work, 2 * size * size);
    chart.is_pivot = allocate(work, size, sizeof(mask));
    for (ptrdiff_t first = 0; first < out.count && goes_on(work); first += LANES) {
        lanes sizes[3];
        load_group(chart.z, size, out.centres, first, out.count);
        enter_chart(&chart);
        for (int step = 0; step < steps; step++)
            improve_centre(&chart);
        measure_sizes(&chart, sizes);
        report(&chart, sizes, out, first);
    }
    return finish(work);
}

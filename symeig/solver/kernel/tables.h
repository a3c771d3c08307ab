/* A polynomial map, differentiated into a sparse table, and evaluated with its Jacobian. */
#pragma once

#include "work.h"

/* Monomials form a tree with 1 at its root: each is its parent times a variable. */
typedef struct {
    int parent, variable, child, sibling;
} Monomial;

typedef struct {
    double re[LIMBS], im[LIMBS];
} Coefficient;

/* One entry of the Jacobian: a run of terms. */
typedef struct {
    int first, count;
    bool mirrors; /* it equals the transposed entry, which comes before it */
} Cell;

typedef struct {
    int size, monomial_count, term_count;
    bool is_real;
    real per_degree;
    Monomial *monomials;
    Cell *cells;
    int *monomial_of;
    Coefficient *coefficients;
    number *powers, *jacobian, *image; /* the values at the latest point */
} Table;

/* The place of the product of the variables but one. It is entered if it is new. */
static int monomial_without(Table *table, const int32_t *variables, int degree, int left_out)
{
    Monomial *all = table->monomials;
    int place = 0;
    for (int k = 0; k < degree; k++) {
        if (k == left_out)
            continue;
        int child = all[place].child;
        while (child && all[child].variable != variables[k])
            child = all[child].sibling;
        if (!child) {
            child = table->monomial_count++;
            all[child] = (Monomial){place, variables[k], 0, all[place].child};
            all[place].child = child;
        }
        place = child;
    }
    return place;
}

/* How often variable k of a monomial occurs, or 0 if it has occurred before. */
static int power_at(const int32_t *variables, int degree, int k)
{
    int end = k;
    while (end < degree && variables[end] == variables[k])
        end++;
    return k && variables[k - 1] == variables[k] ? 0 : end - k;
}

static Coefficient multiple(const pair *limbs, double factor)
{
    number given;
    Coefficient result;
    for (int k = 0; k < LIMBS; k++)
        given.re.limb[k] = splat(limbs[k].re), given.im.limb[k] = splat(limbs[k].im);
    number product = scaled(to_real(splat(factor)), given);
    for (int k = 0; k < LIMBS; k++)
        result.re[k] = product.re.limb[k][0], result.im[k] = product.im.limb[k][0];
    return result;
}

/* Counts each cell's terms, and writes them too once the cells have their places. */
static void differentiate(Table *table, const Map *map, bool writes)
{
    for (int t = 0; t < map->terms; t++) {
        const int32_t *variables = map->variables + (ptrdiff_t)t * map->degree;
        const pair *limbs = map->coefficients + (ptrdiff_t)t * LIMBS;
        for (int k = 0; k < map->degree; k++) {
            int power = power_at(variables, map->degree, k);
            if (!power)
                continue;
            Cell *cell = &table->cells[map->rows[t] * table->size + variables[k]];
            int place = cell->first + cell->count++;
            if (writes) {
                table->monomial_of[place] = monomial_without(table, variables, map->degree, k);
                table->coefficients[place] = multiple(limbs, power * map->weight);
                table->is_real &= table->coefficients[place].im[0] == 0;
            }
        }
    }
}

static bool are_equal(const Table *table, Cell a, Cell b)
{
    const Coefficient *all = table->coefficients;
    return a.count == b.count
           && !memcmp(table->monomial_of + a.first, table->monomial_of + b.first, a.count * sizeof(int))
           && !memcmp(all + a.first, all + b.first, a.count * sizeof(Coefficient));
}

/* NULL if the map is not given, or memory ran out. */
static Table *tabulate(Work *work, const Map *map, int size)
{
    Table *table = map->degree ? allocate(work, 1, sizeof(Table)) : NULL;
    Cell *cells = allocate(work, size * size, sizeof(Cell));
    if (!table || !cells)
        return NULL;
    *table = (Table){.size = size, .monomial_count = 1, .is_real = true, .cells = cells};
    table->per_degree = real_inverse(to_real(splat(map->degree)));
    differentiate(table, map, false);
    for (Cell *cell = cells; cell < cells + size * size; cell++) {
        int count = cell->count;
        *cell = (Cell){.first = table->term_count};
        table->term_count += count;
    }
    table->monomials = allocate(work, 1 + (size_t)table->term_count * (map->degree - 1), sizeof(Monomial));
    table->monomial_of = allocate(work, table->term_count, sizeof(int));
    table->coefficients = allocate(work, table->term_count, sizeof(Coefficient));
    if (work->out_of_memory)
        return NULL;
    differentiate(table, map, true);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < i; j++)
            cells[i * size + j].mirrors = are_equal(table, cells[i * size + j], cells[j * size + i]);
    table->powers = numbers(work, table->monomial_count);
    table->jacobian = numbers(work, size * size);
    table->image = numbers(work, size);
    return table;
}

INLINE real spread(const double *limbs)
{
    real result;
    UNROLLED for (int k = 0; k < LIMBS; k++)
        result.limb[k] = splat(limbs[k]);
    return result;
}

INLINE number plus_term(number sum, const Table *table, int t, bool is_real)
{
    const Coefficient *c = &table->coefficients[t];
    number power = table->powers[table->monomial_of[t]];
    return is_real ? plus_scaled(sum, spread(c->re), power)
                   : plus_product(sum, (number){spread(c->re), spread(c->im)}, power);
}

/* In doubles there are three sums, so that the processor need not wait for one. */
INLINE number cell_value(const Table *table, Cell cell)
{
    int t = cell.first, end = t + cell.count;
    number sum = ZERO, second = ZERO, third = ZERO;
    if (LIMBS == 1 && table->is_real) {
        for (; t + 2 < end; t += 3) {
            sum = plus_term(sum, table, t, true);
            second = plus_term(second, table, t + 1, true);
            third = plus_term(third, table, t + 2, true);
        }
        sum = plus(sum, plus(second, third));
    }
    for (; t < end; t++)
        sum = plus_term(sum, table, t, table->is_real);
    return sum;
}

static void set_powers(Work *work, Table *table, const number *z)
{
    number *powers = table->powers;
    powers[0] = ONE;
    for (int k = 1; k < table->monomial_count; k++) {
        int parent = table->monomials[k].parent, variable = table->monomials[k].variable;
        powers[k] = parent ? times(powers[parent], z[variable]) : z[variable];
    }
    count_work(work, table->term_count + table->monomial_count + table->size * table->size);
}

/* Sets `jacobian`, and `image` by Euler's identity. */
static void evaluate(Work *work, Table *table, const number *z)
{
    int size = table->size;
    number *jacobian = table->jacobian;
    set_powers(work, table, z);
    for (int i = 0; i < size; i++) {
        number sum = ZERO;
        for (int j = 0; j < size; j++) {
            Cell cell = table->cells[i * size + j];
            number entry = cell.mirrors ? jacobian[j * size + i] : cell_value(table, cell);
            jacobian[i * size + j] = entry;
            sum = plus_product(sum, entry, z[j]);
        }
        table->image[i] = scaled(table->per_degree, sum);
    }
}

"""What the kernel measures for Krawczyk's test, and the arithmetic under that."""

KRAWCZYK = "symeig/solver/enclosures/krawczyk.h"
LANES = "symeig/solver/kernel/lanes.h"
LINEAR = "symeig/solver/kernel/linear.h"
NUMBERS = "symeig/solver/kernel/numbers.h"
TABLES = "symeig/solver/kernel/tables.h"
CALLS = "symeig/solver/kernel/calls.py"

MEASURES = "tests/solver/kernel/test_measures.py::test_"
SIZES = MEASURES + "the_sizes_are_those_at_the_centre"
UNITS = MEASURES + "the_residual_is_right_to_a_few_units"
DEFECT = MEASURES + "the_defect_shows_a_false_inverse_of_a_sound_matrix"
BROKEN = MEASURES + "a_singular_or_broken_point_is_never_accepted"
LIMBS = "tests/solver/kernel/test_calls.py::test_limbs_add_up_to_the_coefficients"

FAULTS = [
    (KRAWCZYK, "norm += root", "norm = root", SIZES),
    (KRAWCZYK, "larger(sizes[0], norm)", "norm", SIZES),
    (KRAWCZYK, "defect += root", "defect = root", DEFECT),
    (KRAWCZYK, "larger(sizes[1], defect)", "defect", DEFECT),
    (KRAWCZYK, "larger(sizes[2], ", "larger(splat(0), ", SIZES),
    (KRAWCZYK, "chart->linear;\n    linearize_at_centre(chart);", "chart->linear;", SIZES),
    (KRAWCZYK, "ONE, plus(chart->z[i]", "plus(ONE, step[i * (size + 1)]), plus(chart->z[i]", SIZES),
    (LINEAR, "entry = minus(entry, lambda);", ";", SIZES),
    (LINEAR, "minus_product(entry, lambda, right->jacobian[i * size + j])", "entry", SIZES),
    (TABLES, "[place].im[0] == 0", "[place].im[0] < 9", SIZES),
    (TABLES, "&& !memcmp(table->monomial_of + a.first", "&& 1 | memcmp(table->monomial_of + a.first", SIZES),
    (TABLES, "&& !memcmp(all + a.first", "&& 1 | memcmp(all + a.first", SIZES),
    (TABLES, "real_inverse(to_real(splat(map->degree)))", "to_real(splat(1.0 / map->degree))", UNITS),
    (TABLES, "splat(limbs[k].re)", "splat(k ? 0 : limbs[k].re)", UNITS),
    (NUMBERS, "int pass = 1;", "int pass = 2;", UNITS),
    (
        NUMBERS,
        "fused(a, b->limb[LIMBS - 1 - level]",
        "fused(level ? splat(0) : a, b->limb[LIMBS - 1 - level]",
        UNITS,
    ),
    (NUMBERS, "a.im.limb[0] * a.im.limb[0]", "splat(0)", SIZES),
    (LANES, " + (*b - part)", "", UNITS),
    (LANES, "return fused(a, b, -product);", "return a * b - product;", UNITS),
    (LANES, " + a_low * b_low", "", UNITS),
    (LANES, " | (b != b)", "", BROKEN),
    (CALLS, "k + 1 == limbs or rounded == values", "True", LIMBS),
    (CALLS, "ball = acb(ball) - parts[-1]", "ball = acb(0)", LIMBS),
]

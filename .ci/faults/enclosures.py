"""The solver's proof by count: enclosures, distinctness, heights, and the count itself."""

KRAWCZYK = "symeig/solver/enclosures/krawczyk.py"
SOLUTION = "symeig/solver/enclosures/solution.py"
DISTINCT = "symeig/solver/enclosures/distinct.py"
ORBIT = "symeig/solver/exact_values/orbit.py"
PAIRS = "symeig/solver/exact_values/pairs.py"

INEQUALITIES = "tests/solver/enclosures/test_inequalities.py::test_"
DEFECT = INEQUALITIES + "the_defect_is_at_most_an_eighth_with_its_rounding"
RADIUS = INEQUALITIES + "the_radius_is_four_thirds_of_the_step_and_a_quarter_of_the_reach"
THEOREM = INEQUALITIES + "radius_and_reach_are_those_of_the_theorem"
ROUNDING = INEQUALITIES + "a_residual_that_rounds_to_nothing_is_not_trusted"
LONG_SUMS = INEQUALITIES + "rounding_grows_with_the_sums_and_with_the_multiplier"
BOX = INEQUALITIES + "a_centre_outside_the_unit_box_or_an_infinite_size_is_refused"
LIPSCHITZ = INEQUALITIES + "the_lipschitz_constant_holds_where_it_is_nearly_reached"
IMAGINARY = INEQUALITIES + "a_small_imaginary_part_is_not_zero"
REAL_SYSTEM = INEQUALITIES + "only_a_real_system_has_solutions_that_are_proved_real"
NEWTON = INEQUALITIES + "a_newton_step_claims_no_more_than_it_gains"
CLOSE = INEQUALITIES + "close_solutions_are_not_the_same"
CELLS = INEQUALITIES + "the_census_finds_a_solution_whose_key_is_in_the_next_cell"
RACE = INEQUALITIES + "a_copy_is_true_wherever_another_thread_refines"
HEIGHTS = "tests/solver/exact_values/test_height_uses.py::test_"
SHORT = "tests/solver/homotopy/test_search.py::test_one_solution_short_is_not_complete"

FAULTS = [
    (KRAWCZYK, "(defect <= 1 / 8)", "(defect <= 1 / 7)", DEFECT),
    (KRAWCZYK, "defect + norm * rounding", "defect + 0 * rounding", DEFECT),
    (KRAWCZYK, "radius = 4 / 3 * norm", "radius = norm", RADIUS),
    (KRAWCZYK, "& (accuracy >= reach + 2)", "& (accuracy >= reach + 1)", RADIUS),
    (KRAWCZYK, "np.frexp(8 * norm", "np.frexp(4 * norm", RADIUS),
    (KRAWCZYK, "_LEAST_REACH = 7", "_LEAST_REACH = 6", RADIUS),
    (KRAWCZYK, "residual + rounding", "residual + 0 * rounding", ROUNDING),
    (KRAWCZYK, "2: 2.0**-98", "2: 2.0**-106", ROUNDING),
    (KRAWCZYK, "(longest + layout.size + 10)", "(layout.size + 10)", LONG_SUMS),
    (KRAWCZYK, "rounding * (1 + multiplier)", "rounding * 2", LONG_SUMS),
    (KRAWCZYK, "bounded.max(axis=1) <= _LARGEST", "bounded.max(axis=1) <= 2", BOX),
    (KRAWCZYK, "_GROWTH = 1.25", "_GROWTH = 1.2", LIPSCHITZ),
    (KRAWCZYK, "* _GROWTH + 2", "* _GROWTH + 1", LIPSCHITZ),
    (KRAWCZYK, "(multiplier + 1) * b * (b - 1)", "2 * b * (b - 1)", LIPSCHITZ),
    (KRAWCZYK, " + a * (a - 1) + 2 * b", " + 2 * b", LIPSCHITZ),
    (KRAWCZYK, " + 2 * b) * _GROWTH", ") * _GROWTH", LIPSCHITZ),
    (KRAWCZYK, "np.ldexp(1.0, -accuracy)", "1e-5", IMAGINARY),
    (KRAWCZYK, "abs(v.imag) <= arb(2) ** -accuracy", "abs(v.imag) <= 1e-12", IMAGINARY),
    (KRAWCZYK, " & system.is_real", "", REAL_SYSTEM),
    (KRAWCZYK, "real = system.is_real and all", "real = all", REAL_SYSTEM),
    (
        KRAWCZYK,
        " and _norm(identity - inverse * jacobian) * 8 <= 1",
        "",
        INEQUALITIES + "balls_refuse_an_exact_solution_that_is_not_simple",
    ),
    (
        KRAWCZYK,
        "if accuracy >= reach + 2 and",
        "if accuracy >= 10 and",
        INEQUALITIES + "a_point_near_a_double_solution_is_refused",
    ),
    (KRAWCZYK, "_norm(residual) * 4 / 3", "_norm(residual)", THEOREM),
    (KRAWCZYK, "bits_below(8 * norm", "bits_below(4 * norm", THEOREM),
    (SOLUTION, "2 * accuracy - self.reach + 2", "3 * accuracy", NEWTON),
    (SOLUTION, "v.rad() < arb(2) ** (-goal - 1)", "v.is_finite()", NEWTON),
    (SOLUTION, "error = arb(0, (1, -accuracy))", "error = arb(0, (1, -accuracy - 16))", NEWTON),
    (SOLUTION, "< 2.0 ** (-self.reach - 4)", "< 2.0**-8", CLOSE),
    (SOLUTION, "near = arb(2) ** (-self.reach - 1)", "near = arb(2) ** -40", CLOSE),
    (
        SOLUTION,
        "self.pivots == other.pivots and ",
        "",
        INEQUALITIES + "equal_centres_in_two_charts_are_not_the_same",
    ),
    (SOLUTION, "accuracy, self.reach, False)", "self.accuracy, self.reach, False)", RACE),
    (SOLUTION, "accuracy, self.reach, self.is_real)", "self.accuracy, self.reach, self.is_real)", RACE),
    (SOLUTION, "accuracy, self.reach, self.is_real\n", "self.accuracy, self.reach, self.is_real\n", RACE),
    (DISTINCT, "_KEY_SPREAD = 2.0**-16", "_KEY_SPREAD = 2.0**-24", CELLS),
    (DISTINCT, "for reach in (0, _KEY_SPREAD)", "for reach in (0, 0)", CELLS),
    (DISTINCT, "_CELL = 2 * _KEY_SPREAD", "_CELL = _KEY_SPREAD", CELLS),
    (DISTINCT, ", first + _ROW + 1)", ")", CELLS),
    (
        DISTINCT,
        "KEY_ACCURACY = 22",
        "KEY_ACCURACY = 9",
        INEQUALITIES + "the_census_narrows_a_wide_enclosure_first",
    ),
    (PAIRS, "[i], gap)", "[i], 64)", HEIGHTS + "a_tiny_coordinate_is_not_zero"),
    (ORBIT, "abs(ball) < arb(2) ** -gap", "abs(ball) < 2.0**-60", HEIGHTS + "a_tiny_length_is_not_zero"),
    (ORBIT, "vanishes(square, gap + ", "vanishes(square, 8 + ", HEIGHTS + "a_tiny_length_is_not_zero"),
    (
        ORBIT,
        "vanishes(difference, gap)",
        "vanishes(difference, 64)",
        HEIGHTS + "a_value_next_to_a_fraction_is_not_that_fraction",
    ),
    (
        ORBIT,
        "height = heights.value_height(self.system.layout, self.entries)",
        "height = 16",
        HEIGHTS + "a_tiny_coefficient_is_not_lost",
    ),
    ("symeig/solver/homotopy/search.py", "== self.total", ">= self.total - 1", SHORT),
    ("symeig/solver/routes.py", "len(solutions) == total", "len(solutions) >= total - 1", SHORT),
]

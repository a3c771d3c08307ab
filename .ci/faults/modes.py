"""Faults in the proofs for the modes of a general tensor."""

KRAWCZYK, HEIGHTS = "symeig/solver/enclosures/krawczyk.py", "symeig/solver/exact_values/heights.py"
PAIRS, PLANE, EXACT = (f"symeig/solver/general/{name}.py" for name in ("pairs", "plane", "exact"))
BOUNDS, ROUTE, DEGENERATE, NONREAL = (
    f"tests/solver/general/test_{name}.py" for name in ("bounds", "route", "exact", "nonreal")
)
LIPSCHITZ = f"{BOUNDS}::test_the_lipschitz_constant_bounds_the_change_of_the_jacobian"
GROWTH = f"{BOUNDS}::test_the_allowances_grow_with_the_multiplier"
NORM = f"{BOUNDS}::test_the_quotient_of_the_value_has_the_stated_degree_and_norm"
HEIGHT = f"{BOUNDS}::test_the_height_bounds_the_polynomial_of_the_values"
POSITIVE = f"{ROUTE}::test_a_direction_is_a_pair_only_where_b_is_positive_on_it"
ISOLATED = f"{DEGENERATE}::test_whether_a_point_is_isolated_on_a_curve"
INFINITE = f"{DEGENERATE}::test_infinitely_many_values_are_reported"

FAULTS = [
    (KRAWCZYK, "(multiplier + 1) * b * (b - 1)", "b * (b - 1)", LIPSCHITZ),
    (KRAWCZYK, " + a * (a - 1) + 2 * b)", " + 2 * b)", LIPSCHITZ),
    (KRAWCZYK, " + a * (a - 1) + 2 * b)", " + a * (a - 1))", LIPSCHITZ),
    (KRAWCZYK, "np.maximum(bounded[at], 1)", "1", GROWTH),
    (KRAWCZYK, "multiplier * b + 1", "b + 1", GROWTH),
    (KRAWCZYK, "rounding * (1 + multiplier)", "rounding * 2", GROWTH),
    (KRAWCZYK, "_lipschitz(system, multiplier) * up", "_lipschitz(system, 1) * up", GROWTH),
    (HEIGHTS, "norm = left * entries.metric_denominator + ", "norm = ", HEIGHT),
    (HEIGHTS, " + right * entries.denominator\n", "\n", HEIGHT),
    (HEIGHTS, "top = left**e * ", "top = ", HEIGHT),
    (HEIGHTS, " * right ** max(-k, 0)", "", NORM),
    (HEIGHTS, "entries.metric_denominator ** (e + k)", "1", NORM),
    (HEIGHTS, "bottom = entries.denominator**e * ", "bottom = ", NORM),
    (HEIGHTS, "right ** (e + max(k, 0))", "right**e", NORM),
    (HEIGHTS, "(e * (max(layout.order, weight_order) - 1),)", "(1,)", NORM),
    (
        HEIGHTS,
        "degrees = (layout.weight_order or 2,) * blocks",
        "degrees = (2,) * blocks",
        f"{BOUNDS}::test_the_height_bounds_a_tiny_length",
    ),
    (
        "symeig/solver/general/route.py",
        "    if not proved:\n",
        "    if len(found) < layout.count // 4:\n",
        f"{ROUTE}::test_the_count_is_never_reached_where_b_has_a_zero",
    ),
    (
        "symeig/solver/general/route.py",
        "len(found) == layout.count\n",
        "search.complete\n",
        f"{ROUTE}::test_a_start_system_that_lacks_a_path_proves_nothing",
    ),
    (PAIRS, "(sign < 0 and q % 2 == 0)", "False", POSITIVE),
    (PAIRS, "if vanishes(enclose, gap):", "if vanishes(enclose, 20):", POSITIVE),
    (
        "symeig/solver/exact_values/symmetry.py",
        "[system.equations, system.weights.equations] if",
        "[system.equations] if",
        f"{BOUNDS}::test_a_symmetry_must_keep_both_sides",
    ),
    (
        "symeig/solver/exact_values/pairs.py",
        "[f | h for f, h in",
        "[f for f, h in",
        f"{BOUNDS}::test_a_coordinate_that_only_b_feeds_is_not_zero",
    ),
    (
        "symeig/solver/exact_values/representation.py",
        "divides(modulus, f * bottom - top * h)",
        "True",
        "tests/solver/exact_values/test_representation.py",
    ),
    (PLANE, "nonzero = [(slope, height), ", "nonzero = [", ISOLATED),
    (PLANE, ", (moved, arb(low)), (moved, arb(high))]", "]", ISOLATED),
    (PLANE, "others = [turn for turn in turns if turn != across]", "others = []", ISOLATED),
    (PLANE, ") <= above:", ") <= above + 1:", f"{DEGENERATE}::test_a_rational_between_close_numbers"),
    (
        PLANE,
        'moved.derivative("t") * _moved(cut, a, b)',
        'moved.derivative("t")',
        f"{DEGENERATE}::test_each_part_of_a_family_that_b_cuts_has_a_sample",
    ),
    (EXACT, "[1].det()) != 0", "[1].det()) != 2", f"{DEGENERATE}::test_degenerate_maps"),
    (EXACT, "if varies and (pairs or not self.is_normalized):", "if False:", INFINITE),
    (EXACT, "for value in plane.between(ends)", "for value in plane.between(ends)[:1]", INFINITE),
    (
        "symeig/solver/general/nonreal.py",
        " or point.orbit.has_value(point.solution)",
        "",
        f"{NONREAL}::test_a_solution_with_no_normalisation_is_marked",
    ),
    (
        "symeig/results/nonreal.py",
        "fmpq(500_001, 1_000_000)).floor()",
        "0).floor()",
        f"{NONREAL}::test_each_disc_holds_its_number",
    ),
]

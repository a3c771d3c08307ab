"""Faults in the product that gives a discriminant, in the zero tests, and in an eigenpair's lifted pair."""

PRODUCT, PRODUCT_TESTS = "symeig/solver/elimination/product.py", "tests/solver/elimination/test_product.py"
TOWER, TOWER_TESTS = "symeig/arithmetic/tower.py", "tests/arithmetic/test_tower.py"
SYMBOLIC = "symeig/arithmetic/symbolic.py"
IDENTITY_TEST = "tests/tensors/test_modes.py::test_an_identity_that_expansion_misses_is_not_called_false"
PAIR = "symeig/results/eigenpair.py"
PAIR_TEST = "tests/tensors/test_lifting.py::test_an_eigenpair_lifts_by_the_map_that_is_proved"

FAULTS = [
    (SYMBOLIC, "isinstance(base, AppliedUndef)) and power.is_Integer", "True)", IDENTITY_TEST),
    (SYMBOLIC, "if doubtful and not any(map(_has_nonzero_value, doubtful)):", "if False:", IDENTITY_TEST),
    (SYMBOLIC, "if sympy.check_assumptions(v, symbol)]", "]", IDENTITY_TEST),
    (PAIR, "(8 * (scales[0]", "(4 * (scales[0]", PAIR_TEST),
    (PAIR, "ball / (2 * scale)", "ball / scale", PAIR_TEST),
    (PAIR, "in zip(vectors, scales)", "in zip(vectors, scales[::-1])", PAIR_TEST),
    (
        PRODUCT,
        "(lead * c).real.unique_fmpz()",
        "((lead * c).real.mid() + 0.5).floor().unique_fmpz()",
        f"{PRODUCT_TESTS}::test_a_wide_ball_proves_no_coefficient",
    ),
    (
        PRODUCT,
        "all(low < high for",
        "all(low.mid() < high.mid() for",
        f"{PRODUCT_TESTS}::test_balls_that_touch_isolate_nothing",
    ),
    (
        PRODUCT,
        "if not search.run_in_doubles():",
        "if not search.run_in_doubles() and not search.solutions:",
        f"{PRODUCT_TESTS}::test_a_missing_solution_leaves_no_product",
    ),
    (
        PRODUCT,
        "if not all(ball_sign(height) for _, height in heights):",
        "if False:",
        f"{PRODUCT_TESTS}::test_a_real_value_with_complex_vectors_is_kept",
    ),
    (
        "symeig/solver/elimination/discriminant.py",
        "sylvester.det() / (resultant / common).p ** 2",
        "sylvester.det() // (2**999 * resultant / common).p",
        f"{PRODUCT_TESTS}::test_the_known_value_is_that_of_an_integer_polynomial",
    ),
    (
        "symeig/solver/elimination/factors.py",
        "if irreducible else None",
        "if factors else None",
        f"{PRODUCT_TESTS}::test_a_reducible_polynomial_brings_no_roots",
    ),
    (
        TOWER,
        "if not self._ball(cofactor, bits).contains(0):",
        "if True:",
        f"{TOWER_TESTS}::test_the_sign_of_a_radical_is_not_lost_in_wide_balls",
    ),
    (
        TOWER,
        "if not self.is_zero(lead):",
        "if True:",
        f"{TOWER_TESTS}::test_zero_is_told_from_a_tiny_number",
    ),
    (
        TOWER,
        "if power < 0 and self.is_zero(top):",
        "if False:",
        f"{TOWER_TESTS}::test_what_cannot_be_decided_is_refused",
    ),
]

"""The steps on which a region and a wave speed rest."""

CANDIDATES, EXACT, LINEAR = (f"symeig/regions/{name}.py" for name in ("candidates", "exact", "linear"))
OF_CANDIDATES, OF_REGION, OF_ZEROS, OF_LINEAR = (
    f"tests/regions/test_{name}.py::test_" for name in ("candidates", "region", "zeros", "linear")
)

FAULTS = [
    (LINEAR, "[side > 0]", "[side < 0]", OF_LINEAR + "a_root_is_rounded_to_its_side"),
    (
        CANDIDATES,
        "degree - degree // 2 + 1)",
        "degree - degree // 2)",
        OF_CANDIDATES + "a_conic_gives_its_determinant_in_full",
    ),
    (
        CANDIDATES,
        "_nodes((2 * d - 1) *",
        "_nodes((2 * d - 2) *",
        OF_CANDIDATES + "a_binary_form_may_gain_its_zero_on_either_axis",
    ),
    (
        CANDIDATES,
        "self._modulus > 2 * bound",
        "self._modulus > bound",
        OF_CANDIDATES + "the_primes_cover_both_signs_and_every_term",
    ),
    (
        CANDIDATES,
        "for square in squares)",
        "for square in squares[:1])",
        OF_CANDIDATES + "the_primes_cover_both_signs_and_every_term",
    ),
    (
        CANDIDATES,
        "at_infinity * next(filter(None, terms))",
        "fmpz_poly([1])",
        OF_CANDIDATES + "a_curve_that_is_always_singular_still_has_its_crossings",
    ),
    (
        EXACT,
        "family.least(t).sign() > 0",
        "family.least(t).sign() >= 0",
        OF_REGION + "the_least_value_may_stay_at_zero_past_an_end",
    ),
    (EXACT, "-self._family.drift(low, high)", "Fraction(0)", OF_REGION + "a_touch_at_an_irrational_value"),
    (EXACT, "high)).sign() > 0", "high)).sign() >= 0", OF_REGION + "the_set_in_sympy"),
    (EXACT, "return zero is None", "return False", OF_REGION + "a_complex_zero_is_no_touch"),
    (
        "symeig/regions/family.py",
        "k * reach ** (k - 1)",
        "reach ** (k - 1)",
        OF_ZEROS + "the_drift_bounds_the_change_of_the_form",
    ),
    (
        "symeig/regions/family.py",
        "reach = max(abs(low), abs(high))",
        "reach = abs(high)",
        OF_ZEROS + "the_drift_bounds_the_change_of_the_form",
    ),
    (
        "symeig/regions/family.py",
        "sum(map(abs, term.entries.values()))",
        "max(map(abs, term.entries.values()), default=0)",
        OF_ZEROS + "the_drift_bounds_the_change_of_the_form",
    ),
    (
        "symeig/regions/zeros.py",
        "subresultant if j else self",
        "self",
        OF_ZEROS + "a_small_circle_of_zeros_is_found",
    ),
    (
        "symeig/regions/crossing.py",
        "box[k].contains_interior(image[k])",
        "image[k].is_finite()",
        OF_ZEROS + "an_enclosure_is_accepted_only_for_the_end_itself",
    ),
    (
        "symeig/regions/crossing.py",
        "to_fmpq(gap[0]) < image[-1]",
        "image[-1]",
        OF_ZEROS + "an_enclosure_is_accepted_only_for_the_end_itself",
    ),
    (
        "symeig/regions/crossing.py",
        "image[-1] < to_fmpq(gap[1])",
        "image[-1]",
        OF_ZEROS + "an_enclosure_is_accepted_only_for_the_end_itself",
    ),
    (LINEAR, "if _sign(lowest) == 1:", "if _sign(lowest) != -1:", OF_LINEAR + "an_empty_region_is_proved"),
    (
        LINEAR,
        "if bounds[-1] >= bounds[1]:",
        "if bounds[-1] + Fraction(1, 10**6) >= bounds[1]:",
        OF_LINEAR + "a_short_rational_end_is_exact_and_a_slope_with_a_kernel_has_no_end",
    ),
    (
        LINEAR,
        "steepest.sign() >= 0",
        "steepest.sign() >= -1",
        OF_LINEAR + "irrational_coefficients_get_bounds",
    ),
    (
        LINEAR,
        "family.least(guess)) == 0",
        "family.least(guess)) is not None",
        OF_LINEAR + "a_rational_near_an_end_is_not_taken_for_it",
    ),
    (LINEAR, "if found == 1:", "if found is not None:", OF_LINEAR + "poor_vectors_cost_only_time"),
    (LINEAR, "height / (height - lower) if", "1 if", OF_LINEAR + "poor_vectors_cost_only_time"),
    (
        LINEAR,
        "root + side * abs(root)",
        "root - side * abs(root)",
        OF_LINEAR + "a_root_is_rounded_to_its_side",
    ),
    (
        "symeig/regions/result.py",
        "10 ** (check_digits(count) + 1)",
        "10 ** (check_digits(count) - 2)",
        OF_LINEAR + "digits_need_bounds_that_agree",
    ),
    (
        "symeig/elasticity/waves.py",
        "sum((ball.rad() for ball in cells(balls)), arb(0)).upper()",
        "0",
        "tests/elasticity/test_waves.py::test_an_eigenvalue_is_enclosed_though_the_entries_cancel",
    ),
]

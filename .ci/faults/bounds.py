"""Faults in the bounds on an extreme value, in their certificate, and in how they are printed."""

ACCEPT, BRACKET = "symeig/solver/bounds/accept.py", "symeig/solver/bounds/bracket.py"
SQUARES, GAPS = "symeig/arithmetic/squares.py", "symeig/arithmetic/gaps.py"
CHECKER, SCHEMA = "symeig/certificates/checker/bounds.py", "symeig/certificates/checker/bound_schema.py"
HEIGHTS, OUTWARD = "symeig/certificates/checker/bound_gap.py", "symeig/arithmetic/outward.py"
UNCERTAINTY, EXTREME = "symeig/elasticity/uncertainty.py", "symeig/solver/extreme.py"

# For each file of tests: (source file, sound text, weakened text, test)
_BY_TESTS = {
    "tests/solver/bounds/test_accept.py": [
        (ACCEPT, ".sum() + rounding", ".sum()", "test_the_rounding_of_the_entries_is_allowed_for"),
        (ACCEPT, ".dot(z) + rounding", ".dot(z)", "test_the_rounding_of_the_entries_is_allowed_for"),
        (
            ACCEPT,
            "np.abs(remainder(form, squares))",
            "remainder(form, squares)",
            "test_any_guess_gives_true_bounds",
        ),
        (ACCEPT, "weight < 0", "False", "test_exact_squares_must_be_exact_and_have_no_negative_weight"),
        (ACCEPT, "z.any() and ", "", "test_a_bound_is_attained_only_where_its_squares_vanish"),
        (
            ACCEPT,
            "== squares.t *",
            ">= squares.t *",
            "test_a_bound_is_attained_only_where_its_squares_vanish",
        ),
        (ACCEPT, "sum(map(height_bound, factors))", "0", "test_the_gap_holds_for_a_power_of_a_unit"),
        (
            BRACKET,
            " and accept.is_lower_bound(self.form, squares)",
            "",
            "test_false_exact_squares_are_not_taken",
        ),
        (BRACKET, "self.is_below(gap)", "self.is_below(8)", "test_a_tiny_value_is_not_zero"),
        (BRACKET, "* 2**bits < 1", "> 0", "test_bounds_that_stay_wide_prove_no_zero"),
        (
            "symeig/solver/bounds/form.py",
            "ball.rad() < 0.5",
            "True",
            "test_an_irrational_entry_is_rounded_within_the_allowance",
        ),
    ],
    "tests/solver/test_extremes.py": [
        (EXTREME, "<= ceiling", "<= ceiling + 99", "test_a_point_outside_the_bounds_is_not_shown"),
        (
            EXTREME,
            "self.texts(digits)  #",
            "self.texts()  #",
            "test_more_digits_of_the_vectors_narrow_the_bounds_first",
        ),
    ],
    "tests/arithmetic/test_squares.py": [
        (
            SQUARES,
            "2 * inverse * _norm(rows) * radius <= 1 and ",
            "",
            "test_forms_whose_zeros_are_not_real_do_not_vanish",
        ),
        (SQUARES, "radius < max(map(abs, v))", "True", "test_the_zero_must_not_be_at_a_zero_vector"),
    ],
    "tests/arithmetic/test_gaps.py": [
        (GAPS, "return degree * (", "return (", "test_each_part_of_the_gap_is_needed"),
        (GAPS, "(resultant_degree(m, n) * (", "((", "test_each_part_of_the_gap_is_needed"),
        (GAPS, " + height)", ")", "test_each_part_of_the_gap_is_needed"),
        (GAPS, "int(denominator * max", "int(max", "test_each_part_of_the_gap_is_needed"),
    ],
    "tests/arithmetic/test_outward.py": [
        (OUTWARD, ".ceil()", ".round()", "test_a_fraction_lies_between_neighbouring_decimals"),
        (OUTWARD, ".floor()", ".round()", "test_a_fraction_lies_between_neighbouring_decimals"),
        (OUTWARD, "digits)[0]", "digits)[1]", "test_a_number_just_beside_a_decimal"),
    ],
    "tests/certificates/test_bounds.py": [
        (CHECKER, "sum(map(abs, remainder.values()))", "0", "test_a_raised_level_does_not_raise_the_bound"),
        (CHECKER, "sizes) - error", "sizes)", "test_the_rounding_of_an_irrational_entry_counts"),
        (CHECKER, "0) + slack)", "0))", "test_the_rounding_of_an_irrational_entry_counts"),
        (
            CHECKER,
            "low == end.level and ",
            "",
            "test_vanishing_squares_prove_nothing_while_something_remains",
        ),
        (
            CHECKER,
            ".bit_length() > gap",
            ".bit_length() > 0",
            "test_zero_is_not_positive_and_a_small_bound_is_not_zero",
        ),
        (CHECKER, "end.lower) > proved[0]", "end.lower) > 99", "test_a_false_claim_is_refuted"),
        (CHECKER, "end.upper) < proved[1]", "end.upper) < -99", "test_a_false_claim_is_refuted"),
        (CHECKER, "if any(abs(bound", "if all(abs(bound", "test_a_value_needs_both_bounds_near_it"),
        (CHECKER, " if value.sign else 0", "", "test_zero_is_not_positive_and_a_small_bound_is_not_zero"),
        (
            CHECKER,
            "proved[0] > 0 if",
            "proved[0] >= 0 if",
            "test_zero_is_not_positive_and_a_small_bound_is_not_zero",
        ),
        (
            CHECKER,
            "proved[1] <= 0",
            "proved[0] <= 0",
            "test_zero_is_not_positive_and_a_small_bound_is_not_zero",
        ),
        (SCHEMA, "weights[-1] < 0", "False", "test_a_malformed_certificate"),
        (
            HEIGHTS,
            "ceil(abs(power) * _height(base, degrees))",
            "_height(base, degrees)",
            "test_no_entry_is_below_its_own_gap",
        ),
        (HEIGHTS, 'int(_multiple(argument, "(pi)").q)', "1", "test_no_entry_is_below_its_own_gap"),
        (HEIGHTS, "prod(degrees.values())", "1", "test_no_entry_is_below_its_own_gap"),
    ],
    "tests/elasticity/test_verdict.py": [
        (
            UNCERTAINTY,
            "* sign(value) * value",
            "* value",
            "test_a_negative_entry_moves_by_a_share_of_its_size",
        ),
        (
            UNCERTAINTY,
            "min(cells(series)) < 0",
            "False",
            "test_a_percentage_that_may_make_a_compliance_singular_gives_no_bounds",
        ),
        (
            UNCERTAINTY,
            "magnitude, spread))).upper",
            "magnitude, spread))).upper / 9",
            "test_the_bounds_of_a_percentage_hold_at_the_corners",
        ),
        (
            UNCERTAINTY,
            "distance * sum(sums) >= 1",
            "False",
            "test_a_compliance_that_may_be_singular_has_no_bounds",
        ),
    ],
    "tests/cli/test_extremes_command.py": [
        (
            "symeig/perturbation/result.py",
            "in (inward, None)",
            "is None",
            "test_perturb_takes_typed_tensors_and_rounds_outward",
        ),
    ],
}

FAULTS = [(*fault, f"{tests}::{name}") for tests, faults in _BY_TESTS.items() for *fault, name in faults]

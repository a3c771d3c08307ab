"""The checks that the reductions, the route over number fields and the count with multiplicities rest on."""

STRUCTURE, ROUTE = "symeig/solver/structure/", "symeig/solver/degenerate/"
REDUCTIONS = "tests/solver/structure/test_reductions.py::test_"
RECOUNT = "tests/solver/degenerate/test_recount.py::test_"
ELIMINANTS = "tests/solver/degenerate/test_eliminants.py::test_"
FIELD = "tests/arithmetic/test_field.py::test_"
UNLUCKY, AGREES = (
    REDUCTIONS + "unlucky_points_prove_nothing",
    REDUCTIONS + "a_reduction_agrees_with_resultants",
)
NO_MODEL = REDUCTIONS + "other_forms_have_no_model"

FAULTS = [
    (STRUCTURE + "kernels.py", "problem.linear(vector, partials)).is_zero()", "0 * form).is_zero()", UNLUCKY),
    (STRUCTURE + "kernels.py", "pair._dimension + sum(map(len, kernels))", "0", AGREES),
    (STRUCTURE + "kernels.py", "rank() == wanted or", "rank() > 0 or", AGREES),
    (STRUCTURE + "kernels.py", "any(not (u - factor * v).contains(0)", "any(True", AGREES),
    (STRUCTURE + "turns.py", "c.degree() > 0 or ", "", NO_MODEL),
    (
        STRUCTURE + "turns.py",
        " or power(exponents) % 2 != parity",
        " or power(exponents) % 2 < parity",
        NO_MODEL,
    ),
    (STRUCTURE + "turns.py", "% 2 != parity", "% 2 > parity", NO_MODEL),
    (
        STRUCTURE + "turns.py",
        "a * sign, b * sign",
        "a, b",
        REDUCTIONS + "each_harmonic_agrees_with_resultants",
    ),
    (
        "symeig/arithmetic/field.py",
        "max(roots,",
        "min(roots,",
        REDUCTIONS + "the_exact_turn_is_the_enclosed_one",
    ),
    (STRUCTURE + "products.py", "weights if guess == problem.form else None", "weights", UNLUCKY),
    (STRUCTURE + "diagonal.py", "matrix if guess % modulus == form else None", "matrix", UNLUCKY),
    (
        STRUCTURE + "diagonal.py",
        "if size == 1)",
        "if False)",
        REDUCTIONS + "each_separate_family_has_a_sample",
    ),
    (
        STRUCTURE + "diagonal.py",
        "any(sizes[a] > 1 for a in extra) or ",
        "",
        REDUCTIONS + "a_flat_plane_at_an_isolated_pair_holds_a_complex_family",
    ),
    (
        STRUCTURE + "simplices.py",
        "sign_at(w, self.place) > 0",
        "True",
        REDUCTIONS + "diagonal_tensors_agree_with_resultants",
    ),
    (
        STRUCTURE + "simplices.py",
        " and not other.against & ~v.tight",
        "",
        REDUCTIONS + "a_pair_beside_a_family_with_its_value_stays_isolated",
    ),
    (
        STRUCTURE + "rotations.py",
        "all(ground.reduce(change).is_zero() for change in changes)",
        "True",
        UNLUCKY,
    ),
    (
        STRUCTURE + "rotations.py",
        "if most > max(known, sample._dimension):",
        "if False:",
        REDUCTIONS + "a_family_whose_sample_has_a_lower_rank_is_not_understated",
    ),
    (
        "symeig/solver/routes.py",
        "found.undecided and not obstacle(system)",
        "False",
        REDUCTIONS + "resultants_settle_a_dimension_that_the_rotations_leave_open",
    ),
    (
        "symeig/solver/routes.py",
        "if spares_tracking(system):",
        "if False:",
        "tests/solver/degenerate/test_route.py::test_a_nearly_degenerate_tensor_has_the_same_proof_without_the_kernel",
    ),
    (
        STRUCTURE + "lifts.py",
        "monomial[1] < m <= monomial[2]",
        "True",
        REDUCTIONS + "a_form_that_only_seems_lifted_is_not_reduced",
    ),
    (
        ROUTE + "recount.py",
        "point if point._solves() else None",
        "point",
        RECOUNT + "a_wrong_guess_is_refused",
    ),
    (
        ROUTE + "recount.py",
        " or not _are_apart(system, balls, seen)",
        "",
        RECOUNT + "a_solution_that_two_ends_give_is_counted_once",
    ),
    (
        ROUTE + "recount.py",
        "if not germ.nullity or",
        "if",
        RECOUNT + "a_simple_solution_is_not_counted_again",
    ),
    (
        ROUTE + "local.py",
        "if not any(map(self.field.reduce, sums.values())):",
        "if True:",
        "tests/solver/degenerate/test_local.py",
    ),
    (
        ROUTE + "eliminants.py",
        "product > 2 * bound",
        "product > 2",
        ELIMINANTS + "over_a_field_it_is_the_norm",
    ),
    (
        ROUTE + "factoring.py",
        "if all(ground.reduce(form % guess).is_zero() for form in (left, right)):",
        "if True:",
        ELIMINANTS + "a_prime_that_sees_a_false_divisor_is_outvoted",
    ),
    (
        ROUTE + "projection.py",
        "[shared, first, *(",
        "[shared, *(",
        "tests/solver/degenerate/test_projection.py::test_a_pair_that_no_form_excludes_is_on_the_curves",
    ),
    (
        "symeig/arithmetic/field.py",
        "self.anchor is None or is_at(*self.anchor, root)",
        "True",
        FIELD + "an_anchor_keeps_only_the_places_over_its_number",
    ),
    (
        "symeig/arithmetic/polynomials.py",
        "changes == 1 and a",
        "changes % 2 and a",
        FIELD + "close_roots_are_isolated_and_refined",
    ),
]

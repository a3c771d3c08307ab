"""Each test stands just on the wrong side of one comparison that a proof rests on."""

import pytest
from flint import acb, arb, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.certificates.checker.multiplicity import multiplicity
from symeig.certificates.checker.points import Locator
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import _unscalable, read_exact
from symeig.certificates.checker.simple_solutions import Equations
from symeig.certificates.checker.strict_numbers import numeral
from symeig.certificates.checker.substitution import Budget, ExactSolution
from symeig.certificates.checker.tensor_schema import read_general_tensor, read_tensor
from symeig.certificates.checker.verification import Refuted

DIAGONAL = {"shape": [1, 2], "entries": {"1,1,1,1": "1", "1,2,1,2": "2"}}
CUBE = {"order": 3, "dimension": 2, "entries": {"1,1,1": "1"}}  # (0, 1) is a double solution
TINY = CUBE | {"entries": {"1,1,2": "1", "2,2,2": "1/10**100 + sqrt(2) - 2/sqrt(2)"}}  # the value at (0, 1)


@pytest.fixture(autouse=True)
def some_precision():
    with precision(128):
        yield


def problem(tensor):
    return Problem(read_general_tensor(tensor, 1) if "symmetric" in tensor else read_tensor(tensor))


def general(order, entries, **rest):
    return {"order": order, "dimension": 2, "symmetric": False, "entries": entries, **rest}


def exact(tensor, coordinates, **changes):
    item = {"modulus": [1, 0], "root": "0", "coordinates": coordinates} | changes
    return ExactSolution(problem(tensor), read_exact(item, "it", len(coordinates)), Budget())


def pair(x, evidence, multiplicity=1, **y):
    return {"x": x, **y, "multiplicity": multiplicity, "evidence": evidence}


def certificate(tensor, *values, **rest):
    listed = [{"value": value, "family_dimension": 0, "pairs": pairs} for value, *pairs in values]
    head = {"format": "symeig certificate", "version": 2, "guarantee": "incomplete", "bits": 128}
    return (
        head
        | {"tensor": tensor, "eigenvalues": listed}
        | ({"mode": 1} if "symmetric" in tensor else {})
        | rest
    )


def status(result, name):
    return next(claim.status for claim in result.claims if claim.name == name)


def test_the_radius_is_twice_the_step():
    _, _, off = Equations(problem(DIAGONAL)).enclose([arb(1), arb(1), arb(2) ** -30])
    assert off.contains(0) and 1.99 < off.rad() * 2**30 < 2.01


def test_a_complex_ball_spreads_in_both_directions():
    assert Equations(problem(DIAGONAL)).enclose([acb(1), acb(1), acb(0, 2**-30)])[2].contains(0)


def test_a_small_step_is_not_enough():
    # The solutions near (1, 0) are (1, ±i/1000): the step is short, but nothing contracts.
    equations = Equations(problem(general(2, {"1,2": "-1", "2,1": "1/1000000"})))
    with pytest.raises(Refuted, match="Krawczyk"):
        equations.enclose([arb(1), arb("0.001")])


def test_the_contraction_is_by_half():
    equations = Equations(problem(DIAGONAL))
    point, unknowns = equations._chart([arb(1), arb(1), arb(0)])
    inverse = equations._inverse(point, unknowns)
    assert equations._contracts(inverse * 0.51, point, unknowns)
    assert not equations._contracts(inverse * 0.49, point, unknowns)


def test_a_row_of_the_defect_is_summed():
    equations = Equations(problem(DIAGONAL))
    point, unknowns = equations._chart([arb(1), arb(1), arb(0)])
    inverse = equations._inverse(point, unknowns)
    defect = type(inverse)([[0, 0, 0], [0.2, -0.2, 0.2], [0, 0, 0]])
    assert not equations._contracts((defect + 1) * inverse, point, unknowns)


def test_a_wide_ball_is_not_simple():
    equations = Equations(problem(CUBE))
    assert equations.is_simple([arb("0.01"), arb(1)]) and not equations.is_simple([arb("0.01", 0.01), arb(1)])


@pytest.mark.parametrize(
    "ball, holds", [("1.2505", False), ("1.2502", False), ("1.25005", True), ("1.1498", False)]
)
def test_digits_are_right_to_half_a_unit(ball, holds):
    assert numeral("1.2", "it").stands_for(arb(ball)) == holds


def test_digits_hold_for_the_whole_ball():
    assert not numeral("1.2", "it").stands_for(arb("1.2", 0.06))


def test_the_modulus_changes_sign_within_one_unit():
    assert exact(DIAGONAL, [[1], [1], []], modulus=[1, 0, -2], root="1.5")
    with pytest.raises(Refuted, match="change sign"):
        exact(DIAGONAL, [[1], [1], []], modulus=[1, 0, -2], root="1.3")


def test_the_coordinates_hold_the_root():
    assert exact(DIAGONAL, [[1], [1, 0], []], modulus=[1, 0, -2], root="1.5").balls[1].contains(arb(2).sqrt())


def test_a_zero_denominator_proves_no_value():
    with pytest.raises(Refuted, match="denominator"):
        exact(DIAGONAL, [[1], [1], []], numerator=[1, 0], denominator=[1, 0])


def test_a_zero_of_b_is_no_solution():
    tensor = general(2, {"1,2": "1"}, B=general(2, {"1,1": "1"}))
    with pytest.raises(Refuted, match="may be zero"):
        exact(tensor, [[], [1]])


def test_each_block_must_solve_its_equations():
    with pytest.raises(Refuted, match="do not solve"):
        exact(DIAGONAL, [[1], [1], [1]])


def test_an_irrational_factor_is_not_taken_for_1():
    with pytest.raises(Refuted, match="rational entries"):
        exact({"shape": [1, 2], "entries": {"1,1,1,1": "1", "1,2,1,2": "sqrt(2)"}}, [[1], [1], [1]])


def test_the_value_is_a_root_or_not():
    solution = exact(DIAGONAL, [[1], [], [1]], numerator=[4], denominator=[2])
    assert solution.value_is_root_of(fmpz_poly([-2, 1])) and not solution.value_is_root_of(fmpz_poly([-1, 1]))


def test_a_multiplicity_needs_enough_depth():
    solution = exact(CUBE, [[], [1]])
    assert [multiplicity(problem(CUBE), solution, depth) for depth in (2, 3)] == [2, 2]
    with pytest.raises(Refuted, match="isolated"):
        multiplicity(problem(CUBE), solution, 1)


def test_a_multiplicity_in_a_number_field():
    solution = exact(CUBE, [[], [1, 0]], modulus=[1, 0, -2], root="1.414")
    assert multiplicity(problem(CUBE), solution, 2) == 2


def test_a_multiplicity_is_not_averaged_over_a_reducible_modulus():
    solution = exact(CUBE, [[1, 0], [-1, 1]], modulus=[1, -1, 0], root="0.000")
    with pytest.raises(Refuted, match="irreducible"):
        multiplicity(problem(CUBE), solution, 2)


def test_a_map_keeps_the_blocks():
    zero = problem({"shape": [2, 2], "entries": {}})
    assert zero.is_fixed_by((2, 3, 0, 1), (1,) * 4) and not zero.is_fixed_by((0, 2, 1, 3), (1,) * 4)


@pytest.mark.parametrize("B", [[["-1", "0"], ["0", "-1"]], [["1", "1"], ["1", "1"]]])
def test_every_leading_minor_is_positive(B):
    assert not problem(CUBE | {"B": B}).is_definite()


def test_a_vector_needs_a_length():
    negative = problem(general(3, {"1,1,1": "1"}, B=general(2, {"1,1": "-1", "2,2": "1"})))
    with pytest.raises(Refuted, match="unit length"):
        negative.pair([arb(1), arb(0)], [arb(1), arb(0)])


def test_a_value_needs_its_sign(check):
    # The value is a ball around 0, so it is not known in which half the pair belongs.
    result = check(certificate(TINY, ("1e-30", pair(["0.0", "1.0"], {"near": ["0", "1"]}))))
    assert status(result, "distinctness") == "refuted"


def test_mirror_images_do_not_have_one_value(check):
    # (v, x) and (-v, -x), where v is too small to show its sign, are listed as one value.
    up = pair(["0.0", "1.0"], {"near": ["0", "1"]})
    down = pair(["0.0", "-1.0"], {"image_of": 1, "map": [1, 2]})
    assert status(check(certificate(TINY, ("0", up, down))), "equality") == "not checked"


def test_a_polynomial_with_two_roots_there_proves_no_equality(check):
    def on_axis(y, value):
        point = {"modulus": [1, 0], "root": "0", "coordinates": [[1], *y]}
        quotient = {"numerator": [value], "denominator": [10**60]}
        return pair(["1.0"], point | quotient, y=["1.0" if v else "0.0" for v in y])

    big = 10**60
    tensor = {"shape": [1, 2], "entries": {"1,1,1,1": "1", "1,2,1,2": f"{big + 1}/{big}"}}
    changed = certificate(tensor, ("1.000", on_axis([[1], []], big), on_axis([[], [1]], big + 1)))
    changed["eigenvalues"][0]["polynomial"] = [big, -2 * big - 1, big + 1]
    result = check(changed)
    assert (status(result, "existence"), status(result, "equality")) == ("checked", "refuted")


@pytest.mark.parametrize(
    "order, B, evidence, holds",
    [
        (3, general(2, {"1,1": "-1", "2,2": "1"}), {"near": ["1", "0"]}, True),
        (3, general(2, {"1,1": "1", "2,2": "1"}), {"near": ["1", "0"]}, False),
        (2, general(2, {"1,1": "-1", "2,2": "1"}), {"near": ["1", "0"]}, False),
        (2, general(3, {"1,1,1": "-1", "2,2,2": "1"}), {"near": ["1", "0"]}, False),
        (3, general(2, {"1,1": "1", "2,2": "1"}), {"coordinates": [[1], []]}, False),
        (3, general(2, {"1,2": "1", "2,1": "1"}), {"coordinates": [[], [1]]}, True),
        (4, general(2, {"1,2": "1", "2,1": "1"}), {"coordinates": [[], [1]]}, False),
    ],
    ids=["negative", "positive", "one order", "odd", "not zero", "zero", "zero but multiple"],
)
def test_a_solution_that_is_no_pair(order, B, evidence, holds):
    entries = {",".join("1" * order): "1", ",".join("22" + "1" * (order - 2)): "3"}
    evidence = evidence if "near" in evidence else evidence | {"modulus": [1, 0], "root": "0"}
    locator = Locator(problem(general(order, entries, B=B)))
    if holds:
        assert locator.unscalable("it", _unscalable(evidence, "it", 2))
    else:
        with pytest.raises(Refuted, match="no multiple of unit length"):
            locator.unscalable("it", _unscalable(evidence, "it", 2))


def test_an_indefinite_b_is_refuted_where_the_lengths_are_positive(check):
    tensor = {"order": 3, "dimension": 2, "entries": {"1,1,1": "1"}, "B": [["1", "0"], ["0", "-1"]]}
    result = check(certificate(tensor, ("1.0", pair(["1.0", "0.0"], {"near": ["1", "0"]}))))
    assert status(result, "existence") == "refuted"

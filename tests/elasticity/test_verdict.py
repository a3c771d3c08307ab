from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import InputError, Stiffness, Tensor, ellipticity

SHEET = [[4, 1, 0.5], [1, 3, 0.25], [0.5, 0.25, 1]]
SHEETS = st.lists(st.integers(-99, 99), min_size=9, max_size=9, unique=True).map(
    lambda values: np.reshape(values, (3, 3)) + np.reshape(values, (3, 3)).T
)


def check_witness(verdict):
    x, y, value = verdict.witness
    assert any(x) and any(y) and value == verdict.tensor.form(x, y)
    assert value == 0 if verdict.boundary else value < 0


@pytest.mark.parametrize("constants", [(0.2, -0.3, 0.1), ("0.2", "-0.3", "0.1")])
def test_zero_is_the_boundary(constants):
    verdict = ellipticity(Stiffness.cubic(**dict(zip(("C11", "C12", "C44"), constants))))
    assert verdict.minimum == 0 and verdict.boundary and not verdict.strongly_elliptic
    assert "on the boundary" in repr(verdict)
    check_witness(verdict)


def test_strongly_elliptic_without_being_positive_definite():
    verdict = ellipticity(Stiffness.isotropic(lame="-3/2", shear=1))
    assert verdict and verdict.minimum == Fraction(1, 2) and verdict.positive_definite is False
    assert verdict.witness is None and verdict.guarantee == "proved"


def test_a_negative_shear_modulus():
    verdict = ellipticity(Stiffness.isotropic(lame=3, shear=-1))
    assert not verdict and verdict.minimum == -1
    assert sum(map(abs, verdict.witness.x + verdict.witness.y)) == 2
    check_witness(verdict)


def test_the_notation_decides():
    mandel = np.diag([9, 9, 9, 2, 2, 2]) - 5 * np.pad(np.ones((3, 3)), (0, 3))
    assert ellipticity(Stiffness(mandel, notation="mandel")).minimum == Fraction(-2, 3)
    assert ellipticity(mandel).minimum == Fraction(2, 3)


def test_a_prestressed_solid():
    delta = np.eye(3)
    pairings = sum(
        np.einsum(f"{a},{b}->ijkl", delta, delta) for a, b in (("ij", "kl"), ("ik", "jl"), ("il", "jk"))
    )
    verdict = ellipticity(pairings + np.einsum("ik,jl->ijkl", delta, np.diag([-1.5, 0, 0])))
    assert verdict.minimum == Fraction(-1, 2) and verdict.pair.digits(3)[1] == ["1.00", "0", "0"]
    check_witness(verdict)


def test_a_narrow_dip():
    direction = np.outer([1, 2, 2], [2, 3, 6])
    dip = Tensor.from_array(np.multiply.outer(direction, direction)) / 21**2
    verdict = ellipticity(Tensor.identity(3, 3) - dip * "1.00000001")
    assert verdict.minimum == Fraction(-1, 10**8) and verdict.positive_definite is None
    assert verdict.witness[:2] == ((1, 2, 2), (2, 3, 6))


def test_a_witness_is_found_in_a_dip_too_narrow_for_doubles():
    least = ellipticity(SHEET).minimum
    verdict = ellipticity(Stiffness(SHEET) - Tensor.identity(2, 2) * least.interval(60)[1])
    assert -1e-55 < verdict.minimum < 0
    check_witness(verdict)


@settings(max_examples=15)
@given(SHEETS, st.integers(0, 400))
def test_the_minimum_is_that_of_a_fine_grid(matrix, shift):
    verdict = ellipticity(matrix + shift * np.eye(3, dtype=int))
    angles = np.linspace(0, np.pi, 2000)
    y = np.array([np.cos(angles), np.sin(angles)])
    grid = np.linalg.eigvalsh(np.einsum("ijkl,ja,la->aik", verdict.tensor.to_numpy(), y, y)).min()
    assert -1e-9 < grid - float(verdict.minimum) < 1e-2
    if not verdict:
        check_witness(verdict)


def test_a_plain_tensor_gives_back_its_stiffness():
    assert ellipticity(2 * Stiffness(SHEET)).positive_definite is True


@pytest.mark.parametrize("reading", [{}, {"notation": "mandel"}, {"compliance": True}])
def test_the_bounds_hold_at_the_corners_of_the_range(reading):
    distance = Fraction(1, 50)
    matrix = np.array([[4, 1, 0], [1, 3, 0], [0, 0, 1]])
    found = ellipticity(Stiffness(matrix, **reading), uncertainty=distance).robustness
    assert found.holds is True
    angles = np.linspace(0, np.pi, 500)
    y = np.array([np.cos(angles), np.sin(angles)])
    for sign, *s in product((1, -1), repeat=3):
        moved = Stiffness(matrix + sign * distance * np.outer([1, *s], [1, *s]), **reading)
        least = np.linalg.eigvalsh(np.einsum("ijkl,ja,la->aik", moved.to_numpy(), y, y)).min()
        assert found.bounds[0] <= least <= found.bounds[1]


@pytest.mark.parametrize(
    "matrix, distance, holds",
    [
        (SHEET, 0, True),
        (SHEET, 0.1, True),
        (SHEET, 0.3, True),  # past the bounds, and decided by the corners
        (SHEET, 1, False),
        ([[4, 1, 0], [1, 3, 1], [0, 1, -1]], 0.5, True),
        ([[4, 1, 0], [1, 3, 1], [0, 1, -1]], 1, True),  # C66 cannot rise above 0
        ([[4, 1, 0], [1, 3, 1], [0, 1, -1]], 5, False),
    ],
)
def test_uncertainty(matrix, distance, holds):
    assert ellipticity(matrix, uncertainty=distance).robustness.holds is holds


def test_a_corner_far_from_the_least_pair_can_change_the_verdict():
    # The least value, 1, falls by D at most. The value 3/2 at x = y = (1, 1) falls by 4 D.
    matrix = [[10, -9, 0], [-9, 10, 0], [0, 0, 1]]
    assert ellipticity(matrix, uncertainty="3/8").robustness.holds is False
    assert ellipticity(matrix, uncertainty="3/8 - 1e-9").robustness.holds is True


def test_corners_decide_for_a_tangent_and_a_general_tensor():
    # The form is 1 at x = (0, 1), y = (1, 0), where it falls by D, and 3/2 at x = y = (1, 1) / sqrt(2).
    plain = 1 * Stiffness([[10, -9, 0], [-9, 10, 0], [0, 0, 1]])
    for tensor in plain, Stiffness(plain.to_numpy(object)):
        assert ellipticity(tensor, uncertainty="3/8").robustness.holds is False
        assert ellipticity(tensor, uncertainty="0.37").robustness.holds is True


def test_the_distance_is_in_the_entries_of_a_four_index_compliance():
    # S_1212 = 1 is a Voigt S66 of 4. Raised by D, it gives the shear modulus 1 / (4 + 4 D).
    rows = np.array([[0, 2], [2, 1]])
    compliance = Stiffness(np.diag([0.01, 0.01, 1])[rows[:, :, None, None], rows], compliance=True)
    found = ellipticity(compliance, uncertainty="1e-6").robustness
    voigt = ellipticity(Stiffness(np.diag([0.01, 0.01, 4]), compliance=True), uncertainty="1e-6").robustness
    assert found.bounds[0] < voigt.bounds[0]
    soft = Stiffness(np.diag([9, 9, 1])[rows[:, :, None, None], rows], compliance=True)
    assert ellipticity(soft, uncertainty=1).robustness.holds is None  # S_1212 = 0 is in the range


@pytest.mark.parametrize("notation", ["voigt", "mandel"])
def test_a_compliance_that_stays_positive_definite_keeps_its_verdict(notation):
    compliance = Stiffness(np.diag([100, 100, 1]), notation=notation, compliance=True)
    assert ellipticity(compliance, uncertainty=0.97).robustness.holds is True
    assert ellipticity(compliance, uncertainty=1).robustness.holds is None


def test_a_witness_shows_a_decimal_as_one():
    assert "the form is -1.25 at" in repr(ellipticity([[4, 1, 0], [1, 3, 1], [0, 1, -1.25]]))
    assert "the form is -1/3 at" in repr(ellipticity([[4, 1, 0], [1, 3, 1], [0, 1, "-1/3"]]))


@settings(max_examples=20)
@given(SHEETS, st.integers(0, 400), st.integers(1, 80), st.sampled_from(["voigt", "mandel"]))
def test_robustness_agrees_with_the_worst_case_on_a_grid(matrix, shift, distance, notation):
    matrix = matrix + shift * np.eye(3, dtype=int)
    verdict = ellipticity(Stiffness(matrix, notation=notation), uncertainty=distance)
    angles = np.linspace(0, np.pi, 301)
    (x1, x2), (y1, y2) = ([np.cos(a), np.sin(a)] for a in np.meshgrid(angles, angles))
    strains = np.array([x1 * y1, x2 * y2, (x1 * y2 + x2 * y1) / (2**0.5 if notation == "mandel" else 1)])
    form, swing = np.einsum("ij,iab,jab->ab", matrix, strains, strains), abs(strains).sum(axis=0) ** 2
    lowest = (form - distance * swing).min()
    assert verdict.robustness.bounds[0] <= lowest + 1e-9
    if verdict and abs(lowest) > 0.1:
        assert verdict.robustness.holds is bool(lowest > 0)
    if not verdict and verdict.robustness.holds:
        assert (form + distance * swing).min() < 1


def test_a_compliance_that_may_be_singular_has_no_bounds():
    assert ellipticity(Stiffness(SHEET, compliance=True), uncertainty=1).robustness[1:] == (None, None)


@pytest.mark.parametrize(
    "tensor, uncertainty, cause",
    [
        (SHEET, -1, "at least 0"),
        (Stiffness.cubic(C11="t", C12=0, C44=1), None, "parameters t"),
        (symeig.example("kofidis-regalia"), None, "fully symmetric"),
    ],
)
def test_refusals(tensor, uncertainty, cause):
    with pytest.raises(InputError, match=cause):
        ellipticity(tensor, uncertainty=uncertainty)


def test_printed_bounds_are_rounded_outward():
    verdict = ellipticity([[10, -9, 0], [-9, 10, 0], [0, 0, "2/3"]], uncertainty="0.01")
    assert verdict.robustness.document(3)["bounds"] == ["0.626", "0.707"]
    assert "between 0.626666 and 0.706667" in repr(verdict)


@pytest.mark.parametrize("share, holds", [("5%", True), ("16.26 %", True), ("16.27%", False)])
def test_a_percentage(share, holds):
    # (C11 - C12) / 2 reaches 0 at 47 / 289, which is 16.263%.
    found = ellipticity(Stiffness.cubic(C11=168, C12=121, C44=75), uncertainty=share).robustness
    assert found.holds is holds and found.document()["distance"] == share.replace(" ", "")


@pytest.mark.parametrize("share, holds", [("100%", True), ("101%", False)])
def test_a_negative_entry_moves_by_a_share_of_its_size(share, holds):
    assert ellipticity([[4, 1, 0], [1, 3, 0], [0, 0, -1]], uncertainty=share).robustness.holds is holds


@pytest.mark.parametrize("compliance", [False, True])
def test_the_bounds_of_a_percentage_hold_at_the_corners(compliance):
    matrix = np.array([[4, -3, 0], [-3, 4, 1], [0, 1, 2]]) * Fraction(1)
    low, high = ellipticity(Stiffness(matrix, compliance=compliance), uncertainty="4%").robustness.bounds
    for sign, *s in product((1, -1), repeat=3):
        moved = matrix + sign * abs(matrix) * np.outer([1, *s], [1, *s]) / 25
        assert low <= ellipticity(Stiffness(moved, compliance=compliance)).minimum <= high


def test_a_percentage_that_may_make_a_compliance_singular_gives_no_bounds():
    compliance = Stiffness([[4, 3, 0], [3, 4, 0], [0, 0, 1]], compliance=True)
    assert ellipticity(compliance, uncertainty="20%").robustness[1:] == (None, None)


def test_a_verdict_needs_no_solve_at_any_size_or_angle(monkeypatch):
    monkeypatch.delattr("symeig.solver.routes.extreme_eigenvalue")
    turn = [[1, 0, 0], [0, "sqrt(3)/2", "-1/2"], [0, "1/2", "sqrt(3)/2"]]
    verdict = ellipticity(Stiffness.cubic(C11=168, C12=121, C44=75).rotate(turn))
    assert verdict and "23.5000000000000" in repr(verdict)
    verdict = ellipticity(symeig.random_tensor(7, 8, seed=0))
    assert not verdict
    check_witness(verdict)


def test_a_family_and_a_direction():
    assert ellipticity(Stiffness.isotropic(lame=1, shear=1)).on_family is True
    verdict = ellipticity(Stiffness.cubic(C11=168, C12=121, C44=75))
    assert verdict.on_family is False and verdict.vectors() == verdict.pair.digits()
    assert ellipticity(SHEET).directions == (None, None)


def test_a_witness_with_a_value_of_thousands_of_digits():
    a, b, c = (1 + Fraction(1, prime**power) for prime, power in ((3, 4000), (5, 2700), (7, 2300)))
    verdict = ellipticity(Tensor((1, 2), {(1, 1, 1, 1): a, (1, 1, 1, 2): 2 * b, (1, 2, 1, 2): c}))
    assert len(repr(verdict)) > 10_000

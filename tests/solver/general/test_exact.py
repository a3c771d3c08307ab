"""Degenerate modes, with answers that are known by construction."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import GeneralTensor
from symeig.solver.general import plane
from symeig.solver.general.plane import R, S, T


def mapping(text, B=None):
    """The tensor whose mode-1 product has these components."""
    parts = text.split(",")
    forms = [sympy.Poly(part, *sympy.symbols("x y z")[: len(parts)]) for part in parts]
    entries = {
        (i, *(j for j, power in enumerate(powers, 1) for _ in range(power))): c
        for i, form in enumerate(forms, 1)
        for powers, c in form.terms()
        if c
    }
    order = 1 + max(form.total_degree() for form in forms)
    return GeneralTensor(order, len(parts), entries, mapping(B) if isinstance(B, str) else B)


def summary(spectrum):
    assert spectrum.guarantee == "proved"
    return [
        (item.value, item.family_dimension, [pair.multiplicity for pair in item.pairs if pair.isolated])
        for item in spectrum
    ]


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("diagonal", [[3], [2, -1], [1, 0, 5], [4, 1, 4, 2, 4, 0, 7]])
def test_the_h_eigenvalues_of_a_diagonal_tensor_are_its_entries(order, diagonal):
    size = len(diagonal)
    tensor = GeneralTensor(order, size, {(i,) * order: a for i, a in enumerate(diagonal, 1)})
    assert summary(symeig.solve(tensor, kind="H")) == [
        (a, diagonal.count(a) - 1, [(order - 1) ** (size - 1)] * (diagonal.count(a) == 1))
        for a in sorted(set(diagonal))
    ]


def test_a_diagonal_may_be_irrational():
    diagonal = ["sqrt(2)", "1/2", "sqrt(8)/2", "1 + sqrt(3)"]
    spectrum = symeig.solve(GeneralTensor(4, 4, {(i,) * 4: a for i, a in enumerate(diagonal, 1)}), kind="H")
    assert spectrum.guarantee == "proved" and [item.family_dimension for item in spectrum] == [0, 1, 0]
    assert spectrum.to_sympy() == [sympy.S.Half, sympy.sqrt(2), 1 + sympy.sqrt(3)]


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from([[1, 2, 3], [1, 2, 2], [0, 0, 5]]), st.sampled_from([3, 4]))
def test_a_change_of_coordinates_keeps_values_families_and_multiplicities(seed, diagonal, order):
    lower, upper = np.random.RandomState(seed).randint(-2, 3, (2, 3, 3))
    frame = (np.tril(lower, -1) + np.eye(3, dtype=int)) @ (np.triu(upper, 1) + np.eye(3, dtype=int))
    A, B = (np.zeros([3] * order, dtype=int) for _ in range(2))
    np.fill_diagonal(A, diagonal)
    np.fill_diagonal(B, 1)
    plain = symeig.solve(GeneralTensor.from_array(A, B))
    for _ in range(order):
        A, B = (np.tensordot(array, frame, (0, 0)) for array in (A, B))
    assert summary(symeig.solve(GeneralTensor.from_array(A, B))) == summary(plain)


@pytest.mark.parametrize(
    ("left", "B", "wanted"),
    [
        ("x**3, 2*y**3, 0", None, [(0, 0, [9]), (Fraction(2, 3), 0, [1, 1]), (1, 0, [1]), (2, 0, [1])]),
        ("x*(x*x + y*y + z*z), y*(x*x + y*y + z*z), z*(x*x + y*y + z*z)", None, [(1, 2, [])]),
        ("x**3 + y**3, x*y*z + z**3, x*x*y", np.diag([1, 1, 0]), [(1, 0, [3])]),
        ("x**3, x*x*y", "x**3, y**3", [(0, 0, [3]), (1, 0, [1, 1, 1])]),
        # Complex families: with one real point, and with none.
        ("(x*x + y*y)*y, -(x*x + y*y)*x, 0", None, [(0, 0, [None])]),
        ("(x*x + z*z)*z, 0, -(x*x + z*z)*x", None, [(0, 0, [None])]),
        ("(x*x + y*y + z*z)*y, -(x*x + y*y + z*z)*x, (x*x + y*y + z*z)*z", None, [(1, 0, [1])]),
        ("(x*x + y*y - z*z)*y, -(x*x + y*y - z*z)*x, (x*x + y*y - z*z)*z", None, [(-1, 0, [1]), (0, 1, [])]),
        # The value varies along the plane z = 0, but B is negative there.
        ("x*x, x*y, 0", np.diag([-1, -1, 1]), [(0, 1, [])]),
    ],
)
def test_degenerate_maps(left, B, wanted):
    assert summary(symeig.solve(mapping(left, B))) == wanted


def test_families_that_cross_share_no_sample():
    (item,) = symeig.solve(mapping("y*z*y, -y*z*x, 0"))
    assert len({tuple(pair.x) for pair in item.pairs}) == len(item.pairs)


def test_each_part_of_a_family_that_b_cuts_has_a_sample():
    # B x^4 = xy(x^2 - y^2) is positive on two arcs of the line, and on two parts of the plane.
    for size, B in ((2, "x*x*y, -x*y*y"), (3, "x*x*y, -x*y*y, 0")):
        (item,) = symeig.solve(GeneralTensor(6, size, {}, mapping(B)))
        assert item.value == 0 and item.family_dimension == size - 1
        assert {np.sign(pair.x[0] * pair.x[1]) for pair in item.pairs} == {-1, 1}


@pytest.mark.parametrize(
    ("left", "B", "words"),
    [
        ("x*x, x*y", "x*y, x*x", "every real number is an eigenvalue: at some real x"),
        ("x, 0", "x, 0", "every real number is an eigenvalue: A - lambda B"),
        ("x*x, x*y", "x*y, y*y", "every real number is an eigenvalue: the value varies"),
        (
            "x*x, x*y, x*z",
            "x*y + z*z, y*y + z*z, z*z",
            "every real number is an eigenvalue: the value varies",
        ),
        ("x*(x*x + y*y), y*(x*x + y*y)", "x*x*y, x*y*y", "fill an interval"),
        ("x*x, x*y, x*z", None, "fill an interval"),
        ("x*x, x*y, 0", None, "fill an interval"),
    ],
)
def test_infinitely_many_values_are_reported(left, B, words):
    spectrum = symeig.solve(mapping(left, B))
    assert spectrum.guarantee == "incomplete" and words in spectrum.undecided[0]


def test_matrices_of_larger_side():
    jordan = np.diag([1, 1, 2, 2, 3]) + np.diag([1, 0, 0, 0], 1)
    assert summary(symeig.solve(jordan, mode=1)) == [(1, 0, [2]), (2, 1, []), (3, 0, [1])]
    singular = GeneralTensor.from_array(jordan, np.diag([1, 1, 1, 1, 0]))
    assert summary(symeig.solve(singular)) == [(1, 0, [2]), (2, 1, [])]


TINY = 10**40


@pytest.mark.parametrize(
    ("curve", "isolated"),
    [
        (S**2 + T**2, True),
        (S**2 - 2 * T**2, False),
        (T**2 * R - S**3, False),  # a cusp
        (S**2 * R - T**3, False),  # upright
        (T - TINY * S, False),  # steep
        (TINY**2 * (T**2 * R**2 + T**4 + S**4) - S**2 * R**2, False),  # a tiny figure of eight
        ((S**2 + T**2) * (TINY * T - R), True),  # a line just above
        ((S**2 + T**2) * (TINY**2 * T**2 - R**2), True),
        ((S**2 + T**2) * (TINY**2 * T**2 + (TINY * S - 2 * R) ** 2 - R**2), True),  # an oval just beside
        ((S**2 + T**2) * (T**2 * R - TINY * S * R**2 + R**3), True),  # a turn just beside
    ],
)
def test_whether_a_point_is_isolated_on_a_curve(curve, isolated):
    (origin,) = plane.finite_zeros([S, T])
    assert plane.is_isolated(curve, origin, origin.field.places[0]) == isolated


def test_a_rational_between_close_numbers():
    numbers = symeig.RealAlgebraic.roots([TINY, 0, -2 * TINY - 1]) + symeig.RealAlgebraic.roots([1, 0, -2, 0])
    numbers.sort()
    points = [Fraction(int(v.p), int(v.q)) for v in plane.between(numbers)]
    assert len(points) == 6 and all(u < v < w for u, v, w in zip(points, numbers, points[1:]))

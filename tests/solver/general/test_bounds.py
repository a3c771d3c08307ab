"""The inequalities that change where the right side is not z itself."""

from fractions import Fraction
from math import log2

import numpy as np
import pytest
import sympy
from flint import acb

import symeig
from symeig import GeneralTensor
from symeig.arithmetic.balls import precision
from symeig.solver.enclosures import krawczyk
from symeig.solver.enclosures.solution import linearize
from symeig.solver.exact_values import heights
from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.exact_values.symmetry import symmetries
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System


def tensor_of(p, q, size, left=1, right=1):
    generator = np.random.RandomState(p * q)
    A, B = (generator.randint(1, 9, [size] * k).astype(object) for k in (p, q))
    A, B = (a * scale + generator.randint(1, 9, a.shape) for a, scale in ((A, left), (B, right)))
    return GeneralTensor.from_array(A, B)


@pytest.mark.parametrize(("p", "q", "multiplier"), [(2, 6, 1000), (6, 2, 0), (2, 2, 0)])
def test_the_lipschitz_constant_bounds_the_change_of_the_jacobian(p, q, multiplier):
    A, B = (GeneralTensor(k, 2, {(1, *[2] * (k - 1)): 1023}) for k in (p, q))
    system, step = System.of(GeneralTensor(p, 2, A.entries, B)), 2.0**-8
    with precision(128):
        before, after = (linearize(system, [acb(multiplier + d), acb(1 + d)], (0,))[1] for d in (0, step))
        change = max(sum(abs(v) for v in row) for row in (after - before).tolist())
    assert change / step < krawczyk._lipschitz(system, multiplier) < 2 * change / step + 8


@pytest.mark.parametrize("small", [1e-3, 1e-5])
def test_an_enclosure_holds_a_solution_whose_multiplier_is_large(small):
    """B nearly vanishes on a line, by cancellation, so rounding in it is magnified by the multiplier."""
    for seed in range(20):
        generator = np.random.RandomState(seed)
        B = np.outer(*generator.normal(size=(2, 2))) + small * np.eye(2)
        system = System.of(GeneralTensor.from_array(generator.normal(size=(2, 2)), B))
        search = Search(system)
        assert search.run_in_doubles() or search.run_precisely()
        points = np.array([solution.approximation() for solution in search.solutions])
        for rough in filter(None, krawczyk._accepted(system, *krawczyk._measure(system, points))):
            balls = rough.unknowns(0)
            fine = krawczyk.enclose_one(system, rough.approximation(), 256)
            assert all(acb(u).contains(acb(v)) for u, v in zip(balls, fine.unknowns(200)))


def test_the_allowances_grow_with_the_multiplier():
    """Even measures of 0 leave a multiplier uncertain by its own rounding unit, and bend the equations."""

    def judged(q, multiplier, defect=0.0):
        system, centre = System.of(tensor_of(2, q, 2)), np.array([[multiplier, 0.5]], dtype=complex)
        sizes = np.array([[1], [defect], [0]])
        return [v[0] for v in krawczyk._judge(system, np.array([[0]]), centre, *sizes, unit=2.0**-53)]

    proved, accuracy, reach, _ = judged(4, 2.0**10)
    assert proved and accuracy < 53 - 10 and reach > 3 + 10
    assert [judged(2, size, 1 / 8 - 2.0**-31)[0] for size in (1, 2.0**20)] == [True, False]


@pytest.mark.parametrize(("left", "right"), [(10**30, 1), (1, 10**30)])
@pytest.mark.parametrize(("p", "q", "size"), [(3, 3, 2), (4, 3, 1), (3, 4, 1), (3, 4, 2), (6, 4, 2)])
def test_the_height_bounds_the_polynomial_of_the_values(p, q, size, left, right):
    system = System.of(tensor_of(p, q, size, left, right))
    (e, k), (t, s) = (system.layout.root, system.layout.excess), sympy.symbols("t s")
    x = [1, s][:size]
    F, H = (
        [sum(int(c) * sympy.Mul(*(x[i] for i in m)) for m, c in f.items()) for f in side.left]
        for side in (system, system.weights)
    )
    h = sum(u * v for u, v in zip(x, H))
    quotient = t * H[0] ** e * h ** max(k, 0) - F[0] ** e * h ** max(-k, 0)
    if size == 2:
        minor = sympy.Poly(F[0] * H[1] - F[1] * H[0], s, t)
        quotient = minor.resultant(sympy.Poly(quotient, s, t)).as_expr()
    terms = sympy.Poly(quotient, t).primitive()[1].all_coeffs()
    # A coefficient is at most 2^degree times the Mahler measure.
    least = log2(int(max(map(abs, terms)))) - len(terms) + 1
    assert 50 < least <= heights.value_height(system.layout, Entries(system))


@pytest.mark.parametrize(("p", "q"), [(3, 4), (4, 3), (6, 4), (2, 5)])
def test_the_quotient_of_the_value_has_the_stated_degree_and_norm(p, q, monkeypatch):
    monkeypatch.setattr(heights, "_with_minors", lambda layout, entries, degrees, norm: (*degrees, norm))
    a, b = Fraction(10**9, 7), Fraction(10**6, 11)
    system = System.of(GeneralTensor(p, 1, {(1,) * p: a}, GeneralTensor(q, 1, {(1,) * q: b})))
    e, k = system.layout.root, system.layout.excess
    top = a.numerator**e * b.denominator ** (e + k) * b.numerator ** max(-k, 0)
    bottom = a.denominator**e * b.numerator ** (e + max(k, 0))
    assert Fraction(top, bottom) == (a / b) ** e / b**k
    degree = e * (q - 1) + q * max(k, 0)
    assert heights.value_height(system.layout, Entries(system)) == (degree, top + bottom)


def test_the_height_bounds_a_tiny_length():
    """One solution is near (1, 1/long), where B x^12 = y^12 is near long^-12."""
    long, x, y = 10**200, (1,) * 11, (2,) * 11
    B = GeneralTensor(12, 2, {(1, *x[1:], 2): 1, (2, *x): -1, (2, *y): 1})
    system = System.of(GeneralTensor(2, 2, {(1, 1): 1, (2, 1): -long}, B))
    assert heights.square_height(system.layout, Entries(system)) >= 12 * log2(long)


def test_a_symmetry_must_keep_both_sides():
    swap = {(1, 2, 2): 1, (2, 1, 1): 1}
    assert [move.sources for move in symmetries(System.of(GeneralTensor(3, 2, swap)))][-1:] == [(1, 0)]
    assert not symmetries(System.of(GeneralTensor(3, 2, swap, [[1, 1], [0, 1]])))
    assert not symmetries(System.of(GeneralTensor(3, 2, {(1, 1, 2): 1, (1, 2, 2): 1})))


def test_a_coordinate_that_only_b_feeds_is_not_zero():
    tensor = GeneralTensor.from_array([[1, 0], [0, 2]], [[1, 0], ["1e-100", 1]])
    assert symeig.solve(tensor).least.pairs[0].digits(3) == (["1.00", "1.00e-100"],)

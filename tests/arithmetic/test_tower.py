import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import CRootOf, I, Rational, cos, pi, sin, sqrt

from symeig import InputError, LimitError
from symeig.arithmetic import tower
from symeig.arithmetic.tower import all_zero

x = sympy.Symbol("x")
ROOT, SQUARE = CRootOf(x**10 - x**2 - 1, 1), CRootOf(x**5 - x - 1, 0)
TINY = Rational(1, 10**400)
ZEROS = [
    SQUARE**5 - SQUARE - 1,
    ROOT**2 - SQUARE,
    1 / ROOT - 1 / sqrt(SQUARE),
    sum(CRootOf(x**3 - 3 * x + 1, k) for k in range(3)),
    sum(CRootOf(x**3 - x - 1, k) for k in range(3)),
    CRootOf(8 * x**3 - 6 * x - 1, 2) - cos(pi / 9),
    sin(pi / 7) ** 2 + cos(pi / 7) ** 2 - 1,
    sympy.tan(pi / 7) * cos(pi / 7) - sin(pi / 7),
    sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
    sympy.cbrt(2 + 11 * I) + sympy.cbrt(2 - 11 * I) - 4,
    sympy.GoldenRatio**2 - sympy.GoldenRatio - 1,
    (ROOT**2 - SQUARE) * sqrt(ROOT + 1),
    pi * (ROOT**2 - SQUARE),
]


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_zero_is_told_from_a_tiny_number(zero):
    assert all_zero([zero])
    assert not all_zero([zero, zero + TINY])


def test_the_sign_of_a_radical_is_not_lost_in_wide_balls(monkeypatch):
    ball = tower._Tower._ball
    blurred = lambda self, p, bits: ball(self, p, bits) + tower.arb(0, 100 * (bits < 2**14))  # noqa: E731
    monkeypatch.setattr(tower._Tower, "_ball", blurred)
    assert all_zero([ROOT - sqrt(SQUARE)])
    assert not all_zero([ROOT + sqrt(SQUARE)])
    assert not all_zero([ROOT - SQUARE])


@settings(max_examples=10)
@given(st.lists(st.integers(-5, 5), min_size=2, max_size=5), st.integers(0, 1))
def test_a_polynomial_in_a_square(coefficients, shift):
    at = sympy.Poly(coefficients, x).as_expr()
    assert all_zero([at.subs(x, ROOT**2) - at.subs(x, SQUARE) + shift * TINY]) == (not shift)


def test_what_cannot_be_decided_is_refused(monkeypatch):
    assert not all_zero([pi - 3]) and not all_zero([sympy.log(2) - sympy.E])
    with pytest.raises(InputError, match="not algebraic"):
        all_zero([sympy.log(6) - sympy.log(2) - sympy.log(3)])
    with pytest.raises(InputError, match="divides by zero"):
        all_zero([1 / (ROOT**2 - SQUARE)])
    monkeypatch.setattr(tower, "MAX_SIZE", 2)
    with pytest.raises(LimitError, match="limit"):
        all_zero([ROOT**2 - SQUARE])

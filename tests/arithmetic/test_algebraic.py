import math
import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import arb, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, LimitError, RealAlgebraic
from symeig.arithmetic.balls import decimal
from symeig.arithmetic.polynomials import interpolate

ROOT_2, ROOT_3 = (RealAlgebraic.roots([1, 0, -n])[1] for n in (2, 3))
polynomials = st.lists(st.integers(-9, 9), min_size=2, max_size=5).filter(any)


@given(polynomials)
def test_roots_agree_with_sympy(coefficients):
    theirs = sorted(set(sympy.Poly(coefficients, sympy.Symbol("x")).real_roots()))
    ours = RealAlgebraic.roots(coefficients)
    assert len(ours) == len(theirs)
    for own, other in zip(ours, theirs):
        low, high = own.interval(30)
        assert low <= other <= high and abs((own.to_sympy() - other).evalf(40, maxn=60)) < 1e-35


@given(polynomials)
def test_an_isolating_interval_holds_one_root(coefficients):
    for root in RealAlgebraic.roots(coefficients):
        polynomial = sympy.Poly(root.minimal_polynomial, sympy.Symbol("x"))
        assert polynomial.count_roots(*map(sympy.Rational, root.isolating_interval())) == 1


def test_equality_and_hashes_are_exact():
    twice = (ROOT_2 + ROOT_3) * (ROOT_2 + ROOT_3)
    other = 5 + 2 * RealAlgebraic.roots([1, 0, -6])[1]
    assert twice == other and hash(twice) == hash(other)
    assert twice < other + Fraction(1, 10**400) and ROOT_2 != float(ROOT_2)
    assert {ROOT_2 * ROOT_2 / 4: "half"}[Fraction(1, 2)] == "half"
    assert not ROOT_2 * ROOT_2 - 2


def test_close_roots_stay_apart():
    left, right = RealAlgebraic.roots([10**100, -2 * 10**100, 10**100 - 2])
    assert left < 1 < right and left.digits(15) == right.digits(15) and left.digits(55) != right.digits(55)


def test_conversions():
    with mpmath.workdps(120):
        assert abs(ROOT_2.to_mpmath(100) - mpmath.sqrt(2)) < mpmath.mpf(10) ** -100
    assert float(ROOT_2) == 2**0.5 and f"{ROOT_2:.20f}" == "1.41421356237309504880"
    assert pickle.loads(pickle.dumps(1 / ROOT_2)).to_sympy() == sympy.sqrt(2) / 2
    assert isinstance(RealAlgebraic.roots([1, 0, 0, 0, -1, -1])[0].to_sympy(), sympy.CRootOf)


def test_refusals():
    with pytest.raises(ZeroDivisionError):
        1 / (ROOT_2 * ROOT_2 - 2)
    with pytest.raises(InputError, match="zero polynomial"):
        RealAlgebraic.roots([0, 0])
    with pytest.raises(InputError, match="digits"):
        ROOT_2.digits(0)


@given(st.fractions().filter(bool), st.integers(1, 30))
def test_digits_are_rounded(number, count):
    text = Decimal(RealAlgebraic(number).digits(count))
    assert len(text.as_tuple().digits) == count
    assert abs(Fraction(text) - number) <= Fraction(10) ** text.as_tuple().exponent * Fraction(51, 100)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_tie_rounds_alike_from_any_enclosure(side):
    def enclose(bits):
        return arb(0.125 + side * 2.0 ** -(bits + 6), 2.0 ** -(bits + 5))

    assert decimal(enclose, 2) == "0.13"


@given(st.lists(st.integers(-99, 99), min_size=1, max_size=9), st.integers(1, 9))
def test_interpolation_recovers_a_polynomial(coefficients, denominator):
    polynomial, nodes = fmpq_poly(coefficients, denominator), range(-3, len(coefficients) - 3)
    assert interpolate(nodes, [polynomial(node) for node in nodes]) == polynomial


@given(st.integers(-5, 5))
def test_integer_powers(power):
    root = RealAlgebraic.roots([1, -1, -1])[0]
    assert root ** (power + 2) == root ** (power + 1) + root**power
    assert RealAlgebraic.roots([1, 0, 0, -2])[0] ** (3 * power) == Fraction(2) ** power


def test_powers_at_the_edges():
    root = RealAlgebraic.roots([1, 0, -2])[1]
    zero = root * root - 2
    assert zero**3 == 0 and zero**0 == 1 and root**2.0 == pytest.approx(2)
    with pytest.raises(ZeroDivisionError):
        zero**-1
    assert root ** Fraction(1, 2) == pytest.approx(2**0.25)  # a float, as for a Fraction
    with pytest.raises(LimitError):
        root**10**9


def test_whole_parts_are_exact():
    low, high = RealAlgebraic.roots([1, 0, 1 - 10**80])
    assert (math.floor(high), math.ceil(high), int(low)) == (10**40 - 1, 10**40, 1 - 10**40)
    assert math.floor(high * high) == math.ceil(high * high) == 10**80 - 1
    assert round(high) == 10**40 and [round(RealAlgebraic(Fraction(k, 2))) for k in (-1, 3, 5)] == [0, 2, 2]


def test_latex_gives_radicals_or_else_digits():
    assert sympy.latex(RealAlgebraic.roots([1, 0, -2])[1]) == r"\sqrt{2}"
    assert sympy.latex([RealAlgebraic.roots([1, 0, 0, 0, -1, -1])[0]]).count(r"1.16730397826142\ldots") == 1


def test_a_root_converts_without_sympys_private_parts(monkeypatch):
    root = RealAlgebraic.roots([1, 0, 0, 0, -4, -1])[1]
    monkeypatch.setitem(sys.modules, "sympy.polys.rootisolation", None)
    monkeypatch.delattr("sympy.polys.rootisolation")
    assert float(root.to_sympy()) == pytest.approx(float(root), rel=1e-15)

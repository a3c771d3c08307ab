from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, LimitError, RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.scalars import enclose_accurately, exact, normal, positive, sign

t, root2 = sympy.Symbol("t"), sympy.sqrt(2)
HIDDEN_ZERO = sympy.sqrt(3 + 2 * root2) - root2 - 1


@pytest.mark.parametrize(
    "tenth",
    [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.1"), mpmath.mpf("0.1"), fmpq(1, 10), "1e-1"]
    + [sympy.Float(0.1), sympy.Float("0.1", 40), sympy.Rational(1, 10), Fraction(1, 10)],
)
def test_every_kind_of_tenth_is_one_tenth(tenth):
    assert type(exact(tenth)) is Fraction and exact(tenth) == Fraction(1, 10)


@pytest.mark.parametrize("three", [3, np.int8(3), np.uint64(3), fmpz(3), sympy.Integer(3), RealAlgebraic(3)])
def test_integers_become_pythons_own(three):
    assert exact(three) == 3 and type(exact(three).numerator) is int


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_its_shortest_decimal(number):
    assert exact(number) == Fraction(repr(number))


def test_a_long_mpmath_number_keeps_its_digits_at_any_working_precision():
    with mpmath.workdps(60):
        third = mpmath.mpf(1) / 3
    assert abs(exact(third) - Fraction(1, 3)) < Fraction(1, 10**58)


def test_a_tiny_sympy_float_does_not_underflow():
    assert exact(sympy.Float("1e-400", 15)) == Fraction(1, 10**400)


@pytest.mark.parametrize(
    "value",
    [float("nan"), -float("inf"), Decimal("sNaN"), mpmath.inf, sympy.oo, True, None, 1j, [1]]
    + [sympy.I, sympy.pi, 1 / t, sympy.sqrt(t), sympy.Pow(-8, sympy.Rational(1, 3)), 1 / HIDDEN_ZERO],
)
def test_what_is_no_real_algebraic_polynomial_is_refused_with_its_place(value):
    with pytest.raises(InputError, match="^here: "):
        exact(value, "here")


def test_long_numbers_are_refused_in_every_guise():
    for value in (
        10**5000,
        Decimal("1e999999999"),
        mpmath.mpf("1e999999999"),
        root2 * 10**5000,
        t / 10**5000,
    ):
        with pytest.raises(LimitError):
            exact(value)


def test_zero_is_recognised_however_it_is_written():
    assert normal(HIDDEN_ZERO) == exact(t * HIDDEN_ZERO) == 0
    assert exact(t * HIDDEN_ZERO + root2 * t**2) == root2 * t**2
    assert exact(t * HIDDEN_ZERO + 3) == Fraction(3)


def test_zero_is_recognised_where_a_conjugate_is_close_by():
    hidden = "(sqrt((1+sqrt(2)/10^140)^2)-sqrt((1-sqrt(2)/10^140)^2)-2*sqrt(2)/10^140)"
    assert exact(f"sqrt(4+{hidden})-2") == 0
    assert sign(exact(f"sqrt(4+{hidden})-sqrt(4+4*sqrt(2)/10^140)")) == -1


def test_a_number_near_zero_has_a_sign_and_an_inverse():
    gap = root2 - sympy.Rational(sympy.integer_nthroot(2 * 10**200, 2)[0], 10**100)
    assert (sign(exact(gap)), sign(exact(-gap)), sign(exact(1 / gap))) == (1, -1, 1)


def test_an_eigenvalue_in_radicals_can_be_an_entry():
    assert exact(RealAlgebraic.roots([1, 0, -2])[1]) == root2


@pytest.mark.parametrize("value", [sympy.cos(sympy.pi / 7), sympy.GoldenRatio, 1 / (1 + sympy.cbrt(5))])
def test_enclosures_hold_the_number(value):
    ball = enclose_accurately(exact(value), 100)
    with precision(400):
        assert ball.contains(arb(str(value.evalf(100)))) and ball.rel_accuracy_bits() >= 100


@pytest.mark.parametrize("value", [0, "-1/2", "1 - sqrt(2)", "t"])
def test_positive_refuses_the_rest(value):
    with pytest.raises(InputError, match="alpha must be a positive number"):
        positive(value, "alpha")

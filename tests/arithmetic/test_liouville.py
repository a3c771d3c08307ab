from contextlib import suppress
from fractions import Fraction

import pytest
import sympy
from sympy import GoldenRatio, S, cos, pi, sin, sqrt

import symeig
from symeig.arithmetic.comparisons import from_scalar
from symeig.arithmetic.liouville import is_value
from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.system import System

TINY = sqrt(2) / 10**140
ZERO = sqrt(sympy.expand((1 + TINY) ** 2)) - sqrt(sympy.expand((1 - TINY) ** 2)) - 2 * TINY


@pytest.mark.parametrize(
    ("polynomial", "at", "value"),
    [
        ([1, 0], ZERO, S(0)),
        ([1, 0, 0], GoldenRatio, (3 + sqrt(5)) / 2),
        ([8, -4, -4, 1], cos(pi / 7), S(0)),
        ([-1, 0, 1], sin(pi / 9), cos(pi / 9) ** 2),
        ([Fraction(1, 3), 0, 0, 0], sympy.AlgebraicNumber(sympy.cbrt(2)), S(2) / 3),
        ([], sqrt(2), S(0)),
    ],
)
def test_an_equation_is_told_from_one_that_nearly_holds(polynomial, at, value):
    assert is_value(polynomial, at, value)
    assert not is_value(polynomial, at, value + TINY**5)


def test_a_number_is_never_given_the_minimal_polynomial_of_a_near_conjugate():
    tensor = symeig.Tensor((1, 1), {(1, 1, 1, 1): sqrt(2 + ZERO)})
    for number in (symeig.solve(tensor)[0].value, from_scalar(tensor.entry(1, 1, 1, 1))):
        with suppress(symeig.LimitError):
            assert number.minimal_polynomial == (1, 0, -2)


@pytest.mark.parametrize(
    ("numbers", "degree"),
    [
        ([sqrt(2), sqrt(3), sqrt(6), sqrt(5) / 7], 8),
        ([GoldenRatio, sqrt(5), sympy.cbrt(2)], 6),
        ([cos(pi / 7), cos(2 * pi / 7), 1 / (1 + sqrt(2))], 6),
        ([sqrt(3 + 2 * sqrt(2)), sqrt(2)], 2),
    ],
)
def test_the_fields_of_plain_entries_pass(numbers, degree):
    tensor = symeig.Tensor((1, len(numbers)), {(1, j, 1, j): v for j, v in enumerate(numbers, 1)})
    assert Entries(System.of(tensor)).degree == degree

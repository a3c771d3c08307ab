"""Bounds as decimals, rounded away from what they bound."""

from __future__ import annotations

from fractions import Fraction

from flint import arb, fmpq

from symeig.arithmetic import balls
from symeig.arithmetic.algebraic import RealAlgebraic, enclosure


def below(number: Fraction | RealAlgebraic, digits: int) -> str:
    """A decimal of `digits` significant digits that is not above the number.

    For a Fraction it is the nearest such. A number that is known only by enclosures may lose a unit more.

    >>> below(Fraction(47, 75), 3), below(Fraction(-47, 75), 3), below(Fraction(1, 2), 3)
    ('0.626', '-0.627', '0.500')
    """
    return _rounded(_ends(number, digits)[0], digits, up=False)


def above(number: Fraction | RealAlgebraic, digits: int) -> str:
    """A decimal of `digits` significant digits that is not below the number; see `below`.

    >>> above(Fraction(47, 75), 3), above(Fraction(9991, 10), 3), above(Fraction(0), 3)
    ('0.627', '1.00e+3', '0')
    """
    return _rounded(_ends(number, digits)[1], digits, up=True)


def _ends(number: Fraction | RealAlgebraic, digits: int) -> tuple[fmpq, fmpq]:
    """An interval around the number. It is narrow beside the number, unless that is 0 or nearly so."""
    rational = number._rational() if isinstance(number, RealAlgebraic) else number
    if rational is not None:
        return balls.to_fmpq(rational), balls.to_fmpq(rational)
    assert isinstance(number, RealAlgebraic)
    bits = balls.digits_to_bits(digits) + 4
    for working in (bits + 8, 2 * bits + 32, 4 * bits + 128):
        if (ball := enclosure(number, working)).rel_accuracy_bits() >= bits:
            break
    return balls.endpoints(ball)


def _rounded(value: fmpq, digits: int, *, up: bool) -> str:
    if value == 0:
        return "0"
    size = abs(value)
    exponent = (size.p.bit_length() - size.q.bit_length()) * 30103 // 100000 - 2
    while fmpq(10) ** (exponent + 1) <= size:
        exponent += 1
    unit = fmpq(10) ** (exponent + 1 - digits)
    decimal = ((value / unit).ceil() if up else (value / unit).floor()) * unit

    def enclose(bits: int) -> arb:
        with balls.precision(bits):
            return arb(decimal)

    return balls.decimal(enclose, digits)

"""The elements of number fields: polynomials in a generator, and their values at a real one."""

from __future__ import annotations

from typing import Any, TypeAlias

from flint import arb, fmpq, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import ball_sign, doubling, precision
from symeig.arithmetic.polynomials import Coefficients, coefficients, is_monotone

Element: TypeAlias = fmpq_poly
Vector: TypeAlias = list[fmpq_poly]
Univariate: TypeAlias = list[fmpq_poly]  # a polynomial over a field, lowest degree first

ZERO, ONE, GENERATOR = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])

Stored: TypeAlias = tuple[Coefficients, int]  # an element in a form that pickles and hashes


def store(element: Element) -> Stored:
    """Its numerators and their denominator."""
    return coefficients(element.numer()), int(element.denom())


def restore(stored: Stored) -> Element:
    """The inverse of `store`."""
    return fmpq_poly(list(stored[0]), stored[1])


def in_last(ring: Any, element: Element) -> Any:
    """An element as a polynomial in the last variable of a FLINT ring."""
    rest = (0,) * (ring.nvars() - 1)
    return ring.from_dict({(*rest, k): c for k, c in enumerate(element.coeffs())})


def is_at(element: Element, number: RealAlgebraic, place: RealAlgebraic) -> bool:
    """Whether an element that is a conjugate of a number is that number."""
    polynomial = number.minimal_polynomial[::-1]
    for bits in doubling(32):
        mine, wanted = value_at(element, place, bits), enclosure(number, bits)
        if not mine.overlaps(wanted):
            return False
        with precision(bits + 32):
            if is_monotone(polynomial, mine.union(wanted), bits):
                break
    return True


def value_at(polynomial: fmpq_poly, generator: RealAlgebraic, bits: int) -> arb:
    """A ball of radius at most 2^-bits around a polynomial's value."""
    whole, denominator = polynomial.numer(), polynomial.denom()
    if whole.degree() < 1:
        with precision(bits + max(0, whole.height_bits() - denominator.bit_length()) + 16):
            return arb(polynomial[0])
    guard = max(0, whole.height_bits() - denominator.bit_length()) + whole.degree() + 16
    for working in doubling(guard):
        root = enclosure(generator, bits + working)
        with precision(bits + working):
            ball = whole(root) * arb(fmpq(1, denominator))
            if ball.rad() <= arb(2) ** -bits:
                break
    return ball


def sign_at(nonzero: fmpq_poly, generator: RealAlgebraic) -> int:
    """The sign of a nonzero value."""
    if not nonzero.degree():
        return 1 if nonzero[0] > 0 else -1
    return next(filter(None, (ball_sign(value_at(nonzero, generator, bits)) for bits in doubling(16))))

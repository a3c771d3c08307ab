"""The discriminant of a regular tensor, as the product of z less the value of each complex solution.

Where all N solutions are simple and have q nonzero, the discriminant is a constant times that product.
One exact value of a multiple with integer coefficients fixes the constant, so a ball around a
coefficient that holds only one integer proves that coefficient.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpz, fmpz_poly

from symeig.arithmetic.balls import ball_sign, doubling, precision
from symeig.solver.elimination.discriminant import whole_value
from symeig.solver.elimination.forms import Form
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

ROUGH_BITS = (24, 256)  # of the balls that size up the work; the search has already reached the first
SPARE_BITS = 48
KEPT_BITS = 128  # of the balls around the real roots


class Product(NamedTuple):
    polynomial: fmpz_poly
    """In z, right up to a constant."""
    real_values: list[arb]
    """A ball around z at each real solution."""


def regular_discriminant(form: Form) -> Product | None:
    """For n = 3, without parameters. None where the solutions were not all shown simple, with q nonzero."""
    if not (known := whole_value(form)):
        return None
    search = Search(System.of(form.whole_tensor()))
    if not search.run_in_doubles():
        return None
    for rough in ROUGH_BITS:
        solutions, mirrored = _up_to_conjugates(search.solutions, rough)
        if (size := _size(_values(solutions, mirrored, rough), *known)).is_finite():
            break
    else:
        return None
    mantissa, exponent = size.upper().man_exp()
    for spare in doubling(SPARE_BITS):
        bits = int(exponent) + mantissa.bit_length() + spare
        values = _values(solutions, mirrored, bits)
        with precision(bits + SPARE_BITS):
            if polynomial := _whole_polynomial(values, *known):
                break
    return Product(polynomial, [value.real for value, s in zip(values, solutions) if s.is_real])


def isolating(balls: Sequence[arb]) -> list[arb] | None:
    """The balls in ascending order, shortened, if they are then apart."""
    with precision(KEPT_BITS):
        ordered = sorted((+ball for ball in balls), key=lambda ball: ball.mid())
        return ordered if all(low < high for low, high in pairwise(ordered)) else None


def _up_to_conjugates(solutions: Sequence[Solution], bits: int) -> tuple[list[Solution], int]:
    """The solutions to refine, and how many of them, at the start, stand for their conjugates too."""
    heights = [(s, s.value(bits).imag) for s in solutions if not s.is_real]
    if not all(ball_sign(height) for _, height in heights):
        return list(solutions), 0
    upper = [s for s, height in heights if height > 0]
    return upper + [s for s in solutions if s.is_real], len(upper)


def _values(solutions: Sequence[Solution], mirrored: int, bits: int) -> list[acb]:
    values = [acb(solution.value(bits)) for solution in solutions]
    return values + [value.conjugate(exact=True) for value in values[:mirrored]]


def _size(roots: Sequence[acb], node: int, value: fmpz) -> arb:
    """A bound on the coefficients. If it is finite, so is every root, and none is the node."""
    with precision(64):
        return prod(((1 + abs(root)) / abs(node - root) for root in roots), start=arb(abs(value)))


def _whole_polynomial(roots: Sequence[acb], node: int, value: fmpz) -> fmpz_poly | None:
    """The polynomial with these roots and this value at the node, given that it is over the integers."""
    lead = acb(value)
    for root in roots:
        lead /= node - root
    found = [(lead * c).real.unique_fmpz() for c in acb_poly.from_roots(roots).coeffs()]
    return None if any(c is None for c in found) else fmpz_poly(found)

"""Rational numbers and polynomials from balls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz

from symeig.arithmetic.balls import endpoints, midpoint


def simplest_rational(ball: arb, margin: int) -> fmpq | None:
    """A fraction p/q such that the ball's points are all within 2^-margin / q of it, with q least.

    Every fraction with a denominator up to 2^margin is further than that from p/q.
    """
    if not ball.is_finite():
        return None
    low, high = endpoints(ball)
    centre, tolerance = midpoint(ball), fmpq(1, 2) ** margin
    most = (tolerance / (high - low)).floor() if high > low else centre.q
    top, bottom = centre.p, centre.q
    (p0, q0), (p, q) = (fmpz(0), fmpz(1)), (fmpz(1), fmpz(0))
    # The remainders of Euclid's algorithm are |q centre - p|, in units of 1 / centre.q.
    goal = centre.q >> margin + 1
    while q == 0 or (bottom > goal and q <= most):
        quotient, remainder = divmod(top, bottom)
        top, bottom = bottom, remainder
        (p0, q0), (p, q) = (p, q), (quotient * p + p0, quotient * q + q0)
    return fmpq(p, q) if max(abs(q * low - p), abs(q * high - p)) < tolerance else None


def rational_polynomial(balls: Sequence[arb], margin: int) -> fmpq_poly | None:
    """Coefficients over one denominator D, each within 2^-margin / D of all points of its ball.

    If the balls hold fractions with denominators up to 2^margin, these are they.
    """
    denominator, found = fmpz(1), []
    for ball in reversed(balls):
        scaled = simplest_rational(ball * denominator, margin)
        if scaled is None:
            return None
        found.append(scaled / denominator)
        denominator *= scaled.q
    return fmpq_poly(found[::-1])


def product(factors: Sequence[Any]) -> Any:
    """Of at least one factor, by halves."""
    half = len(factors) // 2
    return product(factors[:half]) * product(factors[half:]) if half else factors[0]

"""Integer polynomials in one variable: factors, real roots, and roots of sums and products."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import lcm
from typing import Any

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_mpoly_ctx, fmpz_poly

from symeig.arithmetic.balls import (
    ball_sign,
    doubling,
    endpoints,
    hull,
    midpoint,
    precision,
    to_fmpq,
    to_fraction,
)

_MOST_SPLITS = 100
_LEAST_BITS = 128  # to which a root is refined at once
_PLANE = fmpz_mpoly_ctx.get(("u", "z"), "lex")

Coefficients = tuple[int, ...]  # lowest degree first; unlike FLINT's types they pickle


def coefficients(polynomial: fmpz_poly) -> Coefficients:
    """As Python integers."""
    return tuple(map(int, polynomial.coeffs()))


def primitive(polynomial: fmpz_poly | fmpq_poly) -> fmpz_poly:
    """The multiple of a nonzero polynomial with coprime integer coefficients and a positive lead."""
    whole = fmpq_poly(polynomial).numer()
    return whole // (whole.content() * (1 if whole.leading_coefficient() > 0 else -1))


@lru_cache(maxsize=16)
def irreducible_factors(polynomial: Coefficients) -> tuple[Coefficients, ...]:
    """The distinct factors of positive degree, primitive, in a fixed order."""
    factors = (coefficients(primitive(factor)) for factor, _ in fmpz_poly(list(polynomial)).factor()[1])
    return tuple(sorted(factors, key=lambda factor: (len(factor), factor)))


def vanishing_factor(polynomial: Coefficients, enclose: Callable[[int], arb]) -> Coefficients:
    """The irreducible factor that has the enclosed number, a root of `polynomial`, as a root."""
    factors = irreducible_factors(polynomial)
    for bits in doubling():
        if len(factors) <= 1:
            break
        ball = enclose(bits)
        with precision(bits + 32):
            factors = tuple(f for f in factors if arb_poly(list(f))(ball).contains(0))
    (factor,) = factors
    return factor


def is_monotone(polynomial: Coefficients, ball: arb, bits: int) -> bool:
    """True proves that the ball holds at most one root."""
    with precision(bits + 32):
        return ball_sign(arb_poly(list(polynomial)).derivative()(ball)) != 0


class Root:
    """The one root of an irreducible polynomial in a closed interval. It is refined on demand."""

    def __init__(self, polynomial: Coefficients, low: fmpq, high: fmpq):
        self.polynomial = polynomial
        if len(polynomial) == 2:
            low = high = fmpq(-polynomial[0], polynomial[1])
        self._state = low, high, 0, arb()  # the interval, and a ball around it with so many leading bits

    def __getstate__(self) -> dict[str, Any]:
        return {"polynomial": self.polynomial, "_interval": tuple(map(to_fraction, self.interval()))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.polynomial = state["polynomial"]
        low, high = map(to_fmpq, state["_interval"])
        self._state = low, high, 0, arb()

    def annihilator(self) -> Coefficients:
        """The polynomial."""
        return self.polynomial

    def interval(self) -> tuple[fmpq, fmpq]:
        """The narrowest interval so far."""
        return self._state[:2]

    def enclose(self, bits: int) -> arb:
        """A ball with at least `bits` correct leading bits."""
        low, high, known, ball = self._state
        if known < max(bits, 1):
            bits = max(bits, _LEAST_BITS)
            if low < high:
                if bits > 2 * _LEAST_BITS:
                    self.enclose(bits // 2 + 8)
                low, high = self._narrowed(bits)
            with precision(bits + 8):
                ball = hull(low, high)
            self._state = low, high, bits, ball
        return ball

    def _narrowed(self, bits: int) -> tuple[fmpq, fmpq]:
        """Newton's method, kept in the interval by bisection. Only a proved change of sign moves an end."""
        polynomial, (low, high) = fmpz_poly(list(self.polynomial)), self.interval()
        slope, rising, goal = polynomial.derivative(), polynomial(low) < 0, fmpq(1, 2) ** bits

        def cut(x: arb) -> arb:
            nonlocal low, high
            value = polynomial(x)
            if (sign := ball_sign(value)) and low < (point := midpoint(x)) < high:
                low, high = (low, point) if (sign > 0) == rising else (point, high)
            return value

        for guard in doubling(32 + polynomial.degree()):
            with precision(bits + guard):
                x, before = arb((low + high) / 2).mid(), arb(high - low)
                for _ in range(guard):
                    step = (cut(x) / slope(x)).mid()
                    x, margin = (x - step).mid(), abs(x) * goal / 4
                    if abs(step) < margin:
                        cut((x - margin).mid())
                        cut((x + margin).mid())
                        break
                    if low < x < high and abs(step) < before / 2:
                        before = abs(step)
                    else:
                        x, before = arb((low + high) / 2).mid(), arb(high - low)
            if high - low <= goal * min(abs(low), abs(high)):
                break
        return low, high


def real_roots(polynomial: Coefficients) -> list[Root]:
    """The real roots of an irreducible polynomial, ascending."""
    if len(polynomial) == 2:
        return [Root(polynomial, fmpq(0), fmpq(0))]
    whole = fmpz_poly(list(polynomial))
    sides = _positive_roots(whole(fmpz_poly([0, -1]))), _positive_roots(whole)
    if sides[0] is not None and sides[1] is not None:
        intervals = [(-high, -low) for low, high in sides[0]] + sides[1]
        return [Root(polynomial, low, high) for low, high in sorted(intervals)]
    with precision(64):
        # FLINT isolates the roots of a squarefree polynomial, and gives the real ones as exactly real.
        balls = [z.real for z, _ in fmpz_poly(list(polynomial)).complex_roots() if z.imag.is_zero()]
    return [Root(polynomial, *endpoints(ball)) for ball in sorted(balls, key=midpoint)]


def _positive_roots(polynomial: fmpz_poly) -> list[tuple[fmpq, fmpq]] | None:
    """Isolating intervals, by Descartes's rule, where no root is rational. None if roots lie too close.

    Each polynomial has for its positive roots the x at which (a x + b) / (c x + d) is a root of the first.
    """
    step, waiting = fmpz_poly([1, 1]), [(polynomial, 1, 0, 0, 1)]
    found: list[tuple[fmpq, fmpq]] = []
    for _ in range(_MOST_SPLITS + 4 * polynomial.degree()):
        if not waiting:
            return found
        current, a, b, c, d = waiting.pop()
        terms = current.coeffs()
        changes = sum(u != v for u, v in pairwise(term > 0 for term in terms if term))
        if changes == 1 and a and b and c and d:
            found.append((min(fmpq(b, d), fmpq(a, c)), max(fmpq(b, d), fmpq(a, c))))
        elif changes:
            waiting += [
                (current(step), a, a + b, c, c + d),
                (fmpz_poly(terms[::-1])(step), b, a + b, d, c + d),
            ]
    return None


def interpolate(nodes: range, values: Sequence[fmpz | fmpq]) -> fmpq_poly:
    """By Newton's differences, for consecutive integer nodes."""
    scale = lcm(*(int(value.denominator) for value in values))
    row, differences = [(value * scale).numerator for value in values], []
    while row:
        differences.append(row[0])
        row = [b - a for a, b in pairwise(row)]
    result, weight = fmpz_poly([]), fmpz(1)
    for k in reversed(range(len(nodes))):
        result = result.left_shift(1) - result * nodes[k] + differences[k] * weight
        weight *= k or 1
    return fmpq_poly(result) / (weight * scale)


def of_square(polynomial: Coefficients) -> Coefficients:
    """p(t^2), which vanishes at the square roots of the roots of p."""
    return tuple(c for coefficient in polynomial for c in (coefficient, 0))[:-1]


def composed(left: Coefficients, right: Coefficients, operator: str) -> Coefficients:
    """A polynomial that vanishes at u + v or u * v, for the roots u of `left` and v of `right`."""
    (u, z), top = _PLANE.gens(), len(right) - 1
    second = sum(
        c * ((z - u) ** k if operator == "+" else z**k * u ** (top - k)) for k, c in enumerate(right)
    )
    return _eliminated(left, second)


def of_power(polynomial: Coefficients, power: int) -> Coefficients:
    """A polynomial that vanishes at a power of each root."""
    u, z = _PLANE.gens()
    return _eliminated(polynomial, z - u**power)


def _eliminated(polynomial: Coefficients, relation: Any) -> Coefficients:
    """The resultant in u of a polynomial in u and a relation between u and z."""
    first = _PLANE.from_dict({(k, 0): c for k, c in enumerate(polynomial)})
    terms = first.resultant(relation, "u").to_dict()
    return tuple(int(terms.get((0, k), 0)) for k in range(max(terms)[1] + 1))


def by_powers(polynomial: Any, variable: int) -> list[Any]:
    """For a polynomial in several variables, the coefficients of the powers of one, the lowest first."""
    parts: list[dict] = [{} for _ in range(int(polynomial.degrees()[variable]) + 1)]
    for exponents, c in polynomial.terms():
        parts[exponents[variable]][(*exponents[:variable], 0, *exponents[variable + 1 :])] = c
    return [polynomial.context().from_dict(part) for part in parts]

"""Checks bounds on the least and the greatest M-eigenvalue, and a verdict on strong ellipticity.

The least value is at most f / q at any point, where q = |x|²|y|². And if |x|^(2a-2) |y|^(2b-2) (f - t q)
is a sum of squares plus a remainder, the least value is at least t less the sum of the absolute
coefficients of the remainder, since no monomial exceeds 1 on the unit spheres. The greatest value of f
is minus the least of -f. All arithmetic is in rationals.
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import combinations_with_replacement, product
from math import prod

from flint import fmpq

from symeig.arithmetic.balls import midpoint, precision
from symeig.arithmetic.squares import gram_matrix, vanish_together
from symeig.certificates.checker.bound_gap import gap_bits
from symeig.certificates.checker.bound_schema import BoundsDocument, End
from symeig.certificates.checker.problem import Monomial, Problem
from symeig.certificates.checker.strict_numbers import Numeral, enclose_factor
from symeig.certificates.checker.verification import Refuted, Verification, outcome

Interval = tuple[fmpq, fmpq]
Terms = dict[tuple[Monomial, str], fmpq]  # the rational that multiplies a monomial and a factor


def check_bounds(document: BoundsDocument) -> Verification:
    """Each claim against the interval that the evidence proves."""
    with precision(document.bits):
        terms = Problem(document.tensor).exact_form
    form, error = _rounded(terms, document.bits)
    claims = []
    for name, end in document.ends.items():
        side = 1 if name == "least" else -1
        signed = {monomial: side * c for monomial, c in form.items()}
        low, high = (
            _lower(signed, end, document.tensor.sizes) - error,
            _upper(terms, side, end, document.bits),
        )
        # Where nothing remains, the level is reached wherever all the squares vanish.
        if low == end.level and end.degrees == (1, 1) and vanish_together(end.rows, end.x, end.y):
            high = low
        proved = _sharpened(document, end, (low, high) if side > 0 else (-high, -low))
        claims.append(outcome(f"{name} bounds", partial(_bounds, end, proved)))
        if end.value is not None:
            claims.append(outcome(f"{name} value", partial(_value, end.value, proved)))
        if name == "least" and document.elliptic is not None:
            claims.append(outcome("verdict", partial(_verdict, document.elliptic, proved)))
    return Verification(tuple(claims), document.guarantee, document.subject)


def _rounded(terms: Terms, bits: int) -> tuple[dict[Monomial, fmpq], fmpq]:
    """A polynomial with rational coefficients, and how far it can be from the terms on the unit spheres."""
    with precision(bits):
        balls = {factor: enclose_factor(factor) for factor in {factor for _, factor in terms}}
    near = {factor: (midpoint(ball), midpoint(ball.rad())) for factor, ball in balls.items()}
    form: dict[Monomial, fmpq] = {}
    error = fmpq(0)
    for (monomial, factor), c in terms.items():
        centre, radius = near[factor]
        form[monomial] = form.get(monomial, 0) + c * centre
        error += abs(c) * radius
    return form, error


def _upper(terms: Terms, side: int, end: End, bits: int) -> fmpq:
    """Each irrational factor is collected before it is rounded, so terms that cancel leave no error."""
    z = end.x + end.y
    collected: Terms = {((), factor): fmpq(0) for _, factor in terms}
    for (monomial, factor), c in terms.items():
        collected[(), factor] += side * c * prod(z[i] for i in monomial)
    value, slack = _rounded(collected, bits)
    return (value.get((), 0) + slack) / (sum(v * v for v in end.x) * sum(v * v for v in end.y))


def _lower(form: dict[Monomial, fmpq], end: End, sizes: tuple[int, ...]) -> fmpq:
    (a, b), xs, ys = end.degrees, range(sizes[0]), range(sizes[0], sum(sizes))
    shifted = dict(form)
    for i, j in product(xs, ys):
        shifted[i, i, j, j] = shifted.get((i, i, j, j), 0) - end.level
    remainder: dict[Monomial, fmpq] = {}
    multiplier = Counter(tuple(sorted(2 * picks)) for picks in product(*[xs] * (a - 1), *[ys] * (b - 1)))
    for (first, weight), (second, c) in product(multiplier.items(), shifted.items()):
        monomial = tuple(sorted(first + second))
        remainder[monomial] = remainder.get(monomial, 0) + weight * c
    if end.rows:
        basis = [u + v for u, v in product(*map(combinations_with_replacement, (xs, ys), (a, b)))]
        gram = gram_matrix(end.weights, end.rows, len(basis))
        for (first, second), c in zip(product(basis, basis), gram.entries(), strict=True):
            monomial = tuple(sorted(first + second))
            remainder[monomial] = remainder.get(monomial, 0) - c
    return end.level - sum(map(abs, remainder.values()))


def _sharpened(document: BoundsDocument, end: End, proved: Interval) -> Interval:
    """The single point 0, where that is claimed and no other value of such a tensor is so near to it."""
    size = max(map(abs, proved))
    if end.value is not None and not end.value.sign and size:
        gap = gap_bits(document.tensor)
        if gap is not None and size.q.bit_length() - size.p.bit_length() > gap:
            return fmpq(0), fmpq(0)
    return proved


def _exactly(number: Numeral) -> fmpq:
    return fmpq(number.text.partition("e")[0].replace(".", "")) * fmpq(10) ** number.exponent


def _bounds(end: End, proved: Interval) -> str:
    if _exactly(end.lower) > proved[0]:
        raise Refuted(f"the evidence does not prove the lower bound {end.lower.text}")
    if _exactly(end.upper) < proved[1]:
        raise Refuted(f"the evidence does not prove the upper bound {end.upper.text}")
    return f"the eigenvalue is between {end.lower.text} and {end.upper.text}"


def _value(value: Numeral, proved: Interval) -> str:
    unit = fmpq(10) ** value.exponent if value.sign else 0
    if any(abs(bound - _exactly(value)) > unit for bound in proved):
        raise Refuted(f"the evidence does not prove the value {value.text}")
    return f"it is {value.text}, to one unit in the last place" if value.sign else "it is exactly 0"


def _verdict(elliptic: bool, proved: Interval) -> str:
    if not (proved[0] > 0 if elliptic else proved[1] <= 0):
        raise Refuted("the evidence does not prove the sign of the least eigenvalue")
    return "the form is positive" if elliptic else "the form is not positive everywhere"

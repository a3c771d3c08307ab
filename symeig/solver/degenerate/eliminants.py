"""Polynomials in s that vanish under the common zeros of plane curves, taken at r = 1.

The first curve must miss (0, 0, 1), so that its leading coefficient in t is a constant.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from symeig.arithmetic.polynomials import interpolate, primitive
from symeig.arithmetic.residues import primes, short_fractions
from symeig.solver.degenerate.short_side import Form


def eliminate_t(first: Form, second: Form) -> fmpz_poly:
    """The resultant in t of coprime curves, up to a constant."""
    return primitive(_resultant(first, second))


def common_eliminant(curves: Sequence[Form]) -> fmpz_poly:
    """For three coprime curves. It vanishes more than once where two common zeros share their s.

    It is the resultant of the first two, less the factors that the third is shown to miss.
    """
    if any(curve.is_constant() for curve in curves):
        return fmpz_poly([1])
    first, second, third = curves
    kept = fmpz_poly([1])
    parts = eliminate_t(first, second).factor_squarefree()[1]
    for prime in primes():
        if not parts:
            break
        if _rows(first)[-1][0] % prime == 0:
            continue
        image = nmod_poly(_resultant(first, third, prime).numer(), prime)
        waiting = []
        for part, power in parts:
            if (shared := _shared_factor(part, image)) is None:
                waiting.append((part, power))
            else:
                kept *= shared**power
        parts = waiting
    return kept


def _resultant(first: Form, second: Form, prime: int | None = None) -> fmpq_poly:
    """From its values at integers, which are taken modulo the prime if there is one."""

    def kind(polynomial: Any) -> Any:
        return nmod_poly(polynomial, prime) if prime else fmpz_poly(polynomial)

    left, right = ([kind(row) for row in _rows(form)] for form in (first, second))
    count = int(first.total_degree() * second.total_degree()) + 1
    nodes, values = range(-(count // 2), count - count // 2), []
    for s in nodes:
        f, g = (kind([c(s) for c in rows]) for rows in (left, right))
        values.append(fmpz(int(f.resultant(g) * f.leading_coefficient() ** (len(right) - g.length()))))
    return interpolate(nodes, values)


def _rows(form: Form) -> list[fmpz_poly]:
    """A primitive multiple of a plane curve, as a polynomial in t with coefficients in s."""
    content = reduce(fmpq.gcd, form.coeffs())
    rows = [[0] * (int(form.degrees()[1]) + 1) for _ in range(int(form.degrees()[2]) + 1)]
    for (_, i, j, *_), c in form.terms():
        rows[j][i] = (c / content).p
    return [fmpz_poly(row) for row in rows]


def _shared_factor(squarefree: fmpz_poly, image: nmod_poly) -> fmpz_poly | None:
    """A factor whose cofactor is coprime to the image, by Hensel lifting. None if the prime is unlucky."""
    modulus = image.modulus()
    reduced = nmod_poly(squarefree, modulus)
    if reduced.degree() < squarefree.degree() or reduced.gcd(reduced.derivative()).degree():
        return None
    factor = reduced.gcd(image)
    if factor.degree() in (0, reduced.degree()):
        return squarefree if factor.degree() else fmpz_poly([1])
    inverse = (reduced // factor).xgcd(factor)[1]
    while modulus.bit_length() < 2 * (squarefree.height_bits() + 2 * squarefree.degree()) + 64:
        modulus *= modulus
        ring = fmpz_mod_poly_ctx(modulus)
        factor, inverse = (ring([int(c) for c in f.coeffs()]) for f in (factor, inverse))
        cofactor, error = divmod(ring(squarefree), factor)
        inverse = inverse * (2 - inverse * (cofactor % factor) % factor) % factor
        factor += error * inverse % factor
        if guess := short_fractions([int(c) for c in factor.coeffs()], modulus):
            candidate = primitive(fmpq_poly(guess))
            if candidate.gcd(squarefree) == candidate:
                return candidate
    return None

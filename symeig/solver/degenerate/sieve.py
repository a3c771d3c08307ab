"""Proves, modulo one prime, that no eigenpair lies over some special points.

Most special points of high degree are places where two sheets merely touch. An eigenpair over one
would have conjugates over all the others, and each would reduce to a solution modulo the prime:
its s, t and mu are roots of polynomials whose leading coefficients are units, and its other vector
can be scaled until it is integral and nonzero. So where there is no solution, there is no pair.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq_mat, nmod_mat, nmod_poly

from symeig.arithmetic.polynomials import Coefficients
from symeig.solver.degenerate.factoring import split_primes
from symeig.solver.degenerate.short_side import Form, Sheets, in_one_variable


def is_barren(sheets: Sheets, curves: Sequence[Form], factor: Coefficients) -> bool:
    """For the common zeros of plane curves over the roots of a factor. False proves nothing."""
    forms: list[Form] = [*curves, *sheets.critical, sheets.square]
    units = {factor[-1], *(c.q for form in forms for c in form.coeffs())}
    for prime, generators in split_primes(sheets.ground):
        if all(unit % prime for unit in units) and (roots := nmod_poly(list(factor), prime).roots()):
            return all(_is_clear(sheets, curves, int(roots[0][0]), theta, prime) for theta in generators)
    raise AssertionError("unreachable")


def _is_clear(sheets: Sheets, curves: Sequence[Form], s: int, theta: int, prime: int) -> bool:
    """Whether there is no solution with this s, for one image of the ground's generator."""
    ordinates = _common_roots(curves, {"s": s, "theta": theta}, 2, prime)
    if ordinates is None:
        return False
    for t in ordinates:
        values = _common_roots(sheets.critical, {"s": s, "t": t, "theta": theta}, 3, prime)
        if values is None or not all(
            _is_sloped(sheets, (1, s, t, 0, 0, 0, theta), mu, prime) for mu in values
        ):
            return False
    return True


def _common_roots(
    forms: Sequence[Form], point: dict[str, int], variable: int, prime: int
) -> list[int] | None:
    """None unless the first form keeps its degree and all common roots are in the prime field."""
    whole = [in_one_variable(form.subs(point), variable).numer() for form in forms]
    if whole[0][int(forms[0].degrees()[variable])] % prime == 0:
        return None
    common = reduce(nmod_poly.gcd, (nmod_poly(polynomial, prime) for polynomial in whole))
    roots = common.roots()
    return [int(root) for root, _ in roots] if sum(k for _, k in roots) == common.degree() else None


def _is_sloped(sheets: Sheets, point: Sequence[int], mu: int, prime: int) -> bool:
    """Whether the slopes have no common zero in the eigenspace, if its dimension is 1 or 2."""

    def reduced(matrix: list[list[Form]]) -> nmod_mat:
        return nmod_mat(fmpq_mat([[h(*point) for h in row] for row in matrix]).numer_denom()[0], prime)

    shifted = reduced([[h - mu * (i == j) for j, h in enumerate(row)] for i, row in enumerate(sheets.matrix)])
    basis, size = shifted.nullspace()
    forms = [basis.transpose() * reduced(slope) * basis for slope in sheets.slopes]
    if size > 2 or not any(int(form[0, 0]) for form in forms):
        return False
    if size == 1:
        return True
    quadratics = (nmod_poly([form[1, 1], 2 * form[0, 1], form[0, 0]], prime) for form in forms)
    return reduce(nmod_poly.gcd, quadratics).degree() == 0

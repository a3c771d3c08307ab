"""The acoustic matrix of a rational family, and the factors of its determinant.

Write the form as x.A(y)x, with y the shorter vector. Where it is nowhere negative, it has a real zero
just where det A(y) has one.
"""

from __future__ import annotations

from math import lcm
from typing import Any

from flint import fmpq_poly, fmpz_mpoly, fmpz_poly

from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.polynomials import primitive
from symeig.regions.family import Family
from symeig.solver.elimination.forms import Matrix, determinant, factored, in_order, ring
from symeig.tensors.entries import Index
from symeig.tensors.tensor import orbit


class Acoustic:
    """Its variables are y and ``inner(t)``.

    Where the entries are linear in one polynomial in t, that is `inner`, which keeps the degrees low.
    Otherwise `inner` is t.
    """

    def __init__(self, family: Family):
        self.swapped = family.shape[0] < family.shape[1]
        self.m, self.n = max(family.shape), min(family.shape)
        entries = {index: fmpq_poly(list(map(to_fmpq, terms))) for index, terms in family.entries.items()}
        self.inner, entries = _decomposed(entries)
        self.matrix = self._matrix(entries)
        whole = determinant(self.matrix)
        self.factors = [factor for factor, _ in in_order(factored(whole))] if whole != 0 else []
        odd = any(degree_in_y(factor) % 2 for factor in self.factors)
        self.always_singular = whole == 0 or (odd and self.n > 1)  # for every t, at some real y

    def _matrix(self, entries: dict[Index, fmpq_poly]) -> Matrix:
        context, scale = ring(self.n + 1), lcm(*(int(entry.denom()) for entry in entries.values()))
        *y, t = context.gens()
        matrix = [[context.constant(0)] * self.m for _ in range(self.m)]
        for first, entry in entries.items():
            value = composed((entry * scale).numer(), t)
            for index in orbit(first):
                i, j, k, l = (index[place ^ self.swapped] - 1 for place in range(4))
                matrix[i][k] = matrix[i][k] + value * y[j] * y[l]
        return matrix


def _decomposed(entries: dict[Index, fmpq_poly]) -> tuple[fmpz_poly, dict[Index, fmpq_poly]]:
    """A polynomial in t, and the entries as polynomials in that."""
    moving = [primitive(entry - entry[0]) for entry in entries.values() if entry.degree() > 0]
    if not moving or any(other != moving[0] for other in moving):
        return fmpz_poly([0, 1]), entries
    inner = moving[0]
    top = inner.degree()
    return inner, {index: fmpq_poly([entry[0], entry[top] / inner[top]]) for index, entry in entries.items()}


def composed(polynomial: fmpz_poly | fmpq_poly, argument: Any) -> Any:
    """A polynomial in one variable, at one in several."""
    return sum((c * argument**k for k, c in enumerate(polynomial.coeffs())), 0 * argument)


def degree_in_y(factor: fmpz_mpoly) -> int:
    """Of a nonzero form in all its variables but the last."""
    return int(sum(factor.monoms()[0][:-1]))

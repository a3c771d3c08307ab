"""The arithmetic of a system's coefficients: their field, their sizes, and the conjugate systems."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, lcm
from typing import Any

from flint import acb, acb_poly, ctx, fmpz_poly

from symeig.arithmetic.balls import midpoint, precision, to_fmpq
from symeig.arithmetic.liouville import degree_bound, is_value
from symeig.arithmetic.scalars import Scalar
from symeig.errors import LimitError
from symeig.solver.system import ModeSystem, System, gradient

MAX_FIELD_DEGREE = 32

Rows = Sequence[Iterable[Scalar]]


class Entries:
    """The coefficients as polynomials in one algebraic integer.

    `denominator` times the form, and `metric_denominator` times B, have algebraic integers for
    coefficients. The norms bound, for every conjugate, the sum of the absolute coefficients of one
    partial derivative of the first, and of one row of the second. For a mode of a general tensor, its
    two maps take the places of the form and of B, and the norms are those of their components.
    """

    def __init__(self, system: System):
        left, right = _coefficients(system)
        irrational = (value for row in (*left, *right) for value in row if not isinstance(value, Fraction))
        pieces = (piece for value in irrational for _, piece in _terms(value))
        self.modulus, self._pieces = _common_field(frozenset(pieces) - {1})
        self.degree = len(self.modulus) - 1
        with precision(64):
            roots = fmpz_poly(self.modulus).complex_roots()
            self._house = max(int(midpoint(abs(root).upper()).ceil()) for root, _ in roots)
        self.denominator = self._denominator(value for row in left for value in row)
        self.metric_denominator = self._denominator(value for row in right for value in row)
        if system.weights:
            self.gradient_norm = self._norm(left, self.denominator)
        else:
            sizes = {monomial: self._size(c, self.denominator) for monomial, c in system.form.items()}
            partials = gradient(sizes, system.layout.size)
            self.gradient_norm = max(sum(partial.values()) for partial in partials)
        self.metric_norm = self._norm(right, self.metric_denominator)

    def polynomial(self, value: Scalar) -> list[Fraction]:
        """A rational combination of the coefficients, as a polynomial in the algebraic integer."""
        if isinstance(value, Fraction | int):
            return [Fraction(value)]
        total = [Fraction(0)] * self.degree
        for weight, piece in _terms(value):
            for k, c in enumerate(self._pieces[piece] if piece != 1 else [Fraction(1)]):
                total[k] += Fraction(int(weight.p), int(weight.q)) * c
        return total

    def _denominator(self, values: Iterable[Scalar]) -> int:
        return lcm(*(c.denominator for value in values for c in self.polynomial(value)))

    def _norm(self, rows: Rows, denominator: int) -> int:
        return max((sum(self._size(v, denominator) for v in row) for row in rows), default=1)

    def _size(self, value: Scalar, denominator: int) -> int:
        return ceil(sum(abs(c) * denominator * self._house**k for k, c in enumerate(self.polynomial(value))))


def _coefficients(system: System) -> tuple[Rows, Rows]:
    """Those of the tensor, and those of B."""
    if isinstance(system, ModeSystem):
        return [f.values() for f in system.left], [h.values() for h in system.weights.left]
    return [system.form.values()], system.metric or ()


def _terms(value: Any) -> list[tuple[Any, Any]]:
    return [term.as_coeff_Mul() for term in (value.args if value.is_Add else [value])]


@lru_cache(maxsize=8)  # a problem and its cores often have the same terms
def _common_field(terms: frozenset[Scalar]) -> tuple[list[int], dict[Scalar, list[Fraction]]]:
    """A monic integer polynomial, lowest degree first, and each irrational term in terms of its root."""
    if not terms:
        return [0, 1], {}
    import sympy

    pieces = sorted(terms, key=str)
    if degree_bound(pieces) > MAX_FIELD_DEGREE:
        raise LimitError(
            f"exact work needs the entries in one number field of degree {MAX_FIELD_DEGREE} at most"
        )
    too_close = LimitError("exact work needs the field of the entries, and their conjugates are too close")
    try:
        minimal, weights, expansions = sympy.primitive_element(pieces, ex=True, polys=True)
    except NotImplementedError:
        raise too_close from None
    whole = [int(c) for c in minimal.clear_denoms()[1].all_coeffs()]
    root = sympy.Add(*(weight * piece for weight, piece in zip(weights, pieces)))
    if not all(is_value(p, root, v) for p, v in zip([whole, *expansions], [sympy.S.Zero, *pieces])):
        raise too_close
    lead = whole[0]
    return [c * lead**k // lead for k, c in enumerate(whole)][::-1], {
        piece: [Fraction(int(c.numerator), int(c.denominator) * lead**k) for k, c in enumerate(row[::-1])]
        for piece, row in zip(pieces, expansions)
    }


class ConjugateSystem(System):
    """The system with its coefficients taken at another root of the field's polynomial."""

    def __init__(self, system: System, entries: Entries, root: acb):
        self._field, self._isolated, self._root, self._bits = entries, root, root, 0
        super().__init__(*system.arguments)

    def ball(self, coefficient: Scalar) -> acb:
        wanted = ctx.prec
        while self._bits < wanted:
            with precision(wanted):
                roots = fmpz_poly(self._field.modulus).complex_roots()
            same = [root for root, _ in roots if root.overlaps(self._isolated)]
            if len(same) == 1:
                self._root, self._bits = same[0], wanted
            else:
                wanted *= 2
        return acb_poly([to_fmpq(c) for c in self._field.polynomial(coefficient)])(self._root)


class _ConjugateModeSystem(ConjugateSystem, ModeSystem):
    """The same for a mode of a general tensor."""


def conjugate_systems(system: System, entries: Entries) -> list[System]:
    if not all(isinstance(value, Fraction) for row in _coefficients(system)[1] for value in row):
        raise LimitError(f"exact work needs a rational {'tensor' if system.weights else 'matrix'} B")
    with precision(256):
        roots = fmpz_poly(entries.modulus).complex_roots()
    kind = _ConjugateModeSystem if system.weights else ConjugateSystem
    return [kind(system, entries, root) for root, _ in roots]

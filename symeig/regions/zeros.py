"""A real zero of the form at an algebraic t where it is nowhere negative, or a proof that there is none.

The work is exact, in the field of t and its extensions. Each factor of the acoustic determinant keeps
one sign there, so its real zeros are singular points.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from flint import arb, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Element, Field, Univariate, restore, store, value_at
from symeig.arithmetic.polynomials import by_powers
from symeig.regions.acoustic import Acoustic, composed, degree_in_y
from symeig.solver.elimination.forms import determinant

Direction = Sequence[int]
Line = tuple[Direction, Direction]  # the points a + u b, for real u

_RING = fmpq_mpoly_ctx.get(("t", "s", "u", "spare", "generator"), "lex")


class ExactZero:
    """The vectors, as polynomials in one real algebraic number."""

    def __init__(self, place: RealAlgebraic, vectors: Sequence[Sequence[Element]]):
        self._place, self._vectors = place, [[store(v) for v in vector] for vector in vectors]

    def vectors(self, bits: int) -> list[list[arb]]:
        """Balls around the longer vector and the shorter. A zero component is the exact ball 0."""
        return [
            [value_at(restore(v), self._place, bits) if v[0] else arb(0) for v in vector]
            for vector in self._vectors
        ]


class _Site(NamedTuple):
    """A real number field with the parameter in it, and one more element."""

    field: Field
    place: RealAlgebraic
    t: Element
    s: Element = ZERO

    def roots(self, polynomial: Univariate) -> Iterator[tuple[_Site, Element]]:
        """Each real root of a nonzero polynomial, in a site that holds it."""
        for root in self.field.roots(polynomial):
            for place in root.places_over(self.place):
                yield _Site(root.field, place, root.lift(self.t), root.lift(self.s)), root.root

    def repeated(self, polynomial: Univariate) -> Univariate:
        """A polynomial whose roots are the multiple ones."""
        return self.field.gcd(polynomial, [k * c for k, c in enumerate(polynomial)][1:])


class Search:
    """For zeros at one value of t."""

    def __init__(self, acoustic: Acoustic, t: RealAlgebraic):
        field = Field(fmpz_poly(list(t.minimal_polynomial[::-1])))
        place = next(place for place in field.places if place == t)
        self._acoustic = acoustic
        self._site = _Site(field, place, field.reduce(fmpq_poly(acoustic.inner)))

    def on_axes_and_planes(self) -> ExactZero | None:
        """None proves that there is no zero with a component 0 in y, and for up to two components none."""
        n = self._acoustic.n
        axes = [[int(i == j) for j in range(n)] for i in range(n)]
        return self.on_lines([*((axis, [0] * n) for axis in axes), *combinations(axes, 2)])

    def on_lines(self, lines: Iterable[Line]) -> ExactZero | None:
        """None proves that there is no zero with its y on these lines."""
        zeros = (
            self._on_line(self._site, factor, a, [0] * len(a), b)
            for a, b in lines
            for factor in self._acoustic.factors
        )
        return next(filter(None, zeros), None)

    def anywhere(self) -> ExactZero | None:
        """None proves that there is no zero."""
        if (zero := self.on_axes_and_planes()) or self._acoustic.n < 3:
            return zero
        zeros = (
            self._on_line(site._replace(s=s), factor, (1, 0, 0), (0, 1, 0), (0, 0, 1))
            for factor in self._acoustic.factors
            if degree_in_y(factor)
            for site, s in self._site.roots(self._abscissas(factor))
        )
        return next(filter(None, zeros), None)

    def _abscissas(self, factor: fmpz_mpoly) -> Univariate:
        """A polynomial in s that vanishes at the least s among the zeros (1, s, u), which are bounded.

        Where the first subresultant of G and dG/du that is not identically zero does not vanish, the
        number of distinct roots u is constant, so a real root goes on to either side. If that one is the
        resultant, a singular point makes a multiple root of it.
        """
        field = self._site.field
        curve = _restricted(factor, (1, 0, 0), (0, 1, 0), (0, 0, 1))
        t, s, u, *_ = _RING.gens()
        curve = curve.compose(composed(self._site.t, t), s, u, t, t) % composed(field.modulus, t)
        left, right = (by_powers(g, 2)[::-1] for g in (curve, curve.derivative(2)))
        for j in range(len(right)):
            size, blank = len(left) + len(right) - 2 - 2 * j, [0 * t] * (len(left) + len(right))
            rows = [
                (blank[:shift] + terms + blank)[:size]
                for terms, other in ((left, right), (right, left))
                for shift in range(len(other) - 1 - j)
            ]
            if subresultant := field.evaluate(determinant(rows), [field.reduce(GENERATOR)]):
                break
        return subresultant if j else self._site.repeated(subresultant)

    def _on_line(self, site: _Site, factor: fmpz_mpoly, *line: Direction) -> ExactZero | None:
        """A zero with y = a + s b + u c, for the site's s and a real u."""
        values = site.field.evaluate(_restricted(factor, *line), [site.t, site.s])
        for there, u in site.roots(site.repeated(values)) if values else [(site, ZERO)]:
            y = [a * ONE + b * there.s + c * u for a, b, c in zip(*line)]
            rows = [
                [
                    next(iter(there.field.evaluate(_restricted(a, *line), [there.t, there.s, u])), ZERO)
                    for a in row
                ]
                for row in self._acoustic.matrix
            ]
            return ExactZero(there.place, [there.field.kernel(rows)[0], y])
        return None


def _restricted(form: fmpz_mpoly, *line: Direction) -> Any:
    """At y = a + s b + u c."""
    t, s, u, *_ = _RING.gens()
    rational = fmpq_mpoly_ctx.get(form.context().names(), "lex").from_dict(form.to_dict())
    return rational.compose(*(a + s * b + u * c for a, b, c in zip(*line)), t, ctx=_RING)

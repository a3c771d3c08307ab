"""A plane curve over which eigenpairs may lie: its special points, and the arcs between them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count, pairwise

from flint import arb, arb_poly, fmpq

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import doubling, endpoints, hull, midpoint, precision, to_fraction
from symeig.arithmetic.field import ONE, Extension, Field, Vector, value_at
from symeig.arithmetic.polynomials import by_powers, coefficients, irreducible_factors
from symeig.solver.degenerate.eliminants import degree, eliminate_t
from symeig.solver.degenerate.fibres import Patch, fibres
from symeig.solver.degenerate.short_side import Direction, Form, Sheets


@dataclass(eq=False)
class Arc:
    """A branch t(s) between neighbouring special values of s. The pairs over it are those over one point."""

    t: RealAlgebraic
    patches: list[Patch]


class Curve:
    """A monic curve, irreducible over the ground field, that is not through (0, 0, 1)."""

    def __init__(self, sheets: Sheets, form: Form):
        self.sheets, self.ground, self.form = sheets, sheets.ground, form
        self.conditions = [form.derivative("t")]
        if self._has_arcs():
            along = sheets.turning(sheets.gradient(form))
            # The line through the point and (0, 0, 1) is transversal wherever d/dt of the form is nonzero.
            across = [2 * sheets.square * (k == 2) - sheets.normal[2] * v for k, v in enumerate(sheets.u)]
            self.conditions += [self._rank_drop(along), self._rank_drop(across)]

    def _has_arcs(self) -> bool:
        if degree(self.form) % 2:
            return True
        turns = RealAlgebraic.roots(
            coefficients(eliminate_t(self.ground, self.form, self.conditions[0]))[::-1]
        )
        return any(t.field.places for s in _between(turns) for t in self._ordinates(s))

    def _ordinates(self, s: fmpq) -> list[Extension]:
        base = self.ground.field
        return base.roots(base.evaluate(self.form, [ONE, s * ONE]))

    def _reduce(self, form: Form) -> Form:
        return self.ground.reduce(form % self.form)

    def _rank_drop(self, direction: Direction) -> Form:
        """A form, nonzero on the curve, that vanishes wherever sheets meet or one more slope is zero.

        Along `direction` the eigenvalue mu_j of H moves as mu_j + epsilon nu_j. The product over i and j
        of (mu_j + epsilon nu_j + ... - mu_i - zeta) starts, in epsilon and zeta, with the gaps between
        unequal sheets times the nonzero slopes. That first coefficient is the form.
        """
        sheets, squarefree = self.sheets, self.sheets.critical[0]
        ring = sheets.ring
        # Where no sheets meet along the curve, one resultant is the gaps times the product of zeta - nu_j.
        tilted = sheets.derivative(squarefree, direction) + sheets.zeta * squarefree.derivative("mu")
        if lowest := self._reduce(sheets.resultant(self._reduce(squarefree), self._reduce(tilted))):
            return next(filter(None, by_powers(lowest, 5)))
        moved = [
            [self._reduce(h + sheets.epsilon * sheets.derivative(h, direction)) for h in row]
            for row in sheets.matrix
        ]
        for i, row in enumerate(moved):
            row[i] = row[i] - sheets.mu - sheets.zeta
        # The product over i is the determinant of multiplication modulo the sheets' polynomial.
        modulus = list(map(self._reduce, by_powers(squarefree, 3)))
        column = by_powers(_determinant(moved, self._reduce), 3)
        columns = []
        for _ in modulus[1:]:
            while len(column) >= len(modulus):
                top = column.pop()
                for k, c in enumerate(modulus[:-1], len(column) - len(modulus) + 1):
                    column[k] = self._reduce(column[k] - top * c)
            columns.append(column)
            column = [sheets.zero, *column]
        terms = _determinant(columns, self._reduce).to_dict()
        first = min((e + z, z) for *_, e, z, _ in terms)
        return ring.from_dict({(*u, 0, 0, k): c for (*u, e, z, k), c in terms.items() if (e + z, z) == first})

    @cached_property
    def special(self) -> list[tuple[Form, tuple[int, ...]]]:
        """Each condition, with each irreducible polynomial in s over whose roots the curve meets it."""
        return [
            (c, g)
            for c in self.conditions
            for g in irreducible_factors(coefficients(eliminate_t(self.ground, self.form, c)))
        ]

    def cut(self, abscissas: Sequence[RealAlgebraic]) -> None:
        """Sample the arcs between the real special values of s."""
        self._cuts = sorted(abscissas)
        self.arcs = [self._branches(s) for s in _between(self._cuts)]

    def _branches(self, s: fmpq) -> list[Arc]:
        """The arcs over a value of s that is not special, sampled there, from the bottom up."""
        arcs = []
        for t in self._ordinates(s):
            found = list(fibres(self.sheets, t.field, [ONE, s * ONE, t.root])) if t.field.places else []
            for place in t.field.places:
                patches = [patch for at, group in found if at is place for patch in group]
                arcs.append(Arc(t.field.number(t.root, place), patches))
        return sorted(arcs, key=lambda arc: arc.t)

    def arcs_into(
        self, field: Field, u: Vector, place: RealAlgebraic, abscissa: RealAlgebraic, near: int | None
    ) -> Iterator[Arc]:
        """The arcs that tend to a point, once for each side from which they do.

        With `near` they are sampled anew, and stay within 2^-near of the point up to the sample.

        They are found in a box so small that the point is the only one of the curve on its middle
        line, no branch leaves by the top or the bottom, and no other special s is in it.
        """
        if not any(arc.patches for arcs in self.arcs for arc in arcs) or field.evaluate(self.form, u):
            return
        if degree(self.form) == 1 and not near:
            index = bisect_left(self._cuts, abscissa)
            yield from (*self.arcs[index], *self.arcs[index + (abscissa in self._cuts[index : index + 1])])
            return
        low, high = self._window(field, u, place, near or 2)
        walls = [self.ground.field.evaluate(self.form.subs({"t": t}), [ONE]) for t in (low, high)]
        for bits in count((near or 3) + 1, 4):
            with precision(2 * bits + 64):
                centre = _rounded(enclosure(abscissa, bits + 8 + _size(abscissa)), bits + 8)
                ends = centre - fmpq(1, 2**bits), centre + fmpq(1, 2**bits)
                span = hull(*ends)
                others = (enclosure(s, bits + 8) for s in self._cuts if s is not abscissa)
                heights = (
                    arb_poly([value_at(c, self.ground.place, 2 * bits + 64) for c in w]) for w in walls
                )
                if not any(map(span.overlaps, others)) and not any(h(span).contains(0) for h in heights):
                    break
        for s in ends:
            arcs = self._branches(s) if near else self.arcs[bisect_left(self._cuts, to_fraction(s))]
            ordinates = [t.field.number(t.root, own) for t in self._ordinates(s) for own in t.field.places]
            first, last = (sum(t < to_fraction(end) for t in ordinates) for end in (low, high))
            yield from arcs[first:last]

    def _window(self, field: Field, u: Vector, place: RealAlgebraic, near: int) -> tuple[fmpq, fmpq]:
        """Bounds on the point's t, between which the curve has no other point with its s."""
        taylor: Vector = []
        form = self.form
        for k in range(1, degree(form) + 1):
            form = form.derivative("t") / k
            if taylor or field.evaluate(form, u):
                taylor += field.evaluate(form, u) or [0 * ONE]
        for bits in doubling(near):
            with precision(bits + 64):
                first, *rest = (abs(value_at(c, place, bits + 8)) for c in taylor)
                if first > sum((c * arb(2) ** (-bits * k) for k, c in enumerate(rest, 1)), arb(0)):
                    break
        centre = _rounded(value_at(u[2], place, bits + 4), bits + 4)
        return centre - fmpq(1, 2 ** (bits + 1)), centre + fmpq(1, 2 ** (bits + 1))


def _rounded(ball: arb, bits: int) -> fmpq:
    """The midpoint, to so many places."""
    return fmpq((midpoint(ball) * 2**bits).floor(), 2**bits)


def _size(number: RealAlgebraic) -> int:
    """Bits before the point."""
    return max(abs(end) for end in endpoints(enclosure(number, 8))).ceil().bit_length()


def _between(cuts: Sequence[RealAlgebraic]) -> list[fmpq]:
    """A short rational in each of the open intervals that distinct ascending numbers leave."""
    if not cuts:
        return [fmpq(0)]
    inner = []
    for left, right in pairwise(cuts):
        bits = next(b for b in doubling(16) if enclosure(left, b) < enclosure(right, b))
        inner.append(_simplest(endpoints(enclosure(left, bits))[1], endpoints(enclosure(right, bits))[0]))
    outer = endpoints(enclosure(cuts[0], 8))[0].ceil() - 1, endpoints(enclosure(cuts[-1], 8))[1].floor() + 1
    return [fmpq(outer[0]), *inner, fmpq(outer[1])]


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """A fraction strictly between two others, with a least power of two for its denominator."""
    scale = fmpq(1)
    while (candidate := ((low * scale).floor() + 1) / scale) >= high:
        scale *= 2
    return candidate


def _determinant(matrix: list[list[Form]], reduce: Callable[[Form], Form]) -> Form:
    @cache
    def minor(columns: tuple[int, ...]) -> Form:
        row = matrix[-len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        terms = ((-1) ** k * row[j] * minor(columns[:k] + columns[k + 1 :]) for k, j in enumerate(columns))
        return reduce(sum(terms))

    return minor(tuple(range(len(matrix))))

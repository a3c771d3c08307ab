"""The pairs that the reductions give: images of a smaller problem's pairs, and sums of square roots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from flint import arb

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import accurate, precision
from symeig.arithmetic.field import ONE, ZERO, Element, Field, Vector, restore, sign_at, store, value_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import ExactPoint
from symeig.solver.degenerate.quadrics import combination
from symeig.solver.system import System

MAX_POINT_DEGREE = 256
_ZERO_BITS = 256  # an exact test follows where this precision does not show a number to be nonzero


def algebraic(point: Any) -> tuple[RealAlgebraic, Vector]:
    """A number, and the coordinates of any engine's point as polynomials in it."""
    return point.algebraic() if isinstance(point, ExactPoint) else point.in_field()


def _joined(
    first: tuple[RealAlgebraic, Vector], second: tuple[RealAlgebraic, Vector]
) -> tuple[RealAlgebraic, Vector, Vector]:
    """Two lists of polynomials, each in its own number, as polynomials in one."""
    (place, left), (number, right) = first, second
    if (len(place.minimal_polynomial) - 1) * (len(number.minimal_polynomial) - 1) > MAX_POINT_DEGREE:
        if len(number.minimal_polynomial) > 2:
            raise LimitError(f"exact vectors would need a field of degree above {MAX_POINT_DEGREE}")
    root, own = Field.of(place).adjoin(place, number)
    return own, list(map(root.lift, left)), [root.field.compose(v.coeffs(), root.root) for v in right]


class Embedding:
    """A basis in each block, over the field of `place`, which takes a core's pairs to those of `system`."""

    def __init__(self, system: System, place: RealAlgebraic, bases: Sequence[Sequence[Vector]]):
        self.system, self.place = system, place
        self.rows: list[list[tuple[int, Any]]] = []  # the nonzero entries of the matrix
        start = 0
        for basis in bases:
            self.rows += [[(j, store(c)) for j, c in enumerate(row, start) if c] for row in zip(*basis)]
            start += len(basis)

    def image(self, pair: Eigenpair, nullity: int | None) -> Eigenpair:
        """The same pair in the whole space."""
        inner: Any = pair._point
        point = MappedPoint(self, inner, nullity)
        if self.system.layout.order % 2 and pair.value and point.orientation() != inner.orientation():
            point = MappedPoint(self, inner, nullity, -1)
        return replace(pair, _point=point)


class MappedPoint(ExactPoint):
    """The image of a point under an embedding."""

    def __init__(self, embedding: Embedding, inner: Any, nullity: int | None, turn: int = 1):
        super().__init__(embedding.system, nullity, turn)
        self._embedding, self._inner = embedding, inner

    def coordinates(self, bits: int) -> list[arb]:
        z, place = self._inner.coordinates(bits), self._embedding.place
        with precision(bits + 16):
            return [
                sum((value_at(restore(c), place, bits) * z[j] for j, c in row), arb(0))
                for row in self._embedding.rows
            ]

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        rows = self._embedding.rows
        weights = self._embedding.place, [restore(c) for row in rows for _, c in row]
        place, z, flat = _joined(algebraic(self._inner), weights)
        field, entries = Field.of(place), iter(flat)
        return place, [field.dot([next(entries) for _ in row], [z[j] for j, _ in row]) for row in rows]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return self._zeros

    @cached_property
    def _zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        inner, doubtful = self._inner.zeros()
        used = [[j for j, _ in row if j not in inner] for row in self._embedding.rows]
        zeros = frozenset(i for i, row in enumerate(used) if not row)
        tiny = {i for i, row in enumerate(used) if len(row) > 1 or doubtful.intersection(row)}
        for bits in (32, _ZERO_BITS):
            tiny = tiny and {
                i for i, ball in enumerate(self.coordinates(bits)) if i in tiny and ball.contains(0)
            }
        try:
            z = self.algebraic()[1] if tiny else []
        except LimitError:
            return zeros, frozenset(i for i in tiny if self.coordinates(4096)[i].contains(0))
        return zeros | {i for i in tiny if not z[i]}, frozenset()


class RootSum:
    """A vector that is a sum of vectors, each times the square root of a positive weight."""

    def __init__(self, place: RealAlgebraic, terms: Sequence[tuple[Element, Vector]]):
        self._place = place
        self._terms = [(store(weight), list(map(store, vector))) for weight, vector in terms]

    def enclose(self, bits: int) -> list[arb]:
        """Balls around the components."""
        total, place = [arb(0)] * len(self._terms[0][1]), self._place
        for weight, vector in self._terms:
            square = accurate(partial(value_at, restore(weight), place), bits)
            with precision(bits + 16):
                root = square.sqrt()
                total = [
                    t + root * value_at(restore(v), place, bits) if v[0] else t for t, v in zip(total, vector)
                ]
        return total

    @cached_property
    def zeros(self) -> frozenset[int]:
        """The components that are zero."""
        counts = [sum(bool(v[0]) for v in column) for column in zip(*(vector for _, vector in self._terms))]
        if max(counts) > 1 and any(k > 1 and v.contains(0) for k, v in zip(counts, self.enclose(_ZERO_BITS))):
            sums = self._classes()[1]
            return frozenset(i for i in range(len(counts)) if not any(vector[i] for _, vector in sums))
        return frozenset(i for i, k in enumerate(counts) if not k)

    def _classes(self) -> tuple[Field, list[tuple[Element, Vector]]]:
        """The terms, merged until no two weights have a square for their ratio.

        The roots of such weights are linearly independent over the field.
        """
        field, merged = Field.of(self._place), []  # type: ignore[var-annotated]
        for stored, components in self._terms:
            weight, vector = restore(stored), list(map(restore, components))
            for k, (other, total) in enumerate(merged):
                root = field.roots([-weight, ZERO, other])[0]
                if root.field is field:
                    ratio = root.root * sign_at(root.root, self._place)
                    merged[k] = other, combination(field, [ONE, ratio], [total, vector])
                    break
            else:
                merged.append((weight, vector))
        return field, merged

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        """A number, and a positive multiple of the vector as polynomials in it."""
        field, ((first, total), *rest) = self._classes()
        place = self._place
        while rest:
            if 2 * field.degree > MAX_POINT_DEGREE:
                raise LimitError(f"exact vectors would need a field of degree above {MAX_POINT_DEGREE}")
            weight, vector = rest.pop()
            root, place = next(
                (root, own)
                for root in field.roots([-weight, ZERO, first])
                for own in root.places_over(place)
                if sign_at(root.root, own) > 0
            )
            field, first = root.field, root.lift(first)
            total = [field.reduce(root.lift(t) + root.root * root.lift(v)) for t, v in zip(total, vector)]
            rest = [(root.lift(w), list(map(root.lift, other))) for w, other in rest]
        return place, total


class SplitPoint(ExactPoint):
    """A point whose blocks each have a field of their own."""

    def __init__(self, system: System, vectors: Sequence[RootSum], nullity: int):
        super().__init__(system, nullity)
        self._vectors = vectors

    def coordinates(self, bits: int) -> list[arb]:
        return [ball for vector in self._vectors for ball in vector.enclose(bits)]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        blocks = self.system.layout.blocks
        return frozenset(
            b.start + i for b, vector in zip(blocks, self._vectors) for i in vector.zeros
        ), frozenset()

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        place, z = self._vectors[0].algebraic()
        for vector in self._vectors[1:]:
            place, z, more = _joined((place, z), vector.algebraic())
            z = z + more
        return place, z

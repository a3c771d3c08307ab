"""Real pairs whose coordinates are sums of square roots. One field for them all is built only on demand."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

from flint import arb

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import accurate, precision
from symeig.arithmetic.field import ONE, ZERO, Element, Field, Vector, restore, sign_at, store, value_at
from symeig.errors import LimitError
from symeig.solver.degenerate.field_points import ExactPoint
from symeig.solver.degenerate.quadrics import combination
from symeig.solver.system import System

MAX_POINT_DEGREE = 256
ZERO_BITS = 256  # an exact test follows where this precision does not show a number to be nonzero


def _check_degree(degree: int) -> None:
    if degree > MAX_POINT_DEGREE:
        raise LimitError(f"exact vectors would need a field of degree above {MAX_POINT_DEGREE}")


def joined(
    first: tuple[RealAlgebraic, Vector], second: tuple[RealAlgebraic, Vector]
) -> tuple[RealAlgebraic, Vector, Vector]:
    """Two lists of polynomials, each in its own number, as polynomials in one."""
    (place, left), (number, right) = first, second
    if number is place:
        return place, left, right
    degrees = len(place.minimal_polynomial) - 1, len(number.minimal_polynomial) - 1
    if degrees[1] > 1:
        _check_degree(degrees[0] * degrees[1])
    root, own = Field.of(place).adjoin(place, number)
    return own, list(map(root.lift, left)), [root.field.compose(v.coeffs(), root.root) for v in right]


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
        if max(counts) > 1 and any(k > 1 and v.contains(0) for k, v in zip(counts, self.enclose(ZERO_BITS))):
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
            _check_degree(2 * field.degree)
            weight, vector = rest.pop()
            root, place = field.greatest_root(place, [-weight, ZERO, first])
            field, first = root.field, root.lift(first)
            total = [field.reduce(root.lift(t) + root.root * root.lift(v)) for t, v in zip(total, vector)]
            rest = [(root.lift(w), list(map(root.lift, other))) for w, other in rest]
        return place, total


class SplitPoint(ExactPoint):
    """A point that is one sum, or one for each block in a field of its own."""

    def __init__(self, system: System, parts: Sequence[RootSum], nullity: int | None):
        super().__init__(system, nullity)
        self._parts = parts

    def coordinates(self, bits: int) -> list[arb]:
        return [ball for part in self._parts for ball in part.enclose(bits)]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        starts = (block.start for block in self.system.layout.blocks)
        return frozenset(
            start + i for start, part in zip(starts, self._parts) for i in part.zeros
        ), frozenset()

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        place, z = self._parts[0].algebraic()
        for part in self._parts[1:]:
            place, z, more = joined((place, z), part.algebraic())
            z = z + more
        return place, z

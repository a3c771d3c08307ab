"""The images of a smaller problem's pairs in the whole space."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flint import arb

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import Field, Vector, restore, store, value_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import ExactPoint
from symeig.solver.degenerate.root_sums import ZERO_BITS, joined
from symeig.solver.system import System


def algebraic(point: Any) -> tuple[RealAlgebraic, Vector]:
    """A number, and the coordinates of any engine's point as polynomials in it."""
    return point.algebraic() if isinstance(point, ExactPoint) else point.in_field()


class Embedding:
    """A basis in each block, over the field of `place`, which takes a core's pairs to those of `system`."""

    def __init__(self, system: System, place: RealAlgebraic, bases: Sequence[Sequence[Vector]]):
        self.system, self.place = system, place
        self.rows: list[list[tuple[int, Any]]] = []  # the nonzero entries of the matrix
        start = 0
        for basis in bases:
            self.rows += [[(j, store(c)) for j, c in enumerate(row, start) if c] for row in zip(*basis)]
            start += len(basis)

    def image(self, pair: Eigenpair, across: int | None = 0) -> Eigenpair:
        """The same pair in the whole space. `across` is the nullity that it gains there, if that is known."""
        inner: Any = pair._point
        point = MappedPoint(self, inner, across)
        if self.system.layout.order % 2 and pair.value and point.orientation() != inner.orientation():
            point = MappedPoint(self, inner, across, -1)
        return replace(pair, _point=point)


class MappedPoint(ExactPoint):
    """The image of a point under an embedding."""

    def __init__(self, embedding: Embedding, inner: Any, across: int | None, turn: int = 1):
        super().__init__(embedding.system, None, turn)
        self._embedding, self._inner, self._across = embedding, inner, across

    def nullity(self) -> int:
        return super().nullity() if self._across is None else self._inner.nullity() + self._across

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
        place, z, flat = joined(algebraic(self._inner), weights)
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
        for bits in (32, ZERO_BITS):
            tiny = tiny and {
                i for i, ball in enumerate(self.coordinates(bits)) if i in tiny and ball.contains(0)
            }
        try:
            z = self.algebraic()[1] if tiny else []
        except LimitError:
            return zeros, frozenset(i for i in tiny if self.coordinates(4096)[i].contains(0))
        return zeros | {i for i in tiny if not z[i]}, frozenset()

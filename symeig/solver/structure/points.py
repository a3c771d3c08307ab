"""The images of a smaller problem's pairs in the whole space."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flint import arb

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import Field, Stored, Vector, restore, store, value_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import ExactPoint
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.root_sums import ZERO_BITS, joined
from symeig.solver.system import System


def algebraic(point: Any) -> tuple[RealAlgebraic, Vector]:
    """A number, and the coordinates of any engine's point as polynomials in it."""
    return point.algebraic() if isinstance(point, ExactPoint) else point.in_field()


class LinearMap(ABC):
    """Takes a core's pairs to those of `system`.

    A row has a column for each nonzero entry of the matrix, with the entry's place among the weights.
    """

    def __init__(self, system: System, rows: list[list[tuple[int, int]]]):
        self.system, self.rows = system, rows

    @abstractmethod
    def enclose(self, bits: int) -> list[arb]:
        """Balls around the weights."""

    @abstractmethod
    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        """A number, and the weights as polynomials in it."""

    def image(self, pair: Eigenpair, across: int | None = 0) -> Eigenpair:
        """The same pair in the whole space. `across` is the nullity that it gains there, if that is known."""
        inner: Any = pair._point
        point = MappedPoint(self, inner, across)
        if self.system.layout.order % 2 and pair.value and point.orientation() != inner.orientation():
            point = MappedPoint(self, inner, across, -1)
        return replace(pair, _point=point)

    def all_pairs(self, core: Found) -> Found:
        """For a change of basis. The spare samples and the complex solutions stay behind."""
        return Found(list(map(self.image, core.pairs)), undecided=core.undecided)


class Embedding(LinearMap):
    """The map of a basis in each block, over the field of `place`."""

    def __init__(self, system: System, place: RealAlgebraic, bases: Sequence[Sequence[Vector]]):
        weights: dict[Stored, int] = {}
        rows, start = [], 0
        for basis in bases:
            rows += [
                [(j, weights.setdefault(store(c), len(weights))) for j, c in enumerate(row, start) if c]
                for row in zip(*basis)
            ]
            start += len(basis)
        super().__init__(system, rows)
        self._place, self._weights = place, list(weights)

    def enclose(self, bits: int) -> list[arb]:
        return [value_at(restore(c), self._place, bits) for c in self._weights]

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        return self._place, list(map(restore, self._weights))


class MappedPoint(ExactPoint):
    """The image of a point under an embedding."""

    def __init__(self, embedding: LinearMap, inner: Any, across: int | None, turn: int = 1):
        super().__init__(embedding.system, None, turn)
        self._embedding, self._inner, self._across = embedding, inner, across

    def nullity(self) -> int:
        return super().nullity() if self._across is None else self._inner.nullity() + self._across

    def coordinates(self, bits: int) -> list[arb]:
        z, weights = self._inner.coordinates(bits), self._embedding.enclose(bits)
        with precision(bits + 16):
            return [sum((weights[k] * z[j] for j, k in row), arb(0)) for row in self._embedding.rows]

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        place, z, weights = joined(algebraic(self._inner), self._embedding.algebraic())
        field, rows = Field.of(place), self._embedding.rows
        return place, [field.dot([weights[k] for _, k in row], [z[j] for j, _ in row]) for row in rows]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return self._zeros

    @cached_property
    def _zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        inner, doubtful = self._inner.zeros()
        used = [[j for j, _ in row if j not in inner] for row in self._embedding.rows]
        zeros = frozenset(i for i, row in enumerate(used) if not row)
        tiny = {i for i, row in enumerate(used) if len(row) > 1 or doubtful.intersection(row)}
        for bits in (32, ZERO_BITS + 4 * self._inner.system.entry_bits):
            tiny = tiny and {
                i for i, ball in enumerate(self.coordinates(bits)) if i in tiny and ball.contains(0)
            }
        try:
            z = self.algebraic()[1] if tiny else []
        except LimitError:
            return zeros, frozenset(i for i in tiny if self.coordinates(4096)[i].contains(0))
        return zeros | {i for i in tiny if not z[i]}, frozenset()

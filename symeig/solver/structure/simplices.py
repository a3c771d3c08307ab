"""The critical points of s.Ct on two simplices, or of s.Cs on one, for every face of each.

On the supports S and T they are where Ct is constant on S and sC is constant on T. Each condition cuts a
polytope from one simplex. A cell is a pair of supports on which both polytopes have a positive point.
A set of indices is a bit mask.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import ONE, ZERO, Field, Stored, restore, sign_at, store
from symeig.solver.degenerate.ground import Matrix


def members(mask: int) -> list[int]:
    """The indices in a set."""
    return [i for i in range(mask.bit_length()) if mask >> i & 1]


class Vertex(NamedTuple):
    """A vertex s of a polytope. The product sC is `level` at the indices in `tight`, and only there."""

    support: int
    weights: tuple[Stored, ...]
    level: Stored
    tight: int


class Face(NamedTuple):
    """One of the two polytopes of a cell: s has this support, and sC is constant on `against`."""

    support: int
    against: int
    vertices: frozenset[Vertex]
    dimension: int

    def meets(self, other: Face) -> bool:
        """True proves that the closures of two polytopes meet."""
        return any(not v.support & ~other.support and not other.against & ~v.tight for v in self.vertices)


class Simplex:
    """The simplex whose corners are the rows of a matrix, which is read at a real place of its field."""

    def __init__(self, field: Field, place: RealAlgebraic, matrix: Matrix):
        self.field, self.place, self.matrix = field, place, matrix
        self.vertices = cache(self._vertices)

    def _equations(self, support: int, against: int) -> Matrix:
        rows, (first, *rest) = [self.matrix[a] for a in members(support)], members(against)
        return [[ONE] * (len(rows) + 1), *([*(row[b] - row[first] for row in rows), ZERO] for b in rest)]

    def freedom(self, support: int, against: int) -> int:
        """The dimension of the solutions, of any signs, where there are some."""
        return support.bit_count() - len(
            self.field.echelon([r[:-1] for r in self._equations(support, against)])[1]
        )

    def _vertices(self, support: int, against: int) -> frozenset[Vertex]:
        """Each is the only solution on its own support."""
        indices = members(support)
        found = frozenset().union(
            *(self.vertices(support ^ 1 << a, against) for a in indices if len(indices) > 1)
        )
        if found or len(indices) > against.bit_count():
            return found
        reduced, pivots = self.field.echelon(self._equations(support, against))
        weights = [row[-1] for row in reduced]
        if pivots != list(range(len(indices))) or not all(w and sign_at(w, self.place) > 0 for w in weights):
            return found
        image = [self.field.dot(weights, column) for column in zip(*(self.matrix[a] for a in indices))]
        level = image[members(against)[0]]
        tight = sum(1 << b for b, entry in enumerate(image) if entry == level)
        return frozenset([Vertex(support, tuple(map(store, weights)), store(level), tight)])

    def has_interior(self, support: int, against: int) -> bool:
        """Whether the polytope has a point that is positive on the whole support."""
        covered = 0
        for vertex in self.vertices(support, against):
            covered |= vertex.support
        return covered == support

    def face(self, support: int, against: int) -> Face:
        """The polytope of a cell."""
        vertices = self.vertices(support, against)
        return Face(support, against, vertices, self.freedom(support, against) if len(vertices) > 1 else 0)


def cells(sides: Sequence[Simplex]) -> Iterator[tuple[Face, ...]]:
    """Every cell. With one simplex, the two supports are the same."""
    for supports in product(*(range(1, 1 << len(side.matrix)) for side in sides)):
        polytopes = list(zip(sides, supports, supports[::-1]))
        # The smaller support has more equations, so it fails more often.
        order = sorted(polytopes, key=lambda polytope: polytope[1].bit_count())
        if all(side.has_interior(support, against) for side, support, against in order):
            yield tuple(side.face(support, against) for side, support, against in polytopes)


def leading_cells(
    sides: Sequence[Simplex], sizes: Sequence[Sequence[int]]
) -> Iterator[tuple[RealAlgebraic, tuple[Face, ...], int]]:
    """The cells that are not seen to touch a larger one, each with its value and the dimension of its pairs.

    Corner a of a simplex stands for a space of dimension ``sizes[side][a]``. A cell of one point is left out
    just where it is in the closure of another.
    """
    by_value = defaultdict(list)
    for cell in cells(sides):
        spheres = sum(own[a] - 1 for own, face in zip(sizes, cell) for a in members(face.support))
        by_value[min(cell[0].vertices).level].append((spheres + sum(face.dimension for face in cell), cell))
    for level, group in by_value.items():
        value = sides[0].field.number(restore(level), sides[0].place)
        earlier: list[tuple[Face, ...]] = []
        for dimension, cell in sorted(group, key=lambda item: -item[0]):
            if not any(all(map(Face.meets, cell, other)) for other in earlier):
                yield value, cell, dimension
            earlier.append(cell)

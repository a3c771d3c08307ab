"""Continuous symmetry: all rotations of a subspace of one vector, or of a subspace of each vector at once.

The core keeps one axis of the subspace, or two of each. Every pair can be turned into the core, and a pair
of the core is a pair of the whole, because the rotations that fix the core fix nothing else.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any, NamedTuple

from flint import arb

from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import ONE, ZERO, Element, Field, Vector
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Form, Matrix
from symeig.solver.degenerate.quadrics import restricted
from symeig.solver.structure.points import Embedding, algebraic
from symeig.solver.structure.problem import Problem, eigenspace
from symeig.solver.system import System

Axes = dict[int, list[Vector]]  # orthogonal bases of the subspaces that turn together, by block


class _Piece(NamedTuple):
    """A sample in the whole space, with its least dimension, and the most that its piece can have."""

    pair: Eigenpair
    most: int


class _Pieces(NamedTuple):
    """The pairs to list, further samples that cover their families, and what is undecided."""

    listed: list[_Piece]
    spare: list[_Piece]
    undecided: tuple[str, ...]


def by_rotations(problem: Problem, solve: Callable[[System], Found]) -> Found | None:
    """All pairs, from those of the core. None if no such symmetry is found.

    `solve` must give the core's families piece by piece.
    """
    if (found := _reduced(problem, solve)) is None:
        return None
    pairs, undecided = [piece.pair for piece in found.listed], list(found.undecided)
    pieces = sorted((p for p in (*found.listed, *found.spare) if p.most), key=lambda p: -p.pair._dimension)
    for sample, most in pieces:
        known = max(pair._dimension for pair in pairs if pair.value == sample.value)
        if sample._dimension > known:
            pairs.append(sample)
        if most > max(known, sample._dimension):
            undecided.append(f"the family at {sample.value} may have a larger dimension than listed")
    return Found(pairs, undecided=tuple(dict.fromkeys(undecided)))


def _guesses(problem: Problem, b: int) -> Iterator[Axes]:
    """At a random point, the Hessian has an eigenspace that lacks at most one dimension of the subspace."""
    field, metric, spaces = problem.field, problem.metrics[b], []
    for _ in range(2):
        hessian = problem.hessian(b, problem.point())
        values = problem.rational_roots(problem.eigenvalues(hessian, metric))
        spaces.append([eigenspace(field, hessian, metric, value) for value in values])
    for first, second in product(*spaces):
        span = field.echelon([*first, *second])[0] if len(first) == len(second) else []
        if 2 <= len(span) <= len(first) + 1:
            axes = problem.axes(b, span)
            yield {b: axes}
            if len(problem.blocks) == 2 and len(axes) > 2 and (partners := _partners(problem, b, axes)):
                yield {b: axes, 1 - b: partners}


def _partners(problem: Problem, own: int, axes: list[Vector]) -> list[Vector] | None:
    """A guess at the other block's axes that turn with these, from a linear system for the Lie algebra."""
    field, other, size = problem.field, 1 - own, problem.layout.sizes[1 - own]
    planes, rows = list(combinations(range(size), 2)), []
    for _ in range(len(planes) + 2):
        point = problem.point()
        (g, x), (h, y) = (
            (problem.gradient(b, point), problem.lowered(b, point[problem.blocks[b]])) for b in (own, other)
        )
        along, parts = ([field.dot(vector, axis) for axis in axes] for vector in (g, x))
        turns = [along[j] * parts[0] - along[0] * parts[j] for j in range(1, len(axes))]
        rows.append(list(map(field.reduce, [*(h[i] * y[j] - h[j] * y[i] for i, j in planes), *turns])))
    reduced, pivots = field.echelon(rows)
    if pivots != list(range(len(planes))):
        return None

    def turned(k: int, vector: Vector) -> Vector:
        lowered, image = problem.lowered(other, vector), [ZERO] * size
        for (i, j), row in zip(planes, reduced):
            image[i] = image[i] + row[len(planes) + k - 1] * lowered[j]
            image[j] = image[j] - row[len(planes) + k - 1] * lowered[i]
        return list(map(field.reduce, image))

    first = turned(1, turned(1, turned(2, [c * ONE for c in problem.point()[:size]])))
    if not any(first):
        return None
    (first,) = problem.axes(other, field.echelon([first])[0])
    factor = -field.inverse(field.dot(axes[0], problem.lowered(own, axes[0])))
    return [first, *([field.reduce(factor * v) for v in turned(k, first)] for k in range(1, len(axes)))]


def _is_symmetry(problem: Problem, axes: Axes) -> bool:
    """True proves that the axes are alike up to scale, and that turning them together keeps the form."""
    field, ground = problem.field, problem.ground
    grams: list[Matrix] = [restricted(field, problem.metrics[b], basis) for b, basis in axes.items()]
    if not all(gram[0][0] for gram in grams):
        return False
    scales: list[Element] = [field.inverse(gram[0][0]) for gram in grams]
    shapes = [[[field.reduce(scale * c) for c in row] for row in gram] for scale, gram in zip(scales, grams)]
    if shapes[0] != shapes[-1]:
        return False
    changes: list[Form] = [problem.ring.constant(0)] * (len(grams[0]) - 1)
    for scale, (b, basis) in zip(scales, axes.items()):
        along = [problem.linear(axis, problem.partials[b]) for axis in basis]
        parts = [problem.linear(problem.lowered(b, axis), problem.z[problem.blocks[b]]) for axis in basis]
        for k in range(1, len(basis)):
            changes[k - 1] = changes[k - 1] + problem.constant(scale) * (
                along[0] * parts[k] - along[k] * parts[0]
            )
    return all(ground.reduce(change).is_zero() for change in changes)


def _reduced(problem: Problem, solve: Callable[[System], Found]) -> _Pieces | None:
    """By one symmetry, and then by those of its core."""
    guesses = sorted((axes for b in range(len(problem.blocks)) for axes in _guesses(problem, b)), key=len)
    axes = next((axes for axes in guesses if _is_symmetry(problem, axes)), None)
    if axes is None:
        return None
    kept, size = len(axes), len(next(iter(axes.values())))
    subspaces = [axes.get(b, []) for b in range(len(problem.blocks))]
    bases = [own[:kept] + problem.complement(b, own) for b, own in enumerate(subspaces)]
    system, embedding = problem.core(bases), Embedding(problem.system, problem.ground.place, bases)
    if (core := _reduced(Problem(system), solve)) is None:
        found = solve(system)
        listed, spare = ([_Piece(p, p._dimension) for p in pairs] for pairs in (found.pairs, found.spare))
        core = _Pieces(listed, spare, found.undecided)
    places = [[system.layout.blocks[b].start + i for i in range(kept)] for b in axes]
    listed, spare = ([_lifted(embedding, p, places, size - kept) for p in pieces] for pieces in core[:2])
    return _Pieces(listed, spare, core.undecided)


def _lifted(embedding: Embedding, piece: _Piece, places: list[list[int]], dropped: int) -> _Piece:
    """A pair whose parts in the subspaces have rank r gains r dimensions for each axis that was dropped.

    The Hessian across the core has at least that nullity, so it bounds the rank at the pairs nearby.
    """
    pair = piece.pair
    inner: Any = pair._point
    trial: Any = embedding.image(pair, None)._point
    gain, own = _rank(inner, places) * dropped, inner.nullity()
    certain = gain == len(places) * dropped or trial.has_nullity_at_most(own + gain)
    across = gain if certain else trial.nullity() - own
    image = embedding.image(pair, across)
    image = replace(
        image, multiplicity=None if across else pair.multiplicity, _dimension=pair._dimension + gain
    )
    return _Piece(image, piece.most + across if piece.most else gain)


def _rank(point: Any, places: Sequence[Sequence[int]]) -> int:
    """Of the matrix of one or four coordinates."""
    zeros, doubtful = point.zeros()
    if not doubtful.intersection(sum(map(list, places), [])):
        if all(i in zeros for row in places for i in row):
            return 0
        z: list[arb] = point.coordinates(64)
        with precision(64):
            if len(places) == 1 or z[places[0][0]] * z[places[1][1]] - z[places[0][1]] * z[places[1][0]] != 0:
                return len(places)
    place, exact = algebraic(point)
    return len(Field.of(place).echelon([[exact[i] for i in row] for row in places])[1])

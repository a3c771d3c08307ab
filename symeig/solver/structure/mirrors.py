"""Finite symmetry: the tensor's own axes, in which its symmetries are signed permutations.

There the tensor is sparse, and often rational although it was given with square roots, so the exact work
has fewer points and smaller fields. Any basis gives the same pairs: nothing rests on the guess.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, product
from math import factorial, prod

from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Vector
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Matrix, terms_of
from symeig.solver.degenerate.quadrics import combination
from symeig.solver.structure.points import Embedding
from symeig.solver.structure.problem import Problem, eigenspace
from symeig.solver.system import System

_MOST_AXES = 6


def by_own_axes(problem: Problem, solve: Callable[[System], Found]) -> Found | None:
    """All pairs, from the problem in its own axes. None unless it has fewer terms there."""
    if problem.ground.has_metric or max(problem.layout.sizes) > _MOST_AXES:
        return None

    def length(bases: tuple[list[Vector], ...]) -> int:
        return len(problem.ground.reduce(problem.substituted(problem.form, GENERATOR, bases)))

    def has_rational_lengths(basis: list[Vector]) -> bool:
        """An irrational metric costs more than fewer terms gain."""
        return all(problem.field.dot(axis, axis).degree() < 1 for axis in basis)

    choices = (filter(has_rational_lengths, _bases(problem, b)) for b in range(len(problem.blocks)))
    bases = min(product(*choices), key=length)
    if length(bases) >= len(problem.form):
        return None
    return Embedding(problem.system, problem.ground.place, bases).all_pairs(solve(problem.core(bases)))


def _bases(problem: Problem, b: int) -> Iterator[list[Vector]]:
    """The given axes, and the eigenvectors in the ground field of matrices that symmetries must respect."""
    yield problem.complement(b, [])
    for matrix in _contractions(problem, b):
        values = problem.rational_roots(problem.eigenvalues(matrix, problem.metrics[b]))
        spaces = [eigenspace(problem.field, matrix, problem.metrics[b], value) for value in values]
        vectors, lines = sum(spaces, []), [space for space in spaces if len(space) == 1]
        if len(lines) == 1 and len(values) <= 2 and (basis := _around(problem, *problem.axes(b, lines[0]))):
            yield basis
        elif len(values) > 1 or 0 < len(vectors) < len(matrix):
            yield problem.axes(b, vectors) + problem.complement(b, vectors)


def _around(problem: Problem, axis: Vector) -> list[Vector] | None:
    """An orthonormal basis that starts with a unit vector, so that a quarter turn about it stays a move.

    It is the reflection that exchanges the vector with the first axis. None if the length is not 1.
    """
    field, normal = problem.field, [axis[0] - ONE, *axis[1:]]
    if field.dot(axis, axis) != ONE or not any(normal):
        return None
    factor = 2 * field.inverse(field.dot(normal, normal))
    return [
        [field.reduce(int(i == j) - factor * u * v) for j, v in enumerate(normal)]
        for i, u in enumerate(normal)
    ]


def _contractions(problem: Problem, b: int) -> Iterator[Matrix]:
    """The tensor contracted with itself leaves two indices, or four: then each eigenspace gives a matrix."""
    field, size, start = problem.field, problem.layout.sizes[b], problem.blocks[b].start
    places = list(combinations_with_replacement(range(size), 2))
    second = [terms_of(problem.partials[b][i].derivative(start + j)) for i, j in places]
    monomials = sorted(set().union(*second))
    rows = [[terms.get(monomial, ZERO) for monomial in monomials] for terms in second]
    weights = [prod(map(factorial, monomial)) for monomial in monomials]
    gram = [[field.dot(left, [w * c for w, c in zip(weights, right)]) for right in rows] for left in rows]

    def at(i: int, j: int) -> int:
        return places.index((min(i, j), max(i, j)))

    indices = range(size)
    yield [[sum((gram[at(i, k)][at(j, k)] for k in indices), ZERO) for j in indices] for i in indices]
    # An entry off the diagonal occurs twice in a matrix.
    halves = [[ONE / (1 + (i != j)) if (i, j) == other else ZERO for other in places] for i, j in places]
    for value in problem.rational_roots(problem.eigenvalues(gram, halves)):
        if space := eigenspace(field, gram, halves, value):
            vector = combination(field, [problem.point()[0] * ONE for _ in space], space)
            yield [[vector[at(i, j)] / (1 + (i != j)) for j in indices] for i in indices]

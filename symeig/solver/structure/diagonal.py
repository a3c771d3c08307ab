"""Forms that depend only on the squared lengths of the parts of each vector in some orthogonal spaces.

These are the tensors whose slices commute, and the symmetric tensors of order 4 that are even along each
of some axes. The squared lengths lie on simplices, where the form is s.Ct or s.Cs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import product
from operator import and_
from typing import NamedTuple

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import GENERATOR, ZERO, Element, Field, Vector, in_last, restore
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Matrix, terms_of
from symeig.solver.degenerate.quadrics import combination
from symeig.solver.degenerate.root_sums import RootSum, SplitPoint
from symeig.solver.structure.problem import Problem, eigenspace, orthogonal
from symeig.solver.structure.simplices import Face, Simplex, Vertex, leading_cells, members

MAX_SPACES = 16  # in all blocks together; the work doubles with each
MAX_AXES_DEGREE = 48

Space = list[tuple[Vector, Element]]  # an orthogonal basis, with the squared lengths


class _Frame(NamedTuple):
    """Orthogonal spaces that fill each block, over a field that holds the ground's generator."""

    field: Field
    place: RealAlgebraic
    generator: Element
    spaces: list[list[Space]]


def by_diagonal(problem: Problem) -> Found | None:
    """All pairs of such a form. None if none is found, or it is past the limits."""
    for matrices in _guesses(problem):
        frame = _frame(problem, matrices)
        if frame and (matrix := _coefficients(problem, frame)):
            return Found(list(_pairs(problem, frame, matrix)))
    return None


def _guesses(problem: Problem) -> Iterator[list[Matrix]]:
    """For each block a symmetric matrix, whose eigenspaces may be the spaces."""
    layout, field = problem.layout, problem.field
    raising = [[row[block] for row in problem.ground.inverse_metric[block]] for block in problem.blocks]

    def times(left: Matrix, right: Matrix) -> Matrix:
        return [combination(field, row, right) for row in left]

    if len(layout.sizes) == 2:
        slices = [[problem.hessian(b, problem.point()) for _ in range(2)] for b in (0, 1)]
        products = (times(times(first, inverse), second) for (first, second), inverse in zip(slices, raising))
        if all(row == list(column) for matrix in products for row, column in zip(matrix, zip(*matrix))):
            yield [first for first, _ in slices]
    elif layout.order == 4:
        # Contracting the tensor with a matrix that is scalar on each space gives another such matrix.
        places, total = range(layout.size), problem.metrics[0]
        for weight in problem.point()[:3]:
            raised = times(times(raising[0], total), raising[0])
            slopes = [problem.linear(row, problem.partials[0]) for row in raised]
            trace = problem.ground.reduce(sum(slope.derivative(i) for i, slope in enumerate(slopes)))
            origin = [0] * layout.size
            image = [
                [problem.ground.at(trace.derivative(i).derivative(j), origin) for j in places] for i in places
            ]
            total = [[weight * a + b for a, b in zip(*rows)] for rows in zip(total, image)]
        commuted = times(times(total, raising[0]), image)
        if all(row == list(column) for row, column in zip(commuted, zip(*commuted))):
            yield [total]
        if all(monomial[0] == monomial[1] and monomial[2] == monomial[3] for monomial in problem.ground.form):
            yield [[[problem.metrics[0][i][i] * i * (i == j) for j in places] for i in places]]


def _frame(problem: Problem, matrices: list[Matrix]) -> _Frame | None:
    """The eigenspaces, in a field that holds all the eigenvalues."""
    field, place = problem.field, problem.ground.place
    generator = field.reduce(GENERATOR)
    polynomials = [problem.eigenvalues(*pencil) for pencil in zip(matrices, problem.metrics)]
    if sum(max(k for k, c in enumerate(polynomial) if c) for polynomial in polynomials) > MAX_SPACES:
        return None
    while True:
        roots = [field.roots(polynomial) for polynomial in polynomials]
        root = next((root for side in roots for root in side if root.field is not field), None)
        if root is None:
            break
        if root.field.degree > MAX_AXES_DEGREE or not root.places_over(place):
            return None
        field, place, generator = root.field, root.places_over(place)[0], root.lift(generator)
        polynomials = [list(map(root.lift, polynomial)) for polynomial in polynomials]
    spaces = []
    for side, *pencil in zip(roots, matrices, problem.metrics):
        matrix, metric = (
            [[field.compose(c.coeffs(), generator) for c in row] for row in rows] for rows in pencil
        )
        spaces.append([orthogonal(field, metric, eigenspace(field, matrix, metric, r.root)) for r in side])
    filled = tuple(sum(map(len, side)) for side in spaces) == problem.layout.sizes
    return _Frame(field, place, generator, spaces) if filled and all(map(all, spaces)) else None


def _coefficients(problem: Problem, frame: _Frame) -> Matrix | None:
    """The matrix C, if the form is proved to be s.Ct or s.Cs."""
    field = frame.field
    bases = [[vector for space in side for vector, _ in space] for side in frame.spaces]
    form = problem.substituted(problem.form, frame.generator, bases)
    ring = form.context()
    modulus, variables = in_last(ring, field.modulus), iter(enumerate(ring.gens()))
    form %= modulus
    terms, sides = terms_of(form), []
    for side in frame.spaces:
        parts = [[(*next(variables), square) for _, square in space] for space in side]
        sides.append([(p[0][0], p[0][2], sum(in_last(ring, c) * v * v for _, v, c in p)) for p in parts])
    matrix, guess = [], ring.constant(0)
    for i, left, s in sides[0]:
        row = []
        for j, right, t in sides[-1]:
            exponents = tuple(2 * (k == i) + 2 * (k == j) for k in range(problem.layout.size))
            share = 2 if len(sides) == 1 and i != j else 1
            row.append(field.reduce(terms.get(exponents, ZERO) * field.inverse(left * right * share)))
            guess += in_last(ring, row[-1]) * s * t
        matrix.append(row)
    return matrix if guess % modulus == form else None


def _pairs(problem: Problem, frame: _Frame, matrix: Matrix) -> Iterator[Eigenpair]:
    field, place = frame.field, frame.place
    matrices = [matrix, [list(column) for column in zip(*matrix)]][: len(frame.spaces)]
    sides = [Simplex(field, place, rows) for rows in matrices]
    sizes = [list(map(len, side)) for side in frame.spaces]

    @cache
    def lifts(b: int, vertex: Vertex, free: int) -> list[RootSum]:
        """Vectors over a vertex: one for each choice of the signs in `free`, but the first."""
        indices, flipped = members(vertex.support), members(free)[1:]
        axes = [frame.spaces[b][a][0] for a in indices]
        weights = [
            field.reduce(restore(w) * field.inverse(square)) for w, (_, square) in zip(vertex.weights, axes)
        ]
        return [
            RootSum(
                place, [(w, [sign * v for v in axis]) for w, sign, (axis, _) in zip(weights, signs, axes)]
            )
            for signs in product(*((1, -1) if a in flipped else (1,) for a in indices))
        ]

    for value, cell, dimension in leading_cells(sides, sizes):
        corner = [min(face.vertices, key=lambda v: (v.support.bit_count(), v)) for face in cell]
        nullity = _nullity(sides, sizes, corner)
        multiplicity = None if dimension else _multiplicity(sides[0], sizes[0], corner[0]) if nullity else 1
        vectors = (lifts(b, corner[b], _rigid(face, sizes[b])) for b, face in enumerate(cell))
        for choice in product(*vectors):
            yield Eigenpair(value, SplitPoint(problem.system, choice, nullity), multiplicity, dimension)


def _rigid(face: Face, sizes: Sequence[int]) -> int:
    """The lines along which the vector is never zero on the closed polytope, so that its sign is fixed."""
    lines = sum(1 << a for a, size in enumerate(sizes) if size == 1)
    return reduce(and_, (vertex.support for vertex in face.vertices), lines)


def _nullity(sides: Sequence[Simplex], sizes: Sequence[Sequence[int]], corner: Sequence[Vertex]) -> int:
    """The Hessian is flat on the spheres, along the polytopes, and in the unused spaces that are tight."""
    return sum(
        sum(own[a] for a in members(other.tight))
        - vertex.support.bit_count()
        + side.freedom(vertex.support, other.support)
        for side, own, vertex, other in zip(sides, sizes, corner, corner[::-1])
    )


def _multiplicity(side: Simplex, sizes: Sequence[int], vertex: Vertex) -> int | None:
    """Of an isolated pair that is not simple, which only one simplex can have. None on a complex family."""
    extra = members(vertex.tight & ~vertex.support)
    subsets = (vertex.support | sum(chosen) for chosen in product(*((0, 1 << a) for a in extra)))
    if any(sizes[a] > 1 for a in extra) or any(side.freedom(subset, subset) for subset in subsets):
        return None
    return 3 ** len(extra)

"""A system as exact polynomials, with the linear algebra that finds its structure."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from math import prod
from random import Random

from flint import fmpq, fmpq_mpoly_ctx

from symeig.arithmetic.balls import accurate
from symeig.arithmetic.field import (
    GENERATOR,
    ONE,
    ZERO,
    Element,
    Extension,
    Field,
    Univariate,
    Vector,
    in_last,
    sign_at,
    value_at,
)
from symeig.solver.degenerate.ground import Form, Ground, Matrix, from_terms, terms_of
from symeig.solver.degenerate.quadrics import combination, restricted
from symeig.solver.layout import monomial_of
from symeig.solver.system import Layout, System

Point = list[int]


class Problem:
    """The form and the squared lengths of a system, over its ground field.

    A vector has the length of its block. Random points serve only to guess.
    """

    def __init__(self, system: System):
        self.system, self.layout, self.ground = system, system.layout, Ground.of(system)
        self.field, self.blocks, size = self.ground.field, self.layout.blocks, self.layout.size
        self.ring = fmpq_mpoly_ctx.get(("z", size + 1), "lex")
        self.z = self.ring.gens()[:size]
        self.form = from_terms(
            self.ring,
            {tuple(map(monomial.count, range(size))): c for monomial, c in self.ground.form.items()},
        )
        self.metrics = [[row[block] for row in self.ground.metric[block]] for block in self.blocks]
        self._random = Random(0)
        self._hessians: dict[int, list[list[Form]]] = {}

    def point(self) -> Point:
        """The next of a fixed sequence of random points."""
        return [self._integer() for _ in self.z]

    def _integer(self) -> int:
        return int(2048 * self._random.random()) - 1024 or 1024

    def constant(self, element: Element) -> Form:
        """An element as a polynomial."""
        return in_last(self.ring, element)

    def linear(self, weights: Vector, forms: Sequence[Form]) -> Form:
        """A combination of polynomials, not reduced."""
        return sum((self.constant(c) * f for c, f in zip(weights, forms) if c), self.ring.constant(0))

    def quadratic(self, b: int, matrix: Matrix) -> Form:
        """The quadratic form of a matrix in one block."""
        z = self.z[self.blocks[b]]
        return sum(v * self.linear(row, z) for v, row in zip(z, matrix))

    @cached_property
    def squares(self) -> list[Form]:
        """The squared length of each block."""
        return [self.quadratic(b, metric) for b, metric in enumerate(self.metrics)]

    @cached_property
    def unit(self) -> Form:
        """The form that is 1 at unit vectors, for an even order."""
        return self.ground.reduce(prod(self.squares) ** (self.layout.order // 2))

    @cached_property
    def partials(self) -> list[list[Form]]:
        """The gradient of the form, by blocks."""
        return [[self.form.derivative(i) for i in range(block.start, block.stop)] for block in self.blocks]

    def gradient(self, b: int, point: Point) -> Vector:
        """The form's gradient in one block."""
        return [self.ground.at(slope, point) for slope in self.partials[b]]

    def hessian(self, b: int, point: Point) -> Matrix:
        """The form's second derivatives within one block."""
        if b not in self._hessians:
            places = range(self.blocks[b].start, self.blocks[b].stop)
            self._hessians[b] = [[slope.derivative(j) for j in places] for slope in self.partials[b]]
        return [[self.ground.at(entry, point) for entry in row] for row in self._hessians[b]]

    def lowered(self, b: int, vector: Sequence[Element | int]) -> Vector:
        """The metric times a vector."""
        exact = [v * ONE for v in vector]
        return combination(self.field, exact, self.metrics[b]) if self.ground.has_metric else exact

    def complement(self, b: int, vectors: Sequence[Vector]) -> list[Vector]:
        """An orthogonal basis of what is orthogonal to some vectors."""
        rows = [self.lowered(b, vector) for vector in vectors] or [[ZERO] * self.layout.sizes[b]]
        return self.axes(b, self.field.kernel(rows))

    def axes(self, b: int, vectors: Sequence[Vector]) -> list[Vector]:
        """An orthogonal basis of the span of independent vectors, with lengths near 1."""
        found = []
        for vector, square in orthogonal(self.field, self.metrics[b], vectors):
            if roots := self.rational_roots([-square, ZERO, ONE]):
                factor = self.field.inverse(roots[0]) * sign_at(roots[0], self.ground.place)
            else:
                size = accurate(partial(value_at, square, self.ground.place), 4)
                mantissa, exponent = size.mid().man_exp()
                factor = ONE / fmpq(2) ** int((exponent + mantissa.bit_length()) // 2)
            found.append([self.field.reduce(v * factor) for v in vector])
        return found

    def substituted(self, form: Form, generator: Element, bases: Sequence[Sequence[Vector]]) -> Form:
        """A polynomial in the coordinates of some bases, with `generator` for the ground's. Not reduced."""
        ring = fmpq_mpoly_ctx.get(("z", sum(map(len, bases)) + 1), "lex")
        variables, images = iter(ring.gens()), []
        for basis in bases:
            own = [next(variables) for _ in basis]
            images += [sum(in_last(ring, c) * w for c, w in zip(row, own)) for row in zip(*basis)]
        return form.compose(*images, in_last(ring, generator), ctx=ring)

    def core(self, bases: Sequence[Sequence[Vector]]) -> System:
        """The system on the span of a basis in each block."""
        ground, layout = self.ground, Layout(tuple(map(len, bases)), self.layout.order)
        inside = ground.reduce(self.substituted(self.form, GENERATOR, bases))
        form = {monomial_of(exponents): ground.scalar(c) for exponents, c in terms_of(inside).items()}
        metric = tuple(
            tuple(map(ground.scalar, [ZERO] * block.start + row + [ZERO] * (layout.size - block.stop)))
            for block, matrix, basis in zip(layout.blocks, self.metrics, bases)
            for row in restricted(self.field, matrix, basis)
        )
        plain = all(value == (i == j) for i, row in enumerate(metric) for j, value in enumerate(row))
        return System(layout, form, None if plain else metric)

    def eigenvalues(self, left: Matrix, right: Matrix) -> Univariate:
        """A polynomial that most likely has the roots of det(left - t right), for an invertible `right`."""
        field, size = self.field, len(left)
        reduced, pivots = field.echelon([[*a, *b] for a, b in zip(right, left)])
        if pivots != list(range(size)):
            return [ONE]
        powers = [[self._integer() * ONE for _ in left]]
        for _ in range(size):
            powers.append([field.dot(row[size:], powers[-1]) for row in reduced])
        return field.kernel([list(row) for row in zip(*powers)])[0]

    def rational_roots(self, polynomial: Univariate) -> list[Element]:
        """The roots in the ground field."""
        return [root.root for root in self.field.roots(polynomial) if root.field is self.field]

    def eigenspaces(self, b: int, matrix: Matrix) -> list[tuple[Extension, list[Vector]]] | None:
        """Each eigenvalue of a symmetric matrix, up to conjugation, with a basis. None if one is missed."""
        spaces = []
        for root in self.field.roots(self.eigenvalues(matrix, self.metrics[b])):
            left, right = ([list(map(root.lift, row)) for row in rows] for rows in (matrix, self.metrics[b]))
            spaces.append((root, eigenspace(root.field, left, right, root.root)))
        total = sum(root.field.degree * len(basis) for root, basis in spaces)
        return spaces if total == len(matrix) * self.field.degree else None


def eigenspace(field: Field, left: Matrix, right: Matrix, value: Element) -> list[Vector]:
    """The kernel of left - value right."""
    return field.kernel([[field.reduce(a - value * b) for a, b in zip(*rows)] for rows in zip(left, right)])


def orthogonal(field: Field, metric: Matrix, vectors: Sequence[Vector]) -> list[tuple[Vector, Element]]:
    """Gram and Schmidt's orthogonal basis, each vector with its squared length."""
    found: list[tuple[Vector, Element]] = []
    duals: list[Vector] = []
    for vector in vectors:
        weights = [-field.dot(dual, vector) for dual in duals]
        axis = combination(field, [ONE, *weights], [vector, *(earlier for earlier, _ in found)])
        image = combination(field, axis, metric)
        square = field.dot(image, axis)
        inverse = field.inverse(square)
        found.append((axis, square))
        duals.append([field.reduce(v * inverse) for v in image])
    return found

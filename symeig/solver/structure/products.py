"""Forms that see each vector through one quadratic form: c + (x.Px)(y.Qy), and x.Px + y.Qy.

Each eigenvector of P with each of Q is a pair. A product has the pairs with x.Px = y.Qy = 0 besides. No
field needs to hold more than one eigenvalue of each matrix.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import ONE, ZERO, Element
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Matrix
from symeig.solver.degenerate.quadrics import combination, real_zeros
from symeig.solver.degenerate.root_sums import RootSum, SplitPoint
from symeig.solver.structure.problem import Problem


class _Level(NamedTuple):
    """A connected set of vectors on which a quadratic form has one value."""

    value: RealAlgebraic
    sample: RootSum
    dimension: int


def by_product(problem: Problem) -> Found | None:
    """All pairs of such a form. None for any other, and for a product with a common kernel."""
    if len(problem.blocks) != 2:
        return None
    field, (left_metric, right_metric) = problem.field, problem.metrics
    left, right = (problem.hessian(b, problem.point()) for b in (0, 1))
    if not (weights := _weights(problem, left, right)):
        return None
    constant, in_y, in_x, both = weights
    if not both:
        sides = (
            _mixed(problem, in_x, left, constant, left_metric),
            _mixed(problem, in_y, right, ZERO, right_metric),
        )
        levels = [_eigenvectors(problem, b, matrix) for b, matrix in enumerate(sides)]
        if not all(levels):
            return None
        return Found([_pair(problem, x.value + y.value, x, y) for x, y in product(*levels)])
    ratio = field.reduce(in_y * field.inverse(both))
    shift = field.number(field.reduce(constant - ratio * in_x), problem.ground.place)
    sides = _mixed(problem, ONE, left, ratio, left_metric), _mixed(problem, both, right, in_x, right_metric)
    levels = [_eigenvectors(problem, b, matrix) for b, matrix in enumerate(sides)]
    if not all(levels) or not all(level.value for side in levels for level in side):
        return None
    pairs = [_pair(problem, x.value * y.value + shift, x, y) for x, y in product(*levels)]
    return Found(
        pairs + [_pair(problem, shift, x, y) for x, y in product(*(_cone(problem, m) for m in sides))]
    )


def _weights(problem: Problem, left: Matrix, right: Matrix) -> list[Element] | None:
    """The form as a combination of the unit form, y.Qy, x.Px and their product, if it is proved to be one.

    Of terms that are dependent, the later ones get no weight.
    """
    factors = [(problem.squares[b], problem.quadratic(b, matrix)) for b, matrix in enumerate((left, right))]
    field, at, rows = problem.field, problem.ground.at, []
    for _ in range(6):
        point = problem.point()
        values = ([at(factor, point) for factor in side] for side in factors)
        rows.append([*(field.reduce(u * v) for u, v in product(*values)), at(problem.form, point)])
    reduced, pivots = field.echelon(rows)
    if 4 in pivots:
        return None
    weights = [reduced[pivots.index(k)][4] if k in pivots else ZERO for k in range(4)]
    guess = problem.ground.reduce(problem.linear(weights, [u * v for u, v in product(*factors)]))
    return weights if guess == problem.form else None


def _mixed(problem: Problem, a: Element, first: Matrix, b: Element, second: Matrix) -> Matrix:
    return [combination(problem.field, [a, b], rows) for rows in zip(first, second)]


def _eigenvectors(problem: Problem, b: int, matrix: Matrix) -> list[_Level]:
    """Every eigenspace, or none if the guess at the eigenvalues has missed one."""
    return [
        _Level(root.field.number(root.root, place), RootSum(place, [(ONE, basis[0])]), len(basis) - 1)
        for root, basis in problem.eigenspaces(b, matrix) or ()
        for place in root.places_over(problem.ground.place)
    ]


def _cone(problem: Problem, matrix: Matrix) -> list[_Level]:
    """The real zeros of a nonsingular quadratic form."""
    components = real_zeros(problem.field, problem.ground.place, [matrix], len(matrix))
    return [_Level(RealAlgebraic(0), RootSum(c.place, [(ONE, c.point)]), c.dimension) for c in components]


def _pair(problem: Problem, value: RealAlgebraic, x: _Level, y: _Level) -> Eigenpair:
    """The Hessian is singular only along the two sets."""
    dimension = x.dimension + y.dimension
    point = SplitPoint(problem.system, [x.sample, y.sample], dimension)
    return Eigenpair(value, point, None if dimension else 1, dimension)

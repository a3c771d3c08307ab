"""A symmetric tensor of order 4 that is quadratic on each of two orthogonal spaces, as a lifted tensor is.

Its form is that of an M-problem, the core, times |x|^2 |y|^2. A pair of the core with a value v that is not 0
gives the two pairs (x + y)/sqrt(2) and (x - y)/sqrt(2), with the value v/4. All other pairs have the value 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from typing import Any

from flint import arb

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.field import ONE, ZERO, Field, Vector, sign_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import ExactPoint, FieldPoint
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.quadrics import combination, restricted
from symeig.solver.degenerate.root_sums import RootSum
from symeig.solver.structure.points import Embedding, algebraic
from symeig.solver.structure.problem import Problem
from symeig.solver.system import Layout, System

_MOST_DIMENSION = 16
_MOST_EIGENSPACES = 4  # each way to share them between the two spaces is tried


def by_lift(problem: Problem, solve: Callable[[System], Found]) -> Found | None:
    """All pairs, from those of the core. None if no such spaces, of two dimensions or more, are found."""
    layout = problem.layout
    if layout.order != 4 or not 4 <= layout.size <= _MOST_DIMENSION:
        return None
    for left, right in _guesses(problem):
        whole, m = problem.core([left + right]), len(left)
        if all(monomial[1] < m <= monomial[2] for monomial in whole.form):
            break
    else:
        return None
    core = solve(System(Layout((m, len(right)), 2), whole.form, whole.metric))
    embedding, place = Embedding(problem.system, problem.ground.place, [left + right]), problem.ground.place
    quarters = {id(pair.value): pair.value * Fraction(1, 4) for pair in core.pairs}
    pairs = [
        embedding.image(
            replace(pair, value=quarters[id(pair.value)], _point=_Joined(whole, pair._point, sign))
        )
        for pair in core.pairs
        if pair.value
        for sign in (1, -1)
    ]
    # Each space is a family, and the pairs of the core with the value 0 join the two.
    cone = max((pair._dimension + 1 for pair in core.pairs if not pair.value), default=0)
    zero = RealAlgebraic(0)
    for basis in (left, right):
        pairs.append(
            Eigenpair(
                zero, FieldPoint(problem.system, place, basis[0], None), None, max(len(basis) - 1, cone)
            )
        )
    return Found(pairs, undecided=core.undecided)


def _guesses(problem: Problem) -> Iterator[tuple[list[Vector], list[Vector]]]:
    """Stretching one space and shrinking the other keeps the form. Eigenspaces of such motions span both."""
    field, size, rows = problem.field, problem.layout.size, []
    places = list(combinations_with_replacement(range(size), 2))
    for _ in range(len(places) + 2):
        point = problem.point()
        g, z = problem.gradient(0, point), problem.lowered(0, point)
        rows.append([field.reduce(g[i] * z[j] + g[j] * z[i] * (i != j)) for i, j in places])
    motions = field.kernel(rows)
    if len(motions) > 1:
        motions.append(combination(field, [problem.point()[0] * ONE for _ in motions], motions))
    for motion in motions:
        raised = [[motion[places.index((min(i, j), max(i, j)))] for j in range(size)] for i in range(size)]
        spaces = problem.eigenspaces(0, restricted(field, raised, problem.metrics[0])) or []
        if len(spaces) > _MOST_EIGENSPACES or any(root.field is not field for root, _ in spaces):
            continue
        for chosen in (c for k in range(1, len(spaces)) for c in combinations(range(1, len(spaces)), k)):
            left, right = (
                [v for k, (_, basis) in enumerate(spaces) if (k in chosen) == side for v in basis]
                for side in (False, True)
            )
            if min(len(left), len(right)) > 1:
                yield problem.axes(0, left), problem.axes(0, right)


class _Joined(ExactPoint):
    """The unit vectors of an M-pair, end to end, the second with a sign."""

    def __init__(self, system: System, inner: Any, sign: int):
        super().__init__(system, None)
        self._inner, self._sign = inner, sign

    def coordinates(self, bits: int) -> list[arb]:
        x, y = self._inner.unit_vectors(bits)
        return x + (y if self._sign > 0 else [v.neg(exact=True) for v in y])

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return self._inner.zeros()

    def nullity(self) -> int:
        return self._inner.nullity()

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        size, metric = self.system.layout.size, self.system.metric
        weights = [metric[i][i] if metric else Fraction(1) for i in range(size)]  # the basis is orthogonal
        if not all(isinstance(weight, Fraction) for weight in weights):
            raise LimitError("exact vectors need a rational matrix B")
        (place, z), skipped = algebraic(self._inner), frozenset().union(*self.zeros())
        parts, squares = [], []
        for block, sign in zip(self._inner.system.layout.blocks, (1, self._sign)):
            places = range(block.start, block.stop)
            factor = ONE * sign * sign_at(z[min(set(places) - skipped)], place)
            parts.append([z[i] * factor if i in places else ZERO for i in range(size)])
            squares.append(Field.of(place).dot([to_fmpq(weights[i]) * z[i] for i in places], z[block]))
        return RootSum(place, list(zip(squares[::-1], parts))).algebraic()

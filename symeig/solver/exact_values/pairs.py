"""From enclosed real solutions to eigenpairs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import arb, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.balls import precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.polynomials import Coefficients, of_square
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values import heights
from symeig.solver.exact_values.orbit import Orbit, vanishes
from symeig.solver.exact_values.real_point import RealPoint
from symeig.solver.exact_values.representation import represent
from symeig.solver.exact_values.symmetry import representatives
from symeig.solver.system import Layout


def eigenpairs(found: Sequence[tuple[Solution, Orbit]]) -> list[Eigenpair]:
    """The pairs at distinct real solutions. Those that a symmetry ties share one value object."""
    if not found:
        return []
    system = found[0][0].system
    if system.layout.order % 2:
        return [pair for solution, orbit in found for pair in _mirrored_pairs(solution, orbit)]
    points = [SimplePoint(solution, orbit) for solution, orbit in found]
    values = [from_source(_Value(point)) for point in points]
    leaders = representatives(system, [solution for solution, _ in found])
    return [Eigenpair(values[leader], point) for leader, point in zip(leaders, points)]


def _mirrored_pairs(solution: Solution, orbit: Orbit) -> list[Eigenpair]:
    """(lambda, x) and (-lambda, -x), which are one pair where lambda is zero."""
    points = [SimplePoint(solution, orbit, turn) for turn in (1, -1)]
    pairs = [Eigenpair(from_source(_Value(point)), point) for point in points]
    try:
        return pairs if pairs[0].value else pairs[:1]
    except LimitError:  # the assembly meets the same question, and reports it
        return pairs


class SimplePoint(RealPoint):
    """A simple solution as a point, whose exact questions its orbit settles."""

    def __init__(self, solution: Solution, orbit: Orbit, turn: int = 1):
        super().__init__(solution.system, turn)
        self.solution, self.orbit = solution, orbit

    def coordinates(self, bits: int) -> list[arb]:
        return self.solution.coordinates(bits)

    def nullity(self) -> int:
        return 0

    def in_field(self) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        return represent(self.orbit, self.solution)

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return self._zeros

    @cached_property
    def _structural_zeros(self) -> frozenset[int]:
        """Tiny coordinates whose own equations vanish wherever they all do.

        Newton's method, started with them set to zero, converges to the solution and keeps them zero.
        """
        tiny = {i for i, v in enumerate(self.coordinates(0)) if v.contains(0)}
        if tiny:
            tiny = {i for i, v in enumerate(self.coordinates(self.solution.reach + 128)) if v.contains(0)}
        equations = self.system.equations
        if tiny and self.system.weights:
            equations = [f | h for f, h in zip(equations, self.system.weights.equations)]
        while fed := {i for i in tiny if any(c != 0 and tiny.isdisjoint(k) for k, c in equations[i].items())}:
            tiny -= fed
        return frozenset(tiny)

    @cached_property
    def support(self) -> Layout:
        """The shape of a smaller system of which this is a simple solution, for smaller height bounds."""
        layout = self.system.layout
        sizes = (len(set(range(b.start, b.stop)) - self._structural_zeros) for b in layout.blocks)
        return Layout(tuple(sizes), layout.order, layout.weight_order)

    @cached_property
    def _zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        zeros, doubtful = set(self._structural_zeros), set()
        for i, ball in enumerate(self.coordinates(0)):
            if i not in zeros and ball.contains(0):
                try:
                    gap = heights.coordinate_height(self.support, self.orbit.entries)
                    if vanishes(lambda bits, i=i: self.coordinates(bits)[i], gap):  # type: ignore[misc]
                        zeros.add(i)
                except LimitError:
                    if self.coordinates(4096)[i].contains(0):
                        doubtful.add(i)
        return frozenset(zeros), frozenset(doubtful)


class _Value:
    def __init__(self, point: SimplePoint):
        self.point = point

    def enclose(self, bits: int) -> arb:
        system = self.point.system
        if system.layout.order % 2 == 0:
            return self.point.solution.value(bits)
        z = self.point.oriented(bits)
        with precision(bits + 16):
            image, _ = system.evaluate(z)
            total = sum(u * v for u, v in zip(image, system.apply_metric(z)))
            return total / enclose(system.scale * system.layout.order)

    def annihilator(self) -> Coefficients:
        point = self.point
        rational = point.orbit.rational_value(point.solution, point.support)
        polynomial = point.orbit.value_polynomial if rational is None else (-int(rational.p), int(rational.q))
        return of_square(polynomial) if point.system.layout.order % 2 else polynomial

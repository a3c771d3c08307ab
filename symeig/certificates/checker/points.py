"""From the evidence for each listed pair to a real solution that is proved to exist."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from flint import acb, arb

from symeig.certificates.checker.multiplicity import multiplicity
from symeig.certificates.checker.problem import Problem, evaluate
from symeig.certificates.checker.schema import Complex, Exact, Image, Near, Pair
from symeig.certificates.checker.simple_solutions import Equations
from symeig.certificates.checker.substitution import Budget, ExactSolution
from symeig.certificates.checker.verification import Refuted, Unchecked


class Point(NamedTuple):
    """A real solution that is proved to exist."""

    name: str
    pair: Pair
    z: list[arb]  # of unit length, turned as the claimed vectors are
    value: arb
    multiplicity: int | None  # where it is proved
    exact: ExactSolution | None


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except (Refuted, Unchecked) as reason:
        raise type(reason)(f"{name}: {reason}") from None


class Locator:
    """Each method returns only a true solution, and otherwise raises Refuted or Unchecked."""

    def __init__(self, problem: Problem):
        self._problem, self._equations, self._budget = problem, Equations(problem), Budget()
        self._is_symmetry = cache(problem.is_fixed_by)

    def point(self, name: str, pair: Pair, earlier: list[Point]) -> Point:
        evidence, exact = pair.evidence, None
        with _about(name):
            if isinstance(evidence, Image):
                if evidence.of >= len(earlier):
                    raise Refuted("it is the image of no earlier pair")
                if not self._is_symmetry(evidence.sources, evidence.signs):
                    raise Refuted("the map is not a symmetry of the tensor")
                source = earlier[evidence.of]
                z = [sign * source.z[i] for i, sign in zip(evidence.sources, evidence.signs)]
                count = source.multiplicity
            elif isinstance(evidence, Exact):
                exact = ExactSolution(self._problem, evidence, self._budget)
                exact.check_value()
                z, count = exact.balls, self._multiplicity(exact)
            elif isinstance(evidence, Near):
                z, count = self._equations.enclose([v.ball() for v in evidence.centre]), 1
            else:
                raise Unchecked("it has no evidence")
            z, value = self._problem.pair(z, [v.ball() for v in pair.coordinates])
        return Point(name, pair, z, value, count, exact)

    def _multiplicity(self, exact: ExactSolution) -> int | None:
        if exact.evidence.depth:
            return multiplicity(self._problem, exact, exact.evidence.depth)
        return 1 if self._equations.is_simple(exact.balls) else None

    def nonreal(self, name: str, centre: Complex) -> list[acb]:
        """A simple solution. That it is not real is shown later."""
        with _about(name):
            return self._equations.enclose([acb(re.ball(), im.ball()) for re, im in centre])

    def unscalable(self, name: str, evidence: Near | Exact) -> list[arb]:
        """A simple real solution that is no pair, since no multiple of it has s = 1."""
        problem = self._problem
        with _about(name):
            if isinstance(evidence, Near):
                z = self._equations.enclose([v.ball() for v in evidence.centre])
                proved = problem.order_of_B % 2 == 0 and evaluate(problem.squares, z)[0] < 0
            else:
                exact = ExactSolution(problem, evidence, self._budget)
                z, proved = exact.balls, exact.has_zero_square() and self._multiplicity(exact) == 1
            if problem.is_homogeneous or not proved:
                raise Refuted("it is not proved to be simple and to have no multiple of unit length")
        return z

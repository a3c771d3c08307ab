"""The evidence for the claim `completeness`: the solutions that are not pairs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from flint import arb

from symeig.arithmetic import balls
from symeig.certificates.checker.problem import Problem
from symeig.certificates.fields import coordinates
from symeig.errors import LimitError
from symeig.results.spectrum import Spectrum
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.representation import Partial
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

_MOST_COORDINATES = 500_000  # of all solutions; more would not fit in a file
_MOST_PRECISE_PATHS = 300  # a larger tensor that was solved without them most likely has a complex family


def simple_solutions(spectrum: Spectrum, problem: Problem, system: System) -> Sequence[Solution] | None:
    """The simple complex solutions, if they can be found and only listed pairs are not among them."""
    if spectrum.undecided or any(pair.multiplicity is None for pair in spectrum.pairs):
        return None
    multiple = [pair for pair in spectrum.pairs if pair.multiplicity != 1]
    missing = sum(pair.multiplicity or 0 for pair in multiple if not problem.is_mirrored or pair.value >= 0)
    solutions = spectrum._solutions
    if solutions is None and problem.count * problem.size <= _MOST_COORDINATES:
        search = Search(system)
        if not search.run_in_doubles() and not missing and problem.count <= _MOST_PRECISE_PATHS:
            search.run_precisely()
        solutions = search.solutions
    return solutions if solutions is not None and len(solutions) + missing == problem.count else None


def count_evidence(solutions: Sequence[Solution], problem: Problem, places: int) -> dict[str, Any]:
    """One of each two conjugates. A wrong choice is refuted, and made again with more places."""
    bits = balls.digits_to_bits(places)
    upper = (s.coordinates(bits) for s in solutions if not s.is_real and _is_upper(s, bits))
    nonreal = [
        {"re": near([v.real for v in z], places), "im": near([v.imag for v in z], places)} for z in upper
    ]
    if problem.is_homogeneous or solutions and not solutions[0].system.weights:
        return {"nonreal": nonreal}
    unscalable = _unscalable(solutions, problem, places)
    return {"nonreal": nonreal} | ({"unscalable": unscalable} if unscalable else {})


def _unscalable(solutions: Sequence[Solution], problem: Problem, places: int) -> list[dict[str, Any]]:
    """The real solutions at which B z^q is zero, or for an even q negative."""
    bits, found, null = balls.digits_to_bits(places), [], []
    for solution in solutions:
        z = solution.coordinates(bits)
        with balls.precision(bits):
            (square,) = solution.system.squares(z)
        if square.contains(0):
            null.append(solution)
        elif solution.is_real and problem.order_of_B % 2 == 0 and square < 0:
            found.append({"near": near(z, places)})
    for solution in (solution for solution in null if solution.is_real):
        if not problem.is_rational:
            raise LimitError("exact evidence needs rational entries")
        found.append(coordinates(*Partial(solution.system, null).represent(solution), places))
    return found


def _is_upper(solution: Solution, bits: int) -> bool:
    """Whether the first nonreal quotient of two coordinates is above the real axis, in any chart."""
    z = solution.coordinates(bits)
    with balls.precision(bits):
        blocks, small = [z[block] for block in solution.system.layout.blocks], arb(2) ** (-bits // 2)
        parts = ((u * v.conjugate()).imag for block in blocks for u, v in combinations(block, 2))
        return next((part > 0 for part in parts if abs(part) > small), False)


def near(z: Sequence[arb], places: int) -> list[str]:
    return ["0" if v.contains(0) else v.mid().str(places, radius=False, more=True) for v in z]

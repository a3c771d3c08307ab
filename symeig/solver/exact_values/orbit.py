"""Sets of solutions that are closed under algebraic conjugation, and the polynomial of their values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from flint import acb_poly, arb, fmpq

from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.polynomials import Coefficients, coefficients, primitive
from symeig.arithmetic.reconstruction import product, rational_polynomial, simplest_rational
from symeig.errors import LimitError
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values import heights
from symeig.solver.exact_values.conjugates import Entries, conjugate_systems
from symeig.solver.exact_values.symmetry import representatives
from symeig.solver.homotopy.search import Search
from symeig.solver.system import Layout, System

MAX_BITS = 400_000  # for one solution
MAX_TOTAL_BITS = 60_000_000  # summed over the solutions


def is_too_high(height: int, count: int) -> bool:
    """Whether refining some solutions to a height is past the limits."""
    return height > MAX_BITS or height * count > MAX_TOTAL_BITS


def vanishes(enclose: Callable[[int], Any], gap: int) -> bool:
    """Whether a number is zero, given that otherwise it is at least 2^-gap."""
    bits = 64
    while (ball := enclose(bits)).contains(0):
        with precision(64):
            if abs(ball) < arb(2) ** -gap:
                return True
        if gap > MAX_BITS and bits >= 4096:
            raise LimitError(f"telling a number from zero needs {gap} bits here; the limit is {MAX_BITS}")
        bits = min(4 * bits, max(gap + 64, bits + bits // 4))
    return False


class Orbit:
    """Simple solutions of a system, with all their algebraic conjugates.

    This base class knows no members: it stands for the solutions of an incomplete search.
    """

    def __init__(self, system: System):
        self.system = system

    def members(self) -> Sequence[Solution]:
        """Those that solve the system itself."""
        raise LimitError("exact work needs all complex solutions, and some were not found")

    @property
    def _simple_count(self) -> int:
        """A bound on the number of simple solutions, which conjugate systems share."""
        return self.system.layout.count

    @cached_property
    def entries(self) -> Entries:
        """The arithmetic of the system's coefficients."""
        return Entries(self.system)

    def rational_value(self, solution: Solution, support: Layout) -> fmpq | None:
        """The solution's value, if it is a small fraction. `support` is the shape of its nonzero part."""
        guess = simplest_rational(solution.value(384), 192)
        if guess is None or guess.q.bit_length() > 128:
            return None
        # Liouville's inequality, for a polynomial of bounded degree and Mahler measure
        degree = support.count * self.entries.degree
        gap = heights.value_height(support, self.entries) + degree * (abs(guess.p) + guess.q).bit_length()

        def difference(bits: int) -> arb:
            value = solution.value(bits)
            with precision(bits + 16):
                return value - guess

        return guess if vanishes(difference, gap) else None

    def has_value(self, solution: Solution) -> bool:
        """Whether none of its blocks has squared length zero."""

        def square(bits: int) -> Any:
            z = solution.coordinates(bits)
            with precision(bits + 16):
                return product(solution.system.squares(z))

        gap = heights.square_height(self.system.layout, self.entries)
        return not vanishes(square, gap + self.entries.metric_denominator.bit_length())

    @cached_property
    def value_polynomial(self) -> Coefficients:
        """An integer polynomial that vanishes at `Solution.value` for every member that has one."""
        members = self.members()
        height = heights.value_height(self.system.layout, self.entries)
        if is_too_high(height, len(members) * self.entries.degree):
            raise LimitError(
                f"exact values need {len(members)} solutions to {height} bits each, which is past the limit"
            )
        groups = [members]
        if self.entries.degree > 1:
            conjugates = conjugate_systems(self.system, self.entries)
            groups = [_all_solutions(system, self._simple_count) for system in conjugates]
        chosen = [item for group in groups for item in _distinct_values(group) if self.has_value(item[0])]
        return polynomial_of_values(chosen, height)


class Complete(Orbit):
    """All simple solutions of a system."""

    def __init__(self, system: System, solutions: Sequence[Solution]):
        super().__init__(system)
        self._solutions = solutions

    def members(self) -> Sequence[Solution]:
        return self._solutions

    @property
    def _simple_count(self) -> int:
        return len(self._solutions)


def polynomial_of_values(chosen: Sequence[tuple[Solution, int, int]], height: int) -> Coefficients:
    """From solutions, each with how often its value is a root and how often the conjugate, and the height."""
    for extra in doubling(height // 3 + 64):
        bits = height + extra
        values = [(solution.value(bits), plain, mirrored) for solution, plain, mirrored in chosen]
        with precision(bits + 64):
            roots = [r for v, plain, mirrored in values for r in [v] * plain + [_conjugate(v)] * mirrored]
            found = rational_polynomial([c.real for c in acb_poly.from_roots(roots).coeffs()], height)
        if found is not None:
            break
    return coefficients(primitive(found))


def _conjugate(ball: Any) -> Any:
    return ball if isinstance(ball, arb) else ball.conjugate()


def _all_solutions(system: System, count: int) -> list[Solution]:
    search = Search(system)
    search.run_in_doubles()
    if len(search.solutions) < count:
        search.run_precisely()
    if len(search.solutions) < count:
        raise LimitError("exact work needs all solutions for each conjugate of the entries; some were lost")
    return search.solutions


def _distinct_values(solutions: Sequence[Solution]) -> list[tuple[Solution, int, int]]:
    """Solutions to refine, each with how many have its value, and how many the conjugate value."""
    system = solutions[0].system
    leaders = representatives(system, solutions)
    sizes = Counter(leaders)
    mirrors = list(range(len(solutions)))
    if system.is_real:
        census = Census(system)
        census.add(solutions)
        mirrors = census.add([s if s.is_real else s.conjugate() for s in solutions])
    chosen, covered = [], set()
    for k, size in sizes.items():
        if k not in covered:
            partner = leaders[mirrors[k]]
            covered.add(partner)
            chosen.append((solutions[k], size, sizes[partner] if partner != k else 0))
    return chosen

"""One simple solution, enclosed rigorously, and refined on demand.

In the chart where each block has 1 at its pivot, the unknowns are the other coordinates and the
multipliers, which take the pivots' places. The equations G = F(z) - lambda H(z) are then square.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import add
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from symeig.arithmetic.balls import doubling, precision
from symeig.solver.system import System

_EXACT_SUM = 2200  # bits that hold any sum of a few doubles


def coordinates(unknowns: Sequence[Any], pivots: Sequence[int]) -> list[Any]:
    """The unknowns with 1 in place of each multiplier."""
    z = list(unknowns)
    for pivot in pivots:
        z[pivot] = type(z[pivot])(1)
    return z


def linearize(system: System, unknowns: Sequence[Any], pivots: Sequence[int]) -> tuple[Any, Any]:
    """Ball matrices around G and its Jacobian."""
    z = coordinates(unknowns, pivots)
    image, rows = system.evaluate(z)
    normal, bending = system.weights.evaluate(z) if system.weights else (z, None)
    for i, (row, b) in enumerate(zip(rows, system.layout.block_of)):
        multiplier = unknowns[pivots[b]]
        image[i] -= multiplier * normal[i]
        if bending:
            row[:] = [u - multiplier * v for u, v in zip(row, bending[i])]
        else:
            row[i] -= multiplier
        for c, pivot in enumerate(pivots):
            row[pivot] = -normal[i] if c == b else 0
    kind = arb_mat if isinstance(z[0], arb) else acb_mat
    return kind(len(z), 1, image), kind(rows)


def chart(system: System, z: Sequence[Any], pivots: Sequence[int]) -> list[Any]:
    """The unknowns at a point given in any scale."""
    unknowns = coordinates([v / z[pivots[b]] for v, b in zip(z, system.layout.block_of)], pivots)
    image, _ = system.evaluate(unknowns)
    if system.weights:
        top, bottom = max(zip(image, system.weights.evaluate(unknowns)[0]), key=lambda row: abs(row[1]).mid())
        image[pivots[0]] = top / bottom
    for pivot in pivots:
        unknowns[pivot] = image[pivot]
    return unknowns


def bits_below(size: arb) -> int:
    """A k with size <= 2^-k, for a finite ball of a nonnegative number."""
    mantissa, exponent = size.upper().man_exp()
    return -int(exponent) - mantissa.bit_length() if mantissa else 1 << 40


class _Known(NamedTuple):
    """All that refinement changes. It is replaced whole, so no reader sees parts of two states."""

    centre: Any  # an array of complex doubles whose rows add up to it, or a list of exact balls
    accuracy: int
    value: Any = None  # a ball around the eigenvalue, worked out at `value_bits`
    value_bits: int = -1


class Solution:
    """A simple solution within 2^-accuracy of a centre, in the maximum norm of its chart.

    With R = 2^-reach, the enclosure test (see `krawczyk.py`) has shown that no other solution is
    within 3R/4 of it, and that a Newton step takes a distance r <= R/2 to at most r^2 / (8R).
    Always accuracy >= reach + 2. Threads may share a solution.
    """

    __slots__ = ("_known", "is_real", "pivots", "reach", "system")

    def __init__(
        self, system: System, pivots: tuple[int, ...], centre: Any, accuracy: int, reach: int, is_real: bool
    ):
        self.system, self.pivots, self.reach, self.is_real = system, pivots, reach, is_real
        self._known = _Known(centre, accuracy)

    @property
    def accuracy(self) -> int:
        """The bits to which the unknowns are known so far."""
        return self._known.accuracy

    def approximation(self) -> list[complex]:
        """The coordinates, within 2^-accuracy and a rounding unit."""
        return coordinates(_doubles(self._known.centre).tolist(), self.pivots)

    def refine(self, bits: int) -> None:
        """Raise the accuracy to `bits` at least."""
        while (accuracy := self.accuracy) < bits:
            # Aim at the largest of bits, about bits/2, about bits/4, ... that one step can reach.
            goal, reachable = bits, 2 * accuracy - self.reach + 2
            while goal > reachable:
                goal = (goal + self.reach - 1) // 2
            self._newton_step(reachable if bits < 400 else goal)

    def _newton_step(self, goal: int) -> None:
        """The state is read and replaced within one turn at the precision, so accuracy never falls."""
        for guard in doubling(self.reach + 32):
            with precision(goal + guard):
                known = self._known
                if known.accuracy >= goal:  # another thread has been here
                    return
                with precision(max(goal + guard, _EXACT_SUM)):
                    zero = arb(0) if self.is_real else acb(0)
                    centre = [sum(limbs, zero) for limbs in zip(*self._limbs(known.centre))]
                residual, jacobian = linearize(self.system, centre, self.pivots)
                with precision(goal - known.accuracy + 2 * guard):
                    step = jacobian.solve(residual, nonstop=True).entries()
                new = [u - v for u, v in zip(centre, step)]
                if all(v.rad() < arb(2) ** (-goal - 1) for v in new):
                    self._known = known._replace(centre=[v.mid() for v in new], accuracy=goal)
                    return

    def _limbs(self, centre: Any) -> list[list[Any]]:
        """Lists of exact numbers that add up to the centre."""
        if isinstance(centre, np.ndarray):
            return (centre.real if self.is_real else centre).tolist()
        return [centre]

    def unknowns(self, bits: int) -> list[Any]:
        """Balls around the unknowns, no wider than about 2^-bits. They are arb balls if it is real."""
        self.refine(bits)
        centre, accuracy = self._known[:2]
        error = arb(0, (1, -accuracy))
        balls = [error if self.is_real else acb(error, error)] * self.system.layout.size
        with precision(accuracy + 16):
            for limb in self._limbs(centre):
                balls = list(map(add, balls, limb))
        return balls

    def coordinates(self, bits: int) -> list[Any]:
        """As `unknowns`, with 1 at each pivot."""
        return coordinates(self.unknowns(bits), self.pivots)

    def value(self, bits: int) -> Any:
        """A ball around the eigenvalue, or around its square for an odd order."""
        if (known := self._known).value_bits >= bits:
            return known.value
        unknowns = self.unknowns(bits)
        bits = max(bits, min(known.accuracy, 4 * bits))
        with precision(bits + 16):
            value = self.system.value(coordinates(unknowns, self.pivots), unknowns[self.pivots[0]])
            self._known = _Known(*self._known[:2], value, bits)
        return value

    def conjugate(self) -> Solution:
        """The conjugate solution of a real system."""
        centre, accuracy = self._known[:2]
        if self.is_real:
            return self
        centre = (
            centre.conj() if isinstance(centre, np.ndarray) else [v.conjugate(exact=True) for v in centre]
        )
        return Solution(self.system, self.pivots, centre, accuracy, self.reach, False)

    def moved(self, sources: Sequence[int], signs: Sequence[int]) -> Solution:
        """The solution with signs[i] times coordinate sources[i] at i, for a symmetry of the system."""
        layout, (centre, accuracy) = self.system.layout, self._known[:2]
        pivots = tuple(i for i, source in enumerate(sources) if source in self.pivots)
        factors = [
            signs[i] ** (layout.order + (layout.weight_order or 0))
            if i in pivots
            else signs[i] * signs[pivots[b]]
            for i, b in enumerate(layout.block_of)
        ]
        if isinstance(centre, np.ndarray):
            centre = centre.take(sources, axis=1) * factors
        else:
            centre = [
                centre[k] if sign > 0 else centre[k].neg(exact=True) for k, sign in zip(sources, factors)
            ]
        return Solution(self.system, pivots, centre, accuracy, self.reach, self.is_real)

    def is_same(self, other: Solution) -> bool:
        """Doubles settle it where the charts agree and the centres are well within the ball of uniqueness."""
        theirs = other._known
        # A multiplier of weights can be as large as 2^reach, and its rounding grows with it.
        most = 20 if self.system.weights else 40
        if self.pivots == other.pivots and self.reach < most and theirs.accuracy >= self.reach + 2:
            if abs(_doubles(self._known.centre) - _doubles(theirs.centre)).max() < 2.0 ** (-self.reach - 4):
                return True
        return self.is_at(other.coordinates)

    def is_at(self, enclose: Callable[[int], list[Any]]) -> bool:
        """Whether another solution, given by a function from bits to coordinate balls, is this one."""
        block_of = self.system.layout.block_of
        for bits in doubling(self.reach + 12):
            z, mine = enclose(bits), self.unknowns(bits)
            with precision(bits + 64):
                own = coordinates(mine, self.pivots)
                if any(v - u * z[self.pivots[b]] != 0 for u, v, b in zip(own, z, block_of)):
                    return False
                near = arb(2) ** (-self.reach - 1)
                if all(abs(u - v) < near for u, v in zip(mine, chart(self.system, z, self.pivots))):
                    break
        return True

    def __getstate__(self) -> tuple[Any, ...]:
        centre, accuracy = self._known[:2]
        if not isinstance(centre, np.ndarray):
            centre = [tuple(int(n) for part in (v.real, v.imag) for n in part.man_exp()) for v in centre]
        return self.system, self.pivots, centre, accuracy, self.reach, self.is_real

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.system, self.pivots, centre, accuracy, self.reach, self.is_real = state
        if not isinstance(centre, np.ndarray):
            with precision(max(abs(n).bit_length() for parts in centre for n in parts) + 2):
                centre = [arb(v[:2]) if self.is_real else acb(arb(v[:2]), arb(v[2:])) for v in centre]
        self._known = _Known(centre, accuracy)


def approximations(solutions: Sequence[Solution], bits: int) -> np.ndarray:
    """The coordinates of one solution or more in rows, within 2^-bits and a rounding unit."""
    for solution in solutions:
        if solution._known.accuracy < bits:
            solution.refine(bits)
    z = np.array([_doubles(solution._known.centre) for solution in solutions])
    z[np.arange(len(z))[:, None], [solution.pivots for solution in solutions]] = 1
    return z


def _doubles(centre: Any) -> np.ndarray:
    """The centre, rounded."""
    return centre[0] if isinstance(centre, np.ndarray) else np.array([complex(v) for v in centre])

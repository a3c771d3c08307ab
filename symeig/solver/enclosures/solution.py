"""One simple solution, enclosed rigorously, and refined on demand.

In the chart where each block has 1 at its pivot, the unknowns are the other coordinates and the
multipliers, which take the pivots' places. The equations G = F(z) - lambda z are then square.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from symeig.arithmetic.balls import doubling, precision
from symeig.solver.system import System


def coordinates(unknowns: Sequence[Any], pivots: Sequence[int]) -> list[Any]:
    z = list(unknowns)
    for pivot in pivots:
        z[pivot] = type(z[pivot])(1)
    return z


def linearize(system: System, unknowns: Sequence[Any], pivots: Sequence[int]) -> tuple[Any, Any]:
    """Ball matrices around G and its Jacobian."""
    z = coordinates(unknowns, pivots)
    image, rows = system.evaluate(z)
    for i, (row, b) in enumerate(zip(rows, system.layout.block_of)):
        multiplier = unknowns[pivots[b]]
        image[i] -= multiplier * z[i]
        row[i] -= multiplier
        for c, pivot in enumerate(pivots):
            row[pivot] = -z[i] if c == b else 0
    kind = arb_mat if isinstance(z[0], arb) else acb_mat
    return kind(len(z), 1, image), kind(rows)


def chart(system: System, z: Sequence[Any], pivots: Sequence[int]) -> list[Any]:
    """The unknowns at a point given in any scale."""
    unknowns = coordinates([v / z[pivots[b]] for v, b in zip(z, system.layout.block_of)], pivots)
    image, _ = system.evaluate(unknowns)
    for pivot in pivots:
        unknowns[pivot] = image[pivot]
    return unknowns


def bits_below(size: arb) -> int:
    """A k with size <= 2^-k, for a finite ball of a nonnegative number."""
    mantissa, exponent = size.upper().man_exp()
    return -int(exponent) - mantissa.bit_length() if mantissa else 1 << 40


class Solution:
    """A simple solution within 2^-accuracy of a centre, in the maximum norm of its chart.

    With R = 2^-reach, the enclosure test (see `krawczyk.py`) has shown that no other solution is
    within 3R/4 of it, and that a Newton step takes a distance r <= R/2 to at most r^2 / (8R).
    Always accuracy >= reach + 2.
    """

    __slots__ = ("_centre", "_value", "accuracy", "is_real", "pivots", "reach", "system")

    def __init__(
        self, system: System, pivots: tuple[int, ...], centre: Any, accuracy: int, reach: int, is_real: bool
    ):
        self.system, self.pivots, self.accuracy, self.reach = system, pivots, accuracy, reach
        self.is_real = is_real
        self._centre = centre  # a list of Python numbers at first, of exact balls once refined
        self._value: tuple[int, Any] | None = None  # the best so far, with its bits

    def approximation(self) -> list[complex]:
        """The coordinates, within 2^-accuracy and a rounding unit."""
        return coordinates([complex(v) for v in self._centre], self.pivots)

    def _exact_centre(self) -> list[Any]:
        if not isinstance(self._centre[0], arb | acb):
            self._centre = [arb(v.real) if self.is_real else acb(v) for v in self._centre]
        return self._centre

    def refine(self, bits: int) -> None:
        while self.accuracy < bits:
            # Aim at the largest of bits, about bits/2, about bits/4, ... that one step can reach.
            goal = bits
            while goal > 2 * self.accuracy - self.reach + 2:
                goal = (goal + self.reach - 1) // 2
            if bits < 400:
                goal = 2 * self.accuracy - self.reach + 2
            self._newton_step(goal)

    def _newton_step(self, goal: int) -> None:
        for guard in doubling(self.reach + 32):
            with precision(goal + guard):
                if self.accuracy >= goal:  # another thread has been here
                    return
                centre = self._exact_centre()
                residual, jacobian = linearize(self.system, centre, self.pivots)
                with precision(goal - self.accuracy + 2 * guard):
                    step = jacobian.solve(residual, nonstop=True).entries()
                new = [u - v for u, v in zip(centre, step)]
                if all(v.rad() < arb(2) ** (-goal - 1) for v in new):
                    self._centre, self.accuracy = [v.mid() for v in new], goal
                    return

    def unknowns(self, bits: int) -> list[Any]:
        """Balls around the unknowns, no wider than about 2^-bits. They are arb balls if it is real."""
        self.refine(bits)
        with precision(self.accuracy + 16):
            error = arb(0, arb(2) ** -self.accuracy)
            spread = error if self.is_real else acb(error, error)
            return [v + spread for v in self._exact_centre()]

    def coordinates(self, bits: int) -> list[Any]:
        return coordinates(self.unknowns(bits), self.pivots)

    def value(self, bits: int) -> Any:
        """A ball around the eigenvalue, or around its square for an odd order."""
        if self._value is None or self._value[0] < bits:
            unknowns = self.unknowns(bits)
            known = max(bits, min(self.accuracy, 4 * bits))
            with precision(known + 16):
                z = coordinates(unknowns, self.pivots)
                self._value = known, self.system.value(z, unknowns[self.pivots[0]])
        return self._value[1]

    def conjugate(self) -> Solution:
        """The conjugate solution of a real system."""
        centre = [v.conjugate(exact=True) if isinstance(v, acb) else v.conjugate() for v in self._centre]
        return Solution(self.system, self.pivots, centre, self.accuracy, self.reach, False)

    def moved(self, sources: Sequence[int], signs: Sequence[int]) -> Solution:
        """The solution with signs[i] times coordinate sources[i] at i, for a symmetry of the system."""
        layout = self.system.layout
        pivots = tuple(i for i, source in enumerate(sources) if source in self.pivots)
        centre = []
        for i, (source, b) in enumerate(zip(sources, layout.block_of)):
            sign, v = (
                signs[i] ** layout.order if i in pivots else signs[i] * signs[pivots[b]],
                self._centre[source],
            )
            centre.append(v if sign > 0 else v.neg(exact=True) if isinstance(v, arb | acb) else -v)
        return Solution(self.system, pivots, centre, self.accuracy, self.reach, self.is_real)

    def is_same(self, other: Solution) -> bool:
        """Doubles settle it where the charts agree and the centres are well within the ball of uniqueness."""
        if self.pivots == other.pivots and self.reach < 40 and other.accuracy >= self.reach + 2:
            distance = max(abs(complex(u) - complex(v)) for u, v in zip(self._centre, other._centre))
            if distance < 2.0 ** (-self.reach - 4):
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
        centre = self._centre
        if isinstance(centre[0], arb | acb):
            centre = [tuple(int(n) for part in (v.real, v.imag) for n in part.man_exp()) for v in centre]
        return self.system, self.pivots, centre, self.accuracy, self.reach, self.is_real

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.system, self.pivots, self._centre, self.accuracy, self.reach, self.is_real = state
        self._value = None
        if isinstance(self._centre[0], tuple):
            with precision(max(abs(n).bit_length() for parts in self._centre for n in parts) + 2):
                self._centre = [
                    arb(v[:2]) if self.is_real else acb(arb(v[:2]), arb(v[2:])) for v in self._centre
                ]

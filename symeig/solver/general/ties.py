"""Solutions of a mode that a symmetry ties, also where a diagonal matrix B hides it, as in the lift."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import isqrt, prod
from typing import Any

from symeig.arithmetic.balls import precision, to_fmpq
from symeig.solver.enclosures.krawczyk import enclose_one
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.symmetry import representatives, symmetries
from symeig.solver.system import ModeSystem


def tied(system: Any, solutions: Sequence[Solution]) -> list[int]:
    """For each of some distinct solutions, the place of the first that is shown to have the same value.

    With z = D u, the equations D F(D u) = lambda D H(D u) have the same values, and may have more symmetry.
    """
    if scales := _balancing(system):
        left, right = (
            [{k: c * own * prod(scales[i] for i in k) for k, c in f.items()} for f, own in zip(side, scales)]
            for side in (system.left, system.weights.left)
        )
        balanced = ModeSystem(system.layout, left, right)
        if len(symmetries(balanced)) > len(symmetries(system)):
            images = [image for solution in solutions if (image := _image(balanced, scales, solution))]
            if len(images) == len(solutions):
                return representatives(balanced, images)
    return representatives(system, solutions)


def _balancing(system: ModeSystem) -> list[Fraction] | None:
    """A rational diagonal D, other than the identity, that makes D B D a multiple of the identity."""
    rows = system.weights.left
    if not system.weights.is_rational or any(row.keys() != {(i,)} for i, row in enumerate(rows)):
        return None
    squares = [rows[0][0,] / row[i,] for i, row in enumerate(rows)]
    scales = [Fraction(isqrt(abs(v.numerator)), isqrt(v.denominator)) for v in squares]
    return scales if [v * v for v in scales] == squares and set(scales) != {1} else None


def _image(balanced: ModeSystem, scales: list[Fraction], solution: Solution) -> Solution | None:
    """The solution in the new coordinates."""
    enclose = partial(_divided, solution, scales)
    image = enclose_one(balanced, enclose(64), 128)
    return image if image and image.is_at(enclose) else None


def _divided(solution: Solution, scales: list[Fraction], bits: int) -> list[Any]:
    z = solution.coordinates(bits)
    with precision(bits + 16):
        return [v / to_fmpq(scale) for v, scale in zip(z, scales)]

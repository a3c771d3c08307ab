"""A set of solutions that are proved distinct, with quick look-up."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from symeig.solver.enclosures.solution import Solution, approximations
from symeig.solver.system import Layout, System

KEY_ACCURACY = 22  # which enclosures from doubles have, even in 42 unknowns
_KEY_SPREAD = 2.0**-16  # two keys of one solution are closer than this, in each of their parts
_CELL = 2 * _KEY_SPREAD  # the side of a square cell of keys
_ROW = 2**20  # more than the cells in a row

# The cell of the first two parts, the first of the four cells where a neighbour may be, and the third part.
Key = tuple[int, int, float]


class Census:
    """Solutions of one system, no two the same."""

    def __init__(self, system: System):
        self.solutions: list[Solution] = []
        self._layout = system.layout
        self._cells: dict[int, tuple[tuple[int, float], ...]] = {}  # each solution's place and third part

    def add(self, solutions: Sequence[Solution]) -> list[int]:
        """Take in those that are new. Gives the place of each in `self.solutions`."""
        if not solutions:
            return []
        places, cells = [], self._cells
        for solution, key in zip(solutions, self.keys(approximations(solutions, KEY_ACCURACY))):
            place = self.find(key, solution)
            if place is None:
                place = len(self.solutions)
                cells[key[0]] = cells.get(key[0], ()) + ((place, key[2]),)
                self.solutions.append(solution)
            places.append(place)
        return places

    def keys(self, z: np.ndarray) -> list[Key]:
        """For `find`, from rows of coordinates that are right to `KEY_ACCURACY` bits in some chart."""
        parts = key_parts(self._layout, z)
        own, first = (((parts[:, :2] - reach) // _CELL).astype(int) @ [_ROW, 1] for reach in (0, _KEY_SPREAD))
        return list(zip(own.tolist(), first.tolist(), parts[:, 2].tolist()))

    def find(self, key: Key, solution: Solution) -> int | None:
        """The place of a solution, which has this key. None proves it absent."""
        cells, (_, first, third) = self._cells, key
        for cell in (first, first + 1, first + _ROW, first + _ROW + 1):
            if cell in cells:
                for place, other in cells[cell]:
                    if abs(third - other) < _KEY_SPREAD and self.solutions[place].is_same(solution):
                        return place
        return None


def key_parts(layout: Layout, z: np.ndarray) -> np.ndarray:
    """For each row, three sums over the blocks of |a.z|^2 / |z|^2, each with its own fixed |a| <= 1.

    No chart affects them. An error r in each of d <= 64 coordinates moves a term by at most sqrt(d) r,
    since |z| >= 1. With r = 2^-KEY_ACCURACY and rounding, a sum is within 2^-17 of its true value.
    """
    probes, squares = _probes(layout.size), abs(z) ** 2
    total: Any = 0
    for b in layout.blocks:
        total = total + abs(z[:, b] @ probes[b]) ** 2 / squares[:, b].sum(axis=1)[:, None]
    return total


@lru_cache
def _probes(size: int) -> np.ndarray:
    phases = np.arange(1, size + 1)[:, None] ** [1.5, 1.8, 2.3]
    return np.exp(1j * phases) * np.linspace([0.5, 1, 1], [1, 0.5, 0.9], size) / np.sqrt(size)

"""A set of solutions that are proved distinct, with quick look-up."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from symeig.solver.enclosures.solution import Solution
from symeig.solver.system import System

_KEY_ACCURACY = 22  # which enclosures from doubles have, even in 42 unknowns
_KEY_SPREAD = 2.0**-16  # two keys of one solution are closer than this


class Census:
    def __init__(self, system: System):
        self.solutions: list[Solution] = []
        self._layout = system.layout
        self._buckets: dict[int, list[tuple[complex, int]]] = {}

    def add(self, solutions: Sequence[Solution]) -> list[int]:
        """Take in those that are new. Gives the place of each in `self.solutions`."""
        for solution in solutions:
            solution.refine(_KEY_ACCURACY)
        places = []
        for solution, key in zip(solutions, self.keys([s.approximation() for s in solutions])):
            place = self.find(key, solution)
            if place is None:
                place = len(self.solutions)
                self._buckets.setdefault(int(key.real / _KEY_SPREAD), []).append((key, place))
                self.solutions.append(solution)
            places.append(place)
        return places

    def keys(self, points: Any) -> list[complex]:
        """The sum over the blocks of |a.z|^2 / |z|^2, with a fixed |a| <= 1, plus i times another such sum.

        No chart affects it. An error r in each of d <= 64 coordinates moves a term by at most sqrt(d) r,
        since |z| >= 1. With r = 2^-_KEY_ACCURACY and rounding, a key is within 2^-17 of its true value.
        """
        size = self._layout.size
        z = np.array(points, dtype=complex).reshape(-1, size)
        phases = np.arange(1, size + 1)[:, None] ** [1.5, 1.8]
        probes = np.exp(1j * phases) * np.linspace([0.5, 1], [1, 0.5], size) / np.sqrt(size)
        terms = (
            abs(z[:, b] @ probes[b]) ** 2 / (abs(z[:, b]) ** 2).sum(axis=1, keepdims=True)
            for b in self._layout.blocks
        )
        return (np.sum(list(terms), axis=0) @ [1, 1j]).tolist()

    def find(self, key: complex, solution: Solution) -> int | None:
        """The place of a solution, which has this key. None proves it absent."""
        bucket = int(key.real / _KEY_SPREAD)
        for near in (bucket - 1, bucket, bucket + 1):
            for other_key, place in self._buckets.get(near, ()):
                if abs(key - other_key) < _KEY_SPREAD and self.solutions[place].is_same(solution):
                    return place
        return None

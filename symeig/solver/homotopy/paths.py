"""Follows paths to proved solutions at a given precision, in the kernel if it is there, else in Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb

from symeig.arithmetic.balls import precision
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one, enclose_pairs
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.newton import FloatHomotopy, PreciseHomotopy, start_weight
from symeig.solver.homotopy.tracker import Care, Ends, track
from symeig.solver.kernel import calls, instruction_set
from symeig.solver.system import System

_LIMB_BITS = 48  # what a limb is counted as
_MOST_LIMBS = 8

Found = list[Solution | None]


class Paths:
    """Those of the homotopy from `start` to `target`."""

    def __init__(self, start: System, target: System):
        self._start, self._target = start, target
        self.is_compiled = bool(instruction_set())
        self._weights = [start_weight(start, target)]
        if start.weights and target.weights:
            self._weights.append(start_weight(start.weights, target.weights))

    @property
    def least_bits(self) -> int:
        """The first precision worth trying after doubles. In FLINT a lower one is no faster."""
        return _LIMB_BITS * (2 if self.is_compiled else 4)

    def are_in_lanes(self, bits: int) -> bool:
        """Whether several paths cost no more than one at this precision."""
        return self.is_compiled and bits <= _LIMB_BITS * _MOST_LIMBS

    @cached_property
    def _floats(self) -> FloatHomotopy:
        return FloatHomotopy(self._start, self._target)

    def track_doubles(self, z: np.ndarray, care: Care, stopped: Callable[[], bool] = bool) -> Ends:
        """From the start's solutions `z`, until done or until `stopped` says so."""
        if not self.is_compiled:
            return track(self._floats, z, np.ones(len(z)), care, stopped)
        ends = self._in_kernel(z[:, None], np.ones(len(z)), care, stopped)
        return ends._replace(z=ends.z[:, 0], final=ends.final[:, 0])

    def enclose_doubles(self, ends: Ends, patient: bool) -> Found:
        """The solutions at these ends. Patience tries more precision in FLINT; the kernel always does."""
        found = enclose_batch(self._target, ends.final)
        for k in np.flatnonzero(ends.finished & (patient and not self.is_compiled)):
            found[k] = found[k] or enclose_one(self._target, ends.final[k].tolist(), 96)
        return found

    def follow_precisely(self, z: np.ndarray, s: np.ndarray, care: Care, bits: int) -> tuple[Ends, Found]:
        """From points as arrays of limbs, or as an earlier call left them."""
        found: Found = [None] * len(z)
        if self.are_in_lanes(bits):
            ends = self._in_kernel(calls.widened(z, bits // _LIMB_BITS), s, care, bool)
            found = enclose_pairs(self._target, calls.widened(ends.final, 2))
        else:
            with precision(bits):
                ends = track(PreciseHomotopy(self._start, self._target), _balls(z), s, care, bool)
        for k in np.flatnonzero(ends.finished):
            with precision(2 * bits):
                found[k] = found[k] or enclose_one(self._target, _balls(ends.final[[k]])[0], 2 * bits)
        return ends, found

    def _in_kernel(self, z: np.ndarray, s: np.ndarray, care: Care, stopped: Callable[[], bool]) -> Ends:
        return Ends(*calls.track(self._start, self._weights, self._target, z, s, care, stopped))


def _balls(points: np.ndarray) -> Any:
    """Rows of FLINT numbers, from such rows or from arrays of limbs."""
    if points.dtype == object:
        return points
    return np.array([[sum(limbs, acb(0)).mid() for limbs in point.T.tolist()] for point in points])

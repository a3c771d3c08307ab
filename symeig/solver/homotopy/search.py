"""Tracks every path and retries the lost ones, until the count of proved solutions is full."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import takewhile

import numpy as np

from symeig.arithmetic.balls import doubling
from symeig.processes.cores import usable_cores
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.paths import Found, Paths
from symeig.solver.homotopy.start import Start, start_for
from symeig.solver.homotopy.tracker import Care, Ends
from symeig.solver.system import System

_BRISK = Care(error=0.02, contraction=0.06)
_DEPTH = 1e-3  # at which Newton's method tells apart paths that run close together
_RETRIES = (
    Care(error=0.003, contraction=0.02, depth=_DEPTH),
    Care(error=0.0002, contraction=0.004, depth=_DEPTH, steps=3000),
)
_RETREAT = _RETRIES[-1]._replace(nearest=1e-6, polish=0)
_BATCH_CELLS = 100_000  # matrix entries: enough to hide Python's overhead, few enough for the cache
_MOST_BITS = 384  # or more for long entries, which can bring a tensor that much nearer to a degenerate one
_FEW = 0.05  # a share of slow paths that a tensor far from any degenerate one may have
_LANES = 8
_LOST = -1

# Called with the number of paths done, their total, and the solutions that are new.
Observer = Callable[[int, int, list[Solution]], None]


class Search:
    """The distinct simple solutions found so far at the ends of the paths from a start system."""

    def __init__(self, system: System, observer: Observer | None = None, start: Start | None = None):
        self.system, self._observer = system, observer
        self._start = start or start_for(system.layout, 0)
        self._paths = Paths(self._start.system, system)
        self._census = Census(system)
        self.total = len(self._start.points)
        self._reached = np.full(self.total, _LOST)  # the place in the census of each path's end
        self._z, self._s = self._start.points.astype(complex), np.ones(self.total)
        self._begun = False
        self._mirrored = 0  # solutions whose conjugates are in the census

    @property
    def solutions(self) -> list[Solution]:
        """Those proved so far."""
        return self._census.solutions

    @property
    def complete(self) -> bool:
        """Whether there is a solution for each path."""
        return len(self.solutions) == self.total

    def loose_ends(self) -> np.ndarray:
        """The last point, in doubles, of each path that has no proved end."""
        return self._z[self._reached == _LOST]

    def run_briefly(self) -> bool:
        """One pass that gives up on slow paths and doubtful ends, unless they are few.

        `run_in_doubles` can follow.
        """
        self._track_doubles(np.arange(self.total), _BRISK._replace(nearest=1e-4, steps=80), patient=False)
        if self._completed_by_conjugates():
            return True
        return len(self.solutions) >= (1 - _FEW) * self.total and self.run_in_doubles()

    def run_in_doubles(self) -> bool:
        """Track all paths, and again with more care those that crossed or were lost on the way."""
        if self._begun:
            return self.complete
        self._begun = True
        self._track_doubles(np.flatnonzero(self._reached == _LOST), _BRISK)
        for care in _RETRIES:
            tried = np.zeros(self.total, dtype=bool)
            while not self.complete:
                lost, crossed = self._suspects()
                paths = np.flatnonzero((crossed | lost & (self._s > 1e-3)) & ~tried)
                # A few paths cost less than the conjugates of all the solutions.
                if not len(paths) or (len(paths) > _FEW * self.total and self._completed_by_conjugates()):
                    break
                tried[paths] = True
                self._track_doubles(paths, care)
        return self._completed_by_conjugates()

    def run_precisely(self) -> bool:
        """Finish the remaining paths a few at a time, at rising precision.

        It stops at the first path that the highest precision cannot finish, which most likely ends at a
        singular solution: the count cannot be reached then.
        """
        most = max(_MOST_BITS, 12 * self.system.entry_bits)
        ladder = list(takewhile(lambda bits: bits <= most, doubling(self._paths.least_bits)))
        # Paths that end too close together for one precision seem to cross, so each attempt starts higher.
        for attempt in range(max(len(ladder), 1 + len(_RETRIES))):
            care = (_BRISK, *_RETRIES)[min(attempt, len(_RETRIES))]
            tried = np.zeros(self.total, dtype=bool)
            while not self._completed_by_conjugates():
                paths = np.concatenate([np.flatnonzero(suspects & ~tried) for suspects in self._suspects()])
                if not len(paths := paths[: _LANES if self._paths.is_compiled else 1]):
                    break
                tried[paths] = True
                if attempt:  # the last point in doubles may itself have been on another path
                    ends = self._paths.track_doubles(self._start.points[paths], _RETREAT)
                    self._z[paths], self._s[paths] = ends.z, ends.s
                rungs = ladder[attempt:] or ladder[-1:]
                if not self._finish(paths, self._z[paths, None], self._s[paths], care, rungs):
                    return False
        return self.complete

    def _suspects(self) -> tuple[np.ndarray, np.ndarray]:
        """Which paths have no proved end, and which share theirs."""
        lost, arrivals = self._reached == _LOST, np.bincount(self._reached - _LOST)
        return lost, ~lost & (arrivals[self._reached - _LOST] > 1)

    def _completed_by_conjugates(self) -> bool:
        if not self.complete and self.system.is_real:
            self._census.add([s.conjugate() for s in self.solutions[self._mirrored :] if not s.is_real])
            self._mirrored = len(self.solutions)
        return self.complete

    def _record(self, paths: np.ndarray, found: Found) -> None:
        before = len(self.solutions)
        self._reached[paths] = _LOST
        self._reached[paths[[s is not None for s in found]]] = self._census.add([s for s in found if s])
        if self._observer:
            self._observer(len(self.solutions), self.total, self.solutions[before:])

    def _track_doubles(self, paths: np.ndarray, care: Care, patient: bool = True) -> None:
        if not len(paths):
            return
        stop = threading.Event()

        def work(batch: np.ndarray) -> tuple[Ends, Found]:
            ends = self._paths.track_doubles(self._start.points[batch], care, stop.is_set)
            return ends, [] if stop.is_set() else self._paths.enclose_doubles(ends, patient)

        cells = len(paths) * (self.system.layout.size + 2) ** 2
        count = 1 if cells < _BATCH_CELLS // 4 else min(len(paths), 2 * -(-cells // (2 * _BATCH_CELLS)))
        batches = [paths[k::count] for k in range(count)]
        pool = ThreadPoolExecutor(min(count, usable_cores()))
        try:
            for batch, (ends, found) in zip(batches, (pool.map if count > 1 else map)(work, batches)):
                self._z[batch], self._s[batch] = ends.z, ends.s
                self._record(batch, found)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)

    def _finish(self, paths: np.ndarray, z: np.ndarray, s: np.ndarray, care: Care, ladder: list[int]) -> bool:
        """False where an end seems singular. A path that is lost on the way is left to the next attempt."""
        if not ladder:
            return False
        bits = ladder[0]
        if len(paths) > 1 and not self._paths.are_in_lanes(bits):
            return all(self._finish(paths[[k]], z[[k]], s[[k]], care, ladder) for k in range(len(paths)))
        floor = 2.0 ** -min(bits // 2, 900)
        limits = care._replace(noise=floor * 2**8, nearest=floor / 2**20, depth=_DEPTH, steps=200 + bits)
        ends, found = self._paths.follow_precisely(z, s, limits, bits)
        self._record(paths, found)
        left = np.array([solution is None for solution in found])
        if care is not _RETRIES[-1]:
            left &= ends.finished | (ends.s <= 1e6 * floor)
        return not left.any() or self._finish(paths[left], ends.z[left], ends.s[left], care, ladder[1:])

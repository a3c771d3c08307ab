"""Tracks every path and retries the lost ones, until the count of proved solutions is full."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from flint import acb

from symeig.arithmetic.balls import precision
from symeig.processes.cores import usable_cores
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.newton import FloatHomotopy, PreciseHomotopy
from symeig.solver.homotopy.start import Start, start_for
from symeig.solver.homotopy.tracker import Care, Ends, track
from symeig.solver.system import System

_BRISK = Care(error=0.02, contraction=0.06)
_RETRIES = (Care(error=0.003, contraction=0.02), Care(error=0.0002, contraction=0.004, steps=3000))
_BATCH_CELLS = (
    100_000  # matrix entries in a batch: enough to hide Python's overhead, few enough for the cache
)
_MOST_BITS = 384  # or more for long entries, which can bring a tensor that much nearer to a degenerate one
_LOST = -1

# Called with the number of paths done, their total, and the solutions that are new.
Observer = Callable[[int, int, list[Solution]], None]


class Search:
    """The distinct simple solutions found so far at the ends of the paths from a start system."""

    def __init__(self, system: System, observer: Observer | None = None, start: Start | None = None):
        self.system, self._observer = system, observer
        self._start = start or start_for(system.layout, 0)
        self._floats = FloatHomotopy(self._start.system, system)
        self._census = Census(system)
        self.total = len(self._start.points)
        self._reached = np.full(self.total, _LOST)  # the place in the census of each path's end
        self._z, self._s = self._start.points.astype(complex), np.ones(self.total)
        self._begun = False
        self._mirrored = 0  # solutions whose conjugates are in the census

    @property
    def solutions(self) -> list[Solution]:
        return self._census.solutions

    @property
    def complete(self) -> bool:
        return len(self.solutions) == self.total

    def run_briefly(self) -> bool:
        """One pass that gives up on slow paths and doubtful ends. `run_in_doubles` can follow."""
        self._track_doubles(np.arange(self.total), replace(_BRISK, nearest=1e-4, steps=80), patient=False)
        return self._completed_by_conjugates()

    def run_in_doubles(self) -> bool:
        """Track all paths, and again with more care those that crossed or were lost on the way."""
        if self._begun:
            return self.complete
        self._begun = True
        self._track_doubles(np.flatnonzero(self._reached == _LOST), _BRISK)
        for care in _RETRIES:
            tried: set[int] = set()
            while not self._completed_by_conjugates():
                lost, crossed = self._suspects()
                paths = sorted({*crossed, *(p for p in lost if self._s[p] > 1e-3)} - tried)
                if not paths:
                    break
                tried.update(paths)
                self._track_doubles(np.array(paths), care)
        return self.complete

    def run_precisely(self) -> bool:
        """Finish the remaining paths one by one, at rising precision.

        It stops at the first path that the highest precision cannot finish, which most likely ends at a
        singular solution: the count cannot be reached then.
        """
        for attempt, care in enumerate((_BRISK, *_RETRIES)):
            tried: set[int] = set()
            while not self._completed_by_conjugates():
                lost, crossed = self._suspects()
                path = next((p for p in lost + crossed if p not in tried), None)
                if path is None:
                    break
                tried.add(path)
                if attempt:  # the last point in doubles may itself have been on another path
                    self._retreat(path, _RETRIES[-1])
                if not self._track_precisely(path, care):
                    return False
        return self.complete

    def _suspects(self) -> tuple[list[int], list[int]]:
        """The paths with no proved end, and those that share theirs."""
        ends = self._reached.tolist()
        shared = {end for end, count in Counter(ends).items() if count > 1 and end != _LOST}
        return [p for p, end in enumerate(ends) if end == _LOST], [
            p for p, end in enumerate(ends) if end in shared
        ]

    def _completed_by_conjugates(self) -> bool:
        if not self.complete and self.system.is_real:
            self._census.add([s.conjugate() for s in self.solutions[self._mirrored :] if not s.is_real])
            self._mirrored = len(self.solutions)
        return self.complete

    def _record(self, paths: np.ndarray, found: list[Solution | None]) -> None:
        before = len(self.solutions)
        self._reached[paths] = _LOST
        self._reached[paths[[s is not None for s in found]]] = self._census.add([s for s in found if s])
        if self._observer:
            self._observer(len(self.solutions), self.total, self.solutions[before:])

    def _track_doubles(self, paths: np.ndarray, care: Care, patient: bool = True) -> None:
        if not len(paths):
            return
        stop = threading.Event()

        def work(batch: np.ndarray) -> tuple[Ends, list[Solution | None]]:
            ends = track(self._floats, self._start.points[batch], np.ones(len(batch)), care, stop.is_set)
            with np.errstate(all="ignore"):
                for _ in range(2):
                    ends.final[...] += self._floats.newton(ends.final, np.zeros(len(batch)))[0]
            return ends, enclose_batch(self.system, ends.final)

        cells = len(paths) * (self.system.layout.size + 2) ** 2
        count = 1 if cells < _BATCH_CELLS // 4 else min(len(paths), 2 * -(-cells // (2 * _BATCH_CELLS)))
        batches = [paths[k::count] for k in range(count)]
        pool = ThreadPoolExecutor(min(count, usable_cores()))
        try:
            for batch, (ends, found) in zip(batches, (pool.map if count > 1 else map)(work, batches)):
                self._z[batch], self._s[batch] = ends.z, ends.s
                for k in np.flatnonzero(ends.finished & patient):
                    found[k] = found[k] or enclose_one(self.system, ends.final[k].tolist(), 96)
                self._record(batch, found)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)

    def _retreat(self, path: int, care: Care) -> None:
        ends = track(self._floats, self._start.points[[path]], np.ones(1), replace(care, nearest=1e-6), bool)
        self._z[path], self._s[path] = ends.z[0], ends.s[0]

    def _track_precisely(self, path: int, care: Care) -> bool:
        """False where the end seems singular. A path that is lost on the way is left to the next attempt."""
        homotopy = PreciseHomotopy(self._start.system, self.system)
        z, s = np.array([[acb(v) for v in self._z[path].tolist()]]), self._s[[path]]
        bits = 192
        while bits <= max(_MOST_BITS, 12 * self.system.entry_bits):
            floor = 2.0 ** -min(bits // 2, 900)
            with precision(bits):
                limits = replace(care, noise=floor, nearest=floor, steps=200 + bits)
                z, s, final, finished = track(homotopy, z, s, limits, bool)
                for _ in range(4 * finished[0]):
                    final += homotopy.newton(final, np.zeros(1))[0]
            if finished[0] and (solution := enclose_one(self.system, final[0], 2 * bits)):
                self._record(np.array([path]), [solution])
                return True
            if not finished[0] and s[0] > 1e6 * floor and care is not _RETRIES[-1]:
                return True
            bits *= 2
        return False

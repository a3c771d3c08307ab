"""Follows paths from s = 1 to s = 0, as one batch in which each path has its own step.

Nothing here is trusted: every end is certified afterwards, and a lost path shows in the count.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from symeig.solver.system import Layout


class Homotopy(Protocol):
    layout: Layout

    def newton(self, z: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]: ...


class Care(NamedTuple):
    """How cautiously to step."""

    error: float  # the prediction error to aim for
    contraction: float  # the ratio of successive Newton corrections to aim for
    noise: float = 1e-9  # a correction this small counts as converged
    nearest: float = 1e-9  # a path is given up where its step falls below this
    steps: int = 1000
    polish: int = 2  # Newton steps at each end


class Ends(NamedTuple):
    """For each path: its last point before s = 0, the s there, and its point at 0 if it has finished."""

    z: np.ndarray
    s: np.ndarray
    final: np.ndarray
    finished: np.ndarray


def lengths(vectors: np.ndarray) -> np.ndarray:
    return np.abs(vectors.astype(complex, copy=False)).max(axis=1)


def _inner(left: np.ndarray, right: np.ndarray, same_block: np.ndarray) -> np.ndarray:
    """The Hermitian product within each block, repeated over the block."""
    return (left.astype(complex, copy=False).conj() * right.astype(complex, copy=False)) @ same_block


def track(homotopy: Homotopy, z: np.ndarray, s: np.ndarray, care: Care, stopped: Callable[[], bool]) -> Ends:
    """Move the points toward s = 0, until done or until `stopped` says so."""
    with np.errstate(all="ignore"):
        same_block = homotopy.layout.same_block
        z = z * _inner(z, z, same_block) ** -0.5
        ends = Ends(z.copy(), s.copy(), z.copy(), np.zeros(len(z), dtype=bool))
        active = np.arange(len(z))
        z, slope, _, _ = _correct(homotopy, z, s, care)
        step = np.minimum(s / 4, np.sqrt(care.error) / (2 * lengths(slope)))
        # The prediction is z + h slope + h^2 (second + h third), the cubic through the last two points.
        second, third = 0 * z, 0 * z
        for _ in range(care.steps):
            step = np.where(1.2 * step >= s, s, step)
            goal = s - step
            h = (goal - s)[:, None]
            guess = z + h * (slope + h * (second + h * third))
            new, new_slope, error, contraction = _correct(homotopy, guess, goal, care)
            excess = np.maximum(error / care.error, contraction / care.contraction)
            good = excess < 4
            # Both points are put in the affine chart that touches the sphere at the new one.
            shrink = _inner(new, new, same_block) ** -0.5
            new, new_slope = new * shrink, new_slope * shrink
            stretch = 1 / _inner(new, z, same_block)
            old = z * stretch
            old_slope = (slope - old * _inner(new, slope, same_block)) * stretch
            secant = (new - old) / h
            new_third = (old_slope + new_slope - 2 * secant) / (h * h)
            new_second = (new_slope - secant) / h + h * new_third
            moved, finished = good & (goal > 0), good & (goal == 0)
            kept = moved[:, None]
            z, slope = np.where(kept, new, z), np.where(kept, new_slope, slope)
            second, third = np.where(kept, new_second, second), np.where(kept, new_third, third)
            s = np.where(moved, goal, s)
            factor = np.fmin(np.fmax(excess**-0.25, 0.2), 2.0)
            step *= np.where(good, factor, np.minimum(factor, 0.6))
            going = ~finished & (step > np.maximum(care.nearest, 1e-13 * s))
            if not going.all():
                ends.z[active], ends.s[active] = z, s
                ends.final[active] = np.where(finished[:, None], new, z)
                ends.finished[active] = finished
                active, z, slope, second, third, s, step = (
                    a[going] for a in (active, z, slope, second, third, s, step)
                )
            if not len(active) or stopped():
                break
        ends.z[active], ends.s[active], ends.final[active] = z, s, z
        for _ in range(care.polish if z.dtype == complex or ends.finished.any() else 0):
            ends.final[...] += homotopy.newton(ends.final, 0 * ends.s)[0]
        return ends


def _correct(homotopy: Homotopy, z: np.ndarray, s: np.ndarray, care: Care) -> tuple[np.ndarray, ...]:
    """Newton's method. Gives the points, their slopes, how far they moved, and how well they converged."""
    change, _ = homotopy.newton(z, s)
    new, error = z + change, lengths(change)
    change, slope = homotopy.newton(new, s)
    last = lengths(change)
    return new + change, slope, error, np.where(last < care.noise, 0, last / error)

"""Follows paths from s = 1 to s = 0, as one batch in which each path has its own step.

Nothing here is trusted: every end is certified afterwards, and a lost path shows in the count.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from symeig.solver.system import Layout

# Near a family, a path stands still over many orders of s before it turns. So where a step to s = 0 fails,
# s is next multiplied by a factor, the leap, which is squared each time that it succeeds.
_LEAPS_BELOW, _SHORTEST_LEAP, _LONGEST_LEAP = 1e-3, 0.25, 2.0**-16
_CRAWL = 0.1  # where a step below this share of s fails, the homotopy tries its other damping
_SURPRISE = 30  # a slope this much further from its prediction than the point is belongs to another path


class Homotopy(Protocol):
    """What the tracker follows."""

    layout: Layout

    def newton(self, z: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """At each row of `z`, Newton's correction and the derivative in s."""

    def switch_damping(self) -> None:
        """Damp Newton's method in the other way, where there are two."""


class Care(NamedTuple):
    """How cautiously to step."""

    error: float  # the prediction error to aim for
    contraction: float  # the ratio of successive Newton corrections to aim for
    noise: float = 1e-9  # a correction this small counts as converged
    nearest: float = 1e-9  # a path is given up where its step falls below this
    depth: float = math.inf  # Newton's method goes on while its steps are longer than this times s
    steps: int = 1000
    polish: int = 2  # Newton steps at each end


class Ends(NamedTuple):
    """For each path: its last point before s = 0, the s there, and its point at 0 if it has finished."""

    z: np.ndarray
    s: np.ndarray
    final: np.ndarray
    finished: np.ndarray


def lengths(vectors: np.ndarray) -> np.ndarray:
    """The maximum norm of each row, in doubles."""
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
        z, slope, _ = _correct(homotopy, z, s, care)
        step = np.minimum(s / 4, np.sqrt(care.error) / (2 * lengths(slope)))
        # The prediction is z + h slope + h^2 (second + h third), the cubic through the last two points.
        second, third = 0 * z, 0 * z
        leap, barred = np.full(len(z), _SHORTEST_LEAP), np.zeros(len(z), dtype=bool)
        for _ in range(care.steps):
            is_long = 1.2 * step >= s
            leaps = is_long & barred
            goal = np.where(is_long, s * leap * leaps, s - step)
            h = (goal - s)[:, None]
            guess = z + h * (slope + h * (second + h * third))
            new, new_slope, excess = _correct(homotopy, guess, goal, care)
            if care.depth < math.inf:
                miss = slope + h * (2 * second + 3 * h * third) - new_slope
                miss -= new * (_inner(new, miss, same_block) / _inner(new, new, same_block))
                has_crossed = lengths(h * miss) > _SURPRISE * lengths(new - guess) + care.noise
                excess = np.maximum(excess, 16 * has_crossed)
            good = excess < 4
            if (~good & (s - goal < _CRAWL * s)).any():
                homotopy.switch_damping()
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
            barred = is_long & ~good & (s < _LEAPS_BELOW) & (~leaps | (leap < _SHORTEST_LEAP))
            next_leap = np.where(good, leap * leap, np.sqrt(leap)).clip(_LONGEST_LEAP, _SHORTEST_LEAP)
            leap = np.where(leaps, next_leap, leap)
            step = (s - goal) * np.minimum(np.fmax(excess**-0.25, 0.2), np.where(good, 2, 0.6))
            s = np.where(moved, goal, s)
            step = np.where(barred, s, np.minimum(step, 2 * s))
            going = ~finished & (step > np.maximum(care.nearest, 1e-13 * s))
            if not going.all():
                ends.z[active], ends.s[active] = z, s
                ends.final[active] = np.where(finished[:, None], new, z)
                ends.finished[active] = finished
                active, z, slope, second, third, s, step, leap, barred = (
                    a[going] for a in (active, z, slope, second, third, s, step, leap, barred)
                )
            if not len(active) or stopped():
                break
        ends.z[active], ends.s[active], ends.final[active] = z, s, z
        for _ in range(care.polish if z.dtype == complex or ends.finished.any() else 0):
            ends.final[...] += homotopy.newton(ends.final, 0 * ends.s)[0]
        return ends


def _correct(homotopy: Homotopy, z: np.ndarray, s: np.ndarray, care: Care) -> tuple[np.ndarray, ...]:
    """Newton's method. Gives the points, their slopes, and the factor by which `care` was missed."""
    change, slope = homotopy.newton(z, s)
    z, last = z + change, lengths(change)
    excess, going = last / care.error, np.arange(len(z))
    while len(going):
        change, slope[going] = homotopy.newton(z[going], s[going])
        z[going] += change
        size = lengths(change)
        is_noise = size < care.noise
        excess[going] = np.maximum(excess[going], np.where(is_noise, 0, size / last / care.contraction))
        kept = ~is_noise & (excess[going] < 4) & (size > care.depth * s[going])
        going, last = going[kept], size[kept]
    return z, slope, excess

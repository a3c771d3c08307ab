"""Hands systems and points to the compiled kernel.

A number of several *limbs* is the sum of that many doubles, each far below the one before. An array
of points has the shape (count, limbs, size).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from flint import acb, arb

from symeig.arithmetic.balls import doubling, precision
from symeig.solver.kernel import extension, instruction_set
from symeig.solver.system import System

_MOST_EXPONENT = 900  # integers of this length, and their quotients by its power of two, are within doubles
_arrays: WeakKeyDictionary[System, dict[Any, Any]] = WeakKeyDictionary()


def coefficients(system: System, limbs: int) -> np.ndarray:
    """Those of F, term by term. Each c is off by at most 2^(-53 limbs) (|c| + 2^-60)."""
    known = _arrays.setdefault(system, {})
    if limbs not in known:
        values = [c for equation in system.equations for c in equation.values()]
        if system._exponent < _MOST_EXPONENT and set(map(type, values)) == {int}:
            known[limbs] = _split_integers(values, limbs) * 2.0**-system._exponent
        else:
            rows = [_split_scalar(system, c, limbs) for c in values]
            known[limbs] = np.array(rows, dtype=complex).reshape(-1, limbs)
    return known[limbs]


def _split_integers(values: list[int], limbs: int) -> np.ndarray:
    parts = np.zeros((len(values), limbs), dtype=complex)
    for k in range(limbs):
        parts[:, k] = rounded = list(map(float, values))
        if k + 1 == limbs or rounded == values:
            break
        values = [c - int(part) for c, part in zip(values, rounded)]
    return parts


def _split_scalar(system: System, coefficient: Any, limbs: int) -> list[complex]:
    for bits in doubling(53 * limbs + 128):
        with precision(bits):
            ball = system.ball(coefficient) * arb(2) ** -system._exponent
            if ball.rad() < 2.0 ** (-53 * limbs - 61):
                break
    parts = []
    with precision(bits):
        for _ in range(limbs):
            parts.append(complex(ball.mid()))
            ball = acb(ball) - parts[-1]
    return parts


def _map(system: System | None, limbs: int, weight: float) -> Any:
    """`Map` in kernel.h."""
    if system is None:
        return None
    known = _arrays.setdefault(system, {})
    if "terms" not in known:
        rows = np.arange(system.layout.size, dtype=np.int32).repeat(list(map(len, system.equations)))
        known["terms"] = rows, np.fromiter(chain.from_iterable(chain(*system.equations)), np.int32)
    return weight, system.layout.degree, *known["terms"], coefficients(system, limbs)


def _equations(system: System, limbs: int, weights: Sequence[float] = (1, 1)) -> Any:
    """`Equations` in kernel.h."""
    bounds = np.array([0, *accumulate(system.layout.sizes)], dtype=np.int32)
    return bounds, _map(system, limbs, weights[0]), _map(system.weights, limbs, weights[-1])


def widened(points: np.ndarray, limbs: int) -> np.ndarray:
    """A copy of the points with this many limbs."""
    wide = np.zeros((len(points), limbs, points.shape[2]), dtype=complex)
    wide[:, : points.shape[1]] = points[:, :limbs]
    return wide


def track(
    start: System,
    weights: Sequence[float],
    target: System,
    z: np.ndarray,
    s: np.ndarray,
    care: Sequence[float],
    stopped: Callable[[], bool],
) -> tuple[np.ndarray, ...]:
    """The fields of `tracker.Ends`, at the precision of `z`. The sides of `start` are times `weights`."""
    limbs = z.shape[1]
    ends = widened(z, limbs), s.astype(float), widened(z, limbs), np.zeros(len(z), dtype=bool)
    systems = _equations(start, limbs, weights), _equations(target, limbs)
    extension().track(instruction_set(), limbs, *systems, care, ends, stopped)
    return ends


def measure(system: System, z: np.ndarray, steps: int) -> tuple[np.ndarray, ...]:
    """After some Newton steps: the pivots, the centres c, and |Y|, |I - Y G'(c)| and |G(c)| as computed."""
    count, limbs, _ = z.shape
    centres, sizes = widened(z, limbs), np.full((3, count), np.nan)
    pivots = np.zeros((count, len(system.layout.sizes)), dtype=np.int64)
    extension().measure(instruction_set(), limbs, _equations(system, limbs), steps, centres, pivots, sizes)
    return pivots, centres, *sizes

"""Chooses the minimum to show, where several tie: the one with the most zeros, then the first in order."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product

import numpy as np

from symeig.solver.bounds.accept import upper_bound
from symeig.solver.bounds.bracket import guessing
from symeig.solver.bounds.fixed import to_fixed, to_floats
from symeig.solver.bounds.form import Form, Point
from symeig.solver.bounds.points import TIE, Landscape, Minima, polish, random_starts

_TRIALS = 4
_SMALL = 1e-4  # a component that may be a zero which doubles have not reached


def sample(form: Form, best: Point, bits: int) -> Point:
    """A point that Newton's method has settled, where g / q is at most 2^-bits above its value at `best`."""
    best = refined(form, best, bits)
    ceiling = upper_bound(form, best, 2 * bits) + Fraction(1, 1 << bits + bits // 2)
    with guessing():
        for trial in islice(_trials(form, best), _TRIALS):
            point = cleaned(polish(form, trial, bits, steps=4), bits)
            if upper_bound(form, point, 2 * bits) <= ceiling:
                return refined(form, point, bits)
    return best


def refined(form: Form, point: Point, bits: int) -> Point:
    """The point after Newton steps, unless they have led uphill."""
    with guessing():
        moved = cleaned(polish(form, point, bits), bits)
        if upper_bound(form, moved, 2 * bits) <= upper_bound(form, point, 2 * bits) + Fraction(1, 1 << bits):
            return moved
    return cleaned(point, bits)


def cleaned(point: Point, bits: int) -> Point:
    """Without the components that are only rounding, and with the first of the others positive."""
    x, y = (np.where(np.abs(v) << bits + bits // 2 < np.abs(v).max(), 0, v) for v in point)
    return x if x[x != 0][0] > 0 else -x, y if y[y != 0][0] > 0 else -y


def unit_floats(vector: np.ndarray) -> np.ndarray:
    """An integer vector at length 1, in doubles."""
    floats = to_floats(vector, np.abs(vector).max().bit_length())
    return floats / np.linalg.norm(floats)


def _trials(form: Form, best: Point) -> Iterator[Point]:
    """Points that tie with the best in doubles, in the order of preference."""
    (m, n), landscape = form.shape, Landscape(form.floats, form.shape)
    simple = [v for v in product((0, 1, -1), repeat=n) if v > (0,) * n] if n <= 3 else np.eye(n)
    rough = landscape.alternate(np.vstack([simple, random_starts(16, n)]), 2)
    own = [unit_floats(vector)[None] for vector in best]
    level = landscape.values(*own)[0]
    found = landscape.settle(Minima(*map(np.concatenate, zip(([level], *own), rough))), steps=12)
    x, y = (np.vstack([found.x, found.y]), np.vstack([found.y, found.x])) if m == n else found[1:]
    tied = landscape.values(x, y) <= level + TIE * (1 + abs(level))
    x, y = (_oriented(vectors[tied]) for vectors in (x, y))
    rows = np.hstack([x, y])
    keys = {(-np.count_nonzero(row), *row): k for k, row in enumerate(rows.round(5))}
    for key in sorted(keys, reverse=True):
        yield to_fixed(x[keys[key]], 60), to_fixed(y[keys[key]], 60)


def _oriented(rows: np.ndarray) -> np.ndarray:
    rows = np.where(abs(rows) < _SMALL, 0, rows)
    return rows * np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])[:, None]

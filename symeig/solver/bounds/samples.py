"""Chooses the minimum to show, where several tie: the one with the most zeros, then the first in order."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, permutations, product
from math import gcd

import numpy as np

from symeig.solver.bounds.accept import terms, upper_bound
from symeig.solver.bounds.bracket import guessing
from symeig.solver.bounds.fixed import to_fixed, to_floats
from symeig.solver.bounds.form import Form, Point
from symeig.solver.bounds.points import TIE, Landscape, newton, polish
from symeig.tensors.tensor import Tensor

_TRIALS = 4
_SMALL = 1e-4  # a component that may be a zero which doubles have not reached
_MAX_TIE_BITS = 1_500


def tie_bits(tensor: Tensor) -> int:
    """How narrow the bounds should be to part two minima that only the last digits of the entries part."""
    return min(span_in_bits(tensor) + 32, _MAX_TIE_BITS)


def span_in_bits(tensor: Tensor) -> int:
    """From the first digit of the largest entry to the last digit of any."""
    rationals = [c for value in tensor.entries.values() for c in terms(value).values()] or [Fraction(1)]
    unit = Fraction(gcd(*(c.numerator for c in rationals)), max(c.denominator for c in rationals))
    return int(max(map(abs, rationals)) / unit).bit_length()


def sample(form: Form, best: Point, bits: int) -> Point:
    """A point that Newton's method has settled, where g / q is at most 2^-bits above its value at `best`."""
    ceiling = upper_bound(form, best, 2 * bits) + Fraction(1, 1 << bits + bits // 2)
    with guessing():
        for trial in islice(_trials(form, best), _TRIALS):
            point, settled = newton(form, trial, bits, 3)
            if settled and upper_bound(form, point := cleaned(point, bits), 2 * bits) <= ceiling:
                return point
    return refined(form, best, bits)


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


def direction(vector: list[int], most: int) -> tuple[int, ...] | None:
    """The least integers, up to `most`, that a vector is a multiple of to 25 digits."""
    largest = max(map(abs, vector))
    for height in range(1, most + 1):
        whole = tuple((2 * height * v + largest) // (2 * largest) for v in vector)
        if all(abs(height * v - w * largest) * 10**25 < largest for v, w in zip(vector, whole)):
            return whole
    return None


def _trials(form: Form, best: Point) -> Iterator[Point]:
    """The points that tie with the best in doubles, in the order of preference.

    They are sought among its images under the usual symmetries, and over axes and diagonals.
    """
    (m, n), landscape = form.shape, Landscape(form.floats, form.shape)
    x, y = (unit_floats(vector)[None] for vector in best)
    level = landscape.values(x, y)[0]
    if m == n:
        x, y = (_symmetries(n) @ vector[0] for vector in (x, y))
    simple = landscape.alternate(_simple_directions(n), 1)
    x, y = np.vstack([x, simple.x]), np.vstack([y, simple.y])
    if m == n:
        x, y = np.vstack([x, y]), np.vstack([y, x])
    tied = landscape.values(x, y) <= level + TIE * (1 + abs(level))
    x, y = (_oriented(vectors[tied]) for vectors in (x, y))
    rows = np.hstack([x, y])
    keys = {(row.count(0), *row): k for k, row in enumerate(rows.round(5).tolist())}
    for key in sorted(keys, reverse=True):
        yield to_fixed(x[keys[key]], 60), to_fixed(y[keys[key]], 60)


@cache
def _simple_directions(size: int) -> np.ndarray:
    if size > 3:
        return np.eye(size)
    rows = np.array([v for v in product((0, 1, -1), repeat=size) if v > (0,) * size])
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@cache
def _symmetries(size: int) -> np.ndarray:
    """The orthogonal matrices of the crystal classes in their usual axes, up to sign."""
    if size > 3:
        return np.eye(size)[None]
    signs = [(1, *rest) for rest in product((1, -1), repeat=size - 1)]
    cubic = [np.eye(size)[list(order)] * s for order in permutations(range(size)) for s in signs]
    if size == 1:
        return np.array(cubic)
    turn = np.eye(size)
    turn[:2, :2] = [[-0.5, -(0.75**0.5)], [0.75**0.5, -0.5]]
    return np.array(cubic + [matrix * s for matrix in (turn, turn.T) for s in signs])


def _oriented(rows: np.ndarray) -> np.ndarray:
    rows = np.where(abs(rows) < _SMALL, 0, rows)
    return rows * np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])[:, None]

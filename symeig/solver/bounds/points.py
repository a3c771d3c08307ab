"""Guesses where a form is least: by local search in doubles, then by Newton's method to any precision."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import arb_mat

from symeig.arithmetic.balls import precision
from symeig.solver.bounds.fixed import to_fixed
from symeig.solver.bounds.form import Form, Point

FLAT = 1e-7  # doubles cannot follow a valley that curves less than this
TIE = 1e-12  # values this close are equal, as far as doubles tell
_DAMPING = 37  # above the curvature that a small gradient brings along a family, so that none cancels it


class Minima(NamedTuple):
    """Local minima in doubles, a row each, the least first."""

    values: np.ndarray
    x: np.ndarray
    y: np.ndarray

    def take(self, places: np.ndarray | slice) -> Minima:
        """Some of the rows."""
        return Minima(self.values[places], self.x[places], self.y[places])

    def best(self) -> Minima:
        """Those that tie with the least."""
        return self.take(self.values <= self.values[0] + TIE * (1 + abs(self.values[0])))

    def point(self, place: int = 0) -> Point:
        """One row as integers."""
        return to_fixed(self.x[place], 60), to_fixed(self.y[place], 60)


class Landscape:
    """A form on the unit spheres, in doubles, from any symmetric matrix that stands for it."""

    def __init__(self, matrix: np.ndarray, shape: tuple[int, int]):
        self.shape = m, n = shape
        array = matrix.reshape(m, n, m, n)
        array = (array + array.transpose(0, 3, 2, 1)) / 2
        self._unfolding = array.reshape(m * n, m * n)
        self._by_sides = array.transpose(0, 2, 1, 3).reshape(m * m, n * n)

    def _left(self, y: np.ndarray) -> np.ndarray:
        return (_outer(y, y) @ self._by_sides.T).reshape(len(y), self.shape[0], -1)

    def _right(self, x: np.ndarray) -> np.ndarray:
        return (_outer(x, x) @ self._by_sides).reshape(len(x), self.shape[1], -1)

    def values(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The form at each row of x and of y."""
        z = _outer(x, y)
        return (z @ self._unfolding * z).sum(axis=1)

    def alternate(self, y: np.ndarray, sweeps: int, x: np.ndarray | None = None) -> Minima:
        """From each row of y, take in turn the best x for y and the best y for x.

        With starts for x too, ties go to the vector nearest the last, so that a family is sampled widely.
        """
        pull = 0 if x is None else 1e-6
        for _ in range(sweeps):
            x = _lowest(self._left(y), x, pull)
            y = _lowest(self._right(x), y, pull)
        assert x is not None
        values = self.values(x, y)
        return Minima(values, x, y).take(np.argsort(values, kind="stable"))

    def settle(self, start: Minima, steps: int = 40) -> Minima:
        """Damped Newton steps, which go downhill at a saddle and stay put along a flat valley."""
        m, n = self.shape
        values, x, y = (array.copy() for array in start)
        moving = np.arange(len(x))
        for _ in range(steps):
            values[moving], gradient, hessian = self._derivatives(x[moving], y[moving])
            curvatures, axes = np.linalg.eigh(hessian)
            slopes = (gradient[:, None, :] @ axes)[:, 0] * (abs(curvatures) > FLAT)
            size = abs(slopes).max(axis=1, keepdims=True)
            step = (axes @ (slopes / (abs(curvatures) + size + 1e-300))[:, :, None])[:, :, 0]
            x[moving], y[moving] = _unit(x[moving] - step[:, :m]), _unit(y[moving] - step[:, m:])
            moving = moving[abs(step).max(axis=1) > 1e-9]
            if not len(moving):
                break
        return Minima(values, x, y).take(np.argsort(values, kind="stable"))

    def _derivatives(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The values, and half the gradients and Hessians on the spheres."""
        m, n = self.shape
        z = _outer(x, y)
        image = z @ self._unfolding
        values = (image * z).sum(axis=1)
        mixed = (image - values[:, None] * z).reshape(-1, m, n)
        hessian = np.empty((len(x), m + n, m + n))
        hessian[:, :m, :m], hessian[:, m:, m:] = self._left(y), self._right(x)
        hessian[:, :m, m:], hessian[:, m:, :m] = 2 * mixed, 2 * mixed.transpose(0, 2, 1)
        identity = np.eye(m + n)
        hessian -= values[:, None, None] * identity
        normals = np.zeros((len(x), m + n, 2))
        normals[:, :m, 0], normals[:, m:, 1] = x, y
        tangent = identity - normals @ normals.transpose(0, 2, 1)
        gradient = np.concatenate([(mixed @ y[:, :, None])[:, :, 0], (x[:, None, :] @ mixed)[:, 0]], axis=1)
        return values, gradient, tangent @ hessian @ tangent

    def search(self, starts: np.ndarray) -> Minima:
        """The lower local minima that some starts for y lead to."""
        x = random_starts(len(starts), self.shape[0], len(starts))
        rough = self.alternate(starts, 2 + sum(self.shape) // 2, x)
        return self.settle(rough.take(slice(max(8, len(starts) // 2))))


def _lowest(matrices: np.ndarray, near: np.ndarray | None, pull: float) -> np.ndarray:
    if pull and near is not None:
        matrices = matrices - pull * near[:, :, None] * near[:, None, :]
    return np.linalg.eigh(matrices)[1][:, :, 0]


def _outer(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return (left[:, :, None] * right[:, None, :]).reshape(len(left), -1)


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / np.sqrt((rows * rows).sum(axis=1, keepdims=True))


def random_starts(count: int, size: int, seed: int = 0) -> np.ndarray:
    """Seeded unit vectors."""
    return _unit(np.random.default_rng(seed).standard_normal((count, size)))


def starts_in(space: np.ndarray, shape: tuple[int, int], count: int) -> np.ndarray:
    """Starts for y, from the products x ⊗ y that are nearest to some combinations of the columns."""
    mixtures = random_starts(count, space.shape[1]) @ space.T
    return np.linalg.svd(mixtures.reshape(-1, *shape))[2][:, 0]


def from_moments(form: Form, moments: np.ndarray, count: int, least: float) -> Minima:
    """A minimum from a mean of z zᵀ over minima, in which weights below `least` are taken for noise.

    They are the products in its range, and the distance from that range is well conditioned even
    where the form is nearly flat.
    """
    weights, vectors = np.linalg.eigh(moments)
    space = vectors[:, weights > least * weights[-1]]
    distance = Landscape(-space @ space.T, form.shape)
    near = distance.alternate(starts_in(space, form.shape, count), 3).take(slice(1 + count // 8))
    return Landscape(form.floats, form.shape).settle(distance.settle(near))


def polish(form: Form, point: Point, bits: int) -> Point:
    """The point after Newton's method, with steps enough for a degenerate minimum."""
    return newton(form, point, bits, 40 + 2 * bits)[0]


def newton(form: Form, point: Point, bits: int, steps: int) -> tuple[Point, bool]:
    """Damped Newton steps in fixed point until one is below 2^-bits, and whether that came about.

    The largest component of each vector becomes a power of 2, and stays so. The damping is a
    multiple of the gradient, which keeps the convergence quadratic on a family.
    """
    (m, n), working = form.shape, 3 * bits + 32
    array = form.fixed(working).reshape(m, n, m, n)
    pivots = [int(np.abs(vector).argmax()) for vector in point]
    x, y = ((vector << working) // vector[pivot] for vector, pivot in zip(point, pivots))
    free = np.delete(np.arange(m + n), [pivots[0], m + pivots[1]])
    for _ in range(steps):
        gradient, hessian = _fixed_derivatives(array, x, y, working)
        size = np.abs(gradient[free]).max(initial=0)
        if size < 1 << 16:
            return (x, y), True
        hessian[np.diag_indices(m + n)] += _DAMPING * size
        with precision(working):
            right = arb_mat(len(free), 1, (gradient[free] << working).tolist())
            solved = arb_mat(hessian[np.ix_(free, free)].tolist()).solve(right, algorithm="approx")
            step = np.zeros(m + n, dtype=object)
            step[free] = [_whole(*value.mid().man_exp()) for value in solved.entries()]
        x, y = x - step[:m], y - step[m:]
        if not 1 << working - bits < (length := np.abs(step).max()) < 4 << working:
            return (x, y), length < 4 << working
    return (x, y), False


def _whole(mantissa: int, exponent: int) -> int:
    return int(mantissa) << int(exponent) if exponent >= 0 else int(mantissa) >> int(-exponent)


def _fixed_derivatives(array: np.ndarray, x: np.ndarray, y: np.ndarray, bits: int) -> tuple[np.ndarray, ...]:
    """Half the gradient and the Hessian of g - t q, where t is the value of g / q at the point."""
    m, n = len(x), len(y)
    with_y = array.dot(y) >> bits
    left, mixed = y.dot(with_y) >> bits, with_y.dot(x) >> bits
    right = (x.dot(array.transpose(1, 3, 0, 2)) >> bits).dot(x) >> bits
    xx, yy = x.dot(x) >> bits, y.dot(y) >> bits
    t = left.dot(x).dot(x) // (xx * yy)
    mixed -= t * np.outer(x, y) >> 2 * bits
    left[np.diag_indices(m)] -= t * yy >> bits
    right[np.diag_indices(n)] -= t * xx >> bits
    hessian = np.vstack([np.hstack([left, 2 * mixed]), np.hstack([2 * mixed.T, right])])
    return np.concatenate([mixed.dot(y), x.dot(mixed)]) >> bits, hessian

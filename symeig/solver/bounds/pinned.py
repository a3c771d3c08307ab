"""Guesses a sum of squares for a large form whose minima are known.

At the least value t, the matrix S of the multiplier times g - t q has every minimum in its kernel. So
t and the kernel are pinned, and a first-order method has only to make S positive on the rest, with a
margin. Newton's method on the squares then gives any number of digits. A step costs a few products of
matrices of the side of S, however many exchanges there are.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from symeig.solver.bounds.accept import Squares, remainder, upper_bound
from symeig.solver.bounds.fixed import product, shifted, to_fixed, to_floats
from symeig.solver.bounds.form import Form
from symeig.solver.bounds.monomials import Monomials
from symeig.solver.bounds.points import Minima, newton, polish, starts_in

MAX_STEPS = 600  # of descent, for one margin
LEAST_MARGIN = 1e-7  # beside the size of S
_MEMORY = 12


def spanning(basis: Monomials, minima: Minima) -> Minima:
    """Some of the minima, whose vectors of monomials are a well conditioned basis for all."""
    rest, chosen = basis.at(minima.x, minima.y), []
    while (lengths := np.linalg.norm(rest, axis=1)).max() > 1e-5:
        chosen.append(k := int((lengths > lengths.max() / 2).argmax()))
        rest = rest - np.outer(rest @ rest[k], rest[k] / lengths[k] ** 2)
    return minima.take(np.array(chosen))


class Pinned:
    """The search for S with some `spanning` minima in its kernel. `find` must succeed before `deepen`."""

    def __init__(self, form: Form, basis: Monomials, minima: Minima):
        self.form, self.basis, self.depth = form, basis, 0
        self.points = [minima.point(k) for k in range(len(minima.x))]
        self._is_free = False
        self._value = float(minima.values[0])
        axes, triangle = np.linalg.qr(basis.at(minima.x, minima.y).T, mode="complete")
        self._kernel, self._rest = np.hsplit(axes, [len(self.points)])
        self._triangle = triangle[: len(self.points)]
        self._pivots = abs(minima.x).max(axis=1), abs(minima.y).max(axis=1)
        self._slack = self._slack_at(self._value)

    def _slack_at(self, t: float) -> np.ndarray:
        return self.basis.lift(self.form.floats) - t * np.diag(self.basis.weights)

    def find(self) -> bool:
        """Whether an S was found that is positive definite but for the minima."""
        size = float(np.linalg.norm(self._slack, 2))
        slack = self._slack + self._null_with_image(-self._slack @ self._kernel)
        margin = size / 64
        while margin >= LEAST_MARGIN * size > 0:
            for reached in islice(_descent(self.basis, slack, self._beyond(margin)), MAX_STEPS):
                slack, excess = reached
                distance = float(np.linalg.norm(excess))
                if distance < 0.7 * margin and self._take(slack, margin / 8):
                    return True
                if np.linalg.norm(self.basis.null_part(excess)) < distance * min(1 / 50, 8 * distance / size):
                    break
            self._slack = slack
            # Where the descent has stalled, the excess is nearly a proof that no greater margin is had.
            most = margin - distance**2 / max(-np.vdot(self._rest, excess @ self._rest), 1e-300)
            if most < -margin / 4:
                break
            margin = max(min(most, margin) / 2, margin / 16)
        return False

    def find_on_boundary(self) -> bool:
        """After `find` has failed: whether a semidefinite S was found, with whatever kernel it has.

        Degenerate minima force more into the kernel than themselves. It is then left free to turn.
        """
        self.points = [polish(self.form, self.points[0], 32)]
        start = self._slack_at(float(upper_bound(self.form, self.points[0], 64)))
        size = float(np.linalg.norm(start, 2))
        for slack, excess in islice(_descent(self.basis, start, _negative_part), MAX_STEPS):
            if (distance := np.linalg.norm(excess)) < 1e-14 * size * len(slack):
                values, vectors = np.linalg.eigh(slack)
                self._kernel, self._rest = np.hsplit(
                    vectors, [np.count_nonzero(values < LEAST_MARGIN * size)]
                )
                self._is_free = True
                return self._take(slack, LEAST_MARGIN * size / 2)
            if np.linalg.norm(self.basis.null_part(excess)) < distance / 500:
                break
        return False

    def _beyond(self, margin: float) -> Callable[[np.ndarray], np.ndarray]:
        """A matrix less the nearest one that has the kernel, and no other eigenvalue below the margin."""

        def excess(slack: np.ndarray) -> np.ndarray:
            values, vectors = np.linalg.eigh(self._rest.T @ slack @ self._rest)
            vectors = self._rest @ vectors
            return slack - (vectors * np.maximum(values, margin)) @ vectors.T

        return excess

    def _take(self, slack: np.ndarray, margin: float) -> bool:
        slack = slack + self._null_with_image(-slack @ self._kernel)
        values, vectors = np.linalg.eigh(self._rest.T @ slack @ self._rest)
        if not (values > margin).all() or np.linalg.norm(slack @ self._kernel) > 1e-4 * margin:
            return False
        axes, roots = (self._rest @ vectors).T, np.sqrt(values)[:, None]
        self._rows, self._inverse = roots * axes, axes / roots
        self._squares = Squares(self.basis, 0, to_fixed(self._rows, 60), 60)
        return True

    def _null_with_image(self, image: np.ndarray) -> np.ndarray:
        """The least matrix that stands for 0 and takes the kernel to `image`, by conjugate gradients.

        Where the kernel is free, only the part of the image within it counts.
        """

        def counted(columns: np.ndarray) -> np.ndarray:
            return self._kernel @ (self._kernel.T @ columns) if self._is_free else columns

        image = counted(image)
        total = direction = np.zeros_like(self._slack)
        goal, before = 1e-28 * np.vdot(image, image), np.inf
        for _ in range(MAX_STEPS):
            half = image @ self._kernel.T
            slope = self.basis.null_part((half + half.T) / 2)
            if (size := np.vdot(slope, slope)) <= goal:
                break
            direction, before = slope + size / before * direction, size
            moved = counted(direction @ self._kernel)
            length = size / np.vdot(moved, moved)
            total, image = total + length * direction, image - length * moved
        return total

    def deepen(self, depth: int) -> None:
        """Newton steps on the squares, each with an exact remainder and a correction in doubles."""
        basis, spare = self.basis, 2 * self.basis.size.bit_length()
        bits = depth + spare + 16
        if self._is_free:
            self.points = [polish(self.form, self.points[0], bits // 2 + 8)]
        for place, point in enumerate(() if self._is_free else self.points):
            moved, settled = newton(self.form, point, bits // 2 + 8, 4)
            if not settled:  # a near tie, which the doubles took for a family
                break
            self.points[place] = moved
        t = int(upper_bound(self.form, self.points[0], bits + spare) * (1 << bits))
        rows, before = shifted(self._squares.rows, bits - self._squares.bits), None
        minima = np.zeros((basis.size, 0), dtype=object) if self._is_free else self._minima(bits)
        left, images = remainder(self.form, Squares(basis, t, rows, bits)), product(rows, minima)
        while (size := max(np.abs(left).max(), np.abs(images).max(initial=0)).bit_length()) > bits + 16:
            if before is not None and size > before - 4:
                break
            # The step is short integers times a power of 2, so that its products cost little.
            places = max(0, size - bits - 60)
            step = to_fixed(self._step(to_floats(left, size), to_floats(images, size)), size - bits - places)
            left = left - (basis.coefficients(product(step.T, 2 * rows + (step << places))) << places)
            images = images + (product(step, minima) << places)
            rows, before = rows + (step << places), size
        self._squares, self.depth = Squares(basis, t, rows, bits), depth

    def _step(self, left: np.ndarray, images: np.ndarray) -> np.ndarray:
        """The change in the rows that takes up a remainder, and cancels their images at the minima."""
        change = self.basis.spread(left)
        image = change @ self._kernel
        if not self._is_free:
            image += self._rows.T @ np.linalg.solve(self._triangle.T, images.T).T
        change += self._null_with_image(-image)
        return self._inverse @ (change + change @ self._kernel @ self._kernel.T) / 2

    def _minima(self, bits: int) -> np.ndarray:
        """The monomials at each minimum, as columns in fixed point, in the scale that `_triangle` has."""
        sides = []
        for vectors, pivots in zip(map(np.array, zip(*self.points)), self._pivots):
            largest = np.abs(vectors).max(axis=1)
            sides.append(vectors * to_fixed(pivots, bits)[:, None] // largest[:, None])
        columns = self.basis.at(*sides).T >> bits * (sum(self.basis.degrees) - 1)
        leaning = (to_floats(columns, bits) * (self._kernel @ self._triangle)).sum(axis=0)
        return columns * np.where(leaning < 0, -1, 1).astype(object)

    def squares(self) -> Squares:
        """The guess at the present depth."""
        return self._squares

    def missed(self, count: int) -> np.ndarray:
        """After `find` has failed: starts for y, from the directions in which S stayed low."""
        values, vectors = np.linalg.eigh(self._rest.T @ self._slack @ self._rest)
        starts = []
        for low in (values <= values[0] / 2, values <= abs(values).max() / 200):
            space = self._rest @ vectors[:, low | (values == values[0])]
            weights, axes = np.linalg.eigh(self.basis.marginal(space @ space.T))
            starts.append(starts_in(axes * weights, self.basis.shape, count // 2))
        return np.vstack(starts)

    def fallback(self) -> Squares:
        """After `find` has failed: squares for a lower t, near the best that these monomials give."""
        weights, slack, t = self.basis.weights, self._slack, self._value
        for _ in range(4):
            for reached in islice(_descent(self.basis, slack, _negative_part), MAX_STEPS // 6):
                slack, excess = reached
                if np.linalg.norm(self.basis.null_part(excess)) <= np.linalg.norm(excess) / 200:
                    break
            drop = np.vdot(excess, excess) / max(-excess.diagonal() @ weights, 1e-300)
            slack, t = slack + drop * np.diag(weights), t - drop
        roots = np.sqrt(weights)
        values, vectors = np.linalg.eigh(slack / np.outer(roots, roots))
        rows = (vectors * np.sqrt(values - values[0])).T * roots
        return Squares(self.basis, to_fixed(np.array([t + values[0]]), 60)[0], to_fixed(rows, 60), 60)


def _negative_part(matrix: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.minimum(values, 0)) @ vectors.T


def _descent(
    basis: Monomials, slack: np.ndarray, excess_of: Callable[[np.ndarray], np.ndarray]
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Matrices for one polynomial that come ever nearer to a convex set, each with its excess over it.

    This is L-BFGS on half the squared distance. A plain gradient step always gains, so it stands in
    for a line search.
    """
    history: deque[tuple[np.ndarray, np.ndarray, float]] = deque(maxlen=_MEMORY)
    excess = excess_of(slack)
    slope = basis.null_part(excess)
    while True:
        yield slack, excess
        step, weights = -slope, []
        for moved, turned, curvature in reversed(history):
            weights.append(np.vdot(moved, step) / curvature)
            step -= weights[-1] * turned
        if history:
            step *= history[-1][2] / np.vdot(history[-1][1], history[-1][1])
        for moved, turned, curvature in history:
            step += (weights.pop() - np.vdot(turned, step) / curvature) * moved
        step = basis.null_part((step + step.T) / 2)
        reached = excess_of(slack + step)
        if not np.vdot(reached, reached) < np.vdot(excess, excess):
            step = -slope
            reached = excess_of(slack + step)
        turned = basis.null_part(reached) - slope
        if (curvature := float(np.vdot(step, turned))) > 1e-10 * np.vdot(step, step):
            history.append((step, turned, curvature))
        slack, excess, slope = slack + step, reached, slope + turned

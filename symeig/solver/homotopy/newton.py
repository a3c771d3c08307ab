"""The homotopy (1 - s) F + s G from a start system G to the target F, in two arithmetics.

Where the right side H is not z itself, it moves in the same way.
Each offers `newton`: at a batch of points, the Newton correction and the derivative in s. Both are
orthogonal to the point, block by block, so no chart is ever fixed and nothing goes to infinity.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, ctx

from symeig.solver.batches import evaluated, solve_batch
from symeig.solver.kernel.calls import coefficients
from symeig.solver.system import System


def start_weight(start: System, target: System) -> float:
    """The factor that makes the start system as large as the target, so that neither end is cramped."""
    f, g = coefficients(target, 1), coefficients(start, 1)
    return math.sqrt(np.vdot(f, f).real / np.vdot(g, g).real) or 1.0


class _FloatSide:
    """One side of the equations."""

    def __init__(self, start: System, target: System):
        self.layout, weight = target.layout, start_weight(start, target)
        self.tables = [
            np.hstack([f, weight * g - f]) for f, g in zip(target.float_tables, start.float_tables)
        ]

    def at(self, z: np.ndarray, s: np.ndarray, jacobian: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Its values and their derivatives in s. The Jacobians are written to `jacobian`."""
        images, both = evaluated(self.layout, self.tables, z)
        both[:, 1] *= s[:, None, None]
        np.add(both[:, 0], both[:, 1], out=jacobian)
        return images[:, 0] + s[:, None] * images[:, 1], images[:, 1]


class FloatHomotopy:
    """The homotopy in doubles, at a whole batch of points at once."""

    def __init__(self, start: System, target: System):
        self.layout = layout = target.layout
        self._left = _FloatSide(start, target)
        self._right = start.weights and target.weights and _FloatSide(start.weights, target.weights)
        width, places = layout.size + len(layout.sizes), np.arange(layout.size)
        border = layout.size + np.array(layout.block_of)
        self.diagonal = slice(0, layout.size * (width + 1), width + 1)
        self.right, self.below = places * width + border, border * width + places

    def newton(self, z: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The corrections and the derivatives in s; NaN where the matrix is singular."""
        count, size = z.shape
        width = size + len(self.layout.sizes)
        matrices = np.zeros((count, width, width), dtype=complex)
        flat, jacobian = matrices.reshape(count, -1), matrices[:, :size, :size]
        image, slope = self._left.at(z, s, jacobian)
        normal = z
        if self._right:
            normal, drift = self._right.at(z, s, bending := np.empty_like(jacobian))
        conjugate, same_block = normal.conj(), self.layout.same_block
        multipliers = ((conjugate * image) @ same_block) / ((conjugate * normal) @ same_block)
        if self._right:
            jacobian -= multipliers[:, :, None] * bending
            slope, conjugate = slope - multipliers * drift, z.conj()
        else:
            flat[:, self.diagonal] -= multipliers
        flat[:, self.right] = normal
        flat[:, self.below] = conjugate
        sides = np.zeros((count, width, 2), dtype=complex)
        sides[:, :size, 0] = multipliers * normal - image
        sides[:, :size, 1] = -slope
        steps = solve_batch(matrices, sides)
        return steps[:, :size, 0], steps[:, :size, 1]

    def switch_damping(self) -> None:
        """Doubles are too short for damping to help."""


class PreciseHomotopy:
    """The same on arrays of FLINT numbers, at the working precision. Radii are dropped."""

    def __init__(self, start: System, target: System):
        self.layout, self.start, self.target = target.layout, start, target
        self.weight = start_weight(start, target)
        self._right = start.weights and target.weights and PreciseHomotopy(start.weights, target.weights)
        self._is_bold = False

    def switch_damping(self) -> None:
        """Between the size of the residual and its square, which a family within a family needs."""
        self._is_bold = not self._is_bold

    def newton(self, z: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The corrections, after damped steps, and the derivatives in s."""
        steps = np.array([self._newton([v.mid() for v in point], float(t)) for point, t in zip(z, s)])
        return steps[:, :, 0], steps[:, :, 1]

    def _newton(self, z: list[acb], s: float) -> list[list[acb]]:
        """Near a curved family, Newton's method needs a point that is on it to many digits.

        Damped steps get there first, and hardly move along the family.
        """
        point, last = z, math.inf
        while True:
            matrix, sides = self._linearized(point, s)
            adjoint = matrix.conjugate().transpose()
            damped = adjoint * matrix
            damping = max(abs(sides[i, 0]).mid() for i in range(len(z)))
            if self._is_bold:
                damping = (damping * damping + arb(2) ** (8 - ctx.prec)).mid()
            for i in range(damped.nrows()):
                damped[i, i] += damping
            step = _solved(damped, adjoint * sides)
            size = np.abs([complex(row[0]) for row in step]).max()  # unlike `abs`, it never raises
            if not max(1e-3 * s, 2.0 ** -(ctx.prec // 3)) < size < last / 4:
                break
            point, last = [(v + row[0]).mid() for v, row in zip(point, step)], size
        return [[new - old + row[0], row[1]] for new, old, row in zip(point, z, _solved(matrix, sides))]

    def _side(self, z: list[acb], s: float) -> tuple[list[Any], list[Any], list[list[Any]]]:
        """The left side, its derivative in s, and the rows of its Jacobian."""
        (f, df), (g, dg) = self.target.evaluate(z), self.start.evaluate(z)
        slope = [self.weight * b - a for a, b in zip(f, g)]
        image = [a + s * b for a, b in zip(f, slope)]
        return image, slope, (acb_mat(df) * (1 - acb(s)) + acb_mat(dg) * (acb(s) * self.weight)).tolist()

    def _linearized(self, z: list[acb], s: float) -> tuple[acb_mat, acb_mat]:
        image, slope, rows = self._side(z, s)
        normal, drift, bending = self._right._side(z, s) if self._right else (z, [0] * len(z), None)
        conjugate = [v.conjugate() for v in z]
        sides: list[list[Any]] = []
        blocks = self.layout.blocks
        for b, block in enumerate(blocks):
            inner = [sum(u.conjugate() * v for u, v in zip(normal[block], w[block])) for w in (image, normal)]
            multiplier = inner[0] / inner[1]
            for i in range(block.start, block.stop):
                for j, entry in enumerate(bending[i]) if bending else [(i, 1)]:
                    rows[i][j] -= multiplier * entry
                rows[i] += [normal[i] if c == b else 0 for c in range(len(blocks))]
                sides.append([multiplier * normal[i] - image[i], multiplier * drift[i] - slope[i]])
            rows.append([0] * block.start + conjugate[block] + [0] * (len(z) + len(blocks) - block.stop))
        return acb_mat(rows).mid(), acb_mat(sides + [[0, 0]] * len(blocks)).mid()


def _solved(matrix: acb_mat, sides: acb_mat) -> list[list[acb]]:
    return matrix.solve(sides, nonstop=True, algorithm="approx").tolist()

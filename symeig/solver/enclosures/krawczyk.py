"""Turns approximate solutions into proved ones, by Krawczyk's test in the maximum norm.

Let c be the centre, Y any matrix, a >= |Y|, e >= |G(c)|, |I - Y G'(c)| <= 1/8, and L a Lipschitz
constant of G' within 2^-7 of c. With R = min(2^-7, 1/(8aL)), the map u - Y G(u) contracts the ball of
radius R by 1/4. So if r = 4ae/3 is at most R/4, that ball holds exactly one solution; it is simple,
and within r of c. For a real system the solution is real when the imaginary part of c is below r,
because its conjugate is in the same ball, and otherwise it is not.

Success proves all that. Failure proves nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb

from symeig.arithmetic.balls import precision
from symeig.solver.batches import evaluated_pieces, solve_batch
from symeig.solver.enclosures.solution import Solution, bits_below, chart, coordinates, linearize
from symeig.solver.system import System

_UNIT = 2.0**-53
_LEAST_REACH = 7
# No unknown of an accepted centre exceeds this, and no equation's coefficients sum to more than 1,
# so within 2^-7 of the centre every monomial, of degree 19 at most, is below _GROWTH.
_LARGEST = 1 + 2.0**-8
_GROWTH = 1.25


def _lipschitz(system: System) -> float:
    degree = system.layout.degree
    return degree * (degree - 1) * _GROWTH + 2


def enclose_batch(system: System, z: np.ndarray) -> list[Solution | None]:
    """The test in double precision, with every rounding error bounded in advance."""
    layout, (count, size) = system.layout, z.shape
    rows, block_of = np.arange(count)[:, None], layout.block_of
    with np.errstate(all="ignore"):
        pivots = np.stack([block.start + abs(z[:, block]).argmax(axis=1) for block in layout.blocks], axis=1)
        z = z / z[rows, pivots[:, block_of]]
        z[rows, pivots] = 1
        jacobian = np.empty((count, size, size), dtype=complex)
        for piece, cells in evaluated_pieces(layout, system.float_tables, z):
            view = jacobian[:, piece.rows, piece.columns]
            view[...] = cells.reshape(view.shape)
        image = np.einsum("pij,pj->pi", jacobian, z) / layout.degree
        centre = z.copy()
        centre[rows, pivots] = image[rows, pivots]
        multipliers = centre[rows, pivots[:, block_of]]
        residual = abs(image - multipliers * z).max(axis=1)
        jacobian[:, range(size), range(size)] -= multipliers
        for b in range(len(layout.sizes)):
            jacobian[rows[:, 0], :, pivots[:, b]] = np.where(np.equal(block_of, b), -z, 0)
        identity = np.broadcast_to(np.eye(size, dtype=complex), jacobian.shape)
        inverse = solve_batch(jacobian, identity)

        # A complex sum of k products, in any order, is off by less than 3(k + 2) units of the sum of
        # their sizes. `rounding` covers the longest chain here, from the tables to Y G'; underflow and the
        # tables' absolute error are far below it. `up` covers the rounding of the bounds themselves.
        longest = max(len(piece.monomials) for piece in layout.pieces)
        rounding, up = 3 * _UNIT * (longest + layout.degree + size + 10), 1 + 2.0**-30
        norm = abs(inverse).sum(axis=2).max(axis=1) * up
        defect = abs(identity - inverse @ jacobian).sum(axis=2).max(axis=1)
        defect = (defect + norm * rounding * (layout.degree + 2) * _GROWTH) * up
        radius = 4 / 3 * norm * (residual + rounding * 2 * _GROWTH) * up
        accuracy = -np.frexp(radius)[1]
        reach = np.maximum(np.frexp(8 * norm * _lipschitz(system) * up)[1], _LEAST_REACH)
        proved = (defect <= 1 / 8) & (radius < 1) & (accuracy >= reach + 2)
        proved &= abs(centre).max(axis=1) * up <= _LARGEST
        real = (abs(centre.imag).max(axis=1) <= np.ldexp(1.0, -accuracy)) & system.is_real
    results = zip(
        proved.tolist(), pivots.tolist(), centre[:, None], *(a.tolist() for a in (accuracy, reach, real))
    )
    return [Solution(system, tuple(chosen), *rest) if good else None for good, chosen, *rest in results]


def enclose_one(system: System, z: Sequence[Any], bits: int) -> Solution | None:
    """Newton's method from a point, then the test, in ball arithmetic at `bits` of precision."""
    with precision(bits):
        point = [acb(v).mid() for v in z]
        identity = acb_mat([[int(i == j) for j in range(len(z))] for i in range(len(z))])
        for _ in range(bits.bit_length()):
            sizes = [abs(v).mid() for v in point]
            pivots = tuple(max(range(b.start, b.stop), key=sizes.__getitem__) for b in system.layout.blocks)
            centre = [v.mid() for v in chart(system, point, pivots)]
            residual, jacobian = linearize(system, centre, pivots)
            inverse = jacobian.solve(identity, nonstop=True, algorithm="approx").mid()
            step = (inverse * residual).entries()
            if not all(abs(v) < 1 for v in step) or not all(abs(v) <= _LARGEST for v in centre):
                return None
            norm = _norm(inverse)
            accuracy = bits_below(norm * _norm(residual) * 4 / 3)
            reach = max(-bits_below(8 * norm * _lipschitz(system)), _LEAST_REACH)
            if accuracy >= reach + 2 and _norm(identity - inverse * jacobian) * 8 <= 1:
                accuracy = min(accuracy, max(bits, reach + 2))
                real = system.is_real and all(abs(v.imag) <= arb(2) ** -accuracy for v in centre)
                return Solution(
                    system, pivots, [v.real for v in centre] if real else centre, accuracy, reach, real
                )
            point = coordinates([(u - v).mid() for u, v in zip(centre, step)], pivots)
    return None


def _norm(matrix: Any) -> arb:
    """An upper bound on the largest absolute row sum of a finite matrix."""
    return max(sum((abs(v) for v in row), arb(0)).upper() for row in matrix.tolist())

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
from symeig.solver.batches import evaluated, solve_batch
from symeig.solver.enclosures.solution import Solution, bits_below, chart, coordinates, linearize
from symeig.solver.kernel import calls, instruction_set
from symeig.solver.system import Layout, System

_UNITS = {1: 2.0**-53, 2: 2.0**-98}  # of rounding, by the limbs of a number: see kernel/numbers.h
_LEVEL = 1 + 2.0**-20  # coordinates within this ratio count as equally large
_LEAST_REACH = 7
# No coordinate of an accepted centre exceeds this, and no coefficients of a component of F or H sum to more
# than 1, so within 2^-7 of the centre every monomial, of degree 19 at most, is below _GROWTH. Without
# weights, no multiplier exceeds it either.
_LARGEST = 1 + 2.0**-8
_GROWTH = 1.25


def _lipschitz(system: System, multiplier: Any) -> Any:
    """A bound on the second derivative of G near a centre whose multiplier has at most this size."""
    a = system.layout.degree
    if system.weights is None:
        return a * (a - 1) * _GROWTH + 2
    b = system.weights.layout.degree
    return ((multiplier + 1) * b * (b - 1) + a * (a - 1) + 2 * b) * _GROWTH


def choose_pivots(layout: Layout, z: np.ndarray) -> np.ndarray:
    """For each row, the first of the largest coordinates of each block: rounding does not break a tie."""
    sizes = (abs(z[:, block]) for block in layout.blocks)
    firsts = [(size >= size.max(axis=1, keepdims=True) / _LEVEL).argmax(axis=1) for size in sizes]
    return np.stack(firsts, axis=1) + [block.start for block in layout.blocks]


def enclose_batch(system: System, z: np.ndarray) -> list[Solution | None]:
    """The test at each row of `z` in doubles, with every rounding error bounded in advance.

    The kernel tries two limbs as well on the real solutions, whose digits will be asked for, and on
    points that failed though they nearly solve the equations.
    """
    with np.errstate(all="ignore"):
        if not instruction_set():
            return _accepted(system, *_measure(system, z))
        measures = calls.measure(system, z[:, None], steps=0)
        found = _accepted(system, *measures)
    is_near = (measures[-1] < 1e-9).tolist()
    if again := [k for k, solution in enumerate(found) if (solution.is_real if solution else is_near[k])]:
        for k, solution in zip(again, enclose_pairs(system, calls.widened(z[again, None], 2))):
            found[k] = solution or found[k]
    return found


def enclose_pairs(system: System, z: np.ndarray) -> list[Solution | None]:
    """Two Newton steps and the test, in the kernel, from points of two limbs."""
    with np.errstate(all="ignore"):
        return _accepted(system, *calls.measure(system, z, steps=2))


def _accepted(system: System, pivots: np.ndarray, limbs: np.ndarray, *sizes: Any) -> list[Solution | None]:
    """The solutions that these measures prove."""
    verdicts = _judge(system, pivots, limbs[:, 0], *sizes, unit=_UNITS[limbs.shape[1]])
    return [
        Solution(system, tuple(chosen), centre, accuracy, reach, real) if proved else None
        for chosen, centre, proved, accuracy, reach, real in zip(
            pivots.tolist(), limbs, *(column.tolist() for column in verdicts)
        )
    ]


def _measure(system: System, z: np.ndarray) -> tuple[np.ndarray, ...]:
    """The pivots, the centres c, and |Y|, |I - Y G'(c)| and |G(c)| as they come out in doubles."""
    layout, (count, size) = system.layout, z.shape
    rows, block_of = np.arange(count)[:, None], layout.block_of
    pivots = choose_pivots(layout, z)
    z = z / z[rows, pivots[:, block_of]]
    z[rows, pivots] = 1
    image, jacobian = (array[:, 0] for array in evaluated(layout, system.float_tables, z))
    centre, normal = z.copy(), z
    if weights := system.weights:
        normal, bending = (array[:, 0] for array in evaluated(weights.layout, weights.float_tables, z))
        largest = abs(normal).argmax(axis=1)[:, None]
        centre[rows, pivots] = multipliers = image[rows, largest] / normal[rows, largest]
        jacobian -= multipliers[:, :, None] * bending
    else:
        centre[rows, pivots] = image[rows, pivots]
        multipliers = centre[rows, pivots[:, block_of]]
        jacobian[:, range(size), range(size)] -= multipliers
    residual = abs(image - multipliers * normal).max(axis=1)
    for b in range(len(layout.sizes)):
        jacobian[rows[:, 0], :, pivots[:, b]] = np.where(np.equal(block_of, b), -normal, 0)
    identity = np.broadcast_to(np.eye(size, dtype=complex), jacobian.shape)
    inverse = solve_batch(jacobian, identity)
    defect = abs(identity - inverse @ jacobian).sum(axis=2).max(axis=1)
    return pivots, centre[:, None], abs(inverse).sum(axis=2).max(axis=1), defect, residual


def _judge(
    system: System, pivots: np.ndarray, centre: np.ndarray, *sizes: np.ndarray, unit: float
) -> tuple[np.ndarray, ...]:
    """From what `_measure` gives: whether each is proved, its accuracy, its reach, and whether it is real."""
    (norm, defect, residual), layout, up = sizes, system.layout, 1 + 2.0**-30
    layouts, bounded = [layout], abs(centre) * up
    multiplier: Any = 1
    b = 1
    if system.weights:
        at = np.arange(len(centre)), pivots[:, 0]
        layouts.append(system.weights.layout)
        multiplier, b = np.maximum(bounded[at], 1), system.weights.layout.degree
        bounded[at] = 0
    # A complex sum of k products, in any order, is off by less than 3k units of the sum of
    # their sizes. `rounding` covers the longest chain here, from the tables to Y G'; underflow and the
    # tables' absolute error are far below it. `up` covers the rounding of the bounds themselves, and of I.
    longest = max(len(piece.monomials) + side.degree for side in layouts for piece in side.pieces)
    rounding, norm = 3 * unit * (longest + layout.size + 10), norm * up
    defect = (defect + norm * rounding * (layout.degree + multiplier * b + 1) * _GROWTH) * up
    radius = 4 / 3 * norm * (residual + rounding * (1 + multiplier) * _GROWTH) * up
    accuracy = -np.frexp(radius)[1]
    reach = np.maximum(np.frexp(8 * norm * _lipschitz(system, multiplier) * up)[1], _LEAST_REACH)
    proved = (defect <= 1 / 8) & (radius < 1) & (accuracy >= reach + 2)
    proved &= bounded.max(axis=1) <= _LARGEST
    real = (abs(centre.imag).max(axis=1) <= np.ldexp(1.0, -accuracy)) & system.is_real
    return proved, accuracy, reach, real


def enclose_one(system: System, z: Sequence[Any], bits: int) -> Solution | None:
    """Newton's method from a point, then the test, in ball arithmetic at `bits` of precision."""
    with precision(bits):
        point = [acb(v).mid() for v in z]
        identity = acb_mat([[int(i == j) for j in range(len(z))] for i in range(len(z))])
        for _ in range(bits.bit_length()):
            pivots = tuple(choose_pivots(system.layout, np.array([point], dtype=complex))[0].tolist())
            centre = [v.mid() for v in chart(system, point, pivots)]
            residual, jacobian = linearize(system, centre, pivots)
            inverse = jacobian.solve(identity, nonstop=True, algorithm="approx").mid()
            step = (inverse * residual).entries()
            bounded = coordinates(centre, pivots) if system.weights else centre
            if not all(abs(v) < 1 for v in step) or not all(abs(v) <= _LARGEST for v in bounded):
                return None
            norm = _norm(inverse)
            accuracy = bits_below(norm * _norm(residual) * 4 / 3)
            reach = max(-bits_below(8 * norm * _lipschitz(system, abs(centre[pivots[0]]))), _LEAST_REACH)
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

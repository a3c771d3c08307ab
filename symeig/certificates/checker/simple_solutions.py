"""Simple solutions in ball arithmetic.

The equations G are F - mu_b H in each block b. With the largest coordinate of each block fixed at 1, they
are as many as the unknowns: the other coordinates and the multipliers mu.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import acb, acb_mat, arb, arb_mat, ctx

from symeig.certificates.checker.problem import Problem, evaluate, gradient, largest
from symeig.certificates.checker.verification import Refuted


class Equations:
    def __init__(self, problem: Problem):
        self._problem, size = problem, problem.size
        # A constant factor only scales the multipliers. This one keeps them near 1.
        top = max((abs(c).upper() for c in problem.form.values()), default=0) or arb(1)
        self._scale = 2 * top / problem.order
        self._equations = [
            {monomial: c / self._scale for monomial, c in problem.slopes[i].items()}
            | {(*monomial, size + b): -c for monomial, c in problem.normals[i].items()}
            for b, block in enumerate(problem.blocks)
            for i in block
        ]
        self._jacobian = [gradient(equation, size + len(problem.blocks)) for equation in self._equations]

    def enclose(self, near: Sequence[Any]) -> list[Any]:
        """Balls around a simple solution, by Krawczyk's test. It is real if `near` holds real balls.

        Let |Y G(c)| <= r/2, and |I - Y G'| <= 1/2 within r of c, in the maximum norm. Then Y and G' are
        invertible there, and u - Y G(u) contracts that neighbourhood into itself, so it has a fixed point.
        """
        point, unknowns = self._chart(near)
        centre = [v.mid() for v in point]
        matrix = arb_mat if isinstance(centre[0], arb) else acb_mat
        inverse = self._inverse(centre, unknowns)
        step = inverse * matrix([[v] for v in evaluate(self._equations, centre)])
        radius = 2 * sum(map(abs, step.entries())) + arb(2) ** -ctx.prec
        if radius < 1:
            spread = arb(0, radius.upper())
            spread = spread if matrix is arb_mat else acb(spread, spread)
            box = [v + spread if i in unknowns else v for i, v in enumerate(centre)]
            if self._contracts(inverse, box, unknowns):
                return box[: len(near)]
        raise Refuted("Krawczyk's test finds no simple solution there")

    def is_simple(self, solution: Sequence[arb]) -> bool:
        """True proves that a solution in these balls is simple. False proves nothing."""
        box, unknowns = self._chart(solution)
        return self._contracts(self._inverse([v.mid() for v in box], unknowns), box, unknowns)

    def _chart(self, z: Sequence[Any]) -> tuple[list[Any], list[int]]:
        """The scaled coordinates and the multipliers that a solution has, and which of them are unknowns."""
        blocks = self._problem.blocks
        pivots = [largest(z, block) for block in blocks]
        z = [type(z[i])(1) if i == p else z[i] / z[p] for block, p in zip(blocks, pivots) for i in block]
        z += [multiple / self._scale for multiple in self._problem.multiples(z)]
        if not all(v.is_finite() for v in z):
            raise Refuted("a vector may be zero")
        return z, [i for i in range(len(z)) if i not in pivots]

    def _derivative(self, point: Sequence[Any], unknowns: list[int]) -> Any:
        cells = evaluate((row[i] for row in self._jacobian for i in unknowns), point)
        return (arb_mat if isinstance(point[0], arb) else acb_mat)(len(unknowns), len(unknowns), cells)

    def _inverse(self, centre: Sequence[Any], unknowns: list[int]) -> Any:
        """Approximate. Nothing rests on it."""
        matrix = self._derivative(centre, unknowns)
        return matrix.solve(matrix**0, nonstop=True, algorithm="approx").mid()

    def _contracts(self, inverse: Any, box: Sequence[Any], unknowns: list[int]) -> bool:
        defect = inverse * self._derivative(box, unknowns) - 1
        return all(2 * sum(map(abs, row)) <= 1 for row in defect.tolist())

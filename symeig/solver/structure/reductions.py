"""Tries each reduction in turn."""

from __future__ import annotations

from collections.abc import Callable

from symeig.errors import LimitError
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.reach import obstacle
from symeig.solver.structure.diagonal import by_diagonal
from symeig.solver.structure.kernels import by_kernel
from symeig.solver.structure.lifts import by_lift
from symeig.solver.structure.mirrors import by_own_axes
from symeig.solver.structure.problem import Problem
from symeig.solver.structure.products import by_product
from symeig.solver.structure.rotations import by_rotations
from symeig.solver.system import System

Solver = Callable[[System], Found]


def reduced(system: System, solve: Solver, solve_by_pieces: Solver) -> Found | None:
    """The pairs, by the first structure that the system has. None if it has none, or that leads past a limit.

    The two functions solve the smaller problems that are left. The second gives families piece by piece.
    """
    try:
        problem = Problem(system)
        return (
            by_kernel(problem, solve)
            or by_product(problem)
            or by_diagonal(problem)
            or by_lift(problem, solve)
            or by_rotations(problem, solve_by_pieces)
            # A rational problem within reach gains less than the search for its axes costs.
            or (by_own_axes(problem, solve) if problem.ground.degree > 1 or obstacle(system) else None)
        )
    except LimitError:
        return None

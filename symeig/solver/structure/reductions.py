"""Tries each reduction in turn."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from symeig.errors import LimitError
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import is_rational
from symeig.solver.degenerate.reach import obstacle
from symeig.solver.structure.diagonal import by_diagonal
from symeig.solver.structure.kernels import by_kernel
from symeig.solver.structure.lifts import by_lift
from symeig.solver.structure.mirrors import by_own_axes
from symeig.solver.structure.problem import Problem
from symeig.solver.structure.products import by_product
from symeig.solver.structure.rotations import by_rotations
from symeig.solver.structure.turns import by_turn
from symeig.solver.system import System

_FAINT = 1e-4  # rounding moves the eigenvectors of values this far apart by far less

Solver = Callable[[System], Found]


def reduced(system: System, solve: Solver, solve_by_pieces: Solver) -> Found | None:
    """The pairs, by the first structure that the system has. None if it has none, or that leads past a limit.

    The two functions solve the smaller problems that are left. The second gives families piece by piece.
    """
    if _is_featureless(system):
        return None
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
            or by_turn(problem, solve)
        )
    except LimitError:
        return None


def _is_featureless(system: System) -> bool:
    """A guess in doubles that spares a large dense M-problem the exact search.

    Each structure gives a subspace of x or of y that all contractions of the tensor keep. Two contractions
    have none if the first has simple eigenvalues, and the second joins all its eigenvectors.
    """
    sizes = system.layout.sizes
    if len(sizes) != 2 or min(sizes) < 2 or system.metric or not system.form or not is_rational(system):
        return False
    i, k, j, l = np.array(list(system.form)).T - [[0], [0], [sizes[0]], [sizes[0]]]
    shift = max(c.numerator.bit_length() - c.denominator.bit_length() for c in system.form.values())
    up, down = max(-shift, 0), max(shift, 0)
    array = np.zeros(np.repeat(sizes, 2))
    array[i, k, j, l] = [(c.numerator << up) / (c.denominator << down) for c in system.form.values()]
    array += array.swapaxes(0, 1)
    array += array.swapaxes(2, 3)
    for side in (array, array.transpose(2, 3, 0, 1)):
        values, vectors = np.linalg.eigh(side.trace(axis1=2, axis2=3))
        rows = vectors.T @ side.reshape(len(side), -1)
        joined = abs(rows @ rows.T) > _FAINT
        if np.diff(values).min() < _FAINT or not np.linalg.matrix_power(joined, len(side)).all():
            return False
    return True

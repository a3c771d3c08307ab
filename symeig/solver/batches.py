"""The system in double precision, at many points at once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from symeig.solver.system import Layout, Piece

# BLAS keeps products below this many multiplications on the calling thread.
_SERIAL_PRODUCT = 32_000


def evaluated_pieces(layout: Layout, tables: list[np.ndarray], z: np.ndarray) -> Iterator[tuple[Piece, Any]]:
    """Each piece's monomials at the rows of `z`, times its table."""
    for piece, table in zip(layout.pieces, tables):
        monomials = z.take(piece.variables[0], axis=1) if len(piece.variables) else np.ones((len(z), 1))
        for variables in piece.variables[1:]:
            monomials *= z.take(variables, axis=1)
        group = max(8, _SERIAL_PRODUCT // table.size)
        if len(z) <= group:
            yield piece, monomials @ table
            continue
        result = np.empty((len(z), table.shape[1]), dtype=complex)
        whole = len(z) - len(z) % group
        np.matmul(
            monomials[:whole].reshape(-1, group, len(table)),
            table,
            out=result[:whole].reshape(-1, group, table.shape[1]),
        )
        np.matmul(monomials[whole:], table, out=result[whole:])
        yield piece, result


def evaluated(layout: Layout, tables: list[np.ndarray], z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The values and Jacobians, by point and then by system, of systems whose tables stand side by side."""
    count, size = z.shape
    systems = sum(table.shape[1] for table in tables) // size**2
    jacobians = np.empty((count, systems, size, size), dtype=complex)
    for piece, cells in evaluated_pieces(layout, tables, z):
        view = jacobians[:, :, piece.rows, piece.columns]
        view[...] = cells.reshape(view.shape)
    return np.einsum("pkij,pj->pki", jacobians, z) / layout.degree, jacobians


def solve_batch(matrices: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Like `numpy.linalg.solve`, but a singular matrix gives NaN and spares the others."""
    try:
        return np.linalg.solve(matrices, sides)
    except np.linalg.LinAlgError:
        if len(matrices) == 1:
            return np.full_like(sides, np.nan)
    half = len(matrices) // 2
    return np.vstack([solve_batch(matrices[:half], sides[:half]), solve_batch(matrices[half:], sides[half:])])

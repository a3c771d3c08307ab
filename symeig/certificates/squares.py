"""Guesses the squares that show a root of the pencil to be no eigenvalue. The checker judges them.

A form is a combination of the pencil's rows just where each null vector of the pencil annihilates it. For
a sum of squares, that says that its Gram matrix is orthogonal to one *moment matrix* for each null vector.
"""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx

from symeig.certificates.checker.pencil import Pencil

_STEP_LENGTHS = 2.0 ** np.arange(-4, 24, 0.25)


def find_squares(pencil: Pencil, value: arb) -> dict[str, Any] | None:
    """The multipliers and the squares, at the working precision. None where none are found."""
    rows = (arb_mat(pencil.F) - value * arb_mat(pencil.Q)).mid()
    scale = _largest(rows) or arb(1)
    rows = (rows / scale).mid()
    # With a small damping, this inverse gives both the null space and the least squares solutions.
    damping = arb(2) ** (-ctx.prec // 2)
    inverse = _inverse(rows.transpose() * rows + damping)
    weights, directions = np.linalg.eigh(_doubles(inverse * damping))
    null = (_balls(directions.T[weights > 0.5], rows.ncols()) * inverse * damping).mid()

    halves = pencil.monomials([degree // 2 for degree in pencil.degrees])
    size, places = len(halves), [pencil.columns[tuple(sorted(u + v))] for u, v in product(halves, halves)]
    gram = _orthogonal_gram([arb_mat(size, size, [v[k] for k in places]) for v in null.tolist()], size)
    if gram is None:
        return None
    gram *= 2 * _inverse(gram).trace().mid()  # so that its eigenvalues are at least 2
    form = arb_mat(1, rows.ncols())
    for k, c in zip(places, gram.entries()):
        form[0, k] += c
    multipliers = (-form * inverse * rows.transpose()).mid()
    largest = _largest(gram).max(_largest(multipliers))
    if not sum(map(abs, (form.mid() + multipliers * rows).entries())) < 0.25:
        return None
    digits = 7 + int(float(largest.log_base(10)))
    return {
        "multipliers": _texts(multipliers.entries(), digits, largest, scale),
        "squares": [_texts(row, digits, largest.sqrt(), arb(1)) for row in _cholesky(gram - 1)],
    }


def _orthogonal_gram(moments: list[arb_mat], size: int) -> arb_mat | None:
    """A positive definite matrix that is orthogonal to the moments, by Newton's method.

    The determinant of I plus a combination of them is greatest where its inverse is such a matrix. Each
    step changes the basis so that the current point is I again, which keeps the step within doubles.
    """
    identity = basis = arb_mat(size, size) + 1
    if not moments:
        return identity
    for _ in range(ctx.prec // 4):
        flat = arb_mat([(basis * moment * basis.transpose()).mid().entries() for moment in moments])
        traces = flat * arb_mat(size * size, 1, identity.entries())
        weights = (flat * flat.transpose()).solve(traces, nonstop=True, algorithm="approx")
        step = arb_mat(size, size, (weights.transpose() * flat).mid().entries())
        if not _largest(step) < size:
            break
        slopes, axes = np.linalg.eigh(_doubles(step))
        if slopes[-1] < 0.9:
            return (basis.transpose() * (identity - step) * basis).mid()
        points = 1 + np.outer(_STEP_LENGTHS, slopes)
        best = max(points[points[:, 0] > 0], key=lambda point: np.log(point).sum())
        basis = (_balls((axes / np.sqrt(best)).T, size) * basis).mid()
        if not _largest(basis).max(1) * _largest(_inverse(basis)) < arb(2) ** (ctx.prec // 8):
            break
    return None


def _cholesky(matrix: arb_mat) -> list[list[arb]]:
    """The rows of L, where the matrix is LᵀL."""
    rows = []
    for k in range(matrix.nrows()):
        row = (arb_mat([[matrix[k, j] for j in range(matrix.ncols())]]) / matrix[k, k].sqrt()).mid()
        rows.append(row.entries())
        matrix = (matrix - row.transpose() * row).mid()
    return rows


def _texts(numbers: list[arb], digits: int, largest: arb, divisor: arb) -> list[str]:
    negligible = largest / 10**digits
    return [(c / divisor).mid().str(digits, radius=False) if abs(c) > negligible else "0" for c in numbers]


def _inverse(matrix: arb_mat) -> arb_mat:
    return matrix.mid().solve(matrix**0, nonstop=True, algorithm="approx").mid()


def _largest(matrix: arb_mat) -> arb:
    return max(abs(c).mid() for c in matrix.entries())


def _doubles(matrix: arb_mat) -> np.ndarray:
    return np.array(list(map(float, matrix.entries()))).reshape(matrix.nrows(), -1)


def _balls(array: np.ndarray, width: int) -> arb_mat:
    return arb_mat(len(array), width, array.ravel().tolist())

"""Sums of squares with integer rows and rational weights: their matrix, and whether all vanish at once."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat


def gram_matrix(weights: Sequence[fmpq], rows: Sequence[Sequence[Any]], size: int) -> fmpq_mat:
    """The sum of weight times rowᵀrow.

    It runs from the last row, since the tails of an exact factorisation have short denominators.
    """
    total = fmpq_mat(size, size)
    for weight, group in groupby(reversed(list(zip(weights, rows, strict=True))), lambda item: item[0]):
        block = fmpz_mat([list(row) for _, row in group])
        total += fmpq_mat(block.transpose() * block) * weight
    return total


def vanish_together(rows: Sequence[Sequence[Any]], x: Sequence[Any], y: Sequence[Any]) -> bool:
    """True proves that the forms row . (x ⊗ y) have a common zero near these integers, with x, y nonzero.

    Let l be the forms here, R a right inverse of their Jacobian, and b the largest absolute row sum.
    In the maximum norm, d -> -R (l + row . (dx ⊗ dy)) takes the ball of radius r = 2 |R| |l| to itself
    if |R| b r <= 1/2. Its fixed point, by Brouwer's theorem, is the step to a zero.

    >>> forms = [[1, 0, 0, -2], [0, 1, -1, 0]]  # zero at x = y = (sqrt(2), 1)
    >>> vanish_together(forms, [141, 100], [141, 100]), vanish_together(forms, [1, 0], [1, 0])
    (True, False)
    """
    m, n = len(x), len(y)
    if not 0 < len(rows) < m + n:
        return False
    matrices = [fmpz_mat(m, n, list(row)) for row in rows]
    left, right = fmpz_mat([list(x)]), fmpz_mat(n, 1, list(y))
    jacobian = fmpq_mat([(matrix * right).entries() + (left * matrix).entries() for matrix in matrices])
    if (square := jacobian * jacobian.transpose()).det() == 0:
        return False
    inverse = _norm((jacobian.transpose() * square.inv()).tolist())
    radius = 2 * inverse * max(abs((left * matrix * right)[0, 0]) for matrix in matrices)
    return 2 * inverse * _norm(rows) * radius <= 1 and all(radius < max(map(abs, v)) for v in (x, y))


def _norm(rows: Sequence[Sequence[Any]]) -> Any:
    return max(sum(map(abs, row)) for row in rows)

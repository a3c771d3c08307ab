"""Arrays in fixed point: Python integers that count units of 2^-bits. Their products are exact."""

from __future__ import annotations

from math import isqrt

import numpy as np
from flint import fmpz, fmpz_mat

_FLINT_FROM = 8_000  # multiplications, above which converting to FLINT's matrices pays


as_fmpz = np.frompyfunc(fmpz, 1, 1)


def shifted(values: np.ndarray, places: int) -> np.ndarray:
    """The integers times 2^places, rounded down."""
    return values << places if places >= 0 else values >> -places


def to_fixed(floats: np.ndarray, bits: int) -> np.ndarray:
    """Finite doubles in units of 2^-bits, rounded down."""
    mantissas, exponents = np.frexp(floats)
    places = exponents.astype(np.int64) + (bits - 53)
    whole = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    return whole << np.maximum(places, 0).astype(object) >> np.maximum(-places, 0).astype(object)


def to_floats(values: np.ndarray, bits: int) -> np.ndarray:
    """The nearest doubles to integers in units of 2^-bits."""
    return np.ldexp(values.astype(float), -bits) if bits < 900 else (values / (1 << bits)).astype(float)


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The exact product of two integer matrices."""
    if left.size * right.shape[1] < _FLINT_FROM:
        return left.dot(right)
    whole = fmpz_mat(*left.shape, left.ravel().tolist()) * fmpz_mat(*right.shape, right.ravel().tolist())
    return np.array(list(map(int, whole.entries())), dtype=object).reshape(len(left), -1)


def congruent(matrices: np.ndarray, frame: np.ndarray, bits: int) -> np.ndarray:
    """TᵀMT for each M of a stack, exact in units of 2^-bits, and then rounded to doubles."""
    size, right = len(frame), fmpz_mat(frame.tolist())
    left, entries = right.transpose(), []
    for matrix in matrices.reshape(len(matrices), -1).tolist():
        entries += (left * fmpz_mat(size, size, matrix) * right).entries()
    return to_floats(np.array(list(map(int, entries)), dtype=object), bits).reshape(matrices.shape)


def cholesky(matrix: np.ndarray, bits: int, least: int = 0) -> tuple[np.ndarray, list[int]]:
    """Rows R with RᵀR near a symmetric matrix, and their pivots, up to the first that is `least` or less."""
    rest, places = matrix, np.arange(len(matrix))
    rows = np.zeros(matrix.shape, dtype=object)
    pivots: list[int] = []
    while len(rest) and rest[(k := rest.diagonal().argmax()), k] > least:
        row = (rest[k] << bits) // isqrt(rest[k, k] << bits)
        rows[len(pivots), places] = row
        pivots.append(int(places[k]))
        kept = np.arange(len(rest)) != k
        places, row = places[kept], row[kept]
        rest = rest[kept][:, kept] - (row[:, None] * row >> bits)
    return rows[: len(pivots)], pivots

"""Guesses exact evidence that a rational number is the least value of a rational form."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm

import numpy as np
from flint import arb_mat, fmpq, fmpq_mat

from symeig.arithmetic.balls import midpoint, precision, to_fmpq, to_fraction
from symeig.solver.bounds.accept import ExactSquares, Squares
from symeig.solver.bounds.fixed import cholesky, product
from symeig.solver.bounds.form import Form, Point
from symeig.solver.bounds.monomials import Monomials

MAX_SYSTEM_CELLS = 2_000_000  # of the linear system that puts a kernel into a matrix
MAX_SQUARES_BITS = 40_000_000  # of all rows together, so that a certificate can hold them

_as_fmpq = np.frompyfunc(to_fmpq, 1, 1)


def fractions_near(values: np.ndarray, unit: int, bits: int) -> np.ndarray | None:
    """Values over `unit`, as fractions with a common denominator of `bits` bits, if they seem to be such."""
    denominator = 1
    for value in values.flat:
        denominator *= Fraction(value * denominator, unit).limit_denominator(1 << bits).denominator
        if denominator >> bits:
            return None
    whole = (2 * denominator * values + unit) // (2 * unit)
    return np.array([fmpq(value, denominator) for value in whole.flat], dtype=object).reshape(values.shape)


def exact_squares(form: Form, t: Fraction, near: Squares) -> ExactSquares | None:
    """Squares for exactly this t, from some that are near and have the greatest rank."""
    basis, unfolding = near.basis, _as_fmpq(form.exact())
    unfolding[np.diag_indices(len(unfolding))] -= to_fmpq(t)
    plain = basis.lift(unfolding) + fmpq(0)
    for matrix in _matrices(plain, near):
        if (factors := _factored(matrix)) is not None:
            return ExactSquares(basis, t, *factors)
    return None


def _matrices(plain: np.ndarray, near: Squares) -> Iterator[np.ndarray]:
    """Exact matrices for the polynomial of `plain`, which may be positive semidefinite."""
    basis, bits = near.basis, near.bits
    yield plain
    slack = product(near.rows.T, near.rows) >> bits
    simple = fractions_near(slack, 1 << bits, bits // 4)
    if simple is not None and list(basis.coefficients(simple)) == list(basis.coefficients(plain)):
        yield simple
    if len(basis.exchanges) and (kernel := _kernel(slack, bits)) is not None:
        a, b = basis.exchanges.T[:2]
        kept = bits // 8
        amounts = np.array([fmpq(value >> bits - kept, 1 << kept) for value in slack[a, b]]) - plain[a, b]
        rounded = plain + basis.exchanged((amounts / (1 + (a == b)).astype(object))[None])[0]
        if (correction := _with_kernel(basis, rounded, *kernel)) is not None:
            yield rounded + correction


def _kernel(slack: np.ndarray, bits: int) -> tuple[np.ndarray, list[int]] | None:
    """Rational columns that seem to span the kernel, and the rows in which they form the identity."""
    rows, pivots = cholesky(slack, bits, 1 << bits - bits // 7)
    free = [k for k in range(len(slack)) if k not in pivots]
    if not free or not pivots:
        return None
    with precision(bits):
        left, right = (arb_mat(rows[:, places].tolist()) for places in (pivots, free))
        solved = [
            (midpoint(value) * 2**bits).floor() for value in left.solve(right, algorithm="approx").entries()
        ]
    found = fractions_near(np.array(list(map(int, solved)), dtype=object), 1 << bits, bits // 8)
    if found is None:
        return None
    kernel = np.full((len(slack), len(free)), fmpq(0))
    kernel[pivots], kernel[free, range(len(free))] = -found.reshape(len(pivots), -1), fmpq(1)
    return kernel, free


def _with_kernel(
    basis: Monomials, matrix: np.ndarray, kernel: np.ndarray, free: list[int]
) -> np.ndarray | None:
    """A matrix that stands for 0, and whose sum with `matrix` has the kernel."""
    used = np.arange(len(basis.exchanges))
    if kernel.size * len(used) > MAX_SYSTEM_CELLS // 10:
        used = np.flatnonzero(np.isin(basis.exchanges, free).any(axis=1))
    if kernel.size * len(used) > MAX_SYSTEM_CELLS:
        return None
    system = np.full((len(used) + 1, *kernel.shape), fmpq(0))
    for column, (a, b, c, d) in zip(system, basis.exchanges[used]):
        for row, other, sign in ((a, b, 1), (b, a, 1), (c, d, -1), (d, c, -1)):
            column[row] += sign * kernel[other]
    system[-1] = -matrix.dot(kernel)
    echelon, rank = fmpq_mat(system.reshape(len(system), -1).T.tolist()).rref()
    amounts, pivot = np.full(len(basis.exchanges), fmpq(0)), 0
    for row in range(rank):
        while echelon[row, pivot] == 0:
            pivot += 1
        if pivot == len(used):
            return None
        amounts[used[pivot]] = echelon[row, len(used)]
    return basis.exchanged(amounts[None])[0]


def _factored(matrix: np.ndarray) -> tuple[np.ndarray, list[Fraction]] | None:
    """Integer rows and positive weights, if the matrix is positive semidefinite and they are not too long."""
    floats = matrix.astype(float)
    if np.linalg.eigvalsh(floats)[0] < -1e-9 * np.linalg.norm(floats):
        return None
    rest, rows, weights, length = matrix.copy(), [], [], 0
    for k in range(len(rest)):
        places = np.flatnonzero(rest[k] != 0)
        if not len(places):
            continue
        row, pivot = rest[k].copy(), rest[k, k]
        length += sum(value.height_bits() for value in row[places])
        if pivot <= 0 or length > MAX_SQUARES_BITS:
            return None
        rest[np.ix_(places, places)] -= np.outer(row[places] / pivot, row[places])
        rows.append(_whole(row))
        weights.append(to_fraction(pivot / rows[-1][k] ** 2))
    return np.array(rows, dtype=object).reshape(len(rows), len(rest)), weights


def _whole(vector: np.ndarray) -> np.ndarray:
    """The multiple of a nonzero rational vector with coprime integer components."""
    scale = lcm(*(int(value.denominator) for value in vector))
    whole = [int((value * scale).numerator) for value in vector]
    return np.array(whole, dtype=object) // gcd(*whole)


def exact_points(form: Form, squares: ExactSquares, near: Point, bits: int) -> Iterator[Point]:
    """Integer points at which g / q may be t: for each likely x or y, the other from a null space."""
    (m, n), t = form.shape, to_fmpq(squares.t)
    array = (_as_fmpq(form.exact()) - np.eye(m * n, dtype=int).astype(object) * t).reshape(m, n, m, n)
    for side, vector in _likely_vectors(form, squares, near, bits):
        turned = array if side else array.transpose(1, 0, 3, 2)
        if len(others := _null_space(vector.dot(turned.dot(vector)))):
            yield (others[0], vector) if side else (vector, others[0])


def _likely_vectors(
    form: Form, squares: ExactSquares, near: Point, bits: int
) -> Iterator[tuple[int, np.ndarray]]:
    for side, vector in enumerate(near):
        if (found := fractions_near(vector, np.abs(vector).max(), bits // 8)) is not None:
            yield side, _whole(found)
    for side, size in enumerate(form.shape):
        yield from ((side, axis) for axis in np.eye(size, dtype=int).astype(object))
    if squares.basis.degrees == (1, 1) and len(squares.rows):
        # Where x and y fill linear spaces, these hold the columns and rows of all in the kernel.
        for z in _null_space(squares.rows)[:4]:
            for side, lines in enumerate((z.reshape(form.shape).T, z.reshape(form.shape))):
                yield from ((side, line) for line in lines if line.any())


def _null_space(matrix: np.ndarray) -> list[np.ndarray]:
    vectors, count = fmpq_mat(matrix.tolist()).numer_denom()[0].nullspace()
    return [_whole(column) for column in np.array(vectors.tolist(), dtype=object).T[:count]]

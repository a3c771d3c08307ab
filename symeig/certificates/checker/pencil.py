"""A polynomial that vanishes at every real eigenvalue, by exact linear algebra.

In any scale, a pair with the value λ solves F = λwH, where w is the product of the squares that makes the
degrees agree. Multiply these equations by all monomials that bring them to one degree in each block. They
then say that (F - λQ) v = 0, for rational matrices F and Q, where v lists the monomials of that degree.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations_with_replacement, product
from math import comb, log10, prod
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_poly

from symeig.certificates.checker.problem import Monomial, Polynomial, Problem, rational
from symeig.certificates.checker.verification import Refuted
from symeig.errors import LimitError

MAX_COLUMNS = 450
MAX_WORK = 2**29  # the bits of the equations, times the square of the number of columns
_TALL = 128  # FLINT reduces a rational matrix with this many rows by primes, ten times as fast


class Pencil:
    """The matrices F and Q at some degrees."""

    def __init__(self, problem: Problem, degrees: Sequence[int]):
        _require_pencil(problem, degrees)
        if min(degrees) < problem.order - 1:
            raise Refuted("the degrees of the pencil are below those of the equations")
        self._problem, self.degrees = problem, degrees
        self.columns = {monomial: k for k, monomial in enumerate(self.monomials(degrees))}
        self._squares = squares = list(map(rational, problem.exact_squares))
        left, right = [], []
        for b, block in enumerate(problem.blocks):
            w = _product([squares[1 - b]] if len(squares) == 2 else squares * problem.weights[0])
            shifts = self.monomials([d - problem.order + (b == c) for c, d in enumerate(degrees)])
            for i, shift in product(block, shifts):
                left.append(_product([rational(problem.exact_slopes[i]), {shift: 1}]))
                right.append(_product([rational(problem.exact_normals[i]), w, {shift: 1}]))
        self.F, self.Q = self._rows(left), self._rows(right)

    def monomials(self, degrees: Sequence[int]) -> list[Monomial]:
        """Those of the given degree in each block, in lexicographic order."""
        if min(degrees) < 0:
            return []
        return [
            sum(parts, ())
            for parts in product(*map(combinations_with_replacement, self._problem.blocks, degrees))
        ]

    def _lengths(self) -> fmpq_mat:
        """A matrix L for which Lv is not zero: powers of the lengths, times all monomials that fit."""
        squares, q = self._squares, self._problem.order_of_B
        if self._problem.is_homogeneous:
            squares, q = [{(i, i): 1 for i in range(self._problem.size)}], 2
        power = _product(square for square, d in zip(squares, self.degrees) for _ in range(d // q))
        return self._rows([_product([power, {m: 1}]) for m in self.monomials([d % q for d in self.degrees])])

    def _rows(self, rows: list[Polynomial]) -> fmpq_mat:
        matrix = fmpq_mat(len(rows), len(self.columns))
        for i, row in enumerate(rows):
            for monomial, c in row.items():
                matrix[i, self.columns[monomial]] = c
        return matrix

    def eliminant(self) -> fmpz_poly:
        """A nonzero polynomial of which every real eigenvalue is a root.

        The equations give v = Su and Au = λBu. So do any combinations of these, and deflating the transposes
        chooses some with A = XB. Then Bu is an eigenvector of X for λ, or else zero. It is not zero if the
        rows of LS are combinations of those of B.
        """
        _limit_entries(self._problem, len(self.columns))
        A, B, S = _deflate(self.F, self.Q)
        if B.nrows() < B.ncols():
            mix = _deflate(A.transpose(), B.transpose())[2].transpose()
            A, B, _ = _echelon(mix * A, mix * B)
        pivots = _selection(B.ncols(), _pivots(B))
        X, lengths = A * pivots, self._lengths() * S
        if X * B != A or lengths * pivots * B != lengths:
            raise Refuted("the pencil of these degrees does not confine the values")
        return X.charpoly().numer()


def column_count(problem: Problem, degrees: Sequence[int]) -> int:
    return prod(comb(len(block) + d - 1, d) for block, d in zip(problem.blocks, degrees))


def usual_degrees(problem: Problem) -> list[int]:
    """Those that confine the values of a generic tensor. No proof rests on this."""
    sizes = [len(block) for block in problem.blocks]
    if len(sizes) == 1:
        return [sizes[0] * (problem.order - 2) + problem.order_of_B - 1]
    m, n = sizes
    return min([n, 2 * m - 1], [2 * n - 1, m], key=lambda degrees: column_count(problem, degrees))


def why_absent(problem: Problem) -> str:
    """What keeps a pencil of the usual degrees out of a certificate."""
    degrees = usual_degrees(problem)
    try:
        _require_pencil(problem, degrees)
        _limit_entries(problem, column_count(problem, degrees))
    except (Refuted, LimitError) as reason:
        return str(reason)
    return "no pencil is given"


def _require_pencil(problem: Problem, degrees: Sequence[int]) -> None:
    if not problem.is_rational:
        raise Refuted("a pencil needs rational entries")
    if problem.root != 1:
        raise Refuted(f"a pencil needs an order that is a multiple of {problem.order_of_B}")
    if (columns := column_count(problem, degrees)) > MAX_COLUMNS:
        raise LimitError(f"the pencil would have {columns:,} columns, and the limit is {MAX_COLUMNS}")


def _limit_entries(problem: Problem, columns: int) -> None:
    """By the total length of the coefficients of F and H, each less their common factor."""
    total, most = 0, MAX_WORK // columns**2
    for side in (problem.exact_slopes, problem.exact_normals):
        numbers = [c for formal in side for c in formal.values()]
        content = reduce(fmpq.gcd, numbers, fmpq())
        total += content.height_bits() + sum((c / content).height_bits() for c in numbers)
    if total > most:
        raise LimitError(
            f"the entries are too long for a pencil of {columns} columns: the equations have about "
            f"{total * log10(2):,.0f} digits, and the limit is {most * log10(2):,.0f}"
        )


def _product(factors: Iterable[Polynomial]) -> Polynomial:
    def times(left: Polynomial, right: Polynomial) -> Polynomial:
        total: Polynomial = {}
        for (u, a), (v, b) in product(left.items(), right.items()):
            monomial = tuple(sorted(u + v))
            total[monomial] = total.get(monomial, 0) + a * b
        return total

    return reduce(times, factors, {(): 1})


def _deflate(F: fmpq_mat, Q: fmpq_mat) -> tuple[fmpq_mat, fmpq_mat, fmpq_mat]:
    """A, B and S such that Fv = λQv gives v = Su and Au = λBu. B has a pivot in each row.

    A combination of the equations in which Q vanishes is a linear condition on v, whatever λ is.
    """
    S = _selection(F.ncols(), range(F.ncols()))
    while True:
        F, Q, conditions = _echelon(F, Q)
        if not conditions.nrows():
            return F, Q, S
        kernel = _kernel(conditions)
        F, Q, S = F * kernel, Q * kernel, S * kernel


def _echelon(F: fmpq_mat, Q: fmpq_mat) -> tuple[fmpq_mat, fmpq_mat, fmpq_mat]:
    """Reduces [Q F]. Gives F and Q in the rows where Q is not zero, and F in the other nonzero rows."""
    width = Q.ncols()
    rows = [q + f for q, f in zip(Q.tolist(), F.tolist())]
    if len(rows) > 20:
        rows += [[0] * 2 * width] * (_TALL - len(rows))
    echelon, rank = _matrix(rows, 2 * width).rref()
    rows = echelon.tolist()[:rank]
    kept = sum(any(row[:width]) for row in rows)
    left, right = [row[:width] for row in rows], [row[width:] for row in rows]
    return _matrix(right[:kept], width), _matrix(left[:kept], width), _matrix(right[kept:], width)


def _kernel(echelon: fmpq_mat) -> fmpq_mat:
    """Its columns are a basis."""
    pivots = _pivots(echelon)
    free = sorted(set(range(echelon.ncols())) - set(pivots))
    basis = _selection(echelon.ncols(), free)
    for (i, pivot), (k, column) in product(enumerate(pivots), enumerate(free)):
        basis[pivot, k] = -echelon[i, column]
    return basis


def _pivots(echelon: fmpq_mat) -> list[int]:
    return [next(j for j, c in enumerate(row) if c) for row in echelon.tolist()]


def _matrix(rows: list[list[Any]], width: int) -> fmpq_mat:
    return fmpq_mat(len(rows), width, [c for row in rows for c in row])


def _selection(size: int, places: Sequence[int]) -> fmpq_mat:
    """The columns of the identity at `places`. FLINT's matrices have no slices."""
    matrix = fmpq_mat(size, len(places))
    for k, place in enumerate(places):
        matrix[place, k] = 1
    return matrix

"""The pencil of multiples of the eigenvalue equations, and the eliminant that it gives.

The partial derivatives of f - z q, times all monomials up to one bidegree, are the rows of a matrix
M0 + z M1. Over the polynomials in z these rows present a module. If p(z) times a form g is zero in it,
then p vanishes at every solution where g does not. The arithmetic is in the rationals or modulo a prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from math import comb, prod
from operator import add
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz_mpoly, nmod_mat

from symeig.errors import LimitError
from symeig.solver.elimination.forms import Form, Powers, monomials

MAX_COLUMNS = 1000
TALL = 128  # FLINT reduces a rational matrix with this many rows by primes, ten times as fast

Row = dict[tuple[int, int], Any]  # (power of z, column) -> coefficient


class Eliminant(NamedTuple):
    polynomial: Any
    """In z: an fmpq_poly, or an nmod_poly."""
    bidegree: tuple[int, int]
    singular: bool
    """Whether the first pencil is singular for all z. Over the rationals the discriminant is then 0."""


def looks_singular(form: Form, prime: int) -> bool:
    """A quick forecast of `Eliminant.singular`, from one value of z. It proves nothing."""
    for bidegree in islice(_bidegrees(form), 1):
        columns = _columns(form, bidegree)
        rows, everything = _equations(form, bidegree), {k: k for k in columns.values()}
        slope, constant = _matrices(rows, everything, prime)
        return (slope * (prime // 1009) + constant).rank() < len(columns)
    return False


def eliminant(form: Form, prime: int | None = None, *, saturate: bool = True) -> Eliminant:
    """The order of the submodule that some forms generate, in the first bidegree where it has one.

    They are the multiples of the highest powers of x.x and y.y that fit, so the result vanishes at
    every solution with q nonzero. Without `saturate` they are all forms of that bidegree.
    """
    singular = False
    for bidegree in _bidegrees(form):
        rows, targets, orders = _equations(form, bidegree), _norms(form, bidegree), []
        for block in _blocks(rows + targets, len(_columns(form, bidegree))):
            own, extra = ([row for row in some if next(iter(row))[1] in block] for some in (rows, targets))
            rank, order = _structure(own, block, prime)
            singular |= rank > 0
            rest_rank, rest = _structure(own + extra, block, prime) if saturate else (0, 1)
            if rank != rest_rank:
                break
            orders.append(order // rest)
        else:
            return Eliminant(prod(orders), bidegree, singular)
    raise LimitError(
        f"eliminating the vectors of this tensor needs a matrix of over {MAX_COLUMNS} columns, the limit; "
        "ask solve for the exact eigenvalues"
    )


def _bidegrees(form: Form) -> Iterator[tuple[int, int]]:
    """In the first, the equations of a form without singular points span everything."""
    a, b = form.n, 2 * form.m - 1
    while comb(a + form.m - 1, a) * comb(b + form.n - 1, b) <= MAX_COLUMNS:
        yield a, b
        a, b = a + 1, b + 1


def _columns(form: Form, bidegree: tuple[int, int]) -> dict[Powers, int]:
    pairs = product(monomials(form.m, bidegree[0]), monomials(form.n, bidegree[1]))
    return {x + y: k for k, (x, y) in enumerate(pairs)}


def _multiples(form: Form, polynomial: fmpz_mpoly, bidegree: tuple[int, int]) -> list[Row]:
    terms = [(tuple(map(int, powers)), c) for powers, c in polynomial.terms()]
    sample, columns = terms[0][0], _columns(form, bidegree)
    room = bidegree[0] - sum(sample[: form.m]), bidegree[1] - sum(sample[form.m : -1])
    return [
        {(powers[-1], columns[tuple(map(add, powers, shift))]): c for powers, c in terms}
        for shift in _columns(form, room)
    ]


def _equations(form: Form, bidegree: tuple[int, int]) -> list[Row]:
    partials = map(form.polynomial.derivative, range(form.m + form.n))
    return [row for partial in partials for row in _multiples(form, partial, bidegree)]


def _norms(form: Form, bidegree: tuple[int, int]) -> list[Row]:
    squares = [v**2 for v in form.polynomial.context().gens()[:-1]]
    left, right = sum(squares[: form.m]), sum(squares[form.m :])
    return _multiples(form, left ** (bidegree[0] // 2) * right ** (bidegree[1] // 2), bidegree)


def _blocks(rows: list[Row], size: int) -> list[dict[int, int]]:
    """The sets of columns that no row links, each numbered afresh. A sign symmetry gives several."""
    groups = {column: {column} for column in range(size)}
    for row in rows:
        first, *others = (column for _, column in row)
        for column in others:
            if groups[column] is not groups[first]:
                groups[first] |= groups[column]
                groups.update(dict.fromkeys(groups[column], groups[first]))
    distinct = {min(group): group for group in groups.values()}
    return [{column: k for k, column in enumerate(sorted(group))} for group in distinct.values()]


def _matrices(rows: list[Row], block: dict[int, int], prime: int | None) -> tuple[Any, Any]:
    slope, constant = (_zeros(len(rows), len(block), prime) for _ in range(2))
    for i, row in enumerate(rows):
        for (power, column), c in row.items():
            (slope if power else constant)[i, block[column]] = c
    return slope, constant


def _structure(rows: list[Row], block: dict[int, int], prime: int | None) -> tuple[int, Any]:
    """The rank of the module, and the order of its torsion: the gcd of the largest nonzero minors."""
    slope, constant = _deflate(*_matrices(rows, block, prime), prime)
    rank = slope.ncols() - slope.nrows()
    if rank:
        slope, constant = _deflate(slope.transpose(), constant.transpose(), prime)
    return rank, (-constant).charpoly()


def _deflate(slope: Any, constant: Any, prime: int | None) -> tuple[Any, Any]:
    """A pencil with the same module whose slope has independent rows, in reduced echelon form.

    A combination of rows that is free of z expresses one generator by the others, and both go.
    """
    while True:
        width = slope.ncols()
        left, right = (_selection(2 * width, range(k, k + width), prime) for k in (0, width))
        joined = slope * left.transpose() + constant * right.transpose()
        if prime is None and 20 < joined.nrows() < TALL:
            joined = _selection(TALL, range(joined.nrows()), prime) * joined
        echelon, rank = joined.rref()
        pivots = _pivots(echelon, rank)
        kept = sum(pivot < width for pivot in pivots)
        top = _selection(echelon.nrows(), range(kept), prime).transpose() * echelon
        slope, constant = top * left, top * right
        if kept == rank:
            return slope, constant
        free = sorted(set(range(width)) - {pivot - width for pivot in pivots})
        kernel = _selection(width, free, prime)
        for i in range(kept, rank):
            for k, column in enumerate(free):
                kernel[pivots[i] - width, k] = -echelon[i, width + column]
        slope, constant = slope * kernel, constant * kernel


def _pivots(echelon: Any, rank: int) -> list[int]:
    pivots, column = [], 0
    for i in range(rank):
        while echelon[i, column] == 0:
            column += 1
        pivots.append(column)
    return pivots


def _selection(size: int, places: Sequence[int], prime: int | None) -> Any:
    """The columns of the identity at `places`. FLINT's matrices have no slices."""
    matrix = _zeros(size, len(places), prime)
    for k, place in enumerate(places):
        matrix[place, k] = 1
    return matrix


def _zeros(height: int, width: int, prime: int | None) -> Any:
    return fmpq_mat(height, width) if prime is None else nmod_mat(height, width, prime)

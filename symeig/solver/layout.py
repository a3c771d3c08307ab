"""The shape of a system: its blocks, its degrees, its count, and the monomials of its Jacobian."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, combinations_with_replacement, product
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from symeig.counting import solution_count, symmetric_solution_count

Monomial = tuple[int, ...]  # its variables, ascending, with repeats
Polynomial = dict[Monomial, Any]


def monomial_of(exponents: Sequence[int]) -> Monomial:
    """Each variable as often as its exponent says."""
    return tuple(i for i, e in enumerate(exponents) for _ in range(e))


class Piece(NamedTuple):
    """One block of the Jacobian, and the monomials that its entries are combinations of."""

    rows: slice
    columns: slice
    monomials: tuple[Monomial, ...]
    variables: np.ndarray  # row k holds the k-th variable of each monomial


@dataclass(frozen=True)
class Layout:
    """The lengths of the blocks, and the degree that the form has in each."""

    sizes: tuple[int, ...]
    order: int
    weight_order: int | None = None  # that of B, where H is not z itself

    @cached_property
    def blocks(self) -> list[slice]:
        return [slice(end - size, end) for size, end in zip(self.sizes, accumulate(self.sizes))]

    @cached_property
    def block_of(self) -> list[int]:
        return [b for b, size in enumerate(self.sizes) for _ in range(size)]

    @cached_property
    def same_block(self) -> np.ndarray:
        """The matrix that sums a vector within its blocks."""
        return np.equal.outer(self.block_of, self.block_of).astype(complex)

    @property
    def size(self) -> int:
        return sum(self.sizes)

    @property
    def degree(self) -> int:
        """The total degree of F."""
        return self.order * len(self.sizes) - 1

    @property
    def count(self) -> int:
        """The number of solutions of a regular system."""
        if len(self.sizes) == 2:
            return solution_count(*self.sizes)
        return symmetric_solution_count(self.order, self.size, self.weight_order or 2)

    @property
    def root(self) -> int:
        """The least power of an eigenvalue that is a rational function of its solution."""
        q = self.weight_order or 2
        return q // gcd(self.order, q)

    @property
    def excess(self) -> int:
        """The power of B z^q by which that power of the multiplier is divided."""
        return self.order * self.root // (self.weight_order or 2) - self.root

    @property
    def pieces(self) -> list[Piece]:
        return _pieces(self)


@lru_cache(maxsize=32)
def _pieces(layout: Layout) -> list[Piece]:
    pieces = []
    for (a, rows), (b, columns) in product(enumerate(layout.blocks), repeat=2):
        parts = (
            combinations_with_replacement(range(block.start, block.stop), layout.order - (a == c) - (b == c))
            for c, block in enumerate(layout.blocks)
        )
        monomials = tuple(sum(factors, ()) for factors in product(*parts))
        pieces.append(Piece(rows, columns, monomials, np.array(monomials, dtype=int).T.copy()))
    return pieces

"""The monomials that squares are made of, and the matrices that stand for one polynomial."""

from __future__ import annotations

from collections import Counter
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement, product
from math import comb, factorial, prod

import numpy as np

Degrees = tuple[int, int]


def sizes(shape: tuple[int, int], degrees: Degrees) -> tuple[int, int]:
    """How many monomials there are, and how many independent symmetric matrices stand for 0."""
    side, classes = (prod(comb(s + k * d - 1, k * d) for s, d in zip(shape, degrees)) for k in (1, 2))
    return side, comb(side + 1, 2) - classes


class _Side:
    """The monomials of one degree in one vector, each as its variables in ascending order."""

    def __init__(self, size: int, degree: int):
        def numbered(count: int) -> dict[tuple[int, ...], int]:
            return {item: k for k, item in enumerate(combinations_with_replacement(range(size), count))}

        lower, own, double = numbered(degree - 1), numbered(degree), numbered(2 * degree)
        self.variables = np.array(list(own))
        self.products = np.array([[double[tuple(sorted(a + b))] for b in own] for a in own])
        # The squared length to the power degree - 1 is the sum of weight times monomial squared.
        self.multiples = [
            (
                factorial(degree - 1) // prod(map(factorial, Counter(monomial).values())),
                np.array([own[tuple(sorted((*monomial, i)))] for i in range(size)]),
            )
            for monomial in lower
        ]


class Monomials:
    """The vector v of the monomials of degrees (a, b) in x and y, by x first. For (1, 1) it is x ⊗ y.

    A matrix S stands for the polynomial vᵀSv. Places of S that give the same monomial form a class.
    The multiplier is |x|^(2a-2) |y|^(2b-2), which is 1 on the unit spheres.
    """

    def __init__(self, shape: tuple[int, int], degrees: Degrees):
        self.shape, self.degrees = shape, degrees
        self._sides = left, right = tuple(map(_Side, shape, degrees))
        width = len(right.variables)
        self.size = len(left.variables) * width
        classes = left.products[:, None, :, None] * (right.products.max() + 1) + right.products[:, None, :]
        self.classes = classes.reshape(self.size, self.size)
        self.counts = np.bincount(self.classes.ravel())
        self._order = np.argsort(self.classes.ravel(), kind="stable")
        self._starts = np.cumsum(self.counts) - self.counts
        self._blocks = [
            (c * d, np.ix_(*[(i[:, None] * width + j).ravel()] * 2))
            for (c, i), (d, j) in product(left.multiples, right.multiples)
        ]
        self.multiplier_sum = sum(weight for weight, _ in self._blocks)  # of its coefficients

    def __reduce__(self) -> tuple[object, ...]:
        return monomials, (self.shape, self.degrees)

    def lift(self, unfolding: np.ndarray) -> np.ndarray:
        """A matrix for the multiplier times the form of an unfolding."""
        matrix = np.zeros((self.size, self.size), dtype=unfolding.dtype)
        for weight, block in self._blocks:
            matrix[block] += unfolding if weight == 1 else weight * unfolding
        return matrix

    def marginal(self, moments: np.ndarray) -> np.ndarray:
        """The adjoint of `lift`: from a mean of v vᵀ on the spheres, that of z zᵀ."""
        return np.sum([weight * moments[block] for weight, block in self._blocks], axis=0)

    @cached_property
    def weights(self) -> np.ndarray:
        """The diagonal matrix for the multiplier times q, as its diagonal."""
        return self.lift(np.eye(prod(self.shape), dtype=int)).diagonal()

    def coefficients(self, matrix: np.ndarray) -> np.ndarray:
        """Those of the polynomial that a matrix stands for: the sum over each class."""
        return np.add.reduceat(matrix.ravel()[self._order], self._starts)

    def spread(self, coefficients: np.ndarray) -> np.ndarray:
        """The matrix of least norm for a polynomial, in doubles."""
        return (coefficients / self.counts)[self.classes]

    def null_part(self, matrix: np.ndarray) -> np.ndarray:
        """The nearest matrix that stands for 0, in doubles."""
        return matrix - self.spread(np.bincount(self.classes.ravel(), matrix.ravel()))

    @cached_property
    def exchanges(self) -> np.ndarray:
        """Rows (a, b, c, d) with v_a v_b = v_c v_d. Their differences span the matrices that stand for 0."""
        a, b = np.triu_indices(self.size)
        _, firsts, inverse = np.unique(self.classes[a, b], return_index=True, return_inverse=True)
        first = firsts[inverse]
        return np.stack([a, b, a[first], b[first]], axis=1)[first != np.arange(len(a))]

    def exchanged(self, amounts: np.ndarray) -> np.ndarray:
        """For each row of amounts, the symmetric matrix of the sum of 2 amount (v_a v_b - v_c v_d)."""
        a, b, c, d = self.exchanges.T
        half = np.zeros((len(amounts), self.size, self.size), dtype=amounts.dtype)
        half[:, a, b] = amounts
        np.subtract.at(half, (slice(None), c, d), amounts)  # type: ignore[arg-type]
        return half + half.transpose(0, 2, 1)

    def at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """A row v for each row of x and of y."""
        left, right = (vectors[:, side.variables].prod(axis=2) for vectors, side in zip((x, y), self._sides))
        return (left[:, :, None] * right[:, None, :]).reshape(len(x), -1)


@lru_cache(maxsize=8)
def monomials(shape: tuple[int, int], degrees: Degrees) -> Monomials:
    """The `Monomials` of a shape, made once."""
    return Monomials(shape, degrees)

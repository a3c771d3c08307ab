"""How many complex eigenvectors a generic tensor has, up to scale."""

from math import comb


def solution_count(m: int, n: int) -> int:
    """N(m, n) for M-eigenpairs (Friedland and Ottaviani, 2014).

    >>> [solution_count(m, n) for m, n in [(2, 2), (3, 3), (4, 3), (6, 6)]]
    [8, 61, 148, 31976]
    """
    return sum(4 ** (k - 1) * comb(m, k) * comb(n, k) for k in range(1, min(m, n) + 1))


def symmetric_solution_count(order: int, dimension: int) -> int:
    """The count for a symmetric tensor (Cartwright and Sturmfels, 2013).

    >>> symmetric_solution_count(4, 8)
    3280
    """
    return sum((order - 1) ** k for k in range(dimension))

"""How many complex eigenvectors a generic tensor has, up to scale."""

from math import comb


def solution_count(m: int, n: int) -> int:
    """N(m, n) for M-eigenpairs (Friedland and Ottaviani, 2014).

    >>> [solution_count(m, n) for m, n in [(2, 2), (3, 3), (4, 3), (6, 6)]]
    [8, 61, 148, 31976]
    """
    return sum(4 ** (k - 1) * comb(m, k) * comb(n, k) for k in range(1, min(m, n) + 1))


def symmetric_solution_count(order: int, dimension: int, weight_order: int = 2) -> int:
    """The count for equal sides (Cartwright and Sturmfels, 2013), and a B of any order (Chen, Han and Zhou).

    >>> symmetric_solution_count(4, 8), symmetric_solution_count(4, 6, weight_order=4)
    (3280, 1458)
    """
    return sum((order - 1) ** k * (weight_order - 1) ** (dimension - 1 - k) for k in range(dimension))

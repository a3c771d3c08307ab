"""How near to 0 an extreme M-eigenvalue can be without being 0. docs/guarantees.rst gives the argument."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb, lcm


def zero_gap(shape: Sequence[int], entries: Sequence[Sequence[Fraction]], height: int, degree: int) -> int:
    """A k such that the least and the greatest M-eigenvalue are each 0 or at least 2^-k in size.

    Each entry is a sum of rationals, which `entries` lists, times algebraic factors. The Weil heights
    of the distinct factors sum to at most `height` bits, and their field has at most this `degree`.

    >>> zero_gap((3, 3), [[Fraction(1, 2)], [Fraction(3)]], 0, 1)
    1591
    """
    m, n = shape
    denominator = lcm(*(c.denominator for entry in entries for c in entry))
    largest = int(denominator * max([1, *(sum(map(abs, entry)) for entry in entries)]))
    norm = 6 * m * n * max(m, n) * largest
    return degree * (resultant_degree(m, n) * (norm.bit_length() + height) + 1)


def resultant_degree(m: int, n: int) -> int:
    """The total degree of the resultant of m forms of bidegree (1, 2) and n - 1 of bidegree (2, 1).

    >>> resultant_degree(2, 2), resultant_degree(3, 3)
    (14, 159)
    """

    def solutions(first: int, second: int) -> int:
        # The coefficient of s^(m-1) t^(n-1) in (s + 2t)^first (2s + t)^second
        return sum(
            comb(first, i) * comb(second, m - 1 - i) * 2 ** (first - i + m - 1 - i)
            for i in range(min(first, m - 1) + 1)
        )

    return m * solutions(m - 1, n - 1) + (n - 1) * (solutions(m, n - 2) if n > 1 else 0)

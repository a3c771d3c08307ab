from fractions import Fraction

import pytest
import sympy

from symeig.arithmetic.gaps import resultant_degree, zero_gap


@pytest.mark.parametrize("m, n", [(1, 1), (1, 4), (4, 1), (2, 3), (4, 3)])
def test_the_degree_is_a_sum_of_bezout_numbers(m, n):
    s, t = sympy.symbols("s t")
    degrees = [s + 2 * t] * m + [2 * s + t] * (n - 1)
    others = (sympy.Poly(sympy.prod(degrees[:k] + degrees[k + 1 :]), s, t) for k in range(len(degrees)))
    assert resultant_degree(m, n) == sum(p.coeff_monomial(s ** (m - 1) * t ** (n - 1)) for p in others)


def test_each_part_of_the_gap_is_needed():
    one, big = [[Fraction(1)]], Fraction(2**100)
    assert zero_gap((1, 1), [[1 / big]], 0, 1) >= 100
    # The matrix L Lᵀ with 1 on the diagonal of L and 2^100 below it has an eigenvalue near 2^-600.
    assert zero_gap((1, 4), [[big * big + 1], [big], *one], 0, 1) >= 600
    assert zero_gap((1, 1), one, 100, 1) >= 100  # a factor 2^-100
    assert zero_gap((1, 1), one, 100, 2) >= 200  # a quadratic unit near 2^-200

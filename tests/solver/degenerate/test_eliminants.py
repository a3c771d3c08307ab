"""Resultants of plane curves."""

from itertools import chain

import pytest
from flint import fmpq_mpoly_ctx, fmpz_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from symeig.arithmetic.polynomials import primitive
from symeig.arithmetic.residues import primes
from symeig.solver.degenerate import eliminants
from symeig.solver.degenerate.eliminants import common_eliminant, eliminate_t
from symeig.solver.degenerate.short_side import in_one_variable

r, s, t = fmpq_mpoly_ctx.get(("r", "s", "t"), "lex").gens()
MONOMIALS = [r**i * s**j * t ** (3 - i - j) for i in range(4) for j in range(4 - i)]
cubics = st.lists(st.integers(-3, 3), min_size=10, max_size=10).map(
    lambda weights: sum(c * monomial for c, monomial in zip(weights, MONOMIALS))
)


@given(cubics, cubics)
def test_the_resultant_is_flints(first, second):
    first += 5 * t**3
    assume(first.gcd(second).is_constant())
    assert eliminate_t(first, second / 7) == primitive(in_one_variable(first.resultant(second, "t"), 1))


def test_a_degree_that_drops_at_a_node():
    assert eliminate_t(3 * t * t - r * s, s * t - r * r) == fmpz_poly([-3, 0, 0, 1])


@pytest.mark.parametrize("first_primes, extra", [([], [1]), ([101], [0, 1]), ([103], [1]), ([107], [1])])
def test_no_prime_loses_a_common_zero(monkeypatch, first_primes, extra):
    """Modulo 101 the third curve has one zero more, modulo 103 two zeros meet, and 107 divides a lead."""
    monkeypatch.setattr(eliminants, "primes", lambda: chain(first_primes, primes()))
    shared = s * s - 2 * r * r
    curves = [107 * t - r, shared * s * (s - 103 * r), shared * (s - 101 * r)]
    assert common_eliminant(curves) == fmpz_poly([-2, 0, 1]) * fmpz_poly(extra)


def test_two_zeros_over_one_root_make_it_multiple():
    curves = [t * t - r * r, s * (s - r), s * (t - r)]
    assert common_eliminant(curves) == fmpz_poly([0, 1]) ** 2 * fmpz_poly([-1, 1]) ** 2


def test_a_constant_curve_has_no_zeros():
    assert common_eliminant([t, s, 0 * t + 2]) == 1

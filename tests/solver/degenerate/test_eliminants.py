"""Resultants of plane curves."""

from itertools import chain

import pytest
from flint import fmpq_mpoly_ctx, fmpz_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from symeig import Tensor
from symeig.arithmetic.polynomials import primitive
from symeig.arithmetic.residues import primes
from symeig.solver.degenerate import factoring
from symeig.solver.degenerate.eliminants import common_eliminant, eliminate_t
from symeig.solver.degenerate.ground import Ground
from symeig.solver.degenerate.short_side import in_one_variable
from symeig.solver.system import System

r, s, t, theta = fmpq_mpoly_ctx.get(("r", "s", "t", "theta"), "lex").gens()
RATIONALS, ROOT_TWO = (Ground(System.of(Tensor((1, 1), {"1,1,1,1": entry}))) for entry in (1, "sqrt(2)"))
MONOMIALS = [r**i * s**j * t ** (3 - i - j) for i in range(4) for j in range(4 - i)]
cubics = st.lists(st.integers(-3, 3), min_size=10, max_size=10).map(
    lambda weights: sum(c * monomial for c, monomial in zip(weights, MONOMIALS))
)


@given(cubics, cubics)
def test_the_resultant_is_flints(first, second):
    first += 5 * t**3
    assume(first.gcd(second).is_constant())
    assert eliminate_t(RATIONALS, first, second / 7) == primitive(
        in_one_variable(first.resultant(second, "t"), 1)
    )


@given(cubics, cubics, cubics)
def test_over_a_field_it_is_the_norm(first, second, third):
    first, second = first + 5 * t**3 + 10**12 * theta * r * s * t, second + 10**12 * theta * third
    resultant = ROOT_TWO.reduce(first.resultant(second, "t"))
    assume(resultant)
    norm = primitive(in_one_variable(factoring.norm(ROOT_TWO, resultant), 1))
    assert eliminate_t(ROOT_TWO, first, second) == norm


def test_factors_over_a_field():
    line, conic = t - theta * s + r / 7, t * t + theta * r * s
    found = factoring.factors(ROOT_TWO, ROOT_TWO.reduce(line**2 * conic * (t * t - 2 * r * r)), 2, 1)
    wanted = [(line, 2), (conic, 1), (t - theta * r, 1), (t + theta * r, 1)]
    assert sorted(map(str, found)) == sorted(str((factoring.monic(ROOT_TWO, f), k)) for f, k in wanted)


def test_a_prime_that_sees_a_false_divisor_is_outvoted():
    prime, _ = next(factoring.split_primes(ROOT_TWO))
    common = r + theta * t
    assert factoring.gcd(ROOT_TWO, common * (s - t), common * (s - t + prime * t)) == common


def test_a_degree_that_drops_at_a_node():
    assert eliminate_t(RATIONALS, 3 * t * t - r * s, s * t - r * r) == fmpz_poly([-3, 0, 0, 1])


@pytest.mark.parametrize("first_primes, extra", [([], [1]), ([101], [0, 1]), ([103], [1]), ([107], [1])])
def test_no_prime_loses_a_common_zero(monkeypatch, first_primes, extra):
    """Modulo 101 the third curve has one zero more, modulo 103 two zeros meet, and 107 divides a lead."""
    monkeypatch.setattr(factoring, "primes", lambda: chain(first_primes, primes()))
    shared = s * s - 2 * r * r
    curves = [107 * t - r, shared * s * (s - 103 * r), shared * (s - 101 * r)]
    assert common_eliminant(RATIONALS, curves) == fmpz_poly([-2, 0, 1]) * fmpz_poly(extra)


def test_two_zeros_over_one_root_make_it_multiple():
    curves = [t * t - r * r, s * (s - r), s * (t - r)]
    assert common_eliminant(RATIONALS, curves) == fmpz_poly([0, 1]) ** 2 * fmpz_poly([-1, 1]) ** 2


def test_a_constant_curve_has_no_zeros():
    assert common_eliminant(RATIONALS, [t, s, 0 * t + 2]) == 1

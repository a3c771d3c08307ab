"""The irreducible factors of the characteristic polynomial, by whichever route the tensor needs."""

from __future__ import annotations

from math import comb, prod
from random import Random
from typing import NamedTuple

from flint import arb, fmpz_mpoly

from symeig.arithmetic.residues import primes
from symeig.counting import solution_count
from symeig.errors import LimitError
from symeig.solver.elimination import parameters, pencil
from symeig.solver.elimination.discriminant import acoustic_determinant, discriminant
from symeig.solver.elimination.forms import Form, factored, from_univariate, specialized
from symeig.solver.elimination.product import isolating, regular_discriminant

MAX_LENGTH = {1: 64, 2: 20, 3: 4}  # of the longer vector, by that of the shorter
MAX_SIZE = {1: 10**6, 2: 8 * 10**6, 3: 3 * 10**6}  # the bits of an entry times the square of the degree
MAX_PARAMETERS = {2: 9, 3: 2, 4: 1, 5: 1, 6: 1}  # of an m x 2 tensor, by m
MAX_TERMS = 180  # for such a tensor: of det A(y), and of the form times the number of parameters
MAX_STEPS = 10**8  # in a determinant with parameters


class Factors(NamedTuple):
    """Irreducible polynomials in z and the parameters, each with its multiplicity."""

    factors: list[tuple[fmpz_mpoly, int]]
    bidegree: tuple[int, int] | None = None
    """Of the pencil that gave the eliminant, where the discriminant is identically zero."""
    interpolated: bool = False
    real_roots: list[arb] | None = None
    """Where there is one factor, and they came with it: disjoint balls around its real roots, ascending."""


def factorize(form: Form) -> Factors:
    check_reach(form)
    if form.parameters:
        if is_small(form) and (polynomial := discriminant(form)):
            return Factors(factored(polynomial))
        return _interpolated(form)
    if form.n == 3 and (product := regular_discriminant(form)):
        factors = factored(from_univariate(product.polynomial))
        # A simple real root has one solution, which is therefore real.
        irreducible = [power for _, power in factors] == [1]
        return Factors(factors, real_roots=isolating(product.real_values) if irreducible else None)
    # The formula is slow to show that a ternary discriminant is zero, and the pencil is quick.
    if form.n == 3 and pencil.looks_singular(form, next(primes())):
        if (found := pencil.eliminant(form)).singular:
            return _distinct(found)
    polynomial = discriminant(form)
    return Factors(factored(polynomial)) if polynomial else _distinct(pencil.eliminant(form))


def check_reach(form: Form) -> None:
    """Refuse what would take minutes."""
    m, n, shape = form.m, form.n, f"{form.m}x{form.n}"
    instead = "ask solve for the exact eigenvalues (exact=True, or --exact)"
    if m > MAX_LENGTH.get(n, 0):
        raise LimitError(f"the characteristic polynomial reaches 4x3, 20x2 and 64x1, not {shape}: {instead}")
    if form.bits > (most := MAX_SIZE[n] // solution_count(m, n) ** 2):
        raise LimitError(
            f"over their common denominator the entries have {form.bits} bits, and the limit for the "
            f"characteristic polynomial of shape {shape} is {most}: {instead}"
        )
    if form.parameters and not is_small(form) and (n == 1 or m + n > 6):
        raise LimitError(
            f"the characteristic polynomial of this {shape} tensor has too many terms in its "
            "parameters: give some of them values (Tensor.subs, or --set)"
        )


def is_small(form: Form) -> bool:
    """Whether the discriminant can be expanded with the parameters left as symbols."""
    m, count = form.m, len(form.parameters)
    if form.n == 1:
        degree = m * int(form.polynomial.total_degree() - 4)
        by_rows = prod(sum(map(len, row)) for row in form.acoustic_matrix())
        return min(by_rows, comb(degree + count + 1, degree)) * m**3 <= MAX_STEPS
    if form.n > 2 or count > MAX_PARAMETERS.get(m, 0) or count * len(form.polynomial) > MAX_TERMS:
        return False
    return len(acoustic_determinant(form)) <= MAX_TERMS


def _distinct(found: pencil.Eliminant) -> Factors:
    factors = factored(from_univariate(found.polynomial))
    return Factors([(factor, 1) for factor, _ in factors], found.bidegree)


def _interpolated(form: Form) -> Factors:
    """The first guess that agrees with the exact factors at a fresh point. These give the multiplicities."""
    random = Random(1)
    point = [random.randrange(2**11, 2**12) for _ in form.parameters]
    guesses = parameters.candidates(form, pencil.looks_singular(form.at(point), next(primes())))
    guess = next(guesses)  # before the exact work, since it may refuse
    exact = factorize(form.at(point))
    while not (powers := _multiplicities([specialized(factor, point) for factor in guess], exact)):
        guess = next(guesses)
    return Factors(list(zip(guess, powers)), exact.bidegree, interpolated=True)


def _multiplicities(parts: list[fmpz_mpoly], exact: Factors) -> list[int]:
    """The power of each part in the exact product. Empty unless the parts make up all of it."""
    rest: fmpz_mpoly = prod(factor**power for factor, power in exact.factors)
    powers = []
    for part in parts:
        powers.append(0)
        while not part.is_constant() and rest.gcd(part).degrees() == part.degrees():
            rest /= part.primitive()[1]
            powers[-1] += 1
    return powers if all(powers) and rest.is_constant() else []

"""Greatest common divisors over a number field, guessed modulo primes. The field checks each guess."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm

from flint import fmpq_poly, fmpz_poly, nmod_poly

from symeig.arithmetic.residues import combine, primes, short_fractions


def gcd_guesses(modulus: fmpz_poly, polynomials: Sequence[Sequence[fmpq_poly]]) -> Iterator[list[fmpq_poly]]:
    """Guesses at the monic gcd of nonzero polynomials, times the derivative of the modulus.

    That multiple has much shorter coefficients than the gcd. No guess has a lower degree than the
    gcd, so one that divides all the polynomials is right, and one is in the end.
    """
    whole = [_cleared(polynomial) for polynomial in polynomials]
    known: list[int] = []
    product, degree, goal = 1, modulus.degree(), 0
    for prime in primes():
        image = _gcd_modulo(nmod_poly(modulus, prime), degree, whole)
        if image is None or (known and len(image) > len(known)):
            continue
        if len(image) != len(known):  # the earlier primes were unlucky
            known, product = [0] * len(image), 1
        known = [combine(old, product, new, prime) for old, new in zip(known, image)]
        product *= prime
        if len(known) == degree:
            yield [fmpq_poly(modulus.derivative())]
        elif product.bit_length() > goal:
            goal = product.bit_length() * 5 // 4
            if guess := short_fractions(known, product):
                yield [fmpq_poly(guess[k : k + degree]) for k in range(0, len(guess), degree)]


def _cleared(polynomial: Sequence[fmpq_poly]) -> list[fmpz_poly]:
    scale = lcm(*(int(c.denom()) for c in polynomial))
    return [(c * scale).numer() for c in polynomial]


def _gcd_modulo(
    modulus: nmod_poly, degree: int, polynomials: Sequence[Sequence[fmpz_poly]]
) -> list[int] | None:
    """The guess modulo one prime, as a flat list. None where the prime is of no use."""
    prime, slope = modulus.modulus(), modulus.derivative()
    if modulus.degree() < degree or modulus.gcd(slope).degree():
        return None
    common: list[nmod_poly] = []
    for polynomial in polynomials:
        other = [nmod_poly(c, prime) % modulus for c in polynomial]
        if not common and other[-1].is_zero():
            return None
        while other := _remainder(other, common, modulus):
            divisor, inverse, _ = other[-1].xgcd(modulus)
            if divisor.degree():
                return None
            common, other = [c * inverse % modulus for c in other], common
    scaled = [c * slope % modulus for c in common]
    return [int(c[k]) for c in scaled for k in range(degree)]


def _remainder(rest: list[nmod_poly], monic: list[nmod_poly], modulus: nmod_poly) -> list[nmod_poly]:
    while monic and len(rest) >= len(monic):
        top = rest.pop() % modulus
        for k, c in enumerate(monic[:-1], len(rest) - len(monic) + 1):
            rest[k] = rest[k] - top * c
    rest = [c % modulus for c in rest]
    while rest and rest[-1].is_zero():
        rest.pop()
    return rest

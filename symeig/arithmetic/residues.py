"""Primes of one word, and the way back from residues to integers and fractions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import gcd, isqrt

from flint import fmpq, fmpz


def primes() -> Iterator[int]:
    """The primes below 2**59, descending. FLINT sums many of their products in two words."""
    prime = 2**59
    while True:
        yield (prime := _prime_below(prime))


@cache
def _prime_below(limit: int) -> int:
    return next(number for number in range(limit - 1, 1, -1) if fmpz(number).is_prime())


def combine(known: int, modulus: int, residue: int, prime: int) -> int:
    """The number below ``modulus * prime`` with both residues."""
    return known + modulus * ((residue - known) * _inverse(modulus, prime) % prime)


@lru_cache(maxsize=1)  # all coefficients of a polynomial ask for the same
def _inverse(modulus: int, prime: int) -> int:
    return pow(modulus, -1, prime)


def small_fraction(residue: int, modulus: int) -> fmpq:
    """A fraction with this residue: the one with the least terms, if they are well below the modulus's root.

    >>> small_fraction(-2 * pow(3, -1, 101) % 101, 101)
    -2/3
    """
    before, top, earlier, bottom, limit = modulus, residue, 0, 1, isqrt(modulus // 2)
    while top > limit:
        quotient = before // top
        before, top, earlier, bottom = top, before - quotient * top, bottom, earlier - quotient * bottom
    return fmpq(top, bottom)


def short_fractions(residues: Sequence[int], modulus: int) -> list[fmpq] | None:
    """Fractions with these residues, if they are short enough to be likely. A guess, to be checked."""
    found, denominator = [], 1
    for residue in residues:
        fraction = small_fraction(residue * denominator % modulus, modulus)
        length = fraction.p.bit_length() + fraction.q.bit_length()
        if length + 16 > modulus.bit_length() or gcd(int(fraction.q), modulus) > 1:
            return None
        found.append(fraction / denominator)
        denominator *= int(fraction.q)
    return found

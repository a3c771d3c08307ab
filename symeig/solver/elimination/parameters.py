"""The factors of an eliminant as polynomials in the parameters, by interpolation modulo primes.

The degrees and the coefficients are read off at seeded random points, so the result is probable only.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from math import comb, lcm, prod
from random import Random

from flint import fmpz_mpoly, nmod_mat, nmod_poly

from symeig.arithmetic.residues import combine, primes, small_fraction
from symeig.errors import LimitError
from symeig.solver.elimination import pencil
from symeig.solver.elimination.forms import Form, Powers, factored, monomials, ring

MAX_DEGREE = 8  # in the parameters, of the product of the factors that share a multiplicity
MAX_MONOMIALS = 250  # in the parameters, up to that degree
MAX_PRIMES = 8
SPARE_POINTS = 3

Sample = tuple[Sequence[int], dict[int, nmod_poly]]  # a point, and the monic factor of each multiplicity


def candidates(form: Form, singular: bool) -> Iterator[list[fmpz_mpoly]]:
    """Guesses at the irreducible factors, in z and the parameters, each from one more prime."""
    random, size = Random(0), len(form.parameters)

    def samples(prime: int, length: int, place: Callable[[list[int]], list[int]]) -> Iterator[Sample]:
        while True:
            point = [random.randrange(prime) for _ in range(length)]
            polynomial = pencil.eliminant(form.at(place(point)), prime, saturate=singular).polynomial
            yield point, {power: factor for factor, power in polynomial.factor_squarefree()[1]}

    first = next(primes())
    line = [(random.randrange(first), random.randrange(first)) for _ in range(size)]
    degrees = _degrees(samples(first, 1, lambda t: [u + t[0] * v for u, v in line]), first)
    if comb(max(degrees.values()) + size, size) > MAX_MONOMIALS:
        raise _too_far(f"over {MAX_MONOMIALS} monomials in them")
    known: dict[int, dict[Powers, int]] = {power: {} for power in degrees}
    modulus = 1
    for prime in islice(primes(), MAX_PRIMES):
        stream = samples(prime, size, list)
        taken = [next(stream)]
        for power, degree in degrees.items():
            terms = _fit(stream, taken, power, degree, prime)
            for powers in terms.keys() | known[power].keys():
                known[power][powers] = combine(
                    known[power].get(powers, 0), modulus, terms.get(powers, 0), prime
                )
        modulus *= prime
        yield [factor for terms in known.values() for factor, _ in factored(_lifted(terms, modulus, size))]
    raise _too_far(f"coefficients of over {MAX_PRIMES * 29} bits")


def _degrees(stream: Iterator[Sample], prime: int) -> dict[int, int]:
    """The degree of the factor of each multiplicity, from samples along a line."""
    taken, degrees = [next(stream)], {}
    for power in taken[0][1]:
        for degree in count():
            if degree > MAX_DEGREE:
                raise _too_far(f"a degree over {MAX_DEGREE} in them")
            if _fit(stream, taken, power, degree, prime):
                degrees[power] = degree
                break
    return degrees


def _fit(
    stream: Iterator[Sample], taken: list[Sample], power: int, degree: int, prime: int
) -> dict[Powers, int]:
    """The terms of a polynomial of this degree in the parameters that each sampled factor is a multiple of.

    Its leading coefficient in z, times any coefficient of the monic factors, must have that degree
    too: linear conditions on the leading coefficient. No terms come back where they cannot be met.
    """
    size, top = len(taken[0][0]), taken[0][1][power].degree()
    basis = [powers[1:] for powers in monomials(size + 1, degree)]
    # The coefficients may depend on each other, so their number is no guide to how many points will do.
    for wanted in (len(basis) + len(basis) // top + SPARE_POINTS, 2 * len(basis) + SPARE_POINTS):
        taken += islice(stream, max(0, wanted - len(taken)))
        rows = [[prod(v**e for v, e in zip(point, powers)) for powers in basis] for point, _ in taken]
        table = nmod_mat(rows, prime)
        relations = table.transpose().nullspace()[0].transpose()
        scaled = [
            nmod_mat(
                [[int(factors[power][k]) * a for a in row] for row, (_, factors) in zip(rows, taken)], prime
            )
            for k in range(top + 1)
        ]
        conditions = [
            row for matrix in scaled for row in (relations * matrix).tolist()[: len(rows) - len(basis)]
        ]
        kernel, nullity = nmod_mat(conditions, prime).nullspace()
        if nullity <= 1:
            break
    if nullity != 1:
        return {}
    leading = nmod_mat([row[:1] for row in kernel.tolist()], prime)
    solver = (table.transpose() * table).inv() * table.transpose()
    return {
        (k, *powers): int(c)
        for k, matrix in enumerate(scaled)
        for powers, c in zip(basis, (solver * (matrix * leading)).entries())
    }


def _lifted(terms: dict[Powers, int], modulus: int, size: int) -> fmpz_mpoly:
    fractions = {powers: small_fraction(residue, modulus) for powers, residue in terms.items()}
    common = lcm(*(int(c.q) for c in fractions.values()))
    return ring(size + 1).from_dict({powers: (c * common).p for powers, c in fractions.items()})


def _too_far(what: str) -> LimitError:
    return LimitError(
        f"the characteristic polynomial in these parameters has factors with {what}, past the limit: "
        "give some of them values (Tensor.subs, or --set)"
    )

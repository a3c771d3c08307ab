"""Polynomials in s that vanish under the common zeros of plane curves, taken at r = 1.

The first curve must miss (0, 0, 1), so that its leading coefficient in t is a constant.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from math import prod

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly, nmod_mat, nmod_poly

from symeig.arithmetic.polynomials import interpolate, primitive
from symeig.arithmetic.residues import combine, short_fractions
from symeig.solver.degenerate.factoring import split_primes
from symeig.solver.degenerate.ground import Form, Ground

Table = list[fmpz_mat]  # for each power of the generator, the coefficient of s^i t^j in row i and column j


def degree(curve: Form) -> int:
    """In the three coordinates of the plane."""
    return int(sum(curve.monomial(0)[:3]))


def eliminate_t(ground: Ground, first: Form, second: Form) -> fmpz_poly:
    """The resultant in t of coprime curves, up to a constant. Unless they are rational, its norm."""
    tables, count = [_table(first), _table(second)], degree(first) * degree(second) + 1
    if all(len(table) == 1 for table in tables):
        nodes = _nodes(count)
        left, right = ((_powers(count, table.nrows()) * table).tolist() for (table,) in tables)
        return primitive(
            interpolate(nodes, [_resultant(fmpz_poly(f), fmpz_poly(g), len(g)) for f, g in zip(left, right)])
        )
    # On the unit circle each row of Sylvester's matrix sums to at most these, for every conjugate.
    house = 1 + max(map(abs, ground.field.key))
    sizes = [
        sum(sum(map(abs, part.entries())) * house**k for k, part in enumerate(table)) for table in tables
    ]
    bound = (sizes[0] ** (tables[1][0].ncols() - 1) * sizes[1] ** degree(first)) ** ground.degree
    known, product = [0] * ((count - 1) * ground.degree + 1), 1
    for prime, roots in split_primes(ground):
        if (image := _image(tables, count, prime, roots)) is not None:
            known = [combine(old, product, int(image[k]), prime) for k, old in enumerate(known)]
            product *= prime
            if product > 2 * bound:
                break
    return primitive(fmpz_poly([c - product if 2 * c > product else c for c in known]))


def common_eliminant(ground: Ground, curves: Sequence[Form]) -> fmpz_poly:
    """For a curve and two that are coprime to it. It vanishes more than once where two zeros share their s.

    It is the resultant of the first two, less the factors that the third is shown to miss.
    """
    if not all(map(degree, curves)):
        return fmpz_poly([1])
    first, second, third = curves
    kept, tables = fmpz_poly([1]), [_table(first), _table(third)]
    parts = eliminate_t(ground, first, second).factor_squarefree()[1]
    for prime, roots in split_primes(ground):
        if not parts:
            break
        if (image := _image(tables, degree(first) * degree(third) + 1, prime, roots)) is None:
            continue
        waiting = []
        for part, power in parts:
            if (shared := _shared_factor(part, image)) is None:
                waiting.append((part, power))
            else:
                kept *= shared**power
        parts = waiting
    return kept


def simple_zero_count(ground: Ground, curves: Sequence[Form]) -> int:
    """A guess, modulo one prime, at how many zeros of three curves are simple zeros of the first two."""
    (prime, roots), (first, *rest) = next(split_primes(ground)), curves
    own, other = (
        _image([_table(first), _table(c)], degree(first) * degree(c) + 1, prime, roots[:1]) for c in rest
    )
    if not own or not other:
        return 0
    return sum(part.gcd(other).degree() for part, power in own.factor_squarefree()[1] if power == 1)


def _image(tables: Sequence[Table], count: int, prime: int, roots: Sequence[int]) -> nmod_poly | None:
    """The norm of the resultant modulo a prime. None where the first curve loses its degree."""
    images = []
    for root in roots if any(len(table) > 1 for table in tables) else roots[:1]:
        reduced = [
            nmod_mat(sum((part * root**k for k, part in enumerate(t[1:], 1)), t[0]), prime) for t in tables
        ]
        if not int(reduced[0][0, reduced[0].ncols() - 1]):
            return None
        left, right = ((nmod_mat(_powers(count, table.nrows()), prime) * table).tolist() for table in reduced)
        values = [
            int(_resultant(nmod_poly(f, prime), nmod_poly(g, prime), len(g))) for f, g in zip(left, right)
        ]
        images.append(_interpolated(values, prime))
    return prod(images)


def _resultant(first: fmpz_poly | nmod_poly, second: fmpz_poly | nmod_poly, length: int) -> fmpz:
    """With the second polynomial taken to have `length` coefficients."""
    return first.resultant(second) * first.leading_coefficient() ** (length - second.length())


def _nodes(count: int) -> range:
    return range(-(count // 2), count - count // 2)


@lru_cache(maxsize=64)
def _powers(count: int, length: int) -> fmpz_mat:
    return fmpz_mat([[s**i for i in range(length)] for s in _nodes(count)])


def _interpolated(values: list[int], prime: int) -> nmod_poly:
    """Lagrange's formula on the nodes, summed by halves."""
    factorials = [1]
    for k in range(1, len(values)):
        factorials.append(factorials[-1] * k % prime)
    parts = [
        (nmod_poly([-s % prime, 1], prime), nmod_poly([v * (-1) ** k * pow(a * b, -1, prime) % prime], prime))
        for k, (s, v, a, b) in enumerate(
            zip(_nodes(len(values))[::-1], values[::-1], factorials, factorials[::-1])
        )
    ]
    while len(parts) > 1:
        merged = [(p * q, u * q + v * p) for (p, u), (q, v) in zip(parts[::2], parts[1::2])]
        parts = merged + parts[2 * len(merged) :]
    return parts[0][1]


def _table(form: Form) -> Table:
    """Of a primitive multiple of a plane curve."""
    whole, degrees = form / reduce(fmpq.gcd, form.coeffs()), form.degrees()
    table = [fmpz_mat(int(degrees[1]) + 1, int(degrees[2]) + 1) for _ in range(int(degrees[-1]) + 1)]
    for (_, i, j, *_, k), c in whole.terms():
        table[k][i, j] = c.p
    return table


def _shared_factor(squarefree: fmpz_poly, image: nmod_poly) -> fmpz_poly | None:
    """A factor whose cofactor is coprime to the image, by Hensel lifting. None if the prime is unlucky."""
    modulus = image.modulus()
    reduced = nmod_poly(squarefree, modulus)
    if reduced.degree() < squarefree.degree() or reduced.gcd(reduced.derivative()).degree():
        return None
    factor = reduced.gcd(image)
    if factor.degree() in (0, reduced.degree()):
        return squarefree if factor.degree() else fmpz_poly([1])
    inverse = (reduced // factor).xgcd(factor)[1]
    while modulus.bit_length() < 2 * (squarefree.height_bits() + 2 * squarefree.degree()) + 64:
        modulus *= modulus
        ring = fmpz_mod_poly_ctx(modulus)
        factor, inverse = (ring([int(c) for c in f.coeffs()]) for f in (factor, inverse))
        cofactor, error = divmod(ring(squarefree), factor)
        inverse = inverse * (2 - inverse * (cofactor % factor) % factor) % factor
        factor += error * inverse % factor
        if guess := short_fractions([int(c) for c in factor.coeffs()], modulus):
            candidate = primitive(fmpq_poly(guess))
            if candidate.gcd(squarefree) == candidate:
                return candidate
    return None

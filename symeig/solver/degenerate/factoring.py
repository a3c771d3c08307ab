"""Quotients, common divisors and factors of polynomials over the ground field.

Over the rationals FLINT has them all. Otherwise a divisor is guessed modulo primes at which the field's
polynomial splits, and checked by division; factors come from those of the norm, by Trager's method.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from flint import fmpq_poly, nmod_mat, nmod_mpoly_ctx, nmod_poly

from symeig.arithmetic.field import in_last
from symeig.arithmetic.residues import combine, primes, short_fractions
from symeig.errors import LimitError
from symeig.solver.degenerate.ground import Form, Ground, from_terms, terms_of

_MOST_IDLE_PRIMES = 5000


def split_primes(ground: Ground) -> Iterator[tuple[int, list[int]]]:
    """Primes at which the generator's polynomial has distinct roots only, with those roots."""
    idle = 0
    for prime in primes():
        roots = [int(root) for root, _ in nmod_poly(list(ground.field.key), prime).roots()]
        if len(roots) == ground.degree:
            idle = 0
            yield prime, roots
        elif (idle := idle + 1) > _MOST_IDLE_PRIMES:
            raise LimitError("the field of the entries has too many conjugates for exact work")


def monic(ground: Ground, form: Form) -> Form:
    """The multiple of a nonzero polynomial whose leading coefficient is 1."""
    if ground.degree == 1:
        return form / form.leading_coefficient()
    terms = terms_of(form)
    return ground.reduce(form * in_last(form.context(), ground.field.inverse(terms[max(terms)])))


def quotient(ground: Ground, form: Form, divisor: Form) -> Form:
    """For a monic divisor that divides."""
    return form / divisor if ground.degree == 1 else ground.reduce(form // divisor)


def norm(ground: Ground, form: Form) -> Form:
    """The product of the conjugates, which is rational."""
    ring = form.context()
    return in_last(ring, ground.field.modulus).resultant(form, ring.nvars() - 1)


def rational_multiple(ground: Ground, form: Form) -> Form:
    """A nonzero polynomial itself, if it is rational up to a constant, or else its norm."""
    form = monic(ground, form)
    return norm(ground, form) if form.degrees()[-1] else form


def gcd(ground: Ground, left: Form, right: Form) -> Form:
    """The monic greatest common divisor of two polynomials, of which at most one is zero.

    No guess has a lower leading monomial than the divisor, so one that divides both is right.
    """
    if ground.degree == 1:
        return left.gcd(right)
    if left.is_zero() or right.is_zero():
        return monic(ground, left + right)
    sides, degree = [terms_of(left), terms_of(right)], ground.degree
    known: dict[tuple[int, ...], list[int]] = {}
    product = 1
    for prime, roots in split_primes(ground):
        images = [_gcd_modulo(sides, prime, root) for root in roots]
        heads = {max(image, default=()) for image in images}
        if len(heads) > 1 or () in heads or (known and max(heads) > max(known)):
            continue
        if known and max(heads) < max(known):  # the earlier primes were unlucky
            known, product = {}, 1
        keys = sorted(set(known).union(*images))
        powers = nmod_mat([[pow(root, k, prime) for root in roots] for k in range(degree)], prime)
        rows = (
            nmod_mat([[image.get(key, 0) for image in images] for key in keys], prime) * powers.inv()
        ).tolist()
        known = {
            key: [
                combine(old, product, int(new), prime) for old, new in zip(known.get(key, [0] * degree), row)
            ]
            for key, row in zip(keys, rows)
        }
        product *= prime
        if flat := short_fractions([c for key in keys for c in known[key]], product):
            terms = {key: fmpq_poly(flat[k * degree : (k + 1) * degree]) for k, key in enumerate(keys)}
            guess = from_terms(left.context(), terms)
            if all(ground.reduce(form % guess).is_zero() for form in (left, right)):
                break
    return guess


def _gcd_modulo(
    sides: list[dict[tuple[int, ...], fmpq_poly]], prime: int, root: int
) -> dict[tuple[int, ...], int]:
    """Empty where the prime divides a denominator or a leading coefficient."""
    ring, images = nmod_mpoly_ctx.get(("v", len(max(sides[0]))), prime, "lex"), []
    for terms in sides:
        if any(c.denom() % prime == 0 for c in terms.values()):
            return {}
        values = {key: int(nmod_poly(c.numer(), prime)(root) / c.denom()) for key, c in terms.items()}
        if not values[max(values)]:
            return {}
        images.append(ring.from_dict(values))
    return {tuple(map(int, key)): int(c) for key, c in images[0].gcd(images[1]).terms()}


def factors(ground: Ground, form: Form, variable: int, weight: int) -> list[tuple[Form, int]]:
    """The monic irreducible factors, with their powers.

    The form is homogeneous if `variable` has this weight, and has a constant leading coefficient in it.
    """
    if ground.degree == 1:
        return [(monic(ground, factor), power) for factor, power in form.factor()[1]]
    if not any(form.degrees()[:-1]):
        return []
    gens = list(form.context().gens())
    squarefree = quotient(ground, form, gcd(ground, form, form.derivative(variable)))

    def shifted(polynomial: Form, k: int) -> Form:
        image = gens[variable] + k * gens[-1] * gens[0] ** weight
        return ground.reduce(polynomial.compose(*gens[:variable], image, *gens[variable + 1 :]))

    for k in count():
        parts = norm(ground, shifted(squarefree, k)).factor()[1]
        if all(power == 1 for _, power in parts):
            break
    found = []
    for part, _ in parts:
        factor, power = gcd(ground, squarefree, shifted(part, -k)), 0
        while ground.reduce(form % factor).is_zero():
            form, power = quotient(ground, form, factor), power + 1
        found.append((factor, power))
    return found

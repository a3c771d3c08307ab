"""Gröbner bases over the rationals, by Buchberger's algorithm with Gebauer and Möller's criteria.

FLINT does the reductions, free of fractions. Its own routine has no criteria, and is far slower.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import le

from flint import fmpz_mpoly, fmpz_mpoly_vec

from symeig.solver.elimination.forms import Powers

Pair = tuple[Powers, int, int]  # the lcm of two leading monomials, and the numbers of their polynomials


def head(polynomial: fmpz_mpoly) -> Powers:
    """The exponents of the leading monomial."""
    return tuple(map(int, polynomial.monomial(0)))


def divides(left: Powers, right: Powers) -> bool:
    return all(map(le, left, right))


def remainder(polynomial: fmpz_mpoly, divisors: Sequence[fmpz_mpoly]) -> fmpz_mpoly:
    """The primitive multiple of the remainder."""
    return polynomial.reduction_primitive_part(fmpz_mpoly_vec(list(divisors), polynomial.context()))


def groebner_basis(generators: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """The reduced basis, each member primitive and the least first. The ring's order is ``degrevlex``.

    >>> from symeig.solver.elimination.forms import ring
    >>> u, v = ring(2, "degrevlex").gens()
    >>> groebner_basis([u * v - 2, u**2 - v])
    [v1^2 - 2*v0, v0*v1 - 2, v0^2 - v1]
    """
    found: list[fmpz_mpoly] = []
    heads: list[Powers] = []
    active: list[int] = []
    pairs: list[Pair] = []
    waiting = sorted(filter(None, generators), key=lambda g: _rank(head(g)), reverse=True)
    while waiting or pairs:
        if not waiting:
            _, i, j = pairs.pop()
            waiting.append(found[i].spoly(found[j]))
        if new := remainder(waiting.pop(), [found[i] for i in active]):
            found.append(new)
            heads.append(head(new))
            pairs = _updated(pairs, heads, active)
            active = [i for i in active if not divides(heads[-1], heads[i])] + [len(found) - 1]
            # Reduced tails are canonical, and have coefficients a fortieth as long.
            for i in active[:-1]:
                found[i] = remainder(found[i], [found[j] for j in active if j != i])
    return [found[i] for i in sorted(active, key=lambda i: _rank(heads[i]))]


def _updated(pairs: list[Pair], heads: list[Powers], active: list[int]) -> list[Pair]:
    """The pairs that are left to reduce once the last polynomial has joined, the greatest first."""
    new = heads[-1]
    kept = [
        (common, i, j)
        for common, i, j in pairs
        if not divides(new, common) or common in (_lcm(new, heads[i]), _lcm(new, heads[j]))
    ]
    partners: dict[Powers, list[int]] = {}
    for i in active:
        partners.setdefault(_lcm(new, heads[i]), []).append(i)
    for common, group in partners.items():
        coprime = any(sum(common) == sum(new) + sum(heads[i]) for i in group)
        if not coprime and not any(other != common and divides(other, common) for other in partners):
            kept.append((common, group[0], len(heads) - 1))
    return sorted(kept, key=lambda pair: (_rank(pair[0]), *pair[1:]), reverse=True)


def _lcm(left: Powers, right: Powers) -> Powers:
    return tuple(map(max, left, right))


def _rank(powers: Powers) -> tuple[int, ...]:
    return sum(powers), *(-e for e in reversed(powers))

"""The claim `values`: each real root of the pencil's polynomial is a listed value, or is shown to be none."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

from flint import arb, arb_mat, fmpq_poly, fmpz_poly

from symeig.certificates.checker.pencil import Pencil
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import Absence, Candidates
from symeig.certificates.checker.verification import Refuted
from symeig.errors import quoted
from symeig.table import counted


def account_for(problem: Problem, evidence: Candidates, hulls: Sequence[arb]) -> str:
    """Prove that every real eigenvalue is in one of `hulls`, each of which is known to hold one.

    Each hull holds a root, and so does each excluded ball. If they are apart and as many as the real
    roots, no root is left.
    """
    factors = [factor for factor, _ in Pencil(problem, evidence.degrees).eliminant().factor()[1]]
    roots, balls = sum(root_count(sturm_chain(factor)) for factor in factors), list(hulls)
    if roots != len(hulls) + len(evidence.absent):
        given = f"{len(hulls)} listed and {len(evidence.absent)} excluded"
        raise Refuted(f"the pencil has {counted(roots, 'real root')}, with {given}")
    for item in evidence.absent:
        low, high = item.root.ends()
        if not any(factor(low) * factor(high) < 0 for factor in factors):
            raise Refuted(f"{quoted(item.root.text)} is not proved to be a root of the pencil")
        if not excludes(problem, item, low.union(high)):
            raise Refuted(f"the squares do not exclude {quoted(item.root.text)}")
        balls.append(low.union(high))
    if not all(lower < upper for lower, upper in pairwise(sorted(balls, key=arb.mid))):
        raise Refuted("the listed and excluded roots of the pencil are not proved to differ")
    others = f"{len(evidence.absent)} excluded" if evidence.absent else "no other"
    return f"no value is missing: of {counted(roots, 'candidate')}, {len(hulls)} listed and {others}"


def sturm_chain(squarefree: fmpz_poly) -> list[fmpz_poly]:
    """The polynomial, its derivative, and positive multiples of the negated remainders."""
    chain = [squarefree, squarefree.derivative()]
    while chain[-1].degree() > 0:
        remainder = -(fmpq_poly(chain[-2]) % chain[-1]).numer()
        chain.append(remainder // remainder.content())
    return chain


def root_count(chain: Sequence[fmpz_poly]) -> int:
    """The number of real roots, by Sturm's theorem."""
    at_infinity = [p.leading_coefficient() for p in chain]
    at_minus_infinity = [c * (-1) ** p.degree() for c, p in zip(at_infinity, chain)]
    return sign_changes(at_minus_infinity) - sign_changes(at_infinity)


def sign_changes(numbers: Iterable[Any]) -> int:
    return sum(left != right for left, right in pairwise(number > 0 for number in numbers if number))


def excludes(problem: Problem, evidence: Absence, value: arb) -> bool:
    """True proves that no real eigenvalue is in the ball.

    Scale each vector of a pair so that its largest coordinate is 1. The rows of the pencil vanish there. The
    squares of the monomials of half the degree add up to 1 or more, and further squares only add to that. So
    rows and squares cannot add up to a form whose coefficients have sizes that total less than 1.
    """
    pencil = Pencil(problem, evidence.degrees)
    halves = pencil.monomials([degree // 2 for degree in evidence.degrees])
    if len(evidence.multipliers) != pencil.F.nrows() or {len(s) for s in evidence.squares} != {len(halves)}:
        raise Refuted("the multipliers and squares do not fit the pencil")
    multipliers = arb_mat([[c.ball() for c in evidence.multipliers]])
    total = (multipliers * (arb_mat(pencil.F) - value * arb_mat(pencil.Q))).entries()
    forms = arb_mat([[c.ball() for c in square] for square in evidence.squares])
    gram = forms.transpose() * forms + 1
    for (u, v), c in zip(product(halves, halves), gram.entries()):
        total[pencil.columns[tuple(sorted(u + v))]] += c
    return sum(map(abs, total)) < 1

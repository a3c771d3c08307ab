"""The claim `values`: each real root of the pencil's polynomial is a listed value, or is shown to be none."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from flint import arb, arb_mat, fmpz_poly

from symeig.certificates.checker.pencil import Pencil
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import Absence, Candidates
from symeig.certificates.checker.verification import Refuted
from symeig.table import counted


def account_for(problem: Problem, evidence: Candidates, hulls: Sequence[arb]) -> str:
    """Prove that every real eigenvalue is in one of `hulls`, each of which is known to hold one."""
    roots = real_roots(Pencil(problem, evidence.degrees).eliminant())
    unlisted = set(range(len(roots)))
    for number, hull in enumerate(hulls, 1):
        # An eigenvalue is a root, so it is the only root whose ball it can be in.
        met = {k for k, root in enumerate(roots) if root.overlaps(hull)}
        if len(met) != 1:
            raise Refuted(f"value {number} is not told apart from another root of the pencil")
        unlisted -= met
    waiting = list(evidence.absent)
    for root in (roots[k] for k in sorted(unlisted)):
        if not waiting or not waiting[0].root.stands_for(root):
            raise Refuted(f"{root.str(15, radius=False)} may be an eigenvalue: it is not listed or excluded")
        if not excludes(problem, waiting.pop(0), root):
            raise Refuted(f"the squares do not exclude {root.str(15, radius=False)}")
    if waiting:
        raise Refuted(f"{waiting[0].root.text} is excluded, but is not an unlisted root of the pencil")
    others = f"{len(unlisted)} excluded" if unlisted else "no other"
    return f"no value is missing: of {counted(len(roots), 'candidate')}, {len(hulls)} listed and {others}"


def real_roots(polynomial: fmpz_poly) -> list[arb]:
    """A ball for each distinct real root, ascending."""
    squarefree = polynomial // polynomial.gcd(polynomial.derivative())
    roots = [root.real for root, _ in squarefree.complex_roots() if root.imag.contains(0)]
    return sorted(roots, key=arb.mid)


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

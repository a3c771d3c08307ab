"""The evidence for the claim `values` where the solutions cannot be counted: a pencil, and exclusions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import decimal, doubling, precision
from symeig.arithmetic.polynomials import Root, coefficients
from symeig.certificates.checker.candidates import excludes, sign_changes, sturm_chain
from symeig.certificates.checker.pencil import MAX_COLUMNS, Pencil, column_count, usual_degrees
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import MAX_BITS, read_absence
from symeig.certificates.checker.verification import Refuted
from symeig.certificates.squares import find_squares
from symeig.errors import LimitError

_MOST_COLUMNS_OF_ONE_BLOCK = 70  # with an indefinite B there may be no squares at all


class Evidence(NamedTuple):
    record: dict[str, Any]
    bits: int  # that the checker will need, about


def pencil_evidence(problem: Problem, values: Sequence[RealAlgebraic]) -> Evidence | None:
    """For all the real eigenvalues of a problem. None where the evidence is not found within the limits."""
    if not problem.is_rational or problem.root != 1:
        return None
    try:
        degrees, polynomial = _eliminant(problem)
        roots = _real_roots(polynomial)
        bits, unlisted = _unlisted(roots, values)
        absent = [_absence(problem, root, bits, roots) for root in unlisted]
    except LimitError:
        return None
    record = {"degrees": list(degrees), "absent": [item.record for item in absent]}
    return Evidence(record, max([bits, *(item.bits for item in absent)]))


def _eliminant(problem: Problem) -> tuple[Sequence[int], fmpz_poly]:
    for degrees in _confining_degrees(problem):
        try:
            return degrees, Pencil(problem, degrees).eliminant()
        except Refuted:
            continue
    raise LimitError("no pencil within the limit confines the values")


def _confining_degrees(problem: Problem) -> Iterator[Sequence[int]]:
    """The form's own, which do for the simplest, then those that do for a generic form, then higher ones."""
    yield [problem.order] * len(problem.blocks)
    for step in range(3):
        yield [degree + step for degree in usual_degrees(problem)]


def _real_roots(polynomial: fmpz_poly) -> list[Root]:
    """By bisection, which unlike FLINT's method is not stalled by roots that all but coincide."""
    roots = []
    for factor, _ in polynomial.factor()[1]:
        lead, *rest = (c.bit_length() for c in reversed(factor.coeffs()))
        bound = fmpq(2) ** (3 + max((bits - lead) // k for k, bits in enumerate(rest, 1)))  # Fujiwara's
        chain = sturm_chain(factor)
        changes = cache(lambda point, chain=chain: sign_changes(p(point) for p in chain))
        waiting = [(-bound, fmpq(0)), (fmpq(0), bound)]
        while waiting:
            low, high = waiting.pop()
            if (count := changes(low) - changes(high)) == 1:
                roots.append(Root(coefficients(factor), low, high))
            elif count:
                waiting += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return roots


def _unlisted(roots: Sequence[Root], values: Sequence[RealAlgebraic]) -> tuple[int, list[Root]]:
    """A precision that tells the roots from each other, and the roots that are not values."""
    for bits in doubling() if len(roots) > len(values) else ():
        balls = [enclosure(value, bits) for value in values]
        met = [[root for root in roots if root.enclose(bits).overlaps(ball)] for ball in balls]
        are_apart = not any(a.enclose(bits).overlaps(b.enclose(bits)) for a, b in combinations(roots, 2))
        if are_apart and all(len(own) <= 1 for own in met):
            return bits, [root for root in roots if not any(root in own for own in met)]
    return 0, []


def _absence(problem: Problem, root: Root, known: int, roots: Sequence[Root]) -> Evidence:
    """The nearer the next root is, the more precision the squares need."""
    with precision(64):
        scale = max((abs(c).mid() for slope in problem.slopes for c in slope.values()), default=arb(1))
        gaps = [abs(root.enclose(known) - other.enclose(known)).upper() for other in roots if other != root]
        crowding = int(float((1 + scale / min(gaps, default=scale)).log_base(2)))
        size = int(float(scale.log_base(10)))
    for degrees, bits in _attempts(problem, 192 + 8 * crowding):
        with precision(bits):
            if not (found := find_squares(Pencil(problem, degrees), root.enclose(bits))):
                continue
            digits = bits // 8
            text = f"0e{size - digits}" if root.enclose(bits).is_zero() else decimal(root.enclose, digits)
            record = {"root": text, "degrees": list(degrees), **found}
            item = read_absence(record, "the exclusion", len(degrees))
            if excludes(problem, item, arb.union(*item.root.ends())):
                return Evidence(record, bits // 2)
    raise LimitError("no squares within the limit exclude a root")


def _attempts(problem: Problem, bits: int) -> list[tuple[Sequence[int], int]]:
    """Even degrees and precisions for the squares, the cheap and likely ones first."""
    order, most = problem.order, MAX_COLUMNS if len(problem.blocks) == 2 else _MOST_COLUMNS_OF_ONE_BLOCK
    choices = product(range(order - order % 2, 3 * order + 1, 2), repeat=len(problem.blocks))
    attempts = [
        (max(degrees) > 2 * order, more, columns, degrees)
        for degrees, more in product(choices, (bits, 3 * bits))
        if (columns := column_count(problem, degrees)) <= most and more <= MAX_BITS // 2
    ]
    return [(degrees, more) for _, more, _, degrees in sorted(attempts)]

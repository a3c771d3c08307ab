"""The evidence for the claim `values` where the solutions cannot be counted: a pencil, and exclusions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from flint import arb, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import decimal, doubling, precision
from symeig.certificates.checker.candidates import real_roots
from symeig.certificates.checker.pencil import MAX_COLUMNS, Pencil, column_count
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import MAX_BITS
from symeig.certificates.checker.verification import Refuted
from symeig.certificates.squares import find_squares
from symeig.errors import LimitError
from symeig.limits import DEFAULT_DIGITS


class Evidence(NamedTuple):
    record: dict[str, Any]
    bits: int  # that the checker will need, about


def pencil_evidence(problem: Problem, values: Sequence[RealAlgebraic]) -> Evidence | None:
    """For all the real eigenvalues of a problem. None where the evidence is not found within the limits."""
    if not problem.is_rational or problem.root != 1:
        return None
    try:
        degrees, polynomial = _eliminant(problem)
        bits, unlisted = _unlisted(polynomial, values)
        absent = [_absence(problem, polynomial, k) for k in unlisted]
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
    sizes, order = [len(block) for block in problem.blocks], problem.order
    yield [order] * len(sizes)
    if len(sizes) == 1:
        degrees = [sizes[0] * (order - 2) + max(1, problem.order_of_B - 1)]
    else:
        m, n = sizes
        degrees = min([n, 2 * m - 1], [2 * n - 1, m], key=lambda pair: column_count(problem, pair))
    for step in range(3):
        yield [degree + step for degree in degrees]


def _unlisted(polynomial: fmpz_poly, values: Sequence[RealAlgebraic]) -> tuple[int, list[int]]:
    """A precision that tells each value from the other real roots, and the places of those."""
    for bits in doubling():
        with precision(bits):
            roots = real_roots(polynomial)
        balls = [enclosure(value, bits) for value in values]
        met = [[k for k, root in enumerate(roots) if root.overlaps(ball)] for ball in balls]
        if all(len(places) <= 1 for places in met):
            break
    return bits, sorted(set(range(len(roots))).difference(*met))


def _absence(problem: Problem, polynomial: fmpz_poly, place: int) -> Evidence:
    def root(bits: int) -> arb:
        with precision(bits):
            return real_roots(polynomial)[place]

    for degrees, bits in _attempts(problem, 192 + 8 * _crowding(problem, polynomial, place)):
        with precision(bits):
            found = find_squares(Pencil(problem, degrees), root(bits))
        if found:
            text = "0" if root(bits).is_zero() else decimal(root, DEFAULT_DIGITS)
            return Evidence({"root": text, "degrees": list(degrees), **found}, bits // 2)
    raise LimitError("no squares within the limit exclude a root")


def _attempts(problem: Problem, bits: int) -> list[tuple[Sequence[int], int]]:
    """Even degrees and precisions for the squares, the cheap and likely ones first."""
    order = problem.order
    choices = product(range(order - order % 2, 3 * order + 1, 2), repeat=len(problem.blocks))
    attempts = [
        (max(degrees) > 2 * order, more, columns, degrees)
        for degrees, more in product(choices, (bits, 3 * bits))
        if (columns := column_count(problem, degrees)) <= MAX_COLUMNS and more <= MAX_BITS // 2
    ]
    return [(degrees, more) for _, more, _, degrees in sorted(attempts)]


def _crowding(problem: Problem, polynomial: fmpz_poly, place: int) -> int:
    """By how many bits the distance from a real root to the next is less than the largest entry."""
    with precision(64):
        roots = real_roots(polynomial)
        scale = max((abs(c).mid() for slope in problem.slopes for c in slope.values()), default=arb(1))
        gaps = [abs(root.mid() - roots[place].mid()).mid() for k, root in enumerate(roots) if k != place]
        return int(float((1 + scale / min(gaps, default=arb(1))).log_base(2)))

"""Checks each claim of a certificate.

A comparison of balls is true only where it holds for all their points, so a claim is checked
only where a comparison succeeds, and never because its opposite fails.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from math import prod
from typing import Any, NamedTuple

from flint import arb, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.certificates.checker.candidates import account_for
from symeig.certificates.checker.pencil import why_absent
from symeig.certificates.checker.points import Locator, Point
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import Document, Image, Numeral, Value
from symeig.certificates.checker.verification import (
    CHECKED,
    NOT_CHECKED,
    Claim,
    Refuted,
    Unchecked,
    Verification,
    outcome,
    subject,
)
from symeig.errors import LimitError
from symeig.table import counted

MAX_WORK = 400_000_000  # multiplications of short numbers, about


class Level(NamedTuple):
    """The solutions that are claimed to have one value."""

    name: str
    claim: Value
    points: list[Point]
    hull: arb  # holds all their values
    sign: int  # as claimed


def check(document: Document) -> Verification:
    _limit_work(document)
    with precision(document.bits):
        checker = _Checker(document)
        claims = [outcome("existence", checker.existence)]
        for name, test in checker.further_claims():
            stopped = Claim(name, NOT_CHECKED, "it rests on existence")
            claims.append(outcome(name, test) if claims[0].status == CHECKED else stopped)
    return Verification(tuple(claims), document.guarantee, subject(document))


def _limit_work(document: Document) -> None:
    tensor, size = document.tensor, sum(document.tensor.sizes)
    points = sum(len(value.pairs) for value in document.values)
    points += len(document.nonreal or ()) + len(document.unscalable)
    entries = [*tensor.entries.items(), *(tensor.B.entries.items() if tensor.general and tensor.B else ())]
    terms = sum(min(len(index), size) ** 2 + len(entry) for index, entry in entries)
    work = (1 + points) * (terms + size**3 + 500)
    for item in document.pencil.absent if document.pencil else ():
        work += len(item.multipliers) ** 2 + sum(len(square) ** 2 for square in item.squares)
    if work * (1 + (document.bits / 384) ** 2) > MAX_WORK:
        raise LimitError(
            f"checking {points} solutions of this size at {document.bits} bits is past the limit"
        )


def _values(numbers: Sequence[int]) -> str:
    return f"value{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


class _Checker:
    """A method for each claim returns what it has proved, or raises Refuted or Unchecked."""

    def __init__(self, document: Document):
        self.document, self.problem = document, Problem(document.tensor)
        self.locator = Locator(self.problem)
        self.levels: list[Level] = []
        self.zero_is_exact = self.is_equal = self.is_complete = False
        self.proved = document.guarantee == "proved"

    def further_claims(self) -> Iterator[tuple[str, Callable[[], str]]]:
        values = self.document.values
        yield from (("distinctness", self.distinctness), ("digits", self.digits), ("order", self.order))
        if not all(value.digits.sign for value in values):
            yield "zero", self.zero
        yield from (("equality", self.equality), ("multiplicities", self.multiplicities))
        # Evidence is checked wherever it is given, even if the guarantee does not call for it.
        if self.proved or self.document.nonreal is not None:
            yield "completeness", self.completeness
        if self.proved or any(value.family_dimension for value in values):
            yield "families", self.families
        if self.proved or self.document.pencil:
            yield "values", self.values

    def existence(self) -> str:
        tensor = self.document.tensor
        if tensor.B and not tensor.general and not self.problem.is_definite():
            raise Refuted("B is not proved positive definite")
        for number, value in enumerate(self.document.values, 1):
            points: list[Point] = []
            for pair in value.pairs:
                points.append(self.locator.point(f"value {number}, pair {len(points) + 1}", pair, points))
            if not points:
                raise Refuted(f"value {number} has no pair")
            hull = reduce(arb.union, (point.value for point in points))
            self.levels.append(Level(f"value {number}", value, points, hull, value.digits.sign))
        return "each listed pair stands for a real eigenpair"

    def _halves(self) -> list[list[Point]]:
        """The lists in which each real solution belongs once: an odd order has (v, x) and (-v, -x)."""
        return [
            [point for level in self.levels if level.sign != left_out for point in level.points]
            for left_out in ((-1, 1) if self.problem.is_mirrored else (None,))
        ]

    def _separate(self, points: Sequence[tuple[str, Sequence[Any]]]) -> None:
        marks = sorted(((self.problem.fingerprint(z), name) for name, z in points), key=lambda m: m[0].mid())
        for (lower, first), (upper, second) in pairwise(marks):
            if not lower < upper:
                raise Refuted(f"{first} and {second} are not proved to differ")

    def _require_signs(self) -> None:
        for level in self.levels:
            if level.sign and not level.sign * level.hull > 0:
                raise Refuted(f"{level.name} is not proved to have its sign")

    def distinctness(self) -> str:
        if self.problem.is_mirrored:
            self._require_signs()
        for half in self._halves():
            self._separate([(point.name, point.z) for point in half])
        return "no pair is listed twice"

    def digits(self) -> str:
        for level in self.levels:
            for point in level.points:
                if level.sign and not level.claim.digits.stands_for(point.value):
                    raise Refuted(f"{point.name}: the value is {point.value.str(20)}, not proved as listed")
                if not all(map(Numeral.stands_for, point.pair.coordinates, point.z)):
                    raise Refuted(f"{point.name}: the vectors are not proved to have the digits listed")
        self._require_signs()
        fewest = min((level.claim.digits.digits for level in self.levels if level.sign), default=0)
        values = f", and the nonzero values to {counted(fewest, 'digit')} or more" if fewest else ""
        return f"right as printed: the unit vectors{values}"

    def order(self) -> str:
        for lower, upper in pairwise(self.levels):
            if not lower.hull < upper.hull:
                raise Refuted(f"{lower.name} is not proved to be below {upper.name}")
        return "the values differ, and ascend"

    def _are_roots(self, level: Level, polynomial: fmpz_poly) -> bool:
        """Whether the values, to the power `problem.root`, are proved to be roots of the polynomial."""
        sources = [point for point in level.points if not isinstance(point.pair.evidence, Image)]
        for point in sources:
            if point.exact and not point.exact.value_is_root_of(polynomial):
                raise Refuted(f"{point.name}: the exact value is not as listed")
        return all(point.exact for point in sources)

    def zero(self) -> str:
        zeros = [level for level in self.levels if not level.sign]
        for level in zeros:
            if not all(point.value.contains(0) for point in level.points):
                raise Refuted(f"{level.name} is not zero")
        if not all([self._are_roots(level, fmpz_poly([0, 1])) for level in zeros]):
            raise Unchecked("the value listed as 0 lacks exact evidence")
        self.zero_is_exact = True
        return "the value listed as 0 is exactly zero"

    def equality(self) -> str:
        open_values = [number for number, level in enumerate(self.levels, 1) if not self._is_one_value(level)]
        if open_values:
            raise Unchecked(f"no exact evidence that the pairs have one value, at {_values(open_values)}")
        self.is_equal = True
        return "pairs that are listed under one value have exactly the same"

    def _is_one_value(self, level: Level) -> bool:
        points, polynomial, root = level.points, level.claim.polynomial, self.problem.root
        if not all(point.value.overlaps(points[0].value) for point in points):
            raise Refuted(f"the pairs of {level.name} have different values")
        if polynomial is None and not level.sign:
            polynomial = fmpz_poly([0, 1])
        roots = False
        if polynomial is not None:
            # Without a root of the derivative, the hull holds one root at most.
            slope = polynomial.derivative()(prod([level.hull] * root))
            if not abs(slope) > 0:
                raise Refuted(f"the polynomial of {level.name} is not proved to have only one root there")
            roots = self._are_roots(level, polynomial)
            if level.claim.polynomial is not None and not roots:
                raise Refuted(f"{level.name} has a polynomial, but no exact evidence that it is a root")
        tied = all(isinstance(point.pair.evidence, Image) for point in points[1:])
        # These arguments give equal powers, so for an even one the signs must agree too.
        agree = (
            root % 2 == 1
            or len(points) == 1
            or abs(level.hull) > 0
            or (not level.sign and self.zero_is_exact)
        )
        return (tied or roots) and agree

    def multiplicities(self) -> str:
        open_values = []
        for number, level in enumerate(self.levels, 1):
            for point in level.points:
                if point.multiplicity is None and point.pair.multiplicity == 1:
                    raise Refuted(f"{point.name} is not proved simple")
                if point.multiplicity not in (None, point.pair.multiplicity):
                    raise Refuted(f"{point.name} has the multiplicity {point.multiplicity}")
            open_values += [number] * any(point.multiplicity is None for point in level.points)
        if open_values:
            raise Unchecked(
                f"multiple pairs and pairs on families, at {_values(open_values)}; any others are as listed"
            )
        if all(point.multiplicity == 1 for level in self.levels for point in level.points):
            return "each pair is a simple solution"
        return "each pair is isolated, and has the multiplicity listed"

    def completeness(self) -> str:
        """Isolated solutions whose multiplicities add up to the count leave room for no other."""
        if self.document.nonreal is None:
            raise Unchecked("the complex solutions are not given, so pairs could be missing")
        count, nonreal = self.problem.count, 2 * len(self.document.nonreal)
        for half in self._halves():
            if any(point.multiplicity is None for point in half):
                raise Refuted("a pair is not proved to be isolated, so the count does not apply")
            given = sum(point.multiplicity or 0 for point in half) + nonreal + len(self.document.unscalable)
            if given != count:
                raise Refuted(f"{given} solutions are given, of {count}")
        others: list[tuple[str, Sequence[Any]]] = []
        for number, centre in enumerate(self.document.nonreal, 1):
            z = self.locator.nonreal(name := f"nonreal solution {number}", centre)
            # The conjugate is a solution too. If the two differ, neither is real in any scale.
            others += [(name, z), (f"the conjugate of {name}", [v.conjugate() for v in z])]
        for number, evidence in enumerate(self.document.unscalable, 1):
            others.append((name := f"unscalable solution {number}", self.locator.unscalable(name, evidence)))
        for half in self._halves():
            self._separate([(point.name, point.z) for point in half] + others)
        if self.problem.is_mirrored:
            self._require_signs()
            if not self.zero_is_exact and not all(level.sign for level in self.levels):
                raise Unchecked("for an odd order it rests on the value listed as 0 being zero")
        self.is_complete = True
        return f"no pair is missing: {count} of {count} complex solutions, {count - nonreal} of them real"

    def families(self) -> str:
        most = self.problem.size - len(self.problem.blocks)
        for level in self.levels:
            is_isolated = all(point.multiplicity for point in level.points)
            if level.claim.family_dimension > (0 if is_isolated else most):
                raise Refuted(f"{level.name} has no pair on a family of that dimension")
        if not self.is_complete:
            raise Unchecked("the dimensions of the sets of pairs rest on completeness")
        return "there is no family of pairs"

    def values(self) -> str:
        if self.document.pencil:
            return account_for(self.problem, self.document.pencil, [level.hull for level in self.levels])
        if not (self.is_complete and self.is_equal):
            raise Unchecked(f"it rests on completeness and equality, since {why_absent(self.problem)}")
        return "no value is missing, since no pair is"

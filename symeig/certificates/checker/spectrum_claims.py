"""Checks each claim of a certificate.

A comparison of balls is true only where it holds for all their points, so a claim is checked
only where a comparison succeeds, and never because its opposite fails.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from flint import acb, arb, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.certificates.checker.problem import Problem, evaluate
from symeig.certificates.checker.schema import Document, Exact, Image, Numeral, Pair, Value
from symeig.certificates.checker.simple_solutions import Equations
from symeig.certificates.checker.substitution import Budget, ExactSolution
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


class Point(NamedTuple):
    """A real solution that is proved to exist."""

    name: str
    pair: Pair
    z: list[arb]  # of unit length, turned as the claimed vectors are
    value: arb
    simple: bool  # True is proved
    exact: ExactSolution | None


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
    points = 1 + sum(len(value.pairs) for value in document.values) + len(document.nonreal or ())
    terms = sum(min(len(index), size) ** 2 + len(entry) for index, entry in tensor.entries.items())
    if points * (terms + size**3 + 500) * (1 + (document.bits / 384) ** 2) > MAX_WORK:
        raise LimitError(
            f"checking {points - 1} solutions of this size at {document.bits} bits is past the limit"
        )


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except Refuted as reason:
        raise Refuted(f"{name}: {reason}") from None


def _rounds_to(ball: arb, digits: Numeral) -> bool:
    """Half a unit in the last place, and a little more, since balls cannot decide a tie."""
    return 1000 * abs(ball - digits.ball()) < 501 * digits.unit()


def _values(numbers: Sequence[int]) -> str:
    return f"value{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


class _Checker:
    """A method for each claim returns what it has proved, or raises Refuted or Unchecked."""

    def __init__(self, document: Document):
        self.document, self.problem = document, Problem(document.tensor)
        self.equations, self.budget = Equations(self.problem), Budget()
        self.levels: list[Level] = []
        self.zero_is_exact = self.is_complete = False
        self.proved = document.guarantee == "proved"

    def further_claims(self) -> Iterator[tuple[str, Callable[[], str]]]:
        values = self.document.values
        yield from (("distinctness", self.distinctness), ("digits", self.digits), ("order", self.order))
        if not all(value.digits.sign for value in values):
            yield "zero", self.zero
        yield from (("equality", self.equality), ("multiplicities", self.multiplicities))
        if self.proved:
            yield "completeness", self.completeness
        if self.proved or any(value.family_dimension for value in values):
            yield "families", self.families

    def existence(self) -> str:
        if not self.problem.is_definite:
            raise Refuted("B is not proved positive definite")
        for number, value in enumerate(self.document.values, 1):
            points: list[Point] = []
            for pair in value.pairs:
                name = f"value {number}, pair {len(points) + 1}"
                with _about(name):
                    points.append(self._point(name, pair, points))
            if not points:
                raise Refuted(f"value {number} has no pair")
            hull = reduce(arb.union, (point.value for point in points))
            self.levels.append(Level(f"value {number}", value, points, hull, value.digits.sign))
        return "each listed pair stands for a real eigenpair"

    def _point(self, name: str, pair: Pair, earlier: list[Point]) -> Point:
        evidence, exact = pair.evidence, None
        if isinstance(evidence, Image):
            if evidence.of >= len(earlier):
                raise Refuted("it is the image of no earlier pair")
            if not self.problem.is_fixed_by(evidence.sources, evidence.signs):
                raise Refuted("the map is not a symmetry of the tensor")
            source = earlier[evidence.of]
            z = [sign * source.z[i] for i, sign in zip(evidence.sources, evidence.signs)]
            simple = source.simple
        elif isinstance(evidence, Exact):
            exact = ExactSolution(self.problem, evidence, self.budget)
            z, simple = exact.balls, self.equations.is_simple(exact.balls)
        else:
            z, simple = self.equations.enclose([v.ball() for v in evidence.centre]), True
        z = self.problem.unit_vectors(z)
        for block in self.problem.blocks:
            if sum(z[i] * pair.coordinates[i].ball() for i in block) < 0:
                z[block.start : block.stop] = [-z[i] for i in block]
        return Point(name, pair, z, evaluate([self.problem.form], z)[0], simple, exact)

    def _halves(self) -> list[list[Point]]:
        """The lists in which each real solution belongs once: an odd order has (v, x) and (-v, -x)."""
        return [
            [point for level in self.levels if level.sign != left_out for point in level.points]
            for left_out in ((-1, 1) if self.problem.order % 2 else (None,))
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
        if self.problem.order % 2:
            self._require_signs()
        for half in self._halves():
            self._separate([(point.name, point.z) for point in half])
        return "no pair is listed twice"

    def digits(self) -> str:
        for level in self.levels:
            for point in level.points:
                if level.sign and not _rounds_to(point.value, level.claim.digits):
                    raise Refuted(f"{point.name}: the value is {point.value.str(20)}, not proved as listed")
                if not all(map(_rounds_to, point.z, point.pair.coordinates)):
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
        """Whether the values, or for an odd order their squares, are proved to be roots of the polynomial."""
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
        return "pairs that are listed under one value have exactly the same"

    def _is_one_value(self, level: Level) -> bool:
        points, polynomial, odd = level.points, level.claim.polynomial, self.problem.order % 2
        if not all(point.value.overlaps(points[0].value) for point in points):
            raise Refuted(f"the pairs of {level.name} have different values")
        if polynomial is None and not level.sign:
            polynomial = fmpz_poly([0, 1])
        roots = False
        if polynomial is not None:
            # Without a root of the derivative, the hull holds one root at most.
            slope = polynomial.derivative()(level.hull * level.hull if odd else level.hull)
            if not abs(slope) > 0:
                raise Refuted(f"the polynomial of {level.name} is not proved to have only one root there")
            roots = self._are_roots(level, polynomial)
        tied = all(isinstance(point.pair.evidence, Image) for point in points[1:])
        # For an odd order these arguments give equal squares, so the signs must agree too.
        agree = not odd or len(points) == 1 or abs(level.hull) > 0 or (not level.sign and self.zero_is_exact)
        return (tied or roots) and agree

    def multiplicities(self) -> str:
        open_values = []
        for number, level in enumerate(self.levels, 1):
            for point in level.points:
                if point.simple != (point.pair.multiplicity == 1):
                    raise Refuted(f"{point.name} is {'simple' if point.simple else 'not proved simple'}")
            open_values += [number] * any(not point.simple for point in level.points)
        if open_values:
            raise Unchecked(
                f"multiple pairs and pairs on families, at {_values(open_values)}; any others are simple"
            )
        return "each pair is a simple solution"

    def completeness(self) -> str:
        """As many distinct simple solutions as the count allows leave room for no other."""
        if self.document.nonreal is None:
            raise Unchecked("the complex solutions are not given, so values and pairs could be missing")
        count, nonreal = self.problem.count, 2 * len(self.document.nonreal)
        for half in self._halves():
            if len(half) + nonreal != count:
                raise Refuted(f"{len(half) + nonreal} solutions are given, of {count}")
        others = []
        for number, centre in enumerate(self.document.nonreal, 1):
            name = f"nonreal solution {number}"
            with _about(name):
                z = self.equations.enclose([acb(re.ball(), im.ball()) for re, im in centre])
            # The conjugate is a solution too. If the two differ, neither is real in any scale.
            others += [(name, z), (f"the conjugate of {name}", [v.conjugate() for v in z])]
        for half in self._halves():
            if not all(point.simple for point in half):
                raise Refuted("a pair is not proved simple, so the count does not apply")
            self._separate([(point.name, point.z) for point in half] + others)
        if self.problem.order % 2:
            self._require_signs()
            if not self.zero_is_exact and not all(level.sign for level in self.levels):
                raise Unchecked("for an odd order it rests on the value listed as 0 being zero")
        self.is_complete = True
        return f"no pair is missing: {count} of {count} complex solutions, {count - nonreal} of them real"

    def families(self) -> str:
        if not self.is_complete:
            raise Unchecked("the dimensions of the sets of pairs rest on completeness")
        for level in self.levels:
            if level.claim.family_dimension:
                raise Refuted(f"{level.name} has no family")
        return "there is no family of pairs"

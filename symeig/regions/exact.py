"""Exact ends: a sample decides each interval between the candidates, and then each candidate is tried."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import doubling
from symeig.errors import IncompleteError, LimitError
from symeig.regions.acoustic import Acoustic
from symeig.regions.candidates import candidates
from symeig.regions.crossing import enclosed_zero
from symeig.regions.family import Family, simplest
from symeig.regions.result import End, Interval
from symeig.regions.vectors import CriticalVectors, Zero
from symeig.regions.zeros import Line, Search

MAX_SIDES = {1: 64, 2: 12, 3: 4}  # the longer side, for each shorter one
SMALL_FIELD = 24  # up to this degree of t, exact work on a few lines is quicker than enclosures
MAX_FIELD = 120  # for the search of the whole plane


def exact_region(family: Family) -> list[Interval]:
    """The maximal intervals on which the form is positive."""
    if max(family.shape) > MAX_SIDES.get(min(family.shape), 0):
        raise LimitError("exact regions reach the shapes 1x64, 2x12 and 3x4, either way round")
    if not all(term.is_rational for term in family.terms):
        raise LimitError("exact regions need rational coefficients, and these have irrational ones")
    acoustic = Acoustic(family)
    if acoustic.always_singular:
        return []
    roots = candidates(acoustic)
    samples = _samples(roots)
    positive = [family.least(t).sign() > 0 for t in samples]
    starts: list[End | None] = [None] * positive[0]
    stops: list[End | None] = []
    for root, gap, (before, after) in zip(roots, pairwise(samples), pairwise(positive)):
        candidate = _Candidate(family, root, gap)
        if before != after or (before and not candidate.is_positive(acoustic)):
            end = End(root, before and after, CriticalVectors(candidate))
            stops += [end] * before
            starts += [end] * after
    return [Interval(start, stop) for start, stop in zip(starts, [*stops, None])]


def _samples(roots: Sequence[RealAlgebraic]) -> list[Fraction]:
    """A short rational well inside each interval that the roots leave."""
    if not roots:
        return [Fraction(0)]
    first, last = roots[0].interval(2)[0], roots[-1].interval(2)[1]
    margin = max(abs(first), abs(last)) or Fraction(1)
    gaps = [(first - margin, first)]
    for left, right in pairwise(roots):
        bounds = ((left.interval(digits)[1], right.interval(digits)[0]) for digits in doubling(4))
        gaps.append(next((low, high) for low, high in bounds if low < high))
    gaps.append((last, last + margin))
    return [simplest((3 * low + high) / 4, (low + 3 * high) / 4) for low, high in gaps]


def _may_lie_in_a_plane(zero: Zero) -> bool:
    """Only exact work shows that a component is 0."""
    return any(ball.contains(0) and not ball.is_zero() for vector in zero.vectors(128) for ball in vector)


class _Candidate:
    """A root beside an interval where the form is positive, so that at the root it is nowhere negative."""

    def __init__(self, family: Family, t: RealAlgebraic, gap: tuple[Fraction, Fraction]):
        self._family, self._t, self._gap = family, t, gap  # no other candidate is in the gap
        self._degree = len(t.minimal_polynomial) - 1
        self.swapped = family.shape[0] < family.shape[1]

    def is_positive(self, acoustic: Acoustic) -> bool:
        """Decided exactly: by a margin at a rational nearby, or else by the search for a zero."""
        if any(map(self._has_margin, (10, 30) if self._degree <= SMALL_FIELD else (10, 30, 100))):
            return True
        if zero := self._likely_zero(acoustic):
            self.zero = zero
            return False
        if self._degree > MAX_FIELD and acoustic.n == 3:
            raise IncompleteError(self._too_far("whether the least value touches 0"))
        if zero := Search(acoustic, self._t).anywhere():
            self.zero = zero
        return zero is None

    def _has_margin(self, digits: int) -> bool:
        """True proves the form positive at the root."""
        low, high = self._t.interval(digits)
        with suppress(IncompleteError, LimitError):
            return self._family.least(simplest(low, high), -self._family.drift(low, high)).sign() > 0
        return False

    @cached_property
    def zero(self) -> Zero:
        """A real zero of the form, at a root that is known to be an end."""
        acoustic = Acoustic(self._family)
        zero: Zero | None = self._likely_zero(acoustic) if self._degree <= SMALL_FIELD else None
        for digits in (16, 60) if self._degree > 1 else ():
            if zero is None:
                near = simplest(*self._t.interval(digits))
                zero = enclosed_zero(acoustic, self._guess(digits), near, self._gap, 16 * digits)
        if zero is None or (self._degree <= MAX_FIELD // 2 and _may_lie_in_a_plane(zero)):
            zero = self._likely_zero(acoustic) or zero
        if zero is None and self._degree <= MAX_FIELD:
            zero = Search(acoustic, self._t).anywhere()
        if zero is None:
            raise IncompleteError(self._too_far("the critical vectors"))
        return zero

    def _likely_zero(self, acoustic: Acoustic) -> Zero | None:
        search = Search(acoustic, self._t)
        return search.on_axes_and_planes() or search.on_lines(self._likely_lines())

    def _likely_lines(self) -> Iterator[Line]:
        """Rational lines through the least pair, or near enough to cross a curve of zeros."""
        y = self._guess(16)[1] if min(self._family.shape) == 3 else []
        for most in (12, 10_000):
            for pair in combinations(range(len(y)), 2):
                small, large = sorted(pair, key=lambda i: abs(y[i]))
                ratio = (y[small] / (y[large] or 1)).limit_denominator(most)
                parts = {small: ratio.numerator, large: ratio.denominator}
                yield [parts.get(i, 0) for i in range(3)], [int(i not in pair) for i in range(3)]

    def _guess(self, digits: int) -> list[list[Fraction]]:
        """The longer and the shorter vector of the least pair, at a rational nearby."""
        texts = self._family.least(simplest(*self._t.interval(digits))).vectors(digits)
        return [list(map(Fraction, vector)) for vector in texts][:: -1 if self.swapped else 1]

    def _too_far(self, what: str) -> str:
        return (
            f"{what} at {self._family.parameter} = {self._t.digits(8)} would take a number field of degree "
            f"{self._degree}; the limit is {MAX_FIELD}"
        )

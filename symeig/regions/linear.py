"""The region of a family A + t B of any shape, with each end between proved bounds.

At fixed vectors the form is linear in t, so the least value is concave and the region is one interval.
A t at which the form is proved positive lies inside it. The form at any vectors gives a half-line that
holds it. The choice of the vectors and of the next t affects only the time.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil, lcm

from symeig.arithmetic.balls import digits_to_bits, endpoints, to_fraction
from symeig.arithmetic.scalars import Scalar, enclose_accurately, sign
from symeig.errors import IncompleteError
from symeig.regions.family import Family, simplest
from symeig.regions.result import End, Interval, end_between
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import least

MAX_STEPS = 80
SPARE_DIGITS, MAX_SPARE_DIGITS = 24, 240
SHORT = 1000  # denominators up to here are tried for the components of a vector


def linear_region(family: Family, digits: int) -> list[Interval]:
    """No interval or one. Its bounds agree to `digits` digits unless a gap remains in the least value."""
    inside = _inside(family, digits)
    if inside is None:
        return []
    return [Interval(*(_Side(family, inside, side, digits).end() for side in (-1, 1)))]


def _inside(family: Family, digits: int) -> Fraction | None:
    """A t at which the form is positive. None proves that there is none."""
    bounds: dict[int, Fraction] = {}  # the region lies above bounds[-1] and below bounds[1]
    t, stride = Fraction(0), Fraction(1)
    for places in range(digits + SPARE_DIGITS, digits + SPARE_DIGITS + MAX_STEPS):
        lowest = family.least(t)
        if _sign(lowest) == 1:
            return t
        point = _point(lowest, places)
        short = [_whole([Fraction(v, max(map(abs, u))).limit_denominator(SHORT) for v in u]) for u in point]
        for x, y in (point, short):
            constant, slope = family.form(x, y)
            if side := -sign(slope):
                root = _root(constant, slope, side, places)
                bounds[side] = side * min(side * root, side * bounds.get(side, root))
            elif sign(constant) <= 0:
                return None
        if len(bounds) == 2:
            if bounds[-1] >= bounds[1]:
                return None
            t = simplest((3 * bounds[-1] + bounds[1]) / 4, (bounds[-1] + 3 * bounds[1]) / 4)
        elif bounds:
            ((side, bound),) = bounds.items()
            size = (abs(bound) or 1) * stride
            t, stride = simplest(*sorted(bound - side * size * k for k in (1, 2))), 2 * stride
        else:
            break
    raise IncompleteError(
        f"the form is proved positive for no {family.parameter}, and the contrary is not proved either: "
        "at best its least value comes very near 0"
    )


class _Side:
    """The way from a t inside the region to one of its ends: `side` is 1 upward and -1 downward."""

    def __init__(self, family: Family, inside: Fraction, side: int, digits: int):
        self._family, self._inside, self._side, self._digits = family, inside, side, digits

    def end(self) -> End | None:
        """None proves that the region has no end on this side."""
        family, side = self._family, self._side
        steepest = least(family.terms[1] * side)
        if steepest.sign() >= 0:
            return None
        outer = self._cut(_point(steepest, self._digits + SPARE_DIGITS), self._digits + SPARE_DIGITS)
        if outer is None:
            raise IncompleteError("no vectors were found at which the form falls")
        tried = set()
        for _ in range(MAX_STEPS):  # Newton's method on the least value, which stays outside
            reach = abs(outer - self._inside)
            small, large = sorted((reach, abs(outer or reach)))
            digits = self._digits + 4 + min(ceil(large / small).bit_length() // 3, MAX_SPARE_DIGITS)
            cut = self._cut(_point(family.least(outer), digits), digits + 6)
            step = Fraction(0) if cut is None else max(side * (outer - cut), Fraction(0))
            outer -= side * step
            if step < reach / 10**8:
                guess = simplest(outer - reach / 10**14, outer + reach / 10**14)
                if guess not in tried and (not guess or guess.denominator**2 * reach < 10**10):
                    tried.add(guess)
                    if _sign(there := family.least(guess)) == 0 and side * (guess - self._inside) > 0:
                        return end_between((guess, guess), there.vectors)
            if step**2 <= reach**2 / 10**digits:
                inner = outer - side * min(reach, abs(outer or reach)) / 10 ** (self._digits + 2)
                found = _sign(family.least(inner))
                if found == 1:
                    return end_between((inner, outer), family.least(outer).vectors)
                if found is None:
                    break
                outer = inner
        lowest = family.least(outer)
        return end_between((self._by_chord(outer, lowest.lower), outer), lowest.vectors)

    def _cut(self, vectors: Sequence[Sequence[int]], digits: int) -> Fraction | None:
        """A t from which on, toward this side, the form at the vectors is not positive."""
        constant, slope = self._family.form(*vectors)
        return _root(constant, slope, self._side, digits) if sign(slope) == -self._side else None

    def _by_chord(self, outer: Fraction, lower: Fraction) -> Fraction:
        """A concave function lies above its chords, so the least value is positive short of this t."""
        height = max(self._family.least(self._inside).lower, Fraction(0))
        return self._inside + (outer - self._inside) * (height / (height - lower) if lower < 0 else 1)


def _sign(lowest: Extreme) -> int | None:
    with suppress(IncompleteError):
        return lowest.sign()
    return None


def _point(lowest: Extreme, digits: int) -> list[list[int]]:
    """Integer vectors near the least pair."""
    return [[round(Fraction(v) * 10**digits) for v in vector] for vector in lowest.vectors(digits)]


def _whole(vector: Sequence[Fraction]) -> list[int]:
    scale = lcm(*(v.denominator for v in vector))
    return [int(v * scale) for v in vector]


def _root(constant: Scalar, slope: Scalar, side: int, digits: int) -> Fraction:
    """The root of a line, or a shorter rational that agrees with it to `digits` digits, on the given side."""
    if constant == 0:
        return Fraction(0)
    root = -constant / slope
    if not isinstance(root, Fraction):
        root = to_fraction(endpoints(enclose_accurately(root, digits_to_bits(digits)))[side > 0])
    return simplest(*sorted((root, root + side * abs(root) / 10**digits)))

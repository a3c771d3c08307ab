"""What the paths leave open, for any shape: multiple solutions, samples of families, and values that tie.

An isolated solution counts toward the generic number by its multiplicity, and any other component by at
least 1. So simple and multiple solutions that reach that number together leave room for no other.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from math import inf, prod
from typing import Any

import numpy as np
from flint import acb, acb_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Anchor, Element, Field, Vector, sign_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.ground import Ground, lifted
from symeig.solver.degenerate.local import Germ
from symeig.solver.degenerate.recognition import Approximation, Ends, recognized
from symeig.solver.system import System

_MOST_ENDS = 600
_MOST_FAILURES = 8  # of recognition, which are slow
_MOST_MULTIPLICITY = 64
_TIE_BITS = 128


class _Exact:
    """A solution over a number field: one at each root where the entries have their values."""

    def __init__(self, system: System, field: Field, z: Vector):
        self.system, self.field, self.z, self._ground = system, field, z, Ground.of(system)

    @classmethod
    def at(cls, system: System, approximate: Approximation) -> _Exact | None:
        """One that is proved to solve the equations, and seems to be the approximate one."""
        ground = Ground.of(system)
        guess = recognized(lambda bits: [*approximate(bits), enclosure(ground.place, bits + 32)])
        if guess is None:
            return None
        *z, generator = guess.elements
        if guess.field.compose([c * ONE for c in ground.field.key], generator):
            return None
        point = cls(system, Field(guess.field.modulus, Anchor(generator, ground.place)), z)
        return point if point._solves() else None

    def _at(self, polynomial: dict[tuple[int, ...], Element]) -> Element:
        terms = (prod((self.z[i] for i in k), start=lifted(self.field, c)) for k, c in polynomial.items())
        return self.field.reduce(sum(terms, ZERO))

    def _solves(self) -> bool:
        rows = list(zip(map(self._at, self._ground.equations), self.z))
        return all(
            any(self.z[block]) and len(self.field.span([list(row) for row in rows[block]])) == 1
            for block in self.system.layout.blocks
        )

    def conjugates(self) -> list[list[acb]]:
        """Balls around the coordinates at those roots, and perhaps at others."""
        with precision(256):
            roots = [root for root, _ in fmpz_poly(list(self.field.key)).complex_roots()]
            generator, wanted = acb_poly(lifted(self.field, GENERATOR)), enclosure(self._ground.place, 256)
            return [[acb_poly(v)(r) for v in self.z] for r in roots if generator(r).overlaps(acb(wanted))]

    def value(self, place: RealAlgebraic) -> RealAlgebraic:
        """The eigenvalue at the coordinates, as they are signed."""
        field, layout, metric = self.field, self.system.layout, self._ground.metric
        places = (range(block.start, block.stop) for block in layout.blocks)
        inverse = field.inverse(
            field.reduce(prod(self._at({(i, j): metric[i][j] for i in b for j in b}) for b in places))
        )
        top = self._at(self._ground.form)
        if layout.order % 2 == 0 or not top:
            return field.number(field.reduce(top * inverse ** (layout.order // 2)), place)
        return next(
            root.field.number(root.root, own)
            for root in field.roots([field.reduce(-top * top * inverse**layout.order), ZERO, ONE])
            for own in root.places_over(place)
            if sign_at(root.root, own) == sign_at(top, place)
        )

    def pairs(self, nullity: int, multiplicity: int | None, dimension: int) -> list[Eigenpair]:
        """Those at the real places."""
        found = []
        for place in self.field.places:
            value = self.value(place)
            for turn in (1, -1) if self.system.layout.order % 2 and value else (1,):
                point = FieldPoint(self.system, place, self.z, nullity, turn)
                flipped = self.system.layout.order % 2 and point.orientation() < 0
                found.append(Eigenpair(-value if flipped else value, point, multiplicity, dimension))
        return found


@dataclass(frozen=True)
class Singular:
    """Solutions that are proved not to be simple.

    `count` is at most the sum of the multiplicities of the isolated ones. `pairs` are real ones that are
    proved isolated or on a family, and `unsorted` are real ones that may be either.
    """

    is_degenerate: bool
    count: int
    pairs: list[Eigenpair]
    unsorted: list[Eigenpair]


def singular_solutions(system: System, loose_ends: np.ndarray) -> Singular:
    """Those that can be recognised at the ends of some paths."""
    count, pairs, unsorted, failures = 0, [], [], 0
    seen: list[list[acb]] = []
    try:
        ends = Ends(system, loose_ends[:_MOST_ENDS])
        pinned, degree = ends.pinned(), Ground.of(system).degree
    except (LimitError, np.linalg.LinAlgError):
        return Singular(False, 0, [], [])
    tried, is_degenerate = np.empty((0, system.layout.size)), False
    for z, approximate in pinned:
        if _near(system, tried, z, 1e-5).any() or failures >= _MOST_FAILURES:
            continue
        tried = np.vstack([tried, z])
        if (point := _Exact.at(system, approximate)) is None:
            failures += 1
            continue
        balls = point.conjugates()
        tried = np.vstack([tried, [list(map(complex, ball)) for ball in balls]])
        germ = Germ(system, point.field, point.z)
        if not germ.nullity or not _are_apart(system, balls, seen):
            continue
        is_degenerate, seen = True, seen + balls
        if germ.has_line():
            pairs += point.pairs(germ.nullity, None, 1)
            continue
        # As many paths end at an isolated solution as its multiplicity.
        paths = int(_near(system, ends.z, z, 0.1).sum())
        if multiplicity := germ.multiplicity_up_to(min(paths, _MOST_MULTIPLICITY)):
            count += multiplicity * (point.field.degree // degree)
            pairs += point.pairs(germ.nullity, multiplicity, 0)
        else:
            unsorted += point.pairs(germ.nullity, None, 0)
    return Singular(is_degenerate, count, pairs, unsorted)


def _near(system: System, points: np.ndarray, z: np.ndarray, distance: float) -> np.ndarray:
    """Which points seem to be within some angle of z."""
    blocks, size = system.layout.blocks, np.linalg.norm
    with np.errstate(all="ignore"):
        cosines = [abs(points[:, b] @ z[b].conj()) / size(points[:, b], axis=1) / size(z[b]) for b in blocks]
        return np.min(cosines, axis=0) > 1 - distance**2 / 2


def _are_apart(system: System, new: list[list[acb]], old: list[list[acb]]) -> bool:
    """True proves that the new points differ from each other and from the old, up to the scales of blocks."""
    places = [at for block in system.layout.blocks for at in combinations(range(block.start, block.stop), 2)]
    with precision(256):
        return all(
            any(not (u[i] * v[j] - u[j] * v[i]).contains(0) for i, j in places)
            for k, u in enumerate(new)
            for v in (*new[:k], *old)
        )


def with_exact_ties(
    simple: list[Eigenpair], others: Sequence[Eigenpair], deadline: float = inf
) -> list[Eigenpair]:
    """Enclosed pairs, with an exact value for each that is recognised and seems to equal another, or zero."""
    values = {0: RealAlgebraic(0)} | {id(pair.value): pair.value for pair in (*simple, *others)}
    balls = sorted(
        ((enclosure(v, _TIE_BITS), key) for key, v in values.items()), key=lambda item: item[0].mid()
    )
    tied = {
        key for left, right in zip(balls, balls[1:]) if left[0].overlaps(right[0]) for _, key in (left, right)
    }
    failures = 0
    for pair in simple:
        if id(pair.value) in tied and failures < _MOST_FAILURES and time.monotonic() < deadline:
            tied.remove(id(pair.value))
            exact = _exact_value(pair)
            failures += exact is None
            values[id(pair.value)] = pair.value if exact is None else exact
    pairs = [replace(pair, value=values[id(pair.value)]) for pair in simple]
    # At an odd order, the mirror image of a pair with the value 0 is the same pair.
    return [
        new
        for new, old in zip(pairs, simple)
        if not (_is_mirror(new) and new.value is not old.value and not new.value)
    ]


def _is_mirror(pair: Any) -> bool:
    return pair._point.turn < 0


def _exact_value(pair: Any) -> RealAlgebraic | None:
    """From an exact solution that is proved to be the enclosed one."""
    solution = pair._point.solution
    with suppress(LimitError):
        if point := _Exact.at(solution.system, solution.coordinates):
            for place in point.field.places:
                if solution.is_at(FieldPoint(solution.system, place, point.z, 0).coordinates):
                    value = point.value(place)
                    flipped = solution.system.layout.order % 2 and value and (value > 0) != (pair.value > 0)
                    return -value if flipped else value
    return None

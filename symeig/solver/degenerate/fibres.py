"""All real eigenpairs over one exact point u."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from flint import arb, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.balls import accurate, precision
from symeig.arithmetic.field import ONE, ZERO, Element, Field, Vector, restore, sign_at, store, value_at
from symeig.arithmetic.polynomials import Coefficients, of_square
from symeig.solver.degenerate.field_points import ExactPoint, FieldPoint
from symeig.solver.degenerate.ground import Matrix
from symeig.solver.degenerate.local import Germ
from symeig.solver.degenerate.quadrics import Component, combination, independent, real_zeros, restricted
from symeig.solver.degenerate.root_sums import RootSum, SplitPoint
from symeig.solver.degenerate.short_side import Sheets

_MOST_EAGER_DEGREE = 8


@dataclass(eq=False)
class Patch:
    """A connected set of real eigenpairs with one value over one point u, and one pair of it."""

    sheets: Sheets
    value: RealAlgebraic
    field: Field
    place: RealAlgebraic
    z: Vector
    dimension: int
    on_complex_family: bool
    germs: dict[object, Germ]  # shared by the conjugates of the point

    def point(self, nullity: int | None = None, turn: int = 1) -> ExactPoint:
        """The pair."""
        return FieldPoint(self.sheets.system, self.place, self.z, nullity, turn)

    @cached_property
    def germ(self) -> Germ:
        key = (self.field.key, *map(store, self.z))
        if key not in self.germs:
            self.germs[key] = Germ(self.sheets.system, self.field, self.z)
        return self.germs[key]

    @cached_property
    def is_simple(self) -> bool:
        if self.dimension or self.on_complex_family:
            return False
        return self.point().has_nullity_at_most(0) or not self.germ.nullity

    @property
    def multiplicity(self) -> int | None:
        """Of a single pair. None on a complex family."""
        return 1 if self.is_simple else None if self.on_complex_family else self.germ.multiplicity


class _SimplePatch(Patch):
    """A simple pair with a square root in it, for which no larger field is built."""

    is_simple = True

    def __init__(self, sheets: Sheets, value: RealAlgebraic, point: ExactPoint):
        self.sheets, self.value, self.dimension, self._point = sheets, value, 0, point

    def point(self, nullity: int | None = None, turn: int = 1) -> ExactPoint:
        return self._point


def fibres(sheets: Sheets, field: Field, u: Vector) -> Iterator[tuple[RealAlgebraic, list[Patch]]]:
    """For each real place of u and each value with real pairs over it: the place, and the components."""
    germs: dict[object, Germ] = {}
    candidates = field.gcd(*map(field.evaluator(u), sheets.critical))
    for sheet in field.roots(candidates):
        above, point = sheet.field, [sheet.lift(v) for v in u]
        matrix, *slopes = _matrices_at(sheets, above, point)
        for i, row in enumerate(matrix):
            row[i] = above.reduce(row[i] - sheet.root)
        space = above.null_vectors(matrix)
        forms = independent(above, [restricted(above, slope, space) for slope in slopes])
        if forms and len(space) == 1:
            continue
        if forms and len(independent(above, [*forms, _lengths(above, space)])) == len(forms):
            continue  # a combination of the forms is definite
        (square,) = above.evaluate(sheets.square, point)
        for place in field.places:
            for own in sheet.places_over(place):
                source = _Value(sheets, above, own, square, sheet.root)
                if above.degree > 1 and (pairs := _simple_pairs(sheets, above, own, point, space, forms)):
                    value = source.number()
                    yield place, [_SimplePatch(sheets, value, pair) for pair in pairs]
                elif components := real_zeros(above, own, forms, len(space)):
                    value = source.number()
                    yield place, [_patch(sheets, value, above, point, space, c, germs) for c in components]


def _simple_pairs(
    sheets: Sheets, field: Field, place: RealAlgebraic, u: Vector, space: list[Vector], forms: list[Matrix]
) -> list[ExactPoint]:
    """The two zeros of one form on a plane, if they are real and plainly simple. Otherwise none."""
    if len(space) != 2 or len(forms) != 1:
        return []
    (a, b), (_, c) = forms[0]
    discriminant = field.reduce(b * b - a * c)
    if not a or not discriminant or sign_at(discriminant, place) < 0:
        return []
    rational = sheets.place_vectors(u, combination(field, [-b, a], space))
    points: list[ExactPoint] = []
    for sign in (1, -1):
        radical = sheets.place_vectors([ZERO] * len(u), [sign * v for v in space[0]])
        points.append(
            SplitPoint(sheets.system, [RootSum(place, [(ONE, rational), (discriminant, radical)])], 0)
        )
    return points if all(point.has_nullity_at_most(0) for point in points) else []


def _lengths(field: Field, space: list[Vector]) -> list[Vector]:
    return [[field.dot(v, w) for w in space] for v in space]


def _matrices_at(sheets: Sheets, field: Field, point: Vector) -> list[list[Vector]]:
    """H and its slopes."""
    entries, rows = iter(field.evaluate(sheets.packed, point)), sheets.matrix
    return [[[next(entries, ZERO) for _ in rows] for _ in rows] for _ in (rows, *sheets.slopes)]


def _patch(
    sheets: Sheets,
    value: RealAlgebraic,
    field: Field,
    point: Vector,
    space: list[Vector],
    component: Component,
    germs: dict[object, Germ],
) -> Patch:
    field = component.extensions[-1].field if component.extensions else field
    other = combination(field, component.point, [[component.lift(v) for v in vector] for vector in space])
    z = sheets.place_vectors([component.lift(v) for v in point], other)
    return Patch(
        sheets, value, field, component.place, z, component.dimension, component.on_complex_family, germs
    )


class _Value:
    """mu over the length of u to the power of the order.

    Dividing in a large field is slow, so that waits until the value's polynomial is needed.
    """

    def __init__(self, sheets: Sheets, field: Field, place: RealAlgebraic, square: Element, mu: Element):
        self.modulus, self.place, self.order = field.key, place, sheets.system.layout.order
        self.top, self.square = store(mu / sheets.scale), store(square)

    def number(self) -> RealAlgebraic:
        """In a small field it gets its polynomial at once, which makes comparisons quick."""
        number = from_source(self)
        if len(self.modulus) <= _MOST_EAGER_DEGREE + 1 and len(minimal := number.minimal_polynomial) == 2:
            return RealAlgebraic(Fraction(-minimal[1], minimal[0]))
        return number

    def enclose(self, bits: int) -> arb:
        top = value_at(restore(self.top), self.place, bits)
        square = accurate(partial(value_at, restore(self.square), self.place), bits)
        with precision(bits + 16):
            return top / square ** (self.order // 2) / (square.sqrt() if self.order % 2 else 1)

    def annihilator(self) -> Coefficients:
        field, top = Field(fmpz_poly(list(self.modulus))), restore(self.top)
        if not top:
            return (0, 1)
        inverse = field.inverse(restore(self.square))
        if self.order % 2:
            return of_square(field.annihilator(top * top * inverse**self.order))
        return field.annihilator(top * inverse ** (self.order // 2))

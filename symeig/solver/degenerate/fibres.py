"""All real eigenpairs over one exact point u."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from flint import arb, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.balls import accurate, precision
from symeig.arithmetic.field import ZERO, Element, Field, Vector, restore, store, value_at
from symeig.arithmetic.polynomials import Coefficients, of_square
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.local import Germ
from symeig.solver.degenerate.quadrics import Component, combination, independent, real_zeros, restricted
from symeig.solver.degenerate.short_side import Sheets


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
        return (
            FieldPoint(self.sheets.system, self.place, self.z, None).is_plainly_simple()
            or not self.germ.nullity
        )

    @property
    def multiplicity(self) -> int | None:
        """Of a single pair. None on a complex family."""
        return 1 if self.is_simple else None if self.on_complex_family else self.germ.multiplicity


def fibres(sheets: Sheets, field: Field, u: Vector) -> Iterator[tuple[RealAlgebraic, list[Patch]]]:
    """For each real place of u and each value with real pairs over it: the place, and the components."""
    germs: dict[object, Germ] = {}
    candidates = field.gcd(*(field.evaluate(form, u) for form in sheets.critical))
    for sheet in field.roots(candidates):
        above, point = sheet.field, [sheet.lift(v) for v in u]
        matrix, *slopes = _matrices_at(sheets, above, point)
        for i, row in enumerate(matrix):
            row[i] = row[i] - sheet.root
        space = above.kernel(matrix)
        forms = independent(above, [restricted(above, slope, space) for slope in slopes])
        lengths = [[above.dot(v, w) for w in space] for v in space]
        if forms and len(independent(above, [*forms, lengths])) == len(forms):
            continue  # a combination of the forms is definite
        for place in field.places:
            for own in sheet.places_over(place):
                if components := real_zeros(above, own, forms, len(space)):
                    value = from_source(_Value(sheets, above, own, point, sheet.root))
                    yield place, [_patch(sheets, value, above, point, space, c, germs) for c in components]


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

    def __init__(self, sheets: Sheets, field: Field, place: RealAlgebraic, point: Vector, mu: Element):
        (square,) = field.evaluate(sheets.square, point)
        self.modulus, self.place, self.order = field.key, place, sheets.system.layout.order
        self.top, self.square = store(mu / sheets.scale), store(square)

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

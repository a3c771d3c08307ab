"""All real eigenpairs by resultants, for any rational tensor with a vector of length 3 or less."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from flint import fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Field, Vector, rationals
from symeig.arithmetic.polynomials import Coefficients
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.families import Families
from symeig.solver.degenerate.fibres import fibres
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.passing_families import Surroundings
from symeig.solver.degenerate.projection import Projection, project
from symeig.solver.degenerate.quadrics import Undecided
from symeig.solver.degenerate.sieve import is_barren
from symeig.solver.degenerate.simple import SimpleOrbit
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import Orbit
from symeig.solver.exact_values.pairs import eigenpairs
from symeig.solver.system import System

_MOST_EXACT_DEGREE = 8  # past this, enclosing simple pairs is faster than working in their field
_MOST_UNSIFTED_DEGREE = 2


def solve_by_resultants(system: System) -> tuple[list[Eigenpair], list[str]]:
    """The pairs, and what is left undecided."""
    if system.is_constant:
        return [_everywhere(system)], []
    projection = project(system)
    sheets, families, undecided = projection.sheets, Families(), []
    fields = {g: Field(fmpz_poly(list(g))) for g in projection.special}
    _sample_families(projection, fields, families)
    simple: list[tuple[Solution, Orbit]] = []
    for g, source in projection.simple.items():
        if fields[g].degree > _MOST_EXACT_DEGREE:
            orbit = SimpleOrbit(sheets, source, g)
            if (solutions := orbit.over_roots(real=True)) is not None:
                simple += [(solution, orbit) for solution in solutions]
                del fields[g]
    for field, u, abscissas in _special_points(projection, fields):
        try:
            for place, patches in fibres(sheets, field, u):
                families.add_point(
                    patches, Surroundings(projection, field, u, place, abscissas.get(id(place)))
                )
        except Undecided as case:
            undecided.append(f"{case}, so pairs may be missing and families may be larger than listed")
    return [*eigenpairs(simple), *families.pairs()], list(dict.fromkeys(undecided))


def _everywhere(system: System) -> Eigenpair:
    """A sample of the one family of a constant form, whatever its shape."""
    layout = system.layout
    z = [ONE if i == layout.blocks[b].start else ZERO for i, b in enumerate(layout.block_of)]
    point = FieldPoint(system, rationals().places[0], z, layout.size - len(layout.sizes))
    return Eigenpair(RealAlgebraic(system.shift), point, None, layout.size - len(layout.sizes))


def _sample_families(projection: Projection, fields: dict[Coefficients, Field], families: Families) -> None:
    """Those that spread over the whole base, or over an arc. There at most one slope is not zero."""
    sheets = projection.sheets
    if sheets.size > 1 and projection.has_flats:
        for _, (patch,) in fibres(sheets, rationals(), [c * ONE for c in projection.generic_point()]):
            families.add_flat(patch, sheets.size - 1)
    for curve in projection.curves:
        curve.cut([s for g in dict.fromkeys(g for _, g in curve.special) for s in fields[g].places])
        for arc in (arc for arcs in curve.arcs for arc in arcs):
            families.add_arc(arc.patches)


def _special_points(
    projection: Projection, fields: dict[Coefficients, Field]
) -> Iterator[tuple[Field, Vector, dict[int, RealAlgebraic]]]:
    """Each once, in its field; in the plane, with the s at each real place, by the place's identity."""
    size = projection.sheets.size
    if size < 3:
        yield rationals(), [ZERO] * (size - 1) + [ONE], {}
    for g, field in fields.items():
        s = field.reduce(GENERATOR)
        if field.places and size == 2:
            yield field, [ONE, s], {}
        elif field.places:
            parts = [
                field.gcd(*(field.evaluate(c, [ONE, s]) for c in curves))
                for curves in projection.special[g]
                if field.degree <= _MOST_UNSIFTED_DEGREE or not is_barren(projection.sheets, curves, g)
            ]
            for t in field.roots(reduce(field.multiply, parts, [ONE])):
                abscissas = {id(own): place for place in field.places for own in t.places_over(place)}
                if abscissas:
                    yield t.field, [ONE, t.lift(s), t.root], abscissas

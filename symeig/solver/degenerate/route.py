"""All real eigenpairs by resultants, for any tensor with a vector of length 3 or less."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import cast

from flint import arb, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Anchor, Extension, Field, Vector
from symeig.arithmetic.polynomials import Coefficients
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.families import Families
from symeig.solver.degenerate.fibres import fibres
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Form, Ground
from symeig.solver.degenerate.passing_families import Surroundings
from symeig.solver.degenerate.projection import Projection, project
from symeig.solver.degenerate.quadrics import Undecided
from symeig.solver.degenerate.sieve import is_barren
from symeig.solver.degenerate.simple import Located, SimpleOrbit
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import Orbit
from symeig.solver.exact_values.pairs import SimplePoint, eigenpairs
from symeig.solver.system import System

_MOST_EXACT_DEGREE = 4  # past this, enclosing simple pairs is faster than working in their field
_MOST_IRRATIONAL_DEGREE = 12  # the same for irrational entries, whose factors are norms
_MOST_UNSIFTED_DEGREE = 2

Special = dict[Coefficients, list[list[Form]]]
# A point u in its field; in the plane, with the s at each real place, by the place's identity.
Point = tuple[Field, Vector, dict[int, RealAlgebraic]]


def solve_by_resultants(system: System, known: Sequence[Solution] = ()) -> Found:
    """All pairs. Any `known` simple solutions spare some of the work."""
    projection = project(system)
    sheets, families, undecided = projection.sheets, Families(), []
    fields = {g: Field(fmpz_poly(list(g))) for g in projection.special}
    _sample_families(projection, fields, families)
    simple, special = _enclosed(projection, fields, Located(sheets, known))

    def add(points: Iterable[Point]) -> None:
        for field, u, abscissas in points:
            try:
                for place, patches in fibres(sheets, field, u):
                    around = Surroundings(projection, field, u, place, abscissas.get(id(place)))
                    families.add_point(patches, around)
            except Undecided as case:
                undecided.append(f"{case}, so pairs may be missing and families may be larger than listed")

    if sheets.size < 3:
        add([(sheets.ground.field, [ZERO] * (sheets.size - 1) + [ONE], {})])
    add(_special_points(projection, fields, special))
    enclosed = eigenpairs(sum(simple.values(), []))
    # Enclosed pairs get exact values from the conjugate systems, which need a rational metric.
    if any(c.degree() > 0 for row in sheets.ground.metric for c in row):
        tied = _tied(enclosed, list(families.pairs()))
        special = {g: projection.special[g] for g, members in simple.items() if members[0][1] in tied}
        add(_special_points(projection, fields, special))
        enclosed = [pair for pair in enclosed if _orbit(pair) not in tied]
    pairs = [*enclosed, *families.pairs()]
    return Found(pairs, undecided=tuple(dict.fromkeys(undecided)), spare=list(families.spare()))


def simple_solutions(system: System, known: Sequence[Solution]) -> list[Solution]:
    """Distinct simple solutions, real or not: the known ones, and those that the eliminants lead to."""
    projection, census = project(system), Census(system)
    census.add(known)
    for g, source in projection.simple.items():
        orbit = SimpleOrbit(projection.sheets, source, g)
        if orbit.over_roots(projection.sheets, real=True) is not None:
            census.add(orbit.members())
    return census.solutions


def _enclosed(
    projection: Projection, fields: dict[Coefficients, Field], known: Located
) -> tuple[dict[Coefficients, list[tuple[Solution, Orbit]]], Special]:
    """The pairs that need no exact work, and the special points that the two shortcuts leave."""
    sheets, simple, special = projection.sheets, {}, {}
    most = _MOST_EXACT_DEGREE if sheets.ground.degree == 1 else _MOST_IRRATIONAL_DEGREE
    for g, systems in projection.special.items():
        if not (roots := fields[g].places):
            continue
        source = projection.simple.get(g) if len(g) - 1 > most else None
        orbit = source and SimpleOrbit(sheets, source, g)
        solutions = orbit.recognize(sheets, roots, known) if orbit else None
        if solutions is None and sheets.size == 3 and len(g) - 1 > _MOST_UNSIFTED_DEGREE:
            systems = [curves for curves in systems if not is_barren(sheets, curves, g)]
        if solutions is None and systems and orbit:
            solutions = orbit.over_roots(sheets, real=True)
        if solutions and orbit:
            simple[g] = [(solution, orbit) for solution in solutions]
        elif solutions is None and systems:
            special[g] = systems
    return simple, special  # type: ignore[return-value]


def _orbit(enclosed: Eigenpair) -> Orbit:
    return cast(SimplePoint, enclosed._point).orbit


def _tied(enclosed: list[Eigenpair], exact: list[Eigenpair]) -> set[Orbit]:
    """The orbits with a value that enclosures do not tell from zero, or from another pair's."""
    balls = {id(pair.value): enclosure(pair.value, 256) for pair in (*enclosed, *exact)} if enclosed else {}
    close = {k for k, ball in balls.items() if sum(map(ball.overlaps, (arb(0), *balls.values()))) > 1}
    return {_orbit(pair) for pair in enclosed if id(pair.value) in close}


def _sample_families(projection: Projection, fields: dict[Coefficients, Field], families: Families) -> None:
    """Those that spread over the whole base, or over an arc. There at most one slope is not zero."""
    sheets = projection.sheets
    if sheets.size > 1 and projection.has_flats:
        for _, (patch,) in fibres(sheets, sheets.ground.field, [c * ONE for c in projection.generic_point()]):
            families.add_flat(patch, sheets.size - 1)
    for curve in projection.curves:
        curve.cut([s for g in dict.fromkeys(g for _, g in curve.special) for s in fields[g].places])
        for arc in (arc for arcs in curve.arcs for arc in arcs):
            families.add_arc(arc.patches)


def _special_points(
    projection: Projection, fields: dict[Coefficients, Field], special: Special
) -> Iterator[Point]:
    """Those with a first coordinate of 1, each once."""
    size, ground = projection.sheets.size, projection.sheets.ground
    for g, systems in special.items():
        for above in _with_ground(fields[g], ground):
            field, s = above.field, above.lift(fields[g].reduce(GENERATOR))
            if size == 2:
                yield field, [ONE, s], {}
                continue
            below = [(own, place) for place in fields[g].places for own in above.places_over(place)]
            parts = [field.gcd(*(field.evaluate(c, [ONE, s]) for c in curves)) for curves in systems]
            for t in field.roots(reduce(field.multiply, parts, [ONE])):
                if abscissas := {id(top): place for own, place in below for top in t.places_over(own)}:
                    yield t.field, [ONE, t.lift(s), t.root], abscissas


def _with_ground(field: Field, ground: Ground) -> list[Extension]:
    """The least fields with real places that hold a field and the entries."""
    if ground.degree == 1:
        return [Extension(field, field, GENERATOR, ZERO)]
    roots = field.roots([c * ONE for c in ground.field.key])
    anchored = [
        root._replace(field=Field(root.field.modulus, Anchor(root.root, ground.place))) for root in roots
    ]
    return [root for root in anchored if root.field.places]

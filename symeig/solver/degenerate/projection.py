"""Where on the line or the plane of u eigenpairs can lie: finitely many points, and curves."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence
from functools import partial, reduce
from itertools import combinations, count, product

from flint import fmpq, fmpq_mat, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.polynomials import Coefficients, by_powers, coefficients, primitive
from symeig.solver.degenerate.curves import Curve
from symeig.solver.degenerate.eliminants import common_eliminant, degree, simple_zero_count
from symeig.solver.degenerate.factoring import factors, gcd, quotient, rational_multiple
from symeig.solver.degenerate.ground import Ground
from symeig.solver.degenerate.short_side import Form, Sheets, cross, in_one_variable
from symeig.solver.degenerate.simple import Source
from symeig.solver.system import System


class _BadFrame(Exception):
    """The coordinates are not general enough."""


class Projection:
    """Every eigenpair is on a flat sheet, over a curve, or over one of the special points.

    `special` maps an irreducible polynomial in s to the systems of curves whose common zeros over its
    roots are special; on a line, the roots themselves are. `simple` names the source of those
    polynomials that are simple factors of one eliminant and of no other.
    """

    def __init__(self, sheets: Sheets):
        self.sheets = sheets
        self.special: dict[Coefficients, list[list[Form]]] = defaultdict(list)
        self.simple: dict[Coefficients, Source] = {}
        self.curves: list[Curve] = []
        moving = [(factor, power) for factor, power in sheets.factors if not sheets.is_flat(factor)]
        flat = [factor for factor, _ in sheets.factors if sheets.is_flat(factor)]
        self.has_flats = bool(flat)
        pairs = [*combinations((f for f, _ in moving), 2), *((f, g) for f, _ in moving for g in flat)]
        crossings = [sheets.resultant(f, g) for f, g in pairs]
        # Each vanishes where a sheet of the factor meets another of them, or is level in a direction.
        levels = [
            [sheets.resultant(f, sheets.derivative(f, d)) for d in sheets.directions] for f, _ in moving
        ]
        if any(level.is_zero() for group in levels for level in group):
            raise _BadFrame
        self._special_loci = [*crossings, *(group[0] for group in levels)]
        if sheets.size == 2:
            sources = [[Source([level], self._on_line(level), [])] for (level,) in levels]
            for crossing in crossings:
                self._add([], self._on_line(crossing))
        else:
            sources = self._plane([f for f, _ in moving], levels, crossings)
        for (factor, power), group in zip(moving, sources):
            others = [f for f, _ in sheets.factors if f != factor]
            for source in group:
                source = source._replace(excluded=[*source.excluded, *others, factor.derivative("mu")])
                simple = self._add(source.curves, source.eliminant)
                self.simple |= dict.fromkeys(simple if power == 1 else (), source)
        self.simple = {g: source for g, source in self.simple.items() if len(self.special[g]) == 1}

    def generic_point(self) -> list[fmpq]:
        """A point (1, ...) over which only flat sheets have eigenpairs."""
        # A nonzero polynomial does not vanish on a grid with more steps each way than its degree.
        steps = map(fmpq, range(sum(int(locus.total_degree()) for locus in self._special_loci) + 1))
        points = ([fmpq(1), *rest] for rest in product(steps, repeat=self.sheets.size - 1))
        at = self.sheets.ground.at
        return next(point for point in points if all(at(f, [*point, 0, 0, 0]) for f in self._special_loci))

    def _on_line(self, form: Form) -> fmpz_poly:
        return primitive(in_one_variable(rational_multiple(self.sheets.ground, form), 1))

    def _add(self, curves: list[Form], eliminant: fmpz_poly) -> list[Coefficients]:
        """Gives the simple factors."""
        factors = [(coefficients(primitive(g)), power) for g, power in eliminant.factor()[1]]
        for g, _ in factors:
            self.special[g].append(curves)
        return [g for g, power in factors if power == 1]

    def _plane(
        self, moving: list[Form], levels: list[list[Form]], crossings: list[Form]
    ) -> list[list[Source]]:
        ground = self.sheets.ground
        shared, residuals = zip(*(_without_common(ground, group) for group in levels)) if levels else ((), ())
        forms: list[Form] = []
        for whole in (*shared, *crossings):
            _require_general(ground, [whole], finite=False)
            forms += [f for f, _ in factors(ground, whole, 2, 1) if f not in forms]
        systems = [self._systems(*of_factor) for of_factor in zip(moving, shared, residuals)]
        for (first, *rest), _ in (system for group in systems for system in group):
            _require_general(ground, [first, *rest])
            if any(degree(gcd(ground, first, other)) for other in rest):
                raise _BadFrame
        for form in forms:
            _require_general(ground, [form, form.derivative("t")])
        self.curves = [Curve(self.sheets, form) for form in forms]
        for curve in self.curves:
            for condition in curve.conditions:
                _require_general(ground, [curve.form, condition])
        for curve in self.curves:
            for condition, g in curve.special:
                self.special[g].append([curve.form, condition])
        return [
            [Source(c, common_eliminant(ground, c), excluded) for c, excluded in group] for group in systems
        ]

    def _systems(
        self, factor: Form, shared: Form, residuals: list[Form]
    ) -> list[tuple[list[Form], list[Form]]]:
        """Triples of curves whose common zeros hold those of a factor's pairs that are off `shared`.

        With each come some forms. A pair where none vanishes is on the triple, and alone over a simple zero.
        A cubic has curves of lower degree than its levels: see `_syzygies`.
        """
        sheets, ground = self.sheets, self.sheets.ground
        if factor.degrees()[3] != 3 or not all(map(degree, residuals)):
            return [(residuals, [shared])]
        kernel, syzygies = _syzygies(sheets, factor)
        if any(syzygy.is_zero() for syzygy in syzygies):
            return [(residuals, [shared])]
        common, (first, second, _) = _without_common(ground, syzygies)
        _require_general(ground, [common], finite=False)
        parts = [f for f, _ in factors(ground, common, 2, 1)]
        systems = [([first, second, residuals[2]], [shared, common, sum(kernel)])]
        for curve in (f for f in parts if not ground.reduce(shared % f).is_zero()):
            systems.append(([curve, *residuals[1:]], [shared, first, *(f for f in parts if f != curve)]))
        return systems


def _syzygies(sheets: Sheets, cubic: Form) -> tuple[list[Form], list[Form]]:
    """A vector of forms, and for each direction a curve of degree 13 that holds the pairs of a cubic factor.

    At a pair, (1, mu, mu^2) is orthogonal to the derivatives of the cubic's coefficients in all directions.
    The vector is made of the minors of those derivatives, so it is a multiple of (1, mu, mu^2), perhaps zero.
    It may then stand for these powers in mu times a derivative of the cubic, with mu^3 reduced by the cubic.
    """
    parts = by_powers(cubic, 3)[:3]
    slopes = [sheets.gradient(part) for part in parts]
    kernel = [
        sum(v * w for v, w in zip(sheets.normal, cross(slopes[k - 2], slopes[k - 1]))) for k in range(3)
    ]
    raised = [*kernel[1:], -sum(v * part for v, part in zip(kernel, parts))]
    curves = [
        sum(v * sheets.derivative(part, d) for v, part in zip(raised, parts)) for d in sheets.directions
    ]
    return list(map(sheets.ground.reduce, kernel)), list(map(sheets.ground.reduce, curves))


def _without_common(ground: Ground, curves: list[Form]) -> tuple[Form, list[Form]]:
    """The greatest common divisor, and the curves divided by it."""
    common = reduce(partial(gcd, ground), curves)
    return common, [quotient(ground, curve, common) for curve in curves]


def _require_general(ground: Ground, curves: Sequence[Form], finite: bool = True) -> None:
    """The first curve misses (0, 0, 1). If `finite`, no common real point is on the line r = 0."""
    if curves[0].degrees()[2] != degree(curves[0]):
        raise _BadFrame
    if finite:
        common = reduce(partial(gcd, ground), (curve.subs({"r": 0}) for curve in curves))
        if RealAlgebraic.roots(
            coefficients(primitive(in_one_variable(rational_multiple(ground, common), 2)))[::-1]
        ):
            raise _BadFrame


def seems_degenerate(system: System) -> bool:
    """A quick guess, from the first steps of the projection."""
    sheets = Sheets(system, _first_frame(min(system.layout.sizes)))
    (factor, power), *others = sheets.factors
    if others or power > 1 or sheets.is_flat(factor):
        return True
    levels = [sheets.resultant(factor, sheets.derivative(factor, d)) for d in sheets.directions]
    if not all(levels):
        return True
    if sheets.size == 3:
        return simple_zero_count(sheets.ground, levels) < system.layout.count
    return any(gcd(sheets.ground, *sheets.gradient(levels[0])).degrees()[:2])


def _first_frame(size: int) -> list[list[int]]:
    return [[[1]], [[1, 0], [0, 1]], [[1, 2, 2], [1, -1, -3], [0, 0, 1]]][size - 1]


def project(system: System) -> Projection:
    """In the first frame of a fixed sequence that is general enough. The choice affects only the time."""
    size = min(system.layout.sizes)
    if size < 3:
        return Projection(Sheets(system, _first_frame(size)))
    frame = _first_frame(size)
    for seed in count():
        try:
            if fmpq_mat(frame).det():
                return Projection(Sheets(system, frame))
        except _BadFrame:
            pass
        generator = random.Random(seed)
        frame = [[generator.randint(-3 - seed, 3 + seed) for _ in range(3)] for _ in range(3)]
    raise AssertionError("unreachable")

"""Where on the line or the plane of u eigenpairs can lie: finitely many points, and curves."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import combinations, count, product
from math import prod

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.polynomials import Coefficients, coefficients, primitive
from symeig.solver.degenerate.curves import Curve
from symeig.solver.degenerate.eliminants import common_eliminant
from symeig.solver.degenerate.short_side import Form, Sheets, in_one_variable
from symeig.solver.degenerate.simple import Source
from symeig.solver.system import System


class _BadFrame(Exception):
    """The coordinates are not general enough."""


class Projection:
    """Every eigenpair is on a flat sheet, over a curve, or over one of the special points.

    `special` maps an irreducible polynomial in s to the systems of plane curves whose common zeros
    over its roots are special (no curves, on a line). `simple` names the source of those polynomials
    that are simple factors of one eliminant and of no other.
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
        crossings = [f.resultant(g, "mu") for f, g in pairs]
        # Each vanishes where a sheet of the factor meets another of them, or is level in a direction.
        levels = [[f.resultant(sheets.derivative(f, d), "mu") for d in sheets.directions] for f, _ in moving]
        if any(level.is_zero() for group in levels for level in group):
            raise _BadFrame
        self._special_locus = prod([*crossings, *(group[0] for group in levels)], start=sheets.zero + 1)
        if sheets.size == 2:
            sources = [
                Source([], primitive(in_one_variable(level, 1)), sheets.zero + 1) for (level,) in levels
            ]
            for crossing in crossings:
                self._add([], primitive(in_one_variable(crossing, 1)))
        else:
            sources = self._plane(levels, crossings)
        for (factor, power), source in zip(moving, sources):
            source = source._replace(excluded=source.excluded * (sheets.critical[0] / factor))
            simple = self._add(source.curves, source.eliminant)
            self.simple |= dict.fromkeys(simple if power == 1 else (), source)
        self.simple = {g: source for g, source in self.simple.items() if len(self.special[g]) == 1}

    def generic_point(self) -> list[fmpq]:
        """A point (1, ...) over which only flat sheets have eigenpairs."""
        # A nonzero polynomial does not vanish on a grid with more steps each way than its degree.
        steps = map(fmpq, range(int(self._special_locus.total_degree()) + 1))
        points = ([fmpq(1), *rest] for rest in product(steps, repeat=self.sheets.size - 1))
        return next(point for point in points if self._special_locus(*point, *[fmpq(0)] * 3))

    def _add(self, curves: list[Form], eliminant: fmpz_poly) -> list[Coefficients]:
        """Gives the simple factors."""
        factors = [(coefficients(primitive(g)), power) for g, power in eliminant.factor()[1]]
        for g, _ in factors:
            self.special[g].append(curves)
        return [g for g, power in factors if power == 1]

    def _plane(self, levels: list[list[Form]], crossings: list[Form]) -> list[Source]:
        shared = [reduce(lambda f, g: f.gcd(g), group) for group in levels]
        residuals = [[level / common for level in group] for group, common in zip(levels, shared)]
        forms: list[Form] = []
        for whole in (*shared, *crossings):
            forms += [f for f, _ in whole.factor()[1] if f not in forms]
        for curves in residuals:
            _require_general(curves)
            if not all(f.gcd(g).is_constant() for f, g in combinations(curves, 2)):
                raise _BadFrame
        for form in forms:
            _require_general([form, form.derivative("t")])
        self.curves = [Curve(self.sheets, form) for form in forms]
        for curve in self.curves:
            for condition in curve.conditions:
                _require_general([curve.form, condition])
        for curve in self.curves:
            for condition, g in curve.special:
                self.special[g].append([curve.form, condition])
        return [Source(curves, common_eliminant(curves), common) for curves, common in zip(residuals, shared)]


def _require_general(curves: Sequence[Form]) -> None:
    """The first curve misses (0, 0, 1), and no common real point is on the line r = 0."""
    if curves[0].degrees()[2] != curves[0].total_degree():
        raise _BadFrame
    common = reduce(fmpq_poly.gcd, (in_one_variable(curve.subs({"r": 0}), 2) for curve in curves))
    if RealAlgebraic.roots(coefficients(primitive(common))[::-1]):
        raise _BadFrame


def project(system: System) -> Projection:
    """In the first frame of a fixed sequence that is general enough. The choice affects only the time."""
    size = min(system.layout.sizes)
    if size < 3:
        return Projection(Sheets(system, [[int(i == j) for j in range(size)] for i in range(size)]))
    frame = [[1, 2, 2], [1, -1, -3], [0, 0, 1]]
    for seed in count():
        try:
            if fmpq_mat(frame).det():
                return Projection(Sheets(system, frame))
        except _BadFrame:
            pass
        generator = random.Random(seed)
        frame = [[generator.randint(-3 - seed, 3 + seed) for _ in range(3)] for _ in range(3)]
    raise AssertionError("unreachable")

"""All real pairs of a rational mode, with its families and multiple solutions, by exact algebra."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from math import prod

from flint import arb, fmpq_mat

from symeig.arithmetic.balls import ball_sign, precision, to_fmpq
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Field, Vector, rationals, value_at
from symeig.arithmetic.polynomials import interpolate
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.ground import Ground
from symeig.solver.degenerate.local import Germ
from symeig.solver.degenerate.short_side import cross
from symeig.solver.enclosures.solution import chart, linearize
from symeig.solver.general import plane
from symeig.solver.general.pairs import ModePoint, pairs_at
from symeig.solver.general.plane import UNIT, Form, Points, partials
from symeig.solver.system import ModeSystem, Polynomial

MAX_PENCIL = 16
_QUICK_BITS = 1024
EVERY = "every real number is an eigenvalue"
_ROUTE = "the exact route for families and multiple solutions"

Found = tuple[list[Eigenpair], list[str]]  # the pairs, and what keeps them from being the whole spectrum


def obstacle(system: ModeSystem) -> str | None:
    """Why the system is out of reach, or None."""
    if system.weights.is_rational and is_diagonal(system):
        try:
            Ground.of(system)
        except LimitError as error:
            return str(error)
        return None
    if not system.is_rational:
        return f"{_ROUTE} takes rational entries only, and this tensor has irrational ones"
    size = system.layout.size
    if size > 3 and not (_is_pencil(system) and size <= MAX_PENCIL):
        return f"{_ROUTE} reaches dimension 3, matrices of side {MAX_PENCIL}, and diagonal tensors with p = q"
    return None


def solve_exactly(system: ModeSystem) -> Found:
    if is_diagonal(system):
        return list(_diagonal(system)), []
    return _pencil(system) if _is_pencil(system) else _Plane(system).solve()


def is_diagonal(system: ModeSystem) -> bool:
    """Whether the equations are a_i x_i^k = lambda b_i x_i^k, with no b_i zero."""
    powers = [{(i,) * system.layout.degree} for i in range(system.layout.size)]
    return all(f.keys() <= own == h.keys() for f, h, own in zip(system.left, system.weights.left, powers))


def _diagonal(system: ModeSystem) -> Iterator[Eigenpair]:
    """The values are the a_i / b_i, each on the space spanned by the axes that have it."""
    size, degree = system.layout.size, system.layout.degree
    ground = Ground.of(system)
    values = [
        ground.form.get((i,) * (degree + 1), ZERO) / to_fmpq(h[(i,) * degree])
        for i, h in enumerate(system.weights.left)
    ]
    for axis, value in enumerate(values):
        if values.index(value) == axis:
            z, dimension = [ONE if i == axis else ZERO for i in range(size)], values.count(value) - 1
            point = FieldPoint(system, rationals().places[0], z, size - 1 if degree > 1 else dimension)
            multiplicity = None if dimension else degree ** (size - 1)
            yield Eigenpair(
                ground.field.number(value, ground.place), ModePoint(point, 1), multiplicity, dimension
            )


def _is_pencil(system: ModeSystem) -> bool:
    return system.layout.order == system.layout.weight_order == 2


def _pencil(system: ModeSystem) -> Found:
    """The roots of det(A - lambda B), each on its kernel."""
    size = system.layout.size
    A, B = (
        fmpq_mat([[to_fmpq(f.get((j,), 0)) for j in range(size)] for f in side.left])
        for side in (system, system.weights)
    )
    determinant = interpolate(range(size + 1), [(A - B * t).det() for t in range(size + 1)])
    if determinant == 0:
        return [], [f"{EVERY}: A - lambda B is singular for every lambda"]
    pairs = []
    for factor, power in determinant.factor()[1]:
        field = Field(factor)
        if field.places:
            value = field.reduce(GENERATOR)
            z, *more = field.kernel(
                [[a - b * value for a, b in zip(*rows)] for rows in zip(A.tolist(), B.tolist())]
            )
            for place in field.places:
                point = FieldPoint(system, place, z, None if power > 1 else 0)
                pairs += pairs_at(point, None if more else power, len(more))
    return pairs, []


def _is_plainly_simple(system: ModeSystem, z: list[arb]) -> bool:
    """Whether balls around a solution show its Jacobian to be nonsingular. False proves nothing."""
    with precision(_QUICK_BITS):
        pivots = [max(range(len(z)), key=lambda i: abs(z[i]).mid())]
        return ball_sign(linearize(system, chart(system, z, pivots), pivots)[1].det()) != 0


def _form(polynomial: Polynomial) -> Form:
    return plane.RING.from_dict({tuple(map(k.count, range(4))): to_fmpq(c) for k, c in polynomial.items()})


class _Plane:
    """A dimension up to 3, where the solutions are the zeros of F x H. Unused coordinates are set to 0."""

    def __init__(self, system: ModeSystem):
        layout = system.layout
        self.system, self.size, self.is_normalized = system, layout.size, layout.excess != 0
        self.F, self.H = (
            [*map(_form, side.left), *[0 * UNIT] * (3 - self.size)] for side in (system, system.weights)
        )
        self.unused = [plane.R, plane.S, plane.T][self.size :]
        self.cut = h = _form(system.weights.form) if self.is_normalized else UNIT
        # Where H_i is not zero, the i-th is a multiple of the gradient of (F_i / H_i)^root / h^excess.
        self.slopes = [
            [
                layout.root * h * (g * df - f * dg) - layout.excess * f * g * dh
                for df, dg, dh in zip(partials(f), partials(g), partials(h))
            ]
            for f, g in zip(self.F, self.H)
        ]
        self.varying: list[list[Form]] = []  # for each real family of many values, where its value is level

    def solve(self) -> Found:
        minors = [*cross(self.F, self.H), *self.unused]
        pairs = list(self._on_zeros(minors) if any(minors) else self._everywhere())
        if not self.is_normalized and any(plane.samples([*self.F, *self.H, *self.unused])):
            return pairs, [f"{EVERY}: at some real x, both A x^(p-1) and B x^(q-1) are zero"]
        if not self.varying:
            return pairs, []
        claim = EVERY if not self.is_normalized and self._covers_the_line(pairs) else None
        return pairs, [
            f"{claim or 'the eigenvalues fill an interval'}: the value varies along a family of pairs, "
            "which is left out"
        ]

    def _everywhere(self) -> Iterator[Eigenpair]:
        level = [slope for row in self.slopes for slope in row]
        points = plane.region_samples(self.cut if self.is_normalized else sum(h * h for h in self.H))
        return self._family(points, level, any(level), 2)

    def _on_zeros(self, minors: list[Form]) -> Iterator[Eigenpair]:
        curves, rest = plane.split(minors)
        whole = prod(curves, start=UNIT)
        for points in plane.finite_zeros(rest):
            if points.at(whole) and any(map(points.at, self.H)):
                yield from self._apart(points.field, points.z[: self.size])
        for points in plane.finite_zeros(partials(whole)) if curves else ():
            for place in points.field.places if any(map(points.at, self.H)) else ():
                if plane.is_isolated(whole, points, place):
                    yield from pairs_at(FieldPoint(self.system, place, points.z[: self.size], None), None)
        sampled: list[Form] = []
        for curve in curves:
            if any(h % curve != 0 for h in self.H) and self.cut % curve != 0:
                level = [form for row in self.slopes for form in cross(row, partials(curve))]
                varies = any(form % curve != 0 for form in level)
                yield from self._family(
                    self._along(curve, [] if varies else sampled), [curve, *level], varies, 1
                )
                sampled += [curve] * (not varies)

    def _apart(self, field: Field, z: Vector) -> Iterator[Eigenpair]:
        """The pairs at a solution on no curve. Its conjugates have its multiplicity."""
        multiplicity: int | None
        nullity, multiplicity = 0, 1
        if not _is_plainly_simple(self.system, [value_at(v, field.places[0], _QUICK_BITS) for v in z]):
            germ = Germ(self.system, field, z)
            nullity, multiplicity = germ.nullity, germ.multiplicity
        for place in field.places:
            yield from pairs_at(FieldPoint(self.system, place, z, nullity), multiplicity)

    def _along(self, curve: Form, sampled: list[Form]) -> Iterator[Points]:
        """Samples of a curve. One at a smooth point of a curve that is sampled is on a family that is."""
        found = plane.arc_samples(curve, self.cut)
        # The real points of a line or a conic are connected.
        if curve.total_degree() < 3 and not any(plane.finite_zeros([curve, self.cut])):
            found = islice(found, 1)
        for points in found:
            if all(points.at(other) or not any(map(points.at, partials(other))) for other in sampled):
                yield points

    def _family(
        self, samples: Iterable[Points], level: list[Form], varies: bool, dimension: int
    ) -> Iterator[Eigenpair]:
        """The pairs at the samples of a curve or of the plane, unless the value varies there."""
        for points in samples:
            pairs = self._pairs(points, dimension)
            if varies and (pairs or not self.is_normalized):
                self.varying.append(level)
                return
            yield from pairs

    def _pairs(self, points: Points, dimension: int) -> list[Eigenpair]:
        places = points.field.places if any(map(points.at, self.H)) else []
        directions = (FieldPoint(self.system, place, points.z[: self.size], None) for place in places)
        return [pair for direction in directions for pair in pairs_at(direction, None, dimension)]

    def _covers_the_line(self, pairs: list[Eigenpair]) -> bool:
        """For p = q. The spectrum is closed, and ends only at listed values or where the value is level."""
        level = (pair for forms in self.varying for at in plane.samples(forms) for pair in self._pairs(at, 0))
        ends = [value for value, _ in groupby(sorted(pair.value for pair in (*pairs, *level)))]
        return all(
            any(plane.samples([*(f - value * h for f, h in zip(self.F, self.H)), *self.unused]))
            for value in plane.between(ends)
        )

"""From a real solution of F = lambda H to the pairs of Definition 2.1: none, one, or two mirror images."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from flint import arb, arb_mat, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.balls import ball_sign, doubling, precision
from symeig.arithmetic.field import ONE, Element, Field, Stored, Vector, restore, sign_at, store
from symeig.arithmetic.polynomials import Coefficients
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.results.exact_pair import ExactPair, expression
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values import heights
from symeig.solver.exact_values.orbit import Orbit, vanishes
from symeig.solver.exact_values.pairs import SimplePoint
from symeig.solver.exact_values.real_point import MOST_INVERTED_DEGREE, RealPoint, evaluate
from symeig.solver.exact_values.representation import Partial
from symeig.solver.general.ties import tied
from symeig.solver.system import ModeSystem


def simple_pairs(solutions: Sequence[Solution], orbit: Orbit) -> tuple[list[Eigenpair], list[str]]:
    """The pairs at distinct real solutions, and why any is left out. Symmetric ones share their value."""
    pairs, undecided = [], []
    shared: dict[int, RealAlgebraic] = {}
    for solution, leader in zip(solutions, tied(orbit.system, solutions)):
        try:
            own = pairs_at(SimplePoint(solution, orbit))
        except LimitError as error:
            undecided.append(f"a direction is left out: B x^q may be zero there, and {error}")
            continue
        if len(own) == 1:
            own = [Eigenpair(shared.setdefault(leader, own[0].value), own[0]._point)]
        pairs += own
    return pairs, list(dict.fromkeys(undecided))


def pairs_at(direction: RealPoint, multiplicity: int | None = 1, dimension: int = 0) -> list[Eigenpair]:
    """The pairs along a real solution at which H is not zero, on a family of the given dimension."""
    p, q = direction.system.layout.order, direction.system.layout.weight_order or 2
    turns = [1]
    if p != q:
        sign = length_sign(direction)
        if sign == 0 or (sign < 0 and q % 2 == 0):
            return []
        turns = [sign * direction.orientation()] if q % 2 else [1, -1] if p % 2 else [1]
    points = [ModePoint(direction, turn) for turn in turns]
    pairs = [Eigenpair(from_source(_Value(point)), point, multiplicity, dimension) for point in points]
    try:
        return pairs if len(pairs) == 1 or pairs[0].value else pairs[:1]
    except LimitError:  # the assembly meets the same question, and reports it
        return pairs


def length_sign(direction: RealPoint) -> int:
    """The sign of B z^q at the coordinates, exactly."""
    system: Any = direction.system
    if not isinstance(direction, SimplePoint):
        place, z = direction.in_field()
        length = evaluate(system.weights.form, z, Field.of(place).modulus)
        return sign_at(length, place) if length else 0

    def enclose(bits: int) -> arb:
        z = direction.coordinates(bits)
        with precision(bits + 16):
            return system.length(z)

    if not ball_sign(enclose(32)):
        entries = direction.orbit.entries
        gap = heights.square_height(direction.support, entries) + entries.metric_denominator.bit_length()
        if vanishes(enclose, gap):
            return 0
    return next(filter(None, (ball_sign(enclose(bits)) for bits in doubling(32))))


class ModePoint(RealPoint):
    """A real solution, scaled so that B x^q = 1; where p = q, to the Euclidean length 1."""

    system: ModeSystem

    def __init__(self, direction: RealPoint, turn: int):
        super().__init__(direction.system, turn)
        self.direction = direction

    def coordinates(self, bits: int) -> list[arb]:
        return self.direction.coordinates(bits)

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return self.direction.zeros()

    def nullity(self) -> int:
        return self.direction.nullity()

    def in_field(self) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        if not self.system.is_rational:
            raise LimitError("exact vectors need rational entries")
        return self.direction.in_field()

    def factor(self, z: list[arb]) -> arb:
        """What the coordinates are multiplied by, at the working precision."""
        layout = self.system.layout
        if not layout.excess:
            return self.orientation() * sum(v * v for v in z).rsqrt()  # type: ignore[union-attr]
        return self.orientation() / abs(self.system.length(z)).root(layout.weight_order or 2)

    def oriented(self, bits: int) -> list[arb]:
        zeros = self.zeros()[0]
        for working in doubling(bits):
            z = self.coordinates(working)
            with precision(working + 16):
                if (factor := self.factor(z)).is_finite():
                    return [arb(0) if i in zeros else v * factor for i, v in enumerate(z)]
        raise AssertionError("unreachable")

    def inertia(self) -> tuple[int, int, int] | None:  # type: ignore[override]
        """Of A x^p on the surface B x^q = 1; where p = q, of their quotient. None if it is neither."""
        sign = self._length_sign
        return super().inertia()[::sign] if sign else None  # type: ignore[return-value]

    @cached_property
    def _length_sign(self) -> int:
        """That of B x^q at the listed vector. 0 also where the pair is not known to be a critical point."""
        if not self.system.is_gradient:
            return 0
        try:
            return length_sign(self.direction) * self.orientation() ** (self.system.layout.weight_order or 2)
        except LimitError:
            return 0

    def _hessian(self, z: list[arb]) -> list[list[arb]]:
        (image, rows), (normal, bending) = self.system.evaluate(z), self.system.weights.evaluate(z)
        places = range(len(z))
        k = max(places, key=lambda i: abs(normal[i]).mid())
        basis = arb_mat(
            [[-normal[i] / normal[k] if j == k else int(i == j) for j in places] for i in places if i != k]
        )
        return (
            basis * (arb_mat(rows) - arb_mat(bending) * (image[k] / normal[k])) * basis.transpose()
        ).tolist()

    def exact(self) -> ExactPair:
        import sympy

        generator, z = self.in_field()
        field, leader, layout = Field.of(generator), z[self._leaders[0][0]], self.system.layout
        small = field.degree <= MOST_INVERTED_DEGREE
        factor = field.inverse(leader) if small else sign_at(leader, generator)
        z = [field.reduce(v * factor * self.turn) for v in z]
        top, bottom, length = _in_numbers(self.system, z, field)
        if layout.root == 1:
            bottom, length = field.reduce(bottom * length**layout.excess), ONE
        if small:
            top, bottom = field.reduce(top * field.inverse(bottom)), ONE
        symbol = sympy.Symbol("theta")
        value = expression(top, symbol) / expression(bottom, symbol)
        value /= expression(length, symbol) ** sympy.Rational(layout.excess, layout.root)
        x = tuple(expression(v, symbol) for v in z)
        return ExactPair(symbol, expression(field.modulus, symbol), generator, x, None, value)


class _Value:
    def __init__(self, point: ModePoint):
        self.point = point

    def enclose(self, bits: int) -> arb:
        return next(ball for ball in map(self._attempt, doubling(bits)) if ball.is_finite())

    def _attempt(self, bits: int) -> arb:
        direction, system = self.point.direction, self.point.system
        if isinstance(direction, SimplePoint) and system.layout.root == 1:
            return direction.solution.value(bits)
        x = self.point.oriented(bits)
        with precision(bits + 16):
            rows = zip(system.evaluate(x)[0], system.weights.evaluate(x)[0])
            top, bottom = max(rows, key=lambda row: abs(row[1]).mid())
            return system.unscaled(top / bottom)

    def annihilator(self) -> Coefficients:
        """That of the power which is rational in the solution, taken at that power of the variable."""
        gap = (0,) * (self.point.system.layout.root - 1)
        return tuple(c for coefficient in self._of_power() for c in (*gap, coefficient))[len(gap) :]

    def _of_power(self) -> Coefficients:
        direction = self.point.direction
        if isinstance(direction, SimplePoint):
            rational = direction.orbit.rational_value(direction.solution, direction.support)
            if rational is not None:
                return -int(rational.p), int(rational.q)
            if not isinstance(direction.orbit, Partial):
                return direction.orbit.value_polynomial
        place, z = direction.in_field()
        return _power_polynomial(self.point.system, Field.of(place).key, tuple(map(store, z)))


@lru_cache(maxsize=8)
def _power_polynomial(system: ModeSystem, modulus: Coefficients, z: tuple[Stored, ...]) -> Coefficients:
    """It vanishes at the power `layout.root` of the value, at each root of the modulus."""
    field, layout = Field(fmpz_poly(list(modulus))), system.layout
    top, bottom, length = _in_numbers(system, list(map(restore, z)), field)
    top = field.reduce(top**layout.root * length ** max(-layout.excess, 0))
    bottom = field.reduce(bottom**layout.root * length ** max(layout.excess, 0))
    return field.annihilator(field.reduce(top * field.inverse(bottom)))


def _in_numbers(system: ModeSystem, z: Vector, field: Field) -> tuple[Element, Element, Element]:
    """The numerator and the denominator of the multiplier, and B z^q, at a solution where H is not zero."""
    normal = (evaluate(h, z, field.modulus) for h in system.weights.left)
    f, bottom = next((f, h) for f, h in zip(system.left, normal) if h)
    return evaluate(f, z, field.modulus), bottom, evaluate(system.weights.form, z, field.modulus)

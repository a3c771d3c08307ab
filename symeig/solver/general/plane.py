"""The real common zeros of rational forms in the projective plane, exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count, islice, pairwise, product
from math import prod
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpq_mpoly_ctx, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import ball_sign, doubling, endpoints, hull, precision, to_fraction
from symeig.arithmetic.field import GENERATOR, ONE, Element, Field, Vector, rationals
from symeig.arithmetic.polynomials import coefficients, primitive
from symeig.solver.degenerate.short_side import Form, at_balls, in_one_variable

RING = fmpq_mpoly_ctx.get(("r", "s", "t", "theta"), "lex")  # theta is left free for a field's generator
R, S, T, _THETA = RING.gens()
UNIT = RING.constant(1)


class Points(NamedTuple):
    """A point with coordinates in a field. It stands for a real point at each place of the field."""

    field: Field
    z: Vector

    def at(self, form: Form) -> Element:
        return self.field.compose(self.field.evaluate(form, self.z[:2]), self.z[2])


def partials(form: Form) -> list[Form]:
    return [form.derivative(k) for k in range(3)]


def split(forms: Sequence[Form]) -> tuple[list[Form], list[Form]]:
    """The irreducible curves on which all vanish, and the forms without them. Some form is not zero."""
    common = reduce(lambda f, g: f.gcd(g), forms)
    return [curve for curve, _ in common.factor()[1]], [form / common for form in forms if form != 0]


def finite_zeros(forms: Sequence[Form]) -> Iterator[Points]:
    """Each real common zero, once, of forms with no common factor."""
    forms = [form for form in forms if form != 0]
    if all(form(*map(fmpq, (0, 0, 1, 0))) == 0 for form in forms):
        yield _rational(0, 0, 1)
    # The others lie on lines through that point, and no such line is common to all the forms.
    fields = [Field(factor) for factor, _ in _eliminant(forms).factor()[1]]
    lines = [(rationals(), [0 * ONE, ONE]), *((f, [ONE, f.reduce(GENERATOR)]) for f in fields if f.places)]
    for field, line in lines:
        for t in field.roots(field.gcd(*(field.evaluate(form, line) for form in forms))):
            if t.field.places:
                yield Points(t.field, [*map(t.lift, line), t.root])


def _eliminant(forms: Sequence[Form]) -> fmpq_poly:
    """A nonzero polynomial that vanishes at the s of each common zero (1, s, t)."""
    first, *rest = sorted((form.subs({"r": 1}) for form in forms), key=lambda form: form.degrees()[2])
    if first.degrees()[2] == 0:
        return in_one_variable(first, 1)
    mixtures = (sum(k**i * form for i, form in enumerate(rest)) for k in count(1))
    resultants = filter(None, (first.resultant(mixture, "t") for mixture in mixtures))
    return reduce(fmpq_poly.gcd, (in_one_variable(f, 1) for f in islice(resultants, min(2, len(rest)))))


def _rational(*z: Any) -> Points:
    return Points(rationals(), [ONE * v for v in z])


def arc_samples(curve: Form, cut: Form = UNIT) -> Iterator[Points]:
    """Points of a squarefree curve off a coprime form, and one at least on each real arc between its zeros.

    Between the s at which the curve turns, is singular or meets the form, its arcs are graphs over s.
    """
    a, b = next(_centres(curve))
    moved = _moved(curve, a, b)
    meetings = moved.resultant(moved.derivative("t") * _moved(cut, a, b), "t")
    for s in between(_roots(in_one_variable(meetings, 1))):
        for factor, _ in _above(moved, s).factor()[1]:
            if (field := Field(factor)).places:
                t = field.reduce(GENERATOR)
                yield Points(field, [1 + a * t, s + b * t, t])


def region_samples(cut: Form) -> Iterator[Points]:
    """Points off a nonzero form, and one at least in each connected part of the plane without its zeros."""
    curve = prod((factor for factor, _ in cut.factor_squarefree()[1]), start=UNIT)
    a, b = next(_centres(curve))
    if curve.is_constant() or not any(arc_samples(curve)):  # finitely many points separate nothing
        yield _rational(a, b, 1)
        return
    moved = _moved(curve, a, b)
    for s in between(_roots(in_one_variable(moved.resultant(moved.derivative("t"), "t"), 1))):
        for t in between(_roots(_above(moved, s))):
            yield _rational(1 + a * t, s + b * t, t)


def samples(forms: Sequence[Form]) -> Iterator[Points]:
    """Real common zeros, one at least on each connected part of their set."""
    if not any(forms):
        yield _rational(1, 0, 0)
        return
    curves, rest = split(forms)
    yield from finite_zeros(rest)
    for curve in curves:
        yield from arc_samples(curve)
        yield from finite_zeros(partials(curve))


def is_isolated(curve: Form, points: Points, place: RealAlgebraic) -> bool:
    """Whether no other real point of a squarefree curve is near one of its points.

    A box around it is narrowed until the curve misses its floor and its ceiling, meets the upright
    through the point nowhere else, and has no other turn. An arc through the point then meets a wall.
    """
    field, (x, y, t) = points
    if not x and not t:  # no centre would bring (0, 1, 0) into the affine chart
        curve, x, y = curve.compose(S, R, T, _THETA), y, x
    a, b = next((a, b) for a, b in _centres(curve) if x - a * t)
    moved, scale = _moved(curve, a, b), field.inverse(x - a * t)
    centre = Points(field, [ONE, field.reduce((y - b * t) * scale), field.reduce(t * scale)])
    across, up = (field.number(v, place) for v in centre.z[1:])
    slope = moved  # by Rolle's theorem, where this derivative is not zero the upright has no other zero
    while not centre.at(slope):
        slope = slope.derivative("t")
    turns = _roots(in_one_variable(moved.resultant(moved.derivative("t"), "t"), 1))
    others = [turn for turn in turns if turn != across]
    for bits in doubling(4):
        # The box is far narrower than it is high, since an arc may be steep.
        fine = 2 * bits * int(curve.total_degree())
        (left, right), (low, high) = _around(across, fine), _around(up, bits)
        with precision(2 * fine + 64):
            width, height = hull(left, right), hull(low, high)
            nonzero = [(slope, height), (moved, arb(low)), (moved, arb(high))]
            clear = all(ball_sign(at_balls(form, [arb(1), width, v])) for form, v in nonzero)
        if clear and not any(to_fraction(left) <= turn <= to_fraction(right) for turn in others):
            break
    crossings = (t for s in (left, right) for t in _roots(_above(moved, s)))
    return not any(to_fraction(low) < t < to_fraction(high) for t in crossings)


def _around(number: RealAlgebraic, bits: int) -> tuple[fmpq, fmpq]:
    """Rationals on either side, at a distance of about 2^-bits."""
    margin = fmpq(1, 2) ** bits
    low, high = endpoints(enclosure(number, bits))
    return low - margin, high + margin


def between(numbers: Sequence[RealAlgebraic]) -> list[fmpq]:
    """A short rational in each interval into which distinct ascending numbers cut the line."""
    if not numbers:
        return [fmpq(0)]
    inner = []
    for left, right in pairwise(numbers):
        for bits in doubling(1):
            below, above = _around(left, bits + 2)[1], _around(right, bits + 2)[0]
            if (point := fmpq((below * 2 ** (bits - 1)).ceil(), 2 ** (bits - 1))) <= above:
                break
        inner.append(point)
    return [fmpq(_around(numbers[0], 4)[0].floor()), *inner, fmpq(_around(numbers[-1], 4)[1].ceil())]


def _centres(curve: Form) -> Iterator[tuple[int, int]]:
    """Points (a, b, 1) off the curve, from which to project it."""
    for size in count():
        for a, b in product(range(size + 1), repeat=2):
            if size in (a, b) and curve(*map(fmpq, (a, b, 1, 0))):
                yield a, b


def _moved(form: Form, a: int, b: int) -> Form:
    """In the affine coordinates of (1 + a t, s + b t, t). A curve off (a, b, 1) has a constant lead in t."""
    return form.compose(1 + a * T, S + b * T, T, _THETA)


def _above(moved: Form, s: fmpq) -> fmpq_poly:
    return in_one_variable(moved.subs({"s": s}), 2)


def _roots(polynomial: fmpq_poly) -> list[RealAlgebraic]:
    return RealAlgebraic.roots(coefficients(primitive(polynomial))[::-1])

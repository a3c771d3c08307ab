"""Irrational entries that a turn and a stretch in one plane make rational, at the price of a metric.

A quarter turn that keeps a form leaves it one harmonic, cos(4 t + phase), in that plane. The square of the
amplitude is often rational although the phase is not. So turn the harmonic into a sine, and stretch the
second axis by the amplitude. The angle needs a large field, which is built only on demand.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import combinations

from flint import arb, fmpq, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision, to_fmpq, to_fraction
from symeig.arithmetic.field import (
    ONE,
    ZERO,
    Element,
    Field,
    Stored,
    Vector,
    restore,
    sign_at,
    store,
    value_at,
)
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Form, terms_of
from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.exact_values.heights import value_height
from symeig.solver.exact_values.orbit import is_too_high
from symeig.solver.layout import monomial_of
from symeig.solver.structure.points import LinearMap
from symeig.solver.structure.problem import Problem
from symeig.solver.system import System

Planes = list[tuple[int, int]]  # the same two axes in each block


def by_turn(problem: Problem, solve: Callable[[System], Found]) -> Found | None:
    """All pairs, from a rational problem. None unless a turn and a stretch give one.

    Only the exact route gains by it, so sides are 2 or 3.
    """
    sizes = problem.layout.sizes
    if problem.ground.degree == 1 or problem.ground.has_metric or set(sizes) not in ({2}, {3}):
        return None
    for i, j in combinations(range(sizes[0]), 2):
        if found := _rational_model(problem, [(b.start + i, b.start + j) for b in problem.blocks]):
            core, turn = found
            # The stretch hides the symmetry, so the values that it ties are compared exactly.
            if not is_too_high(value_height(core.layout, Entries(core)), core.layout.count):
                return turn.all_pairs(solve(core))
    return None


def _harmonic(problem: Problem, planes: Planes) -> tuple[int, Form, Form] | None:
    """Any n, A and B such that a turn by t takes the form f to f - A + A cos(n t) + B sin(n t)."""
    z, form = problem.z, problem.form

    def rate(f: Form) -> Form:
        return sum(z[i] * f.derivative(j) - z[j] * f.derivative(i) for i, j in planes)

    first = rate(form)
    third = rate(second := rate(first))
    for n in range(1, problem.layout.order * len(planes) + 1) if first else ():
        if third == -n * n * first:
            return n, -second / (n * n), first / n
    return None


def _rational_model(problem: Problem, planes: Planes) -> tuple[System, _Turn] | None:
    """The system after the turn and the stretch, and the way back.

    With cos(n t) = b / r and sin(n t) = -a / r, the turned form is `steady` + `moving` / r.
    """
    if (harmonic := _harmonic(problem, planes)) is None:
        return None
    (n, cosine, sine), ground, layout = harmonic, problem.ground, problem.layout

    def power(exponents: tuple[int, ...]) -> int:
        return sum(exponents[j] for _, j in planes)

    # Without such a term the axes are mirrors already, and a turn would hide the zeros of the pairs.
    even, b = next(((k, c) for k, c in terms_of(sine).items() if power(k) % 2 == 0), ((), ZERO))
    a, sign = terms_of(cosine).get(even, ZERO), b and sign_at(b, ground.place)
    a, b, square = a * sign, b * sign, problem.field.dot([a, b], [a, b])
    if not b or square.degree() > 0:
        return None
    steady = problem.form - cosine
    moving = ground.reduce(problem.linear([b, -a], [cosine, sine]))
    scale = _scale(square[0])
    stretch, form = square[0] * scale**2, {}
    for parity, part in enumerate((steady, moving * scale)):
        for exponents, c in terms_of(part).items():
            if c.degree() > 0 or power(exponents) % 2 != parity:
                return None
            form[monomial_of(exponents)] = to_fraction(c[0] * stretch ** (power(exponents) // 2))
    stretched = {j for _, j in planes}
    lengths = [to_fraction(stretch if i in stretched else fmpq(1)) for i in range(layout.size)]
    metric = tuple(tuple(v * (i == j) for j in range(layout.size)) for i, v in enumerate(lengths))
    return System(layout, form, metric), _Turn(problem, planes, n, [a, b], square[0])


def _scale(square: fmpq) -> fmpq:
    """Its product with the root is near 1."""
    if (square.p * square.q).is_square():
        return fmpq(square.q.isqrt(), square.p.isqrt())
    return fmpq(2) ** ((square.q.bit_length() - square.p.bit_length()) // 2)


class _Turn(LinearMap):
    """Stretches the second axis of each plane by a rational multiple of the length of (a, b), and turns by t.

    That length is the root of `square`, and tan(n t) = -a / b, with b > 0 and |n t| < pi / 2.
    """

    def __init__(self, problem: Problem, planes: Planes, n: int, direction: Vector, square: fmpq):
        rows = [[(i, 0)] for i in range(problem.layout.size)]
        for i, j in planes:
            rows[i], rows[j] = ([(i, 1), (j, 3)], [(i, 2), (j, 4)]) if direction[0] else (rows[i], [(j, 4)])
        super().__init__(problem.system, rows)
        self._place, self._n, self._direction = problem.ground.place, n, list(map(store, direction))
        self._square, self._scale = to_fraction(square), to_fraction(_scale(square))

    def enclose(self, bits: int) -> list[arb]:
        a, b = (value_at(restore(v), self._place, bits) for v in self._direction)
        with precision(bits + 16):
            sin, cos = (arb.atan2(-a, b) / self._n).sin_cos()
            stretch = arb(to_fmpq(self._square)).sqrt() * to_fmpq(self._scale)
            return [arb(1), cos, sin, -stretch * sin, stretch * cos]

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        place, weights = self._exact
        return place, list(map(restore, weights))

    @cached_property
    def _exact(self) -> tuple[RealAlgebraic, list[Stored]]:
        """The cosine is the greatest root of T_n(cos t) = cos(n t), and sin t U_(n-1)(cos t) = sin(n t)."""
        square = to_fmpq(self._square)
        length, place = Field.of(self._place).greatest_root(self._place, [-square * ONE, ZERO, ONE])
        a, b = (length.field.reduce(length.lift(restore(v)) * length.root / square) for v in self._direction)
        first, second = map(_elements, (fmpz_poly.chebyshev_t(self._n), fmpz_poly.chebyshev_u(self._n - 1)))
        above, place = length.field.greatest_root(place, [first[0] - b, *first[1:]])
        field, cos, stretch = above.field, above.root, above.lift(length.root) * to_fmpq(self._scale)
        sin = -above.lift(a) * field.inverse(field.compose(second, cos))
        return place, [store(field.reduce(v)) for v in (ONE, cos, sin, -stretch * sin, stretch * cos)]


def _elements(polynomial: fmpz_poly) -> list[Element]:
    return [c * ONE for c in polynomial.coeffs()]

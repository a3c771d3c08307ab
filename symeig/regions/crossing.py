"""The zero at an end where the least value crosses 0 simply, enclosed by interval Newton steps.

The unknowns are t and all but one component of y, and the equations say that a factor of the acoustic
determinant is singular there. At a simple solution t is a root of that factor's eliminant. So if the
enclosure holds no candidate but the end, t is the end. This spares the work in a field of high degree.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from flint import arb, arb_mat, fmpq, fmpz_mpoly

from symeig.arithmetic.balls import endpoints, hull, precision, to_fmpq, to_fraction
from symeig.regions.acoustic import Acoustic, composed, degree_in_y

Terms = list[tuple[tuple[int, ...], int]]  # a polynomial in a form that pickles

NEWTON_STEPS = 12


def enclosed_zero(
    acoustic: Acoustic,
    guess: Sequence[Sequence[Fraction]],
    t: Fraction,
    gap: tuple[Fraction, Fraction],
    bits: int,
) -> EnclosedZero | None:
    """A zero near the guess at x, y and t, with its t proved to lie inside `gap`. None proves nothing."""
    *y, parameter = acoustic.matrix[0][0].context().gens()

    def in_t(polynomial: fmpz_mpoly) -> fmpz_mpoly:
        return polynomial.compose(*y, composed(acoustic.inner, parameter))

    matrix = [[_terms(in_t(entry)) for entry in row] for row in acoustic.matrix]
    for factor in filter(degree_in_y, acoustic.factors):
        zero = EnclosedZero(in_t(factor), matrix, guess)
        try:
            if zero.locate([*guess[1], t], gap, bits):
                return zero
        except ZeroDivisionError:  # a matrix of balls may be singular
            continue
    return None


class EnclosedZero:
    """Real vectors x and y with A(y)x = 0, to any precision."""

    def __init__(self, factor: fmpz_mpoly, matrix: list[list[Terms]], guess: Sequence[Sequence[Fraction]]):
        self._fixed_x, fixed = (max(range(len(v)), key=lambda i: abs(v[i])) for v in guess)
        n = len(guess[1])
        self._free = [k for k in range(n + 1) if k != fixed]
        self._equations = [_terms(factor.derivative(j)) for j in range(n)]
        self._jacobian = [[_terms(factor.derivative(j).derivative(k)) for k in self._free] for j in range(n)]
        self._matrix = matrix
        self._box: list[tuple[Fraction, Fraction]] = []
        self._bits = 0

    def locate(self, start: Sequence[Fraction], gap: tuple[Fraction, Fraction], bits: int) -> bool:
        """True proves that a box holds one simple solution, with t inside `gap` and A(y) of corank 1."""
        with precision(bits):
            point = [arb(to_fmpq(v)).mid() for v in start]
            for _ in range(NEWTON_STEPS):
                point = [ball.mid() for ball in self._step(point)]
            radii = [fmpq(1, 2) ** (bits // 2) * size for size in [1] * (len(point) - 1) + [abs(point[-1])]]
            box = [v + arb(0, radii[k]) if k in self._free else v for k, v in enumerate(point)]
            image = self._step(box)
            if not all(box[k].contains_interior(image[k]) for k in self._free):
                return False
            if not to_fmpq(gap[0]) < image[-1] < to_fmpq(gap[1]):
                return False
            self._kernel(image)
        self._keep(image, bits)
        return True

    def vectors(self, bits: int) -> list[list[arb]]:
        """Balls around the longer vector and the shorter, which shrink as `bits` grows."""
        while self._bits < bits:
            with precision(2 * self._bits):
                self._keep(self._step(self._step(self._balls())), 2 * self._bits)
        with precision(self._bits):
            box = self._balls()
            return [self._kernel(box), box[:-1]]

    def _step(self, box: list[arb]) -> list[arb]:
        """It keeps every solution in the box. An image inside the box proves that there is exactly one."""
        centre = [ball.mid() for ball in box]
        jacobian = arb_mat([[_value(entry, box) for entry in row] for row in self._jacobian])
        steps = jacobian.solve(arb_mat([[_value(equation, centre)] for equation in self._equations]))
        moved = dict(zip(self._free, steps.entries()))
        return [v - moved[k] if k in moved else box[k] for k, v in enumerate(centre)]

    def _kernel(self, box: list[arb]) -> list[arb]:
        """The determinant is 0, so where a principal minor of the next size is not, this is the kernel."""
        rows = [[_value(entry, box) for entry in row] for row in self._matrix]
        del rows[self._fixed_x]
        column = arb_mat([[-row.pop(self._fixed_x)] for row in rows])
        x = arb_mat(rows).solve(column).entries()
        return [*x[: self._fixed_x], arb(1), *x[self._fixed_x :]]

    def _keep(self, box: list[arb], bits: int) -> None:
        self._box, self._bits = (
            [(to_fraction(low), to_fraction(high)) for low, high in map(endpoints, box)],
            bits,
        )

    def _balls(self) -> list[arb]:
        return [hull(to_fmpq(low), to_fmpq(high)) for low, high in self._box]


def _terms(polynomial: fmpz_mpoly) -> Terms:
    return [(tuple(map(int, powers)), int(c)) for powers, c in polynomial.terms()]


def _value(terms: Terms, point: Sequence[arb]) -> arb:
    # A power of a ball around 0 is NaN in FLINT, and a product is not.
    return sum((c * prod(v for v, e in zip(point, powers) for _ in range(e)) for powers, c in terms), arb(0))

"""The eigenproblem seen from its shorter vector u.

For each u the form is a symmetric matrix H(u) in the other vector (1 x 1 for a symmetric tensor).
Its eigenvalues mu are the sheets of chi(u, mu) = det(mu - H(u)), and an eigenpair lies over u where
the derivatives of H along the sphere vanish together on a vector of an eigenspace. Where the other vector
has a metric, its inverse times H takes the place of H, but not of the derivatives.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, repeat
from math import lcm, prod
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mat

from symeig.arithmetic.field import in_last
from symeig.solver.degenerate import factoring
from symeig.solver.degenerate.ground import Form, Ground
from symeig.solver.system import System

Direction = list[Form]  # a vector field, tangent to the sphere


class Sheets:
    """In the coordinates u of which the tensor's own are ``frame * u``. H has integer coefficients.

    A form is in u, mu, two variables for perturbations, and the generator of the ground field.
    """

    def __init__(self, system: System, frame: Sequence[Sequence[int]]):
        layout, self.ground = system.layout, Ground.of(system)
        self.system, self.frame, self.size = system, frame, len(frame)
        self.side = layout.sizes.index(self.size)
        self.ring = fmpq_mpoly_ctx.get((*"rst"[: self.size], "mu", "epsilon", "zeta", "theta"), "lex")
        *self.u, self.mu, self.epsilon, self.zeta, self.theta = self.ring.gens()
        self.zero = self.ring.constant(0)
        base = layout.blocks[self.side]
        x = [sum((c * v for c, v in zip(row, self.u)), self.zero) for row in frame]
        rest = [i for i in range(layout.size) if layout.block_of[i] != self.side]
        symmetric = [[self.zero] * (len(rest) or 1) for _ in range(len(rest) or 1)]
        for monomial, c in self.ground.form.items():
            term = prod((x[i - base.start] for i in monomial if i not in rest), start=self._constant(c / 2))
            j, l = [rest.index(i) for i in monomial if i in rest] or (0, 0)
            symmetric[j][l] = symmetric[j][l] + term
            symmetric[l][j] = symmetric[l][j] + term
        matrix = symmetric
        if rest and self.ground.has_metric:
            inverse = [[self.ground.inverse_metric[j][l] for l in rest] for j in rest]
            matrix = [[self._combination(row, column) for column in symmetric] for row in inverse]
        self.scale = lcm(*(int(c.q) for row in matrix for h in row for c in h.coeffs()))
        self.matrix = [[self.scale * h for h in row] for row in matrix]
        self._symmetric = [[self.scale * h for h in row] for row in symmetric]
        lowered = [self._combination(row[base], x) for row in self.ground.metric[base]]
        self.square = sum(v * w for v, w in zip(x, lowered))
        self.normal = self.gradient(self.square)

    def _constant(self, element: fmpq_poly) -> Any:
        return in_last(self.ring, element) if element.degree() > 0 else element[0]

    def _combination(self, weights: Sequence[fmpq_poly], forms: Sequence[Form]) -> Form:
        return self.ground.reduce(sum((self._constant(c) * f for c, f in zip(weights, forms)), self.zero))

    def gradient(self, form: Form) -> list[Form]:
        return [form.derivative(k) for k in range(self.size)]

    def derivative(self, form: Form, direction: Direction) -> Form:
        return self.ground.reduce(sum((v * f for v, f in zip(direction, self.gradient(form))), self.zero))

    def turning(self, axis: Sequence[Any]) -> Direction:
        """The direction orthogonal to a vector, for three coordinates."""
        return list(map(self.ground.reduce, cross(axis, self.normal)))

    @cached_property
    def directions(self) -> list[Direction]:
        """Together they span the tangent space at every real point."""
        if self.size == 3:
            return [self.turning(axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
        return [[self.normal[1], -self.normal[0]]] if self.size == 2 else []

    @cached_property
    def slopes(self) -> list[list[list[Form]]]:
        """The derivative of H in each of the directions."""
        return [
            [[self.derivative(h, direction) for h in row] for row in self._symmetric]
            for direction in self.directions
        ]

    @cached_property
    def packed(self) -> Form:
        """The entries of H and then of the slopes, as the coefficients of the powers of mu."""
        entries = (h for matrix in (self.matrix, *self.slopes) for row in matrix for h in row)
        return sum((h * self.mu**k for k, h in enumerate(entries)), self.zero)

    @cached_property
    def characteristic(self) -> Form:
        """chi, read off the digits of one integer characteristic polynomial (Kronecker's substitution)."""
        n, order = len(self.matrix), self.system.layout.order
        width = ((1 + max(sum(map(norm, row)) for row in self.matrix)) ** n).bit_length() + 1
        stride = n * order + 1
        level = stride ** (self.size - 1)  # the digits for each power of the generator
        point = [fmpq(2) ** (width * step) for step in (0, 1, stride)[: self.size]] + [fmpq(0)] * 3
        point.append(fmpq(2) ** (width * level * (self.ground.degree > 1)))
        whole = fmpz_mat([[h(*point).p for h in row] for row in self.matrix]).charpoly()
        terms = {}
        for k, packed in enumerate(whole.coeffs()):
            for place, c in enumerate(signed_digits(packed, width)):
                exponents = (place % level % stride, place % level // stride)[: self.size - 1]
                if c:
                    terms[((n - k) * order - sum(exponents), *exponents, k, 0, 0, place // level)] = c
        return self.ground.reduce(self.ring.from_dict(terms))

    @cached_property
    def factors(self) -> list[tuple[Form, int]]:
        """The irreducible factors of chi, monic in mu, with their powers."""
        found = factoring.factors(self.ground, self.characteristic, self.size, self.system.layout.order)
        return [(self._monic_in_mu(f), power) for f, power in found]

    def _monic_in_mu(self, form: Form) -> Form:
        ground = self.ground
        lead = ground.at(form, [0] * self.size + [1, 0, 0])
        return ground.reduce(form * self._constant(ground.field.inverse(lead)))

    def resultant(self, left: Form, right: Form) -> Form:
        """In mu."""
        return self.ground.reduce(left.resultant(right, "mu"))

    def is_flat(self, factor: Form) -> bool:
        """Whether its sheets are constant on the sphere: then every u has eigenpairs there."""
        return all(self.derivative(factor, direction).is_zero() for direction in self.directions)

    @cached_property
    def critical(self) -> list[Form]:
        """The squarefree part of chi and its derivatives. They vanish at every eigenpair."""
        squarefree = self.ground.reduce(prod(factor for factor, _ in self.factors))
        return [squarefree, *(self.derivative(squarefree, direction) for direction in self.directions)]

    def place_vectors(self, u: Sequence[Any], other: Sequence[Any]) -> list[Any]:
        """The system's coordinates, from u and an eigenvector of H(u)."""
        x = [sum(c * v for c, v in zip(row, u)) for row in self.frame]
        return x if len(self.system.layout.sizes) == 1 else [*other, *x] if self.side else [*x, *other]

    @cached_property
    def inverse_frame(self) -> list[list[fmpq]]:
        return fmpq_mat(self.frame).inv().tolist()


def cross(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    """The vector product."""
    return [left[i - 2] * right[i - 1] - left[i - 1] * right[i - 2] for i in range(3)]


def norm(form: Form) -> fmpz:
    """At least the sum of the absolute coefficients."""
    return sum((abs(c) for c in form.coeffs()), fmpq(0)).ceil()


def signed_digits(number: fmpz, width: int) -> list[int]:
    """The digits in base 2^width, lowest first, each of size at most 2^(width - 1)."""
    count = number.bit_length() // width + 2
    bias = sum(1 << width * k + width - 1 for k in range(count))

    def split(value: int, length: int) -> list[int]:
        half = length // 2
        if not half:
            return [value - (1 << width - 1)]
        return split(value & (1 << width * half) - 1, half) + split(value >> width * half, length - half)

    return split(int(number) + bias, count)


def in_one_variable(form: Form, variable: int) -> fmpq_poly:
    """With the other variables set to 1."""
    result = [fmpq(0)] * (int(form.degrees()[variable]) + 1)
    for exponents, c in form.terms():
        result[exponents[variable]] += c
    return fmpq_poly(result)


def at_balls(form: Form, point: Sequence[Any], generator: Any = None) -> Any:
    """A form in u at real or complex balls, with one more for the ground's generator if that occurs."""
    if generator is not None:
        point = [*point, *[1] * (form.context().nvars() - len(point) - 1), generator]
    terms = (prod(chain.from_iterable(map(repeat, point, powers)), start=c) for powers, c in form.terms())
    return sum(terms, 0 * point[0])

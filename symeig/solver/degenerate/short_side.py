"""The eigenproblem seen from its shorter vector u.

For each u the form is a symmetric matrix H(u) in the other vector (1 x 1 for a symmetric tensor).
Its eigenvalues mu are the sheets of chi(u, mu) = det(mu - H(u)), and an eigenpair lies over u where
the derivatives of H along the sphere vanish together on a vector of an eigenspace.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, repeat
from math import lcm, prod
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mat

from symeig.arithmetic.balls import to_fmpq
from symeig.solver.system import System

Form = Any  # an fmpq_mpoly in u, mu and two variables for perturbations
Direction = list[Form]  # a vector field, tangent to the sphere


class Sheets:
    """In the coordinates u of which the tensor's own are ``frame * u``. H has integer coefficients."""

    def __init__(self, system: System, frame: Sequence[Sequence[int]]):
        layout = system.layout
        self.system, self.frame, self.size = system, frame, len(frame)
        self.side = layout.sizes.index(self.size)
        self.ring = fmpq_mpoly_ctx.get((*"rst"[: self.size], "mu", "epsilon", "zeta"), "lex")
        *self.u, self.mu, self.epsilon, self.zeta = self.ring.gens()
        self.zero = self.ring.constant(0)
        base = layout.blocks[self.side]
        x = [sum((c * v for c, v in zip(row, self.u)), self.zero) for row in frame]
        rest = [i for i in range(layout.size) if layout.block_of[i] != self.side]
        self.scale = 2 * lcm(*(c.denominator for c in system.form.values()))
        self.matrix = [[self.zero] * (len(rest) or 1) for _ in range(len(rest) or 1)]
        for monomial, c in system.form.items():
            term = to_fmpq(c * self.scale / 2) * prod(x[i - base.start] for i in monomial if i not in rest)
            j, l = [rest.index(i) for i in monomial if i in rest] or (0, 0)
            self.matrix[j][l] = self.matrix[j][l] + term
            self.matrix[l][j] = self.matrix[l][j] + term
        metric = system.metric or [[int(i == j) for j in range(self.size)] for i in range(self.size)]
        self.square = sum(to_fmpq(b) * v * w for row, v in zip(metric, x) for b, w in zip(row, x))
        self.normal = self.gradient(self.square)

    def gradient(self, form: Form) -> list[Form]:
        return [form.derivative(k) for k in range(self.size)]

    def derivative(self, form: Form, direction: Direction) -> Form:
        return sum((v * partial for v, partial in zip(direction, self.gradient(form))), self.zero)

    def turning(self, axis: Sequence[Any]) -> Direction:
        """The direction orthogonal to a vector, for three coordinates."""
        return [axis[i - 2] * self.normal[i - 1] - axis[i - 1] * self.normal[i - 2] for i in range(3)]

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
            [[self.derivative(h, direction) for h in row] for row in self.matrix]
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
        point = [fmpq(2) ** (width * step) for step in (0, 1, stride)[: self.size]] + [fmpq(0)] * 3
        whole = fmpz_mat([[h(*point).p for h in row] for row in self.matrix]).charpoly()
        terms = {}
        for k, packed in enumerate(whole.coeffs()):
            for place, c in enumerate(signed_digits(packed, width)):
                exponents = (place % stride, place // stride)[: self.size - 1]
                if c:
                    terms[((n - k) * order - sum(exponents), *exponents, k, 0, 0)] = c
        return self.ring.from_dict(terms)

    @cached_property
    def factors(self) -> list[tuple[Form, int]]:
        return [(f / f.derivative("mu").leading_coefficient(), e) for f, e in self.characteristic.factor()[1]]

    def is_flat(self, factor: Form) -> bool:
        """Whether its sheets are constant on the sphere: then every u has eigenpairs there."""
        return all(self.derivative(factor, direction).is_zero() for direction in self.directions)

    @cached_property
    def critical(self) -> list[Form]:
        """The squarefree part of chi and its derivatives. They vanish at every eigenpair."""
        squarefree = prod(factor for factor, _ in self.factors)
        return [squarefree, *(self.derivative(squarefree, direction) for direction in self.directions)]

    def place_vectors(self, u: Sequence[Any], other: Sequence[Any]) -> list[Any]:
        """The system's coordinates, from u and an eigenvector of H(u)."""
        x = [sum(c * v for c, v in zip(row, u)) for row in self.frame]
        return x if len(self.system.layout.sizes) == 1 else [*other, *x] if self.side else [*x, *other]

    @cached_property
    def inverse_frame(self) -> list[list[fmpq]]:
        return fmpq_mat(self.frame).inv().tolist()


def norm(form: Form) -> fmpz:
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


def at_balls(form: Form, point: Sequence[Any]) -> Any:
    """A form in u at real or complex balls."""
    terms = (prod(chain.from_iterable(map(repeat, point, powers)), start=c) for powers, c in form.terms())
    return sum(terms, 0 * point[0])

"""The form f - lambda q of a tensor, as a FLINT polynomial with integer coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import gcd, lcm, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from symeig.arithmetic.scalars import Scalar
from symeig.errors import InputError, LimitError, quoted
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit

Powers = tuple[int, ...]
Matrix = list[list[fmpz_mpoly]]


def ring(size: int, order: str = "lex") -> fmpz_mpoly_ctx:
    """Integer polynomials in `size` variables, which are known by their places."""
    return fmpz_mpoly_ctx.get(("v", size), order)


@cache
def monomials(size: int, degree: int) -> tuple[Powers, ...]:
    """The exponents of all monomials of one degree in `size` variables."""
    choices = combinations_with_replacement(range(size), degree)
    return tuple(tuple(map(choice.count, range(size))) for choice in choices)


def as_tensor(given: Any) -> Tensor:
    if isinstance(given, SymmetricTensor):
        raise InputError("elimination takes an m x n x m x n tensor, not a fully symmetric one: use solve")
    return given if isinstance(given, Tensor) else Tensor.from_array(given)


def require_rational(tensor: Tensor, job: str) -> None:
    if tensor.free_symbols:
        names = ", ".join(sorted(map(str, tensor.free_symbols)))
        raise InputError(f"{job} needs numbers: give values to {names} (Tensor.subs, or --set)")
    if not tensor.is_rational:
        raise LimitError(f"{job} needs rational entries; solve with the method 'homotopy' takes radicals")


@dataclass(frozen=True)
class Form:
    """``scale * f - z * q``, so that z is `scale` times the eigenvalue.

    The variables are x, y, z and the parameters, in that order. x is the longer vector: the two
    are swapped where need be, which changes no eigenvalue.
    """

    m: int
    n: int
    polynomial: fmpz_mpoly
    scale: fmpq
    parameters: tuple[Any, ...]

    @classmethod
    def of(cls, tensor: Tensor) -> Form:
        parameters = tuple(sorted(tensor.free_symbols, key=str))
        tensor = tensor.swap() if tensor.shape[0] < tensor.shape[1] else tensor
        m, n = tensor.shape
        entries = {index: _terms(value, parameters) for index, value in tensor.entries.items()}
        numbers = [number for terms in entries.values() for number in terms.values()]
        scale = Fraction(lcm(*(c.denominator for c in numbers)), gcd(*(c.numerator for c in numbers)) or 1)
        coefficients = {}
        for (i, j, k, l), terms in entries.items():
            x = tuple(map((i, k).count, range(1, m + 1)))
            y = tuple(map((j, l).count, range(1, n + 1)))
            for powers, number in terms.items():
                coefficients[(*x, *y, 0, *powers)] = int(number * scale) * len(orbit((i, j, k, l)))
        context = ring(m + n + 1 + len(parameters))
        variables = context.gens()
        q = sum(v**2 for v in variables[:m]) * sum(v**2 for v in variables[m : m + n])
        polynomial = context.from_dict(coefficients) - variables[m + n] * q
        return cls(m, n, polynomial, fmpq(scale.numerator, scale.denominator), parameters)

    @property
    def bits(self) -> int:
        """The length of the greatest coefficient."""
        return max(c.bit_length() for c in self.polynomial.coeffs())

    def at(self, values: Sequence[int]) -> Form:
        """The form with integers in place of its parameters."""
        return Form(self.m, self.n, specialized(self.polynomial, values), self.scale, ())

    def whole_tensor(self) -> Tensor:
        """The tensor whose eigenvalue is z, for a form without parameters."""
        entries = {}
        for powers, c in self.polynomial.terms():
            if not powers[-1]:
                i, k, j, l = (place + 1 for place, power in enumerate(powers) for _ in range(power))
                index = (i, j - self.m, k, l - self.m)
                entries[index] = Fraction(int(c), len(orbit(index)))
        return Tensor((self.m, self.n), entries)

    def acoustic_matrix(self) -> Matrix:
        """The symmetric matrix of the form as a quadratic in x. Its variables are y, z and the parameters."""
        context = ring(self.n + 1 + len(self.parameters))
        images = [*[context.constant(0)] * self.m, *context.gens()]
        slopes = [self.polynomial.derivative(i) for i in range(self.m)]
        return [[(s.derivative(k) / 2).compose(*images, ctx=context) for k in range(self.m)] for s in slopes]

    def in_eigenvalue(self, polynomial: fmpz_mpoly, place: int = 0) -> fmpz_mpoly:
        """A nonzero polynomial with z at `place`, rewritten in the eigenvalue and made primitive."""
        top, bottom, degree = self.scale.p, self.scale.q, polynomial.degrees()[place]
        terms = {e: c * top ** e[place] * bottom ** (degree - e[place]) for e, c in polynomial.terms()}
        result = polynomial.context().from_dict(terms).primitive()[1]
        return result if result.leading_coefficient() > 0 else -result


def _terms(value: Scalar, parameters: tuple[Any, ...]) -> dict[Powers, Fraction]:
    if isinstance(value, Fraction):
        return {(0,) * len(parameters): value}
    terms = value.as_poly(*parameters).terms() if parameters else [((), value)]
    for _, number in terms:
        if not number.is_Rational:
            raise LimitError(
                f"elimination needs rational coefficients, and {quoted(number)} is not one: put a "
                "parameter in its place, or ask solve for the exact eigenvalues"
            )
    return {powers: Fraction(int(number.p), int(number.q)) for powers, number in terms}


def specialized(polynomial: fmpz_mpoly, values: Sequence[int]) -> fmpz_mpoly:
    """With integers for its last variables, in the ring of the others."""
    context = ring(polynomial.context().nvars() - len(values))
    return polynomial.compose(*context.gens(), *map(context.constant, values), ctx=context)


def from_univariate(polynomial: fmpq_poly | fmpz_poly) -> fmpz_mpoly:
    """An integer multiple, in the ring of one variable."""
    return ring(1).from_dict({(k,): c for k, c in enumerate(fmpq_poly(polynomial).numer().coeffs())})


def determinant(matrix: Matrix) -> fmpz_mpoly:
    """By Bareiss's elimination, in which every division is exact."""
    rows, previous, signs = list(matrix), 1, []
    while len(rows) > 1:
        place = next((k for k, row in enumerate(rows) if row[0] != 0), None)
        if place is None:
            return rows[0][0]
        pivot, *top = rows.pop(place)
        rows = [[(pivot * a - row[0] * b) / previous for a, b in zip(row[1:], top)] for row in rows]
        previous = pivot
        signs.append((-1) ** place)
    return rows[0][0] * prod(signs)


def factored(polynomial: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
    """The irreducible factors, primitive, with their multiplicities.

    They are found over the rationals: python-flint 0.9 overflows as it sorts long integer factors.
    """
    context = polynomial.context()
    rational = fmpq_mpoly_ctx.get(context.names(), "lex").from_dict(polynomial.to_dict())
    return [(context.from_dict({e: c.p for e, c in f.terms()}), power) for f, power in rational.factor()[1]]


def in_order(factors: Iterable[tuple[fmpz_mpoly, int]]) -> list[tuple[fmpz_mpoly, int]]:
    """Factors with their multiplicities, in an order that does not depend on how they were found."""
    return sorted(factors, key=lambda item: (item[0].degrees(), item[0].coeffs(), item[0].monoms()))


def to_expression(polynomial: fmpz_mpoly, images: Sequence[Any]) -> Any:
    """The polynomial at SymPy expressions."""
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(int(c), *(v ** int(e) for v, e in zip(images, powers) if e))
            for powers, c in polynomial.terms()
        )
    )


def to_product(factors: Iterable[tuple[fmpz_mpoly, int]], images: Sequence[Any]) -> Any:
    import sympy

    return sympy.Mul(*(to_expression(factor, images) ** power for factor, power in factors))

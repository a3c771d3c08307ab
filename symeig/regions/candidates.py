"""Finitely many values of t among which are all the ends of the region.

At an end, some factor G(y, t) of the acoustic determinant gains a real zero without changing sign. For
each factor, `eliminant` gives a nonzero polynomial in t that vanishes there. Nothing is random: values at
more integers than the degree fix each polynomial, and primes enter only within Hadamard's bound.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from math import isqrt, prod
from typing import Any

from flint import fmpz, fmpz_mat, fmpz_mpoly, fmpz_poly, nmod_mat, nmod_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.polynomials import (
    by_powers,
    coefficients,
    interpolate,
    irreducible_factors,
    real_roots,
)
from symeig.arithmetic.residues import primes
from symeig.errors import LimitError
from symeig.regions.acoustic import Acoustic, degree_in_y
from symeig.solver.elimination.discriminant import Series, matrix_at, sylvester_matrix

MAX_DEGREE = 2_500  # in t, of one eliminant
MAX_WORK = 10**13  # the degree, times the cube of a matrix's side, times the bits of its determinant


def candidates(acoustic: Acoustic) -> list[RealAlgebraic]:
    """The real roots of the eliminants, distinct and ascending."""
    for factor in acoustic.factors:
        _check_reach(factor, acoustic.inner.degree())
    factors = {
        factor
        for curve in acoustic.factors
        for outer in irreducible_factors(coefficients(eliminant(curve)))
        for factor in _factors_at(outer, acoustic.inner)
    }
    return sorted(from_source(root) for factor in sorted(factors) for root in real_roots(factor))


def _factors_at(irreducible: tuple[int, ...], inner: fmpz_poly) -> Sequence[tuple[int, ...]]:
    if inner.degree() == 1:  # it is t
        return [irreducible]
    return irreducible_factors(coefficients(fmpz_poly(list(irreducible))(inner)))


def _check_reach(factor: fmpz_mpoly, inner_degree: int) -> None:
    n, d, slope = factor.context().nvars() - 1, degree_in_y(factor), int(factor.degrees()[-1])
    weight = n * max(d - 1, 1) ** (n - 1) if d else 1  # the degree of the discriminant in the coefficients
    degree, side = weight * slope, (d - 1) * (2 * d - 3) if n == 3 else d
    bits = weight * max(c.bit_length() for c in factor.coeffs()) + degree
    if degree * inner_degree > MAX_DEGREE:
        raise LimitError(
            f"the ends of this region are roots of a polynomial of degree up to {degree * inner_degree}; "
            f"the limit is {MAX_DEGREE}"
        )
    if degree * side**3 * bits > MAX_WORK:
        raise LimitError(
            "the entries are too long for a region of this shape and degree: round them (--round N)"
        )


def eliminant(factor: fmpz_mpoly) -> fmpz_poly:
    """For an irreducible form in up to three variables, whose coefficients are polynomials in one more."""
    n, d = factor.context().nvars() - 1, degree_in_y(factor)
    if not factor.degrees()[-1]:  # it gains no zero
        return fmpz_poly([1])
    if d == 0:
        return _in_t(factor)
    if n == 2:
        return _binary(factor, d)
    nodes = _nodes(3 * (d - 1) ** 2 * int(factor.degrees()[-1]))
    series = _singularity_matrix(factor, d)
    residues = _Residues(series)
    values = [residues.joined(_determinants(matrix_at(series, node), residues.primes)) for node in nodes]
    return residues.polynomial(nodes, values) or _always_singular(factor, d, nodes)


def _nodes(degree: int) -> range:
    """Enough integers to fix a polynomial of this degree."""
    return range(-(degree // 2), degree - degree // 2 + 1)


def _in_t(polynomial: fmpz_mpoly) -> fmpz_poly:
    """With 1 for each variable but the last."""
    return fmpz_poly([sum(part.coeffs()) for part in by_powers(polynomial, polynomial.context().nvars() - 1)])


def _binary(form: fmpz_mpoly, d: int) -> fmpz_poly:
    """Vanishes where a form in the two variables before t has a double root, or one at (0, 1)."""
    terms = [_in_t(part) for part in by_powers(form, form.context().nvars() - 2)]
    if len(terms) <= d:
        return fmpz_poly([])
    nodes = _nodes((2 * d - 1) * int(form.degrees()[-1]))
    polynomials = [fmpz_poly([term(node) for term in terms]) for node in nodes]
    values = [p[d] * p.discriminant() if p[d] else fmpz(0) for p in polynomials]
    return interpolate(nodes, values).numer()


def _singularity_matrix(curve: fmpz_mpoly, d: int) -> Series:
    """A matrix, by powers of t, that is singular where the curve is, and linear in each derivative."""
    slope = int(curve.degrees()[-1])
    if d > 2:
        return sylvester_matrix(curve, d, 3 * slope + 1)
    hessian = [[_in_t(curve.derivative(i).derivative(j)) for j in range(3)] for i in range(3)]
    return [fmpz_mat([[entry[k] for entry in row] for row in hessian]) for k in range(slope + 1)]


def _always_singular(curve: fmpz_mpoly, d: int, nodes: range) -> fmpz_poly:
    """For a curve with singular points for every t, as a hexagonal crystal has at complex y.

    Away from the line y1 = 0, the least value e of G(1, s, u) is continuous in t, and the curve
    G - e y1^d is singular. So e is a root of that curve's discriminant, and where e tends to 0 through
    positive values, the lowest term in e of the discriminant vanishes.
    """
    y1, y2, y3, t = curve.context().gens()
    for k in count():  # the curve is reduced, so only finitely many of these lines meet it twice in one point
        moved = curve.compose(y1 + k * y2 + k**2 * y3, y2, y3, t)
        if at_infinity := _binary(moved.subs({0: 0}), d):
            break
    constant, raised = (_singularity_matrix(moved + e * y1**d, d) for e in (0, 1))
    slope = [after - before for after, before in zip(raised, constant)]
    residues, pencils = _Residues(constant + slope), []
    for node in nodes:
        pair = matrix_at(constant, node), matrix_at(slope, node)
        pencils.append(residues.joined(_pencil(*(nmod_mat(m, p) for m in pair)) for p in residues.primes))
    terms = (residues.polynomial(nodes, [pencil[order] for pencil in pencils]) for order in range(d * d))
    return at_infinity * next(filter(None, terms))


class _Residues:
    """Enough primes to fix the determinant of a sum of these matrices, each times a monomial.

    A coefficient is at most the determinant's largest size where the variables have the size 1, and
    Hadamard's inequality bounds that by the lengths of the rows.
    """

    def __init__(self, terms: Series):
        squares = [term * term.transpose() for term in terms]
        bound = prod(sum(_root_above(square[i, i]) for square in squares) for i in range(terms[0].nrows()))
        self.primes, self._modulus = [], 1
        for prime in primes():
            if self._modulus > 2 * bound:
                break
            self.primes.append(prime)
            self._modulus *= prime
        self._basis = [fmpz((rest := self._modulus // p) * pow(rest, -1, p)) for p in self.primes]

    def joined(self, images: Iterable[Any]) -> Any:
        """An integer, or a polynomial, with these images modulo the primes."""
        return sum((image * unit for image, unit in zip(images, self._basis)), fmpz(0))

    def polynomial(self, nodes: range, values: Sequence[fmpz]) -> fmpz_poly:
        """The one within the bound that has these values modulo the primes."""
        rational, modulus = interpolate(nodes, [value % self._modulus for value in values]), self._modulus
        inverse = pow(int(rational.denom()), -1, modulus)  # its prime factors are below the number of nodes
        return fmpz_poly(
            [(c * inverse + modulus // 2) % modulus - modulus // 2 for c in rational.numer().coeffs()]
        )


def _root_above(square: fmpz) -> int:
    return isqrt(int(square) - 1) + 1 if square else 0


def _determinants(matrix: fmpz_mat, moduli: Sequence[int]) -> list[int]:
    return [int(nmod_mat(matrix, prime).det()) for prime in moduli]


def _pencil(constant: nmod_mat, slope: nmod_mat) -> fmpz_poly:
    """det(constant + e slope). It is zero if it vanishes at more places than the matrices have rows."""
    size, prime = constant.nrows(), constant.modulus()
    for place in range(1, size + 2):
        if value := (matrix := constant + slope * place).det():
            shifted = (-matrix.solve(slope)).charpoly().reverse(size) * value
            return fmpz_poly([int(c) for c in shifted.compose(nmod_poly([-place, 1], prime)).coeffs()])
    return fmpz_poly([])

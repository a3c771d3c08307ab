"""Finitely many values of t among which are all the ends of the region.

At an end, some factor G(y, t) of the acoustic determinant gains a real zero without changing sign. For
each factor, `eliminant` gives a nonzero polynomial in t that vanishes there. Nothing is random: values at
more integers than the degree fix each polynomial, and primes enter only within Hadamard's bound.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import isqrt, prod

from flint import fmpz, fmpz_mat, fmpz_mpoly, fmpz_poly, nmod_mat, nmod_poly

from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.polynomials import (
    coefficients,
    interpolate,
    irreducible_factors,
    primitive,
    real_roots,
)
from symeig.arithmetic.residues import primes
from symeig.errors import LimitError
from symeig.regions.acoustic import Acoustic, by_powers, degree_in_y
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
    bits = weight * (max(c.bit_length() for c in factor.coeffs()) + slope * degree.bit_length())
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
    if any(values := [matrix_at(series, node).det() for node in nodes]):
        return primitive(interpolate(nodes, values))
    return _always_singular(factor, d, nodes)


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
        if (at_infinity := _binary(moved.subs({0: 0}), d)).is_zero():
            continue
        constant, raised = (_singularity_matrix(moved + e * y1**d, d) for e in (0, 1))
        slope = [after - before for after, before in zip(raised, constant)]
        pencils = [_pencil_determinant(matrix_at(constant, node), matrix_at(slope, node)) for node in nodes]
        break
    order = min(next(k for k, c in enumerate(pencil.coeffs()) if c) for pencil in pencils if pencil)
    return at_infinity * primitive(interpolate(nodes, [pencil[order] for pencil in pencils]))


def _pencil_determinant(constant: fmpz_mat, slope: fmpz_mat) -> fmpz_poly:
    """det(constant + e slope). Hadamard's bound on the circle |e| = 1 bounds each coefficient."""
    squares = [(matrix * matrix.transpose()) for matrix in (constant, slope)]
    bound = prod(sum(isqrt(int(square[i, i])) + 1 for square in squares) for i in range(constant.nrows()))
    known, modulus = fmpz_poly([]), 1
    for prime in primes():
        if modulus > 2 * bound:
            break
        image = _modulo(nmod_mat(constant, prime), nmod_mat(slope, prime))
        step = (image - nmod_poly(known, prime)) * pow(modulus, -1, prime)
        known, modulus = known + modulus * fmpz_poly([int(c) for c in step.coeffs()]), modulus * prime
    return fmpz_poly([c - modulus if 2 * c > modulus else c for c in known.coeffs()])


def _modulo(constant: nmod_mat, slope: nmod_mat) -> nmod_poly:
    """The same modulo a prime. It is zero if it vanishes at more places than the matrices have rows."""
    size, prime = constant.nrows(), constant.modulus()
    for place in range(1, size + 2):
        if value := (matrix := constant + slope * place).det():
            shifted = (-matrix.solve(slope)).charpoly().reverse(size) * value
            return shifted.compose(nmod_poly([-place, 1], prime))
    return nmod_poly([], prime)

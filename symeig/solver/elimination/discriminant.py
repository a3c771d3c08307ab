"""The discriminant of f - z q: it vanishes where the form has a singular point.

Write the form as x.A(y)x. A singular point has A(y)x = 0, and makes det A(y) singular at y. So with
n = 1 the discriminant is det A, and with n = 2 it is the discriminant of the binary form det A(y).
With n = 3 the plane curve det A(y) = 0 is also singular wherever A(y) has corank 2, and its
discriminant is the one sought times the square of the resultant R of that condition.

These are identities in the entries. Primes enter only to find a determinant within Hadamard's bound.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations_with_replacement, count, islice, pairwise, product
from math import gcd, isqrt, lcm, prod
from random import Random
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mat, fmpz_mpoly, fmpz_poly, nmod_mat

from symeig.arithmetic.polynomials import interpolate
from symeig.arithmetic.residues import combine, primes
from symeig.counting import solution_count
from symeig.solver.elimination.forms import Form, Matrix, determinant, from_univariate, monomials, ring

Series = list[fmpz_mat]  # a matrix polynomial in one variable, lowest degree first

_TRIAL_NODES = (17, -14, 12, 3)  # the first is seldom an eigenvalue; the others shrink the common factor


def discriminant(form: Form) -> fmpz_mpoly:
    """A polynomial in z and the parameters, right up to a constant. With n = 3 there are no parameters."""
    if form.parameters:
        polynomial = acoustic_determinant(form)
        return without_first(polynomial.discriminant(0) if form.n == 2 else polynomial)
    size = solution_count(form.m, form.n) + 1  # the degree is at most that for a generic tensor
    nodes = range(-(size // 2), size - size // 2)
    values = {1: _unary, 2: _binary, 3: _ternary}[form.n](form, nodes)
    return from_univariate(interpolate(nodes, values))


def acoustic_determinant(form: Form) -> fmpz_mpoly:
    """det A(y) at y = (1, s), or at y = (1), in s, z and the parameters."""
    context = ring(2 + len(form.parameters))
    s, *rest = context.gens()
    images = [*[context.constant(1), s][: form.n], *rest]
    return determinant([[a.compose(*images, ctx=context) for a in row] for row in form.acoustic_matrix()])


def without_first(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    """A polynomial that is free of its first variable, in the ring of the others."""
    context = ring(polynomial.context().nvars() - 1)
    return polynomial.compose(context.constant(0), *context.gens(), ctx=context)


def _unary(form: Form, nodes: Sequence[int]) -> list[fmpq]:
    matrix = form.acoustic_matrix()
    return [fmpq(fmpz_mat([[a(1, node) for a in row] for row in matrix]).det()) for node in nodes]


def _binary(form: Form, nodes: Sequence[int]) -> list[fmpq]:
    terms, m = acoustic_determinant(form).to_dict(), form.m
    coefficients = [fmpz_poly([terms.get((j, k), 0) for k in range(m + 1)]) for j in range(2 * m + 1)]
    values = []
    for node in nodes:
        polynomial = fmpz_poly([c(node) for c in coefficients])
        at_infinity = 2 * m - polynomial.degree()  # so many roots of the binary form
        weight = polynomial.leading_coefficient() ** (2 * at_infinity)
        values.append(fmpq(weight * polynomial.discriminant() if at_infinity < 2 else 0))
    return values


class _Formula(NamedTuple):
    """The discriminant is det(curve) / R^2, where R = det(corank) / det(syzygies)."""

    curve: Series
    corank: Series
    syzygies: Series

    @classmethod
    def of(cls, matrix: Matrix, length: int, seed: int) -> _Formula:
        """For a matrix in y1, y2, y3 and one more variable: the first terms of the series in that."""
        curve = sylvester_matrix(determinant(matrix), 2 * len(matrix), length)
        return cls(curve, *_corank_matrices(matrix, length, seed))


def whole_value(form: Form) -> tuple[int, fmpz] | None:
    """A node, and the nonzero value there of a multiple of a ternary discriminant that is over the integers.

    None where the formula gives no such value at the first try.
    """
    matrix = form.acoustic_matrix()
    resultants, common = _resultants(*_corank_matrices(matrix, form.m, 0), _TRIAL_NODES)
    for node, resultant in islice(resultants.items(), 1):
        curve = determinant([[a.subs({3: node}) for a in row] for row in matrix])
        (sylvester,) = sylvester_matrix(curve, 2 * form.m, 1)
        if value := sylvester.det() / (resultant / common).p ** 2:
            return node, value
    return None


def _resultants(corank: Series, syzygies: Series, nodes: Sequence[int]) -> tuple[dict[int, fmpq], fmpq]:
    """R at the nodes where the formula gives a nonzero value, and the common factor of those values.

    R is a constant times a primitive integer polynomial. Over the common factor it is that polynomial
    over an integer, so by Gauss's lemma det(curve) over its square has integer coefficients.
    """
    values = {
        node: fmpq(top, bottom)
        for node in nodes
        if (top := matrix_at(corank, node).det()) and (bottom := matrix_at(syzygies, node).det())
    }
    return values, fmpq(gcd(*(int(r.p) for r in values.values())), lcm(*(int(r.q) for r in values.values())))


def _ternary(form: Form, nodes: Sequence[int]) -> list[fmpq]:
    matrix = form.acoustic_matrix()
    formula = _Formula.of(matrix, 3 * form.m + 1, 0)  # all terms, as det A has degree m in z
    resultants, common = _resultants(formula.corank, formula.syzygies, nodes)
    lengths = [list(map(_length, term.tolist())) for term in formula.curve]
    row_bounds = [fmpz_poly(list(row)) for row in zip(*lengths)]
    values = []
    for node in nodes:
        if node in resultants:
            hadamard = prod(int(bound(abs(node))) for bound in row_bounds)
            divisor = int((resultants[node] / common).p) ** 2
            values.append(_quotient(matrix_at(formula.curve, node), divisor, hadamard) / common**2)
        else:
            values.append(_limit([[a.subs({3: node}) for a in row] for row in matrix]))
    return values


def _length(row: Sequence[fmpz]) -> int:
    """The Euclidean length, rounded up."""
    square = int(sum(c * c for c in row))
    return isqrt(square - 1) + 1 if square else 0


def _quotient(matrix: fmpz_mat, divisor: int, bound: int) -> int:
    """det / divisor, given that this is an integer and that `bound` is at least the size of det."""
    known, modulus, enough = 0, 1, 2 * (bound // divisor)
    for prime in primes():
        if modulus > enough:
            break
        if residue := divisor % prime:
            known = combine(known, modulus, int(nmod_mat(matrix, prime).det() / residue), prime)
            modulus *= prime
    return known - modulus if 2 * known > modulus else known


def _limit(matrix: Matrix) -> fmpq:
    """The value where the formula reads 0/0: its limit along a line, as the discriminant is continuous."""
    context, m = matrix[0][0].context(), len(matrix)
    for seed in count():
        random, moved = Random(seed), [list(row) for row in matrix]
        for i, k in combinations_with_replacement(range(m), 2):
            step = context.from_dict({(*powers, 1): random.randint(-3, 3) for powers in monomials(3, 2)})
            moved[i][k] = moved[k][i] = matrix[i][k] + step
        terms = [
            term for series in _Formula.of(moved, 3 * (seed + 1), seed) if (term := _lowest_term(series))
        ]
        if len(terms) == 3:
            break
    (order, curve), (down, corank), (up, syzygies) = terms
    return curve * (syzygies / corank) ** 2 if order + 2 * up == 2 * down else fmpq(0)


def _lowest_term(series: Series) -> tuple[int, fmpq] | None:
    """The order and the coefficient of the determinant's lowest term. None if the series is too short."""
    size, order, factor = series[0].nrows(), 0, fmpq(1)
    while series:
        kernel, nullity = series[0].transpose().nullspace()
        if not nullity:
            return order, series[0].det() / factor
        # Each relation among the constant terms of the rows, over the variable, replaces the last row
        # in it. No other relation has that row, so the determinant gains just that coefficient.
        kept, shifted = fmpz_mat(size, size) ** 0, fmpz_mat(size, size)
        for relation in kernel.transpose().tolist()[:nullity]:
            content = reduce(fmpz.gcd, relation)
            place = max(i for i, c in enumerate(relation) if c)
            kept[place, place] = 0
            for i, c in enumerate(relation):
                shifted[place, i] = c // content
            factor *= shifted[place, place]
        series = [kept * a + shifted * b for a, b in pairwise(series)]
        order += nullity
    return None


def sylvester_matrix(curve: fmpz_mpoly, degree: int, length: int) -> Series:
    """Sylvester's matrix, whose determinant is the resultant of the three partial derivatives."""
    context, d = curve.context(), degree - 1
    partials = [curve.derivative(j) % context.gen(3) ** length for j in range(3)]
    rows = [context.term(1, (*powers, 0)) * p for p in partials for powers in monomials(3, d - 2)]
    for powers in monomials(3, d - 1):
        split = []
        for rest in partials:
            parts = []
            for y, power in zip(context.gens(), powers):
                part, rest = divmod(rest, y ** (power + 1))
                parts.append(part)
            split.append(parts)
        rows.append(determinant(split))
    return _series([[row] for row in rows], 2 * d - 2, length)


def _corank_matrices(matrix: Matrix, length: int, seed: int) -> tuple[Series, Series]:
    """Two square matrices whose determinants have the ratio R.

    R is the determinant of the complex that takes a traceless X to S = XA + AX', and a symmetric S
    of quadratics to the trace of adj(A) S. Any constant matrix of the right size squares up both maps.
    """
    context, m = matrix[0][0].context(), len(matrix)
    pairs = list(combinations_with_replacement(range(m), 2))
    traces = []
    for i, k in pairs:
        minor = determinant([row[:k] + row[k + 1 :] for row in matrix[:i] + matrix[i + 1 :]])
        weight = (-1) ** (i + k) * (1 if i == k else 2)
        traces += [[minor * context.term(weight, (*powers, 0))] for powers in monomials(3, 2)]

    def image(a: int, b: int) -> list[fmpz_mpoly]:
        return [matrix[b][k] * int(i == a) + matrix[i][b] * int(k == a) for i, k in pairs]

    syzygies = [image(a, b) for a, b in product(range(m), repeat=2) if a != b]
    syzygies += [[u - v for u, v in zip(image(a, a), image(0, 0))] for a in range(1, m)]
    random = Random(seed)
    border = [[random.randint(-2, 2) for _ in syzygies] for _ in traces]
    blank = [[0] * len(syzygies)] * len(traces)
    corank = [
        fmpz_mat([row + extra for row, extra in zip(term.tolist(), blank if power else border)])
        for power, term in enumerate(_series(traces, 2 * m, length))
    ]
    return corank, [term * fmpz_mat(border) for term in _series(syzygies, 2, length)]


def _series(rows: Matrix, degree: int, length: int) -> Series:
    """The coefficients of forms of one degree in y, with those in one row set side by side."""
    places = {powers[:2]: place for place, powers in enumerate(monomials(3, degree))}
    beyond = rows[0][0].context().gen(3) ** length
    series = [fmpz_mat(len(rows), len(rows[0]) * len(places)) for _ in range(length)]
    for i, row in enumerate(rows):
        for k, entry in enumerate(row):
            for powers, c in (entry % beyond).terms():
                series[powers[3]][i, k * len(places) + places[powers[:2]]] = c
    return series


def matrix_at(series: Series, node: int) -> fmpz_mat:
    """A matrix polynomial at an integer."""
    return reduce(lambda total, term: total * node + term, reversed(series))

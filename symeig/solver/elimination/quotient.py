"""The functions on finitely many eigenpairs, as a vector space with multiplication matrices.

The variables are x, y and the eigenvalue. Changing the sign of x or of y permutes the solutions and
fixes none, so the polynomials that are even in both see each eigenpair once, with its multiplicity.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, count
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mpoly, fmpz_poly

from symeig.arithmetic.polynomials import primitive
from symeig.solver.elimination.buchberger import divides, head, remainder
from symeig.solver.elimination.forms import Powers, ring


class Conjugates(NamedTuple):
    """The solutions at the roots of an irreducible modulus. The rest are polynomials in such a root."""

    modulus: fmpz_poly
    value: fmpq_poly
    vectors: list[list[fmpq_poly]]
    multiplicity: int


def is_finite(basis: Sequence[fmpz_mpoly]) -> bool:
    """Whether the ideal with this Gröbner basis has finitely many complex zeros."""
    heads = [head(g) for g in basis]
    return all(any(h[k] == sum(h) for h in heads) for k in range(len(heads[0])))


class Quotient:
    """The even part of the quotient by an ideal with finitely many zeros."""

    def __init__(self, basis: Sequence[fmpz_mpoly], shape: tuple[int, int]):
        m, n = shape
        self._blocks = range(m), range(m, m + n)
        # One more variable, which no reduction touches, shows by what a remainder has been multiplied.
        self._ring = ring(m + n + 2, "degrevlex")
        *self._variables, self._marker = self._ring.gens()
        self._basis = [g.compose(*self._variables, ctx=self._ring) for g in basis]
        even = (powers for powers in self._standard() if sum(powers[:m]) % 2 == sum(powers[m:-2]) % 2 == 0)
        self._places = {powers: place for place, powers in enumerate(even)}
        self._value = self._matrix(self._variables[-1])

    def eliminant(self) -> fmpz_poly:
        """The polynomial with the eigenvalue of each solution as a root, as often as it is a solution."""
        return primitive(self._value.charpoly())

    def solutions(self) -> Iterator[Conjugates]:
        pairs = [pair for block in self._blocks for pair in combinations_with_replacement(block, 2)]
        functions = [self._variables[i] * self._variables[k] for i, k in pairs]
        polynomial, (value, *rest) = self._parametrized(functions)
        products = dict(zip(pairs, rest))
        for factor, multiplicity in polynomial.factor()[1]:
            vectors = []
            for block in self._blocks:
                # The products are the entries of x x', and any nonzero row of that is a multiple of x.
                row = next(i for i in block if products[i, i] % factor != 0)
                vectors.append([products[min(row, k), max(row, k)] % factor for k in block])
            yield Conjugates(primitive(factor), value % factor, vectors, multiplicity)

    def _parametrized(self, functions: list[fmpz_mpoly]) -> tuple[fmpq_poly, list[fmpq_poly]]:
        """The characteristic polynomial of a t that tells the solutions apart, then the eigenvalue and
        `functions`, which generate the algebra, as polynomials in t that are right at each solution."""
        size, matrices, nilpotent = len(self._places), [self._value], []
        if _squarefree(self._value.charpoly()).degree() < size:
            matrices += map(self._matrix, functions)
            # By Seidenberg's lemma these span the functions that vanish at every solution.
            rows = [row for a in matrices for row in _evaluate(_squarefree(a.charpoly()), a).tolist()]
            echelon, rank = fmpq_mat(rows).rref()
            nilpotent = echelon.tolist()[:rank]
        for weight in count():
            t = sum((a * weight**k for k, a in enumerate(matrices[1:], 1)), matrices[0])
            polynomial = t.charpoly()
            if (degree := _squarefree(polynomial).degree()) == size - len(nilpotent):
                break
        powers = [fmpq_mat([self._coordinates(self._ring.constant(1))])]
        while len(powers) < degree:
            powers.append(powers[-1] * t)
        frame = fmpq_mat([power.entries() for power in powers] + nilpotent).transpose()
        wanted = fmpq_mat([self._coordinates(g) for g in (self._variables[-1], *functions)]).transpose()
        return polynomial, [fmpq_poly(row[:degree]) for row in frame.solve(wanted).transpose().tolist()]

    def _standard(self) -> list[Powers]:
        """The monomials that no leading monomial divides."""
        heads, found = [head(g) for g in self._basis], [(0,) * self._ring.nvars()]
        for powers in found:
            for k in range(len(self._variables)):
                raised = (*powers[:k], powers[k] + 1, *powers[k + 1 :])
                if raised not in found and not any(divides(h, raised) for h in heads):
                    found.append(raised)
        return found

    def _coordinates(self, polynomial: fmpz_mpoly) -> list[fmpq]:
        terms = remainder(polynomial + self._marker, self._basis).to_dict()
        scale = terms[head(self._marker)]
        return [fmpq(terms.get(powers, 0), scale) for powers in self._places]

    def _matrix(self, function: fmpz_mpoly) -> fmpq_mat:
        return fmpq_mat([self._coordinates(function * self._ring.term(1, powers)) for powers in self._places])


def _squarefree(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial // polynomial.gcd(polynomial.derivative())


def _evaluate(polynomial: fmpq_poly, matrix: fmpq_mat) -> fmpq_mat:
    total, identity = matrix * 0, matrix**0
    for c in reversed(polynomial.coeffs()):
        total = total * matrix + identity * c
    return total

"""The multiplicity of an exact solution: the dimension of its local algebra."""

from __future__ import annotations

from itertools import combinations_with_replacement
from math import comb, prod

from flint import fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from symeig.certificates.checker.problem import Problem, evaluate, largest, rational
from symeig.certificates.checker.substitution import ExactSolution
from symeig.certificates.checker.verification import Refuted
from symeig.errors import LimitError

MAX_COLUMNS = 500


def multiplicity(problem: Problem, solution: ExactSolution, depth: int) -> int:
    """Proves that the solution is isolated, from the terms of the equations up to the degree `depth`.

    Move the solution by u in a chart, and let m be the ideal of the u. If the equations leave the same
    dimension modulo m^depth and m^(depth+1), then by Nakayama's lemma m^depth is in their local ideal.
    """
    modulus, coordinates = solution.evidence.modulus, solution.evidence.coordinates
    fixed = [largest(solution.balls, block) for block in problem.blocks]
    free, degree = [i for i in range(problem.size) if i not in fixed], modulus.degree()
    columns = comb(len(free) + depth, depth) * degree
    if columns > MAX_COLUMNS:
        raise LimitError(f"a multiplicity needs a matrix of more than {MAX_COLUMNS} columns, the limit")
    heights = [v.height_bits() + len(v) * modulus.height_bits() for v in coordinates]
    heights += [c.height_bits() for f in (*problem.exact_slopes, *problem.exact_normals) for c in f.values()]
    solution.budget.spend(columns**2 * (64 + max(heights)) + 64 * columns * len(heights))
    if [factor.degree() for factor, _ in modulus.factor()[1]] != [degree]:
        raise Refuted("a multiplicity needs an irreducible modulus")

    ring = fmpq_mpoly_ctx.get(("u", len(free) + 1), "lex")
    theta, *u = ring.gens()
    field, *z = (sum(c * theta**k for k, c in enumerate(p.coeffs())) for p in (modulus, *coordinates))
    moves = dict(zip(free, u))

    def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        return ring.from_dict({m: c for m, c in (left * right % field).terms() if sum(m[1:]) <= depth})

    z = [v + moves.get(i, 0 * theta) for i, v in enumerate(z)]
    F, H = (evaluate(map(rational, side), z, times) for side in (problem.exact_slopes, problem.exact_normals))
    pivots = zip(problem.blocks, solution.pivots)
    equations = [times(F[i], H[k]) - times(F[k], H[i]) for block, k in pivots for i in block if i != k]

    def dimension(top: int) -> int:
        """Over the field of θ, modulo m^(top+1)."""
        powers = (prod(m) for k in range(top + 1) for m in combinations_with_replacement(u, k))
        basis = [power * theta**k for power in powers for k in range(degree)]
        places = [monomial.monoms()[0] for monomial in basis]
        rows = [times(monomial, equation).to_dict() for monomial in basis for equation in equations]
        return (len(basis) - fmpq_mat([[row.get(m, 0) for m in places] for row in rows]).rank()) // degree

    if (found := dimension(depth)) != dimension(depth - 1):
        raise Refuted(f"the depth {depth} does not show it to be isolated")
    return found

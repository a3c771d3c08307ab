"""A common kernel: directions in which the form, less a multiple c of the unit form, does not change.

A pair with another value than c is orthogonal to the kernel, so it is a pair of the core: the problem on the
orthogonal complement. The pairs with the value c are one connected set, a cone over those of the core.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement
from math import comb, prod
from typing import Any

from flint import fmpq_mat, nmod_mat

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.field import GENERATOR, ZERO, Element, Vector
from symeig.arithmetic.residues import primes
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.ground import Form, Matrix, terms_of
from symeig.solver.structure.points import Embedding
from symeig.solver.structure.problem import Problem, eigenspace
from symeig.solver.system import System

_MOST_MONOMIALS = 1500


def by_kernel(problem: Problem, solve: Callable[[System], Found]) -> Found | None:
    """All pairs, from those of the core. None if no kernel is found."""
    layout = problem.layout
    if min(layout.sizes) == 1:
        return None
    samples = [_gradients(problem, b) for b in range(len(layout.sizes))]
    for shift in _shifts(problem, samples):
        kernels = [eigenspace(problem.field, *rows, shift) for rows in samples]
        if not any(kernels):
            continue
        rest = problem.ground.reduce(problem.form - problem.constant(shift) * problem.unit)
        if all(_is_idle(problem, rest, b, vector) for b, kernel in enumerate(kernels) for vector in kernel):
            return _reduced(problem, shift, rest, kernels, solve)
    return None


def _gradients(problem: Problem, b: int) -> tuple[Matrix, Matrix]:
    """Of the form and of the unit form, in one block at random points."""
    order, own, unit = problem.layout.order, [], []
    for _ in range(problem.layout.sizes[b] + 2):
        point = problem.point()
        squares = [problem.ground.at(square, point) for square in problem.squares]
        factor = order * prod(square ** (order // 2 - (a == b)) for a, square in enumerate(squares))
        own.append(problem.gradient(b, point))
        unit.append([problem.field.reduce(factor * v) for v in problem.lowered(b, point[problem.blocks[b]])])
    return own, unit


def _shifts(problem: Problem, samples: list[tuple[Matrix, Matrix]]) -> Iterator[Element]:
    """Guesses at c."""
    yield ZERO
    for own, unit in samples if problem.layout.order % 2 == 0 else ():
        parts = (problem.eigenvalues(own[rows], unit[rows]) for rows in (slice(2, None), slice(-2)))
        yield from filter(None, problem.rational_roots(problem.field.gcd(*parts)))


def _is_idle(problem: Problem, form: Form, b: int, vector: Vector) -> bool:
    """True proves that the form does not change in a direction."""
    block = problem.blocks[b]
    partials = [form.derivative(i) for i in range(block.start, block.stop)]
    return problem.ground.reduce(problem.linear(vector, partials)).is_zero()


def _reduced(
    problem: Problem,
    shift: Element,
    rest: Form,
    kernels: list[list[Vector]],
    solve: Callable[[System], Found],
) -> Found:
    layout, place = problem.layout, problem.ground.place
    value, bases = problem.field.number(shift, place), [problem.complement(*at) for at in enumerate(kernels)]
    z = [v for kernel, basis in zip(kernels, bases) for v in (kernel or basis)[0]]
    whole = layout.size - len(layout.sizes)
    if rest.is_zero():
        return Found([Eigenpair(value, FieldPoint(problem.system, place, z, whole), None, whole)])
    core = solve(problem.core(bases))
    embedding, pairs, undecided = Embedding(problem.system, place, bases), [], core.undecided
    dimension = max(whole - len(basis) for kernel, basis in zip(kernels, bases) if kernel)
    for pair in core.pairs:
        if pair.value == value:
            dimension = max(dimension, pair._dimension + sum(map(len, kernels)))
        else:  # across the kernel the Hessian is a nonzero multiple of the metric
            pairs.append(embedding.image(pair))
    # With all its vectors in the kernel, the form has no terms below degree 3.
    sample = FieldPoint(problem.system, place, z, whole if all(kernels) else None)
    if dimension:
        pairs.append(Eigenpair(value, sample, None, dimension))
    else:
        try:
            smooth, doubt = _is_smooth(problem, rest, bases[0], core, value), ""
        except LimitError as error:
            smooth, doubt = False, f"the multiplicity of the pair at {value} is not known: {error}"
        if undecided and not smooth:  # a pair that the core has missed may make it a family
            doubt = f"the pair at {value} that has no multiplicity may be on a family"
        pairs.append(Eigenpair(value, sample, (layout.order - 1) ** whole if smooth else None))
        undecided += (doubt,) if doubt else ()
    return Found(pairs, undecided=undecided)


def _is_smooth(problem: Problem, rest: Form, basis: list[Vector], core: Found, value: RealAlgebraic) -> bool:
    """Whether the gradient of `rest` has no complex zero on the core but the origin.

    Such a zero would be a solution of the core. Failing that test, Macaulay's theorem says that there is none
    just where the partial derivatives generate all monomials of a certain degree.
    """
    if core.solutions and all(_is_off(solution, value) for solution in core.solutions):
        return True
    field, order, size = problem.field, problem.layout.order, len(basis)
    degree = size * (order - 2) + 1
    if comb(degree + size - 1, degree) * field.degree > _MOST_MONOMIALS:
        raise LimitError(f"it needs more than {_MOST_MONOMIALS} monomials")
    inside = problem.ground.reduce(problem.substituted(rest, GENERATOR, [basis]))
    *z, generator = inside.context().gens()
    columns: dict[tuple[int, ...], int] = {}
    rows = [
        {
            columns.setdefault((*exponents, k), len(columns)): c
            for exponents, element in terms_of(problem.ground.reduce(multiple)).items()
            for k, c in enumerate(element.coeffs())
        }
        for partial in map(inside.derivative, range(size))
        for factors in combinations_with_replacement(z, degree - order + 1)
        for multiple in (prod(factors, start=partial) * generator**k for k in range(field.degree))
    ]
    wanted = comb(degree + size - 1, degree) * field.degree
    matrix = fmpq_mat(len(rows), wanted)
    for i, row in enumerate(rows):
        for j, c in row.items():
            matrix[i, j] = c
    whole = matrix.numer_denom()[0]
    return nmod_mat(whole, next(primes())).rank() == wanted or whole.rank() == wanted


def _is_off(solution: Any, value: RealAlgebraic) -> bool:
    """True proves that the gradient there is not `value` times that of the unit form."""
    system, z = solution.system, solution.coordinates(64)
    with precision(96):
        order, (square,) = system.layout.order, system.squares(z)
        factor = prod([square] * (order // 2 - 1), start=enclosure(value, 64) * enclose(system.scale * order))
        return any(not (u - factor * v).contains(0) for u, v in zip(system.evaluate(z)[0], z))

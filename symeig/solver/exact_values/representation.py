"""Exact coordinates of a simple solution: guessed from many digits, then checked by substitution."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import combinations, takewhile
from typing import Any

from flint import acb, acb_poly, ctx, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure, from_source
from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.field import Stored, restore, store, value_at
from symeig.arithmetic.polynomials import Coefficients, coefficients, primitive, real_roots, vanishing_factor
from symeig.arithmetic.reconstruction import product, rational_polynomial
from symeig.errors import LimitError
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import MAX_BITS, Orbit
from symeig.solver.exact_values.real_point import divides, expand
from symeig.solver.system import System

Quantity = Callable[[Solution, int], Any]  # a rational function of a solution, enclosed

_MOST_PARTIAL_MEMBERS = 64  # past this, settling one tie takes far longer than the solve
_MOST_PARTIAL_BITS = 16_384


class Partial(Orbit):
    """The simple solutions that an incomplete search found. They may lack conjugates, so only suggest."""

    def __init__(self, system: System, solutions: Sequence[Solution]):
        super().__init__(system)
        self._solutions = solutions
        self._known: list[tuple[Coefficients, list[Stored]]] = []
        self._has_failed = len(solutions) > _MOST_PARTIAL_MEMBERS

    def represent(self, solution: Solution) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        """As `represent`. The polynomials of a solution also give a solution at each other root."""
        for modulus, stored in self._known:
            z = list(map(restore, stored))
            for root in map(from_source, real_roots(modulus)):
                if _is_at(solution, root, z):
                    return root, z
        for bits in () if self._has_failed else takewhile(_MOST_PARTIAL_BITS.__ge__, doubling(256)):
            found = _attempt(self._solutions, solution, False, bits)
            if found and _solves(solution, *found):
                self._known.append((found[0].minimal_polynomial[::-1], list(map(store, found[1]))))
                return found
        self._has_failed = True
        raise LimitError("exact work needs all complex solutions, and some were not found")


def represent(orbit: Orbit, solution: Solution) -> tuple[RealAlgebraic, list[fmpq_poly]]:
    """A generator of the solution's field, and its coordinates as polynomials in that generator."""
    if orbit.entries.degree > 1:
        raise LimitError("exact vectors need rational entries")
    if isinstance(orbit, Partial):
        return orbit.represent(solution)
    valued = [member for member in orbit.members() if orbit.has_value(member)]
    minimal = vanishing_factor(orbit.value_polynomial, solution.value)
    sharing = _at_roots(valued, Solution.value, minimal, orbit.value_polynomial)
    # With weights the value's polynomial can be far longer than that of a coordinate.
    by_value = len(sharing) == len(minimal) - 1 and not orbit.system.weights
    for bits in takewhile(MAX_BITS.__ge__, doubling(256)):
        found = _attempt(sharing, solution, by_value, bits)
        if found and _solves(solution, *found):
            return found
    raise LimitError(f"exact vectors need more than {MAX_BITS} bits here")


def _attempt(
    members: Sequence[Solution], solution: Solution, value_separates: bool, bits: int
) -> tuple[RealAlgebraic, list[fmpq_poly]] | None:
    generator: Quantity = Solution.value
    if not value_separates:
        generator = _random_quantity(solution, bits)
        whole = _polynomial(members, generator, bits) if _separates(members, generator, bits) else None
        if whole is None:
            return None
        with precision(bits):
            candidates = [f for f, _ in whole.factor()[1] if _at(f, generator(solution, bits)).contains(0)]
            if len(candidates) != 1:
                return None
            members = [m for m in members if _at(candidates[0], generator(m, bits)).contains(0)]
    block_of = solution.system.layout.block_of
    ratios = [_ratio(i, solution.pivots[b]) for i, b in enumerate(block_of)]
    if not value_separates:
        generator = next((ratio for ratio in ratios if _separates(members, ratio, bits)), generator)
    modulus = _polynomial(members, generator, bits)
    if modulus is None or [power for _, power in modulus.factor()[1]] != [1]:
        return None
    # Lagrange's formula without its denominators gives each coordinate times the derivative of the modulus.
    nodes = [generator(member, bits) for member in members]
    z = []
    for ratio in ratios:
        weights = [ratio(member, bits) for member in members]
        with precision(bits):
            z.append(_rational(_lagrange(nodes, weights)[1]))
    roots = [from_source(root) for root in real_roots(coefficients(primitive(modulus)))]
    for accuracy in (64, bits):
        roots = [r for r in roots if enclosure(r, accuracy).overlaps(generator(solution, bits))]
    return (roots[0], z) if len(roots) == 1 and all(v is not None for v in z) else None


def _solves(solution: Solution, generator: RealAlgebraic, z: list[fmpq_poly]) -> bool:
    """Whether the point is a solution exactly, and this one."""
    system = solution.system
    modulus = fmpq_poly(list(generator.minimal_polynomial[::-1]))
    image = [expand(equation, z) for equation in system.equations]
    normal = [expand(weight, z) for weight in system.weights.equations] if system.weights else z
    for block, own in zip(system.layout.blocks, solution.pivots):
        rows = list(zip(image[block], normal[block]))
        top, bottom = next((row for row in rows if not divides(modulus, row[1])), (None, None))
        if z[own] == 0 or bottom is None or not all(divides(modulus, f * bottom - top * h) for f, h in rows):
            return False
    return _is_at(solution, generator, z)


def _is_at(solution: Solution, generator: RealAlgebraic, z: list[fmpq_poly]) -> bool:
    """For a point that is a solution."""
    return solution.is_at(lambda bits: [value_at(v, generator, bits) for v in z])


def _at_roots(
    members: Sequence[Solution], quantity: Quantity, factor: Coefficients, whole: Coefficients
) -> list[Solution]:
    """The members whose quantity, a root of `whole`, is a root of its irreducible `factor`."""
    own, rest = fmpq_poly(list(factor)), fmpq_poly(list(whole))
    while rest % own == 0:
        rest //= own
    chosen = []
    for member in members:
        for bits in doubling(256):
            ball = quantity(member, bits)
            with precision(bits):
                inside, outside = (_at(p, ball).contains(0) for p in (own, rest))
            if inside != outside:
                break
        chosen += [member] * inside
    return chosen


def _at(polynomial: fmpq_poly, ball: Any) -> acb:
    return acb_poly(polynomial)(acb(ball))


def _ratio(i: int, j: int) -> Quantity:
    def quantity(solution: Solution, bits: int) -> Any:
        z = solution.coordinates(bits)
        with precision(bits):
            return z[i] / z[j]

    return quantity


def _random_quantity(like: Solution, seed: int) -> Quantity:
    generator, layout = random.Random(seed), like.system.layout
    weights = [(generator.randint(-99, 99), generator.randint(1, 99)) for _ in range(layout.size)]

    def quantity(solution: Solution, bits: int) -> Any:
        z = solution.coordinates(bits)
        with precision(bits):
            tops, bottoms = ([w[k] * v for w, v in zip(weights, z)] for k in (0, 1))
            return sum(sum(tops[block]) / sum(bottoms[block]) for block in layout.blocks)

    return quantity


def _separates(members: Sequence[Solution], quantity: Quantity, bits: int) -> bool:
    values = [acb(quantity(member, bits)) for member in members]
    return all(v.is_finite() for v in values) and not any(u.overlaps(v) for u, v in combinations(values, 2))


def _polynomial(members: Sequence[Solution], quantity: Quantity, bits: int) -> fmpq_poly | None:
    values = [quantity(member, bits) for member in members]
    with precision(bits):
        return _rational(product([acb_poly([-v, 1]) for v in values])) if values else None


def _rational(polynomial: acb_poly) -> fmpq_poly | None:
    """A guess, from agreement to half of the working precision."""
    return rational_polynomial([c.real for c in polynomial.coeffs()], ctx.prec // 2)


def _lagrange(nodes: Sequence[Any], weights: Sequence[Any]) -> tuple[acb_poly, acb_poly]:
    """The product of (t - node), and the sum of each weight times that product without its own node."""
    half = len(nodes) // 2
    if not half:
        return acb_poly([-nodes[0], 1]), acb_poly([weights[0]])
    (p, u), (q, v) = _lagrange(nodes[:half], weights[:half]), _lagrange(nodes[half:], weights[half:])
    return p * q, u * q + v * p

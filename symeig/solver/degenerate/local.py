"""The form near an exact pair: the rank of its Hessian, and the multiplicity of the solution."""

from __future__ import annotations

from collections import defaultdict
from functools import cache, cached_property
from itertools import combinations, product
from math import prod
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly

from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.field import ONE, ZERO, Element, Field, Vector
from symeig.solver.degenerate.ground import Ground, lifted
from symeig.solver.layout import monomial_of
from symeig.solver.system import Monomial, Polynomial, System


class Germ:
    """The eigenvalue equations in a chart centred at a solution, with the multipliers eliminated.

    The field's anchor is the generator of the entries, if they are irrational.
    """

    def __init__(self, system: System, field: Field, z: Vector):
        layout = system.layout
        self.field, self._most, self.size = field, layout.count, layout.size - len(layout.sizes)
        ring = fmpq_mpoly_ctx.get(("u", self.size + 1), "lex")
        theta, *steps = ring.gens()

        def constant(element: Element) -> Any:
            return ring.from_dict({(k, *[0] * self.size): c for k, c in enumerate(element.coeffs())})

        def coefficient(entry: Any) -> Any:
            if system.weights:
                return to_fmpq(entry)
            return constant(lifted(field, entry)) if entry.degree() else entry[0]

        modulus, *moved = map(constant, (field.modulus, *z))
        pivots = [next(i for i in range(block.start, block.stop) if z[i]) for block in layout.blocks]
        free = [i for i in range(layout.size) if i not in pivots]
        for i, step in zip(free, steps):
            moved[i] = moved[i] + step

        @cache
        def power(monomial: Monomial) -> Any:
            return power(monomial[:-1]) * moved[monomial[-1]] % modulus if monomial else ring.constant(1)

        def mapped(side: System) -> list[Any]:
            equations = side.equations if system.weights else Ground.of(side).equations
            return [sum((coefficient(c) * power(k) for k, c in f.items()), 0 * theta) for f in equations]

        image, normal = mapped(system), moved
        if system.weights:  # the multiplier is eliminated by a component of H that is not zero at z
            normal = mapped(system.weights)
            pivots = [next(i for i, h in enumerate(normal) if any(not any(e[1:]) for e in h.monoms()))]
        self._equations = []
        for i in (i for i in range(layout.size) if i not in pivots):
            pivot = pivots[layout.block_of[i]]
            terms: Polynomial = {}
            for (degree, *exponents), c in (
                (image[i] * normal[pivot] - image[pivot] * normal[i]) % modulus
            ).terms():
                monomial = monomial_of(exponents)
                terms[monomial] = terms.get(monomial, ZERO) + fmpq_poly([c]).left_shift(int(degree))
            self._equations.append(terms)

    @cached_property
    def nullity(self) -> int:
        """Of the Hessian. It is 0 exactly at a simple solution."""
        return len(self._flat_directions)

    @cached_property
    def _flat_directions(self) -> list[Vector]:
        hessian = [[equation.get((i,), ZERO) for i in range(self.size)] for equation in self._equations]
        return self.field.null_vectors(hessian) if hessian else []

    def has_line(self) -> bool:
        """True proves a line of solutions through this one, over the same field."""
        for direction in self._flat_directions:
            sums: dict[tuple[int, int], Element] = defaultdict(fmpq_poly)
            for k, equation in enumerate(self._equations):
                for monomial, c in equation.items():
                    sums[k, len(monomial)] += prod((direction[i] for i in monomial), start=c)
            if not any(map(self.field.reduce, sums.values())):
                return True
        return False

    @cached_property
    def multiplicity(self) -> int | None:
        """The dimension of the local algebra; None where the pair is on a complex family.

        An isolated solution cannot count for more than the generic number of solutions.
        """
        return None if self.has_line() else self.multiplicity_up_to(self._most)

    def multiplicity_up_to(self, most: int) -> int | None:
        """The dimension of the local algebra, or None if it is greater.

        The functionals that vanish on the equations' ideal are found order by order, each from its
        derivatives, which are combinations of the earlier ones (Mourrain's integration method).
        """
        # shifts[i][j][k]: the weight of functional k in "multiply by variable i, then apply functional j"
        shifts: list[list[dict[int, Element]]] = [[{}] for _ in range(self.size)]
        known = 1
        taken: set[tuple[int, int]] = set()
        while self.nullity and known <= most:
            unknowns = [at for at in product(range(self.size), range(known)) if at not in taken]
            found = self.field.kernel(self._conditions(shifts, unknowns))
            if not found:
                break
            for vector in found:
                taken.add([at for at, c in zip(unknowns, vector) if c][-1])
                for i, shift in enumerate(shifts):
                    shift.append({k: c for (j, k), c in zip(unknowns, vector) if j == i and c})
            known += len(found)
        return known if known <= most else None

    def _conditions(
        self, shifts: list[list[dict[int, Element]]], unknowns: list[tuple[int, int]]
    ) -> list[Vector]:
        """The derivatives of a new functional commute, and it vanishes on the equations."""
        values: dict[Monomial, Vector] = {(): [ONE] + [ZERO] * (len(shifts[0]) - 1)}

        def applied(monomial: Monomial) -> Vector:
            if monomial not in values:
                rest = applied(monomial[1:])
                values[monomial] = [
                    self.field.dot(list(row.values()), [rest[k] for k in row]) for row in shifts[monomial[0]]
                ]
            return values[monomial]

        rows = []
        for equation in self._equations:
            by_variable = [
                [(c, applied(m[1:])) for m, c in equation.items() if m[0] == i] for i in range(self.size)
            ]
            rows.append([sum((c * v[k] for c, v in by_variable[i]), ZERO) for i, k in unknowns])
        for (a, b), target in product(combinations(range(self.size), 2), range(len(shifts[0]))):
            rows.append(
                [
                    shifts[b][k].get(target, ZERO)
                    if i == a
                    else -shifts[a][k].get(target, ZERO)
                    if i == b
                    else ZERO
                    for i, k in unknowns
                ]
            )
        return rows

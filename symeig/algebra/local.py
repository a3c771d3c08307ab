"""The form near an exact pair: the rank of its Hessian, and the multiplicity of the solution."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from itertools import combinations, product

from flint import fmpq_mpoly_ctx, fmpq_poly

from symeig.algebra.field import ONE, ZERO, Element, Field, Vector
from symeig.balls import to_fmpq
from symeig.numeric.system import Monomial, Polynomial, System, gradient


class Germ:
    """The gradient of f - lambda q in a chart centred at a pair."""

    def __init__(self, system: System, field: Field, value: Element, z: Vector):
        self.field, self._most = field, system.layout.count
        blocks = system.layout.blocks
        self.size = len(z) - len(blocks)
        ring = fmpq_mpoly_ctx.get(("u", self.size + 1), "lex")
        theta, *steps = ring.gens()

        def embedded(element: Element) -> object:
            return sum((c * theta**k for k, c in enumerate(element.coeffs())), ring.constant(0))

        modulus, moved = embedded(field.modulus), [embedded(v) for v in z]
        for block in blocks:
            pivot = next(i for i in range(block.start, block.stop) if z[i])
            for i in range(block.start, block.stop):
                moved[i] = moved[i] if i == pivot else moved[i] + steps.pop()
        squares = {
            (i, k): moved[i] * moved[k] % modulus for i, k in {m[s] for m in system.form for s in _HALVES}
        }
        lengths = [sum(v * v for v in moved[block]) % modulus for block in blocks]
        total = -embedded(value) * lengths[0] % modulus * lengths[1]
        for monomial, c in system.form.items():
            total += to_fmpq(c) * squares[monomial[:2]] * squares[monomial[2:]]
        terms: Polynomial = defaultdict(lambda: ZERO)
        for (power, *exponents), c in (total % modulus).terms():
            monomial = tuple(i for i, e in enumerate(exponents) for _ in range(e))
            terms[monomial] = terms[monomial] + fmpq_poly([c]).left_shift(int(power))
        self._gradient = gradient(terms, self.size)

    @cached_property
    def nullity(self) -> int:
        """Of the Hessian. It is 0 exactly at a simple solution."""
        hessian = [[partial.get((i,), ZERO) for i in range(self.size)] for partial in self._gradient]
        return self.size - len(self.field.echelon(hessian)[1]) if hessian else 0

    @cached_property
    def multiplicity(self) -> int | None:
        """The dimension of the local algebra; None where the pair is on a complex family.

        The functionals that vanish on the gradient's ideal are found order by order, each from its
        derivatives, which are combinations of the earlier ones (Mourrain's integration method). An
        isolated solution cannot count for more than the generic number of solutions.
        """
        # shifts[i][j][k]: the coefficient of functional k in "multiply by variable i, then apply functional j"
        shifts: list[list[dict[int, Element]]] = [[{}] for _ in range(self.size)]
        known = 1
        taken: set[tuple[int, int]] = set()
        while self.nullity and known <= self._most:
            unknowns = [at for at in product(range(self.size), range(known)) if at not in taken]
            found = self.field.kernel(self._conditions(shifts, unknowns))
            if not found:
                break
            for vector in found:
                taken.add([at for at, c in zip(unknowns, vector) if c][-1])
                for i, shift in enumerate(shifts):
                    shift.append({k: c for (j, k), c in zip(unknowns, vector) if j == i and c})
            known += len(found)
        return known if known <= self._most else None

    def _conditions(
        self, shifts: list[list[dict[int, Element]]], unknowns: list[tuple[int, int]]
    ) -> list[Vector]:
        """The derivatives of a new functional commute, and it vanishes on the gradient."""
        values: dict[Monomial, Vector] = {(): [ONE] + [ZERO] * (len(shifts[0]) - 1)}

        def applied(monomial: Monomial) -> Vector:
            if monomial not in values:
                rest = applied(monomial[1:])
                values[monomial] = [
                    self.field.dot(list(row.values()), [rest[k] for k in row]) for row in shifts[monomial[0]]
                ]
            return values[monomial]

        rows = []
        for partial in self._gradient:
            by_variable = [
                [(c, applied(m[1:])) for m, c in partial.items() if m[0] == i] for i in range(self.size)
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


_HALVES = (slice(0, 2), slice(2, 4))

"""Real pairs with coordinates in a number field."""

from __future__ import annotations

from collections.abc import Sequence

from flint import arb, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import Element, Field, Vector, restore, store, value_at
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.local import Germ
from symeig.solver.exact_values.real_point import RealPoint
from symeig.solver.system import System
from symeig.tensors.tensor import Tensor


class FieldPoint(RealPoint):
    def __init__(self, system: System, place: RealAlgebraic, z: Vector, nullity: int | None, turn: int = 1):
        super().__init__(system, turn)
        self._place, self._z, self._nullity = place, [store(v) for v in z], nullity

    def coordinates(self, bits: int) -> list[arb]:
        return [value_at(restore(v), self._place, bits) for v in self._z]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return frozenset(i for i, (numerators, _) in enumerate(self._z) if not numerators), frozenset()

    def nullity(self) -> int:
        if self._nullity is None:
            field = Field(fmpz_poly(list(self._place.minimal_polynomial[::-1])))
            self._nullity = Germ(self.system, field, self.in_field()[1]).nullity
        return self._nullity

    def in_field(self) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        return self._place, [restore(v) for v in self._z]


def real_pairs(
    tensor: Tensor, modulus: fmpz_poly, value: Element, vectors: Sequence[Vector], multiplicity: int
) -> list[Eigenpair]:
    """An isolated solution, given in a root of an irreducible polynomial, at each real root."""
    field, system = Field(modulus), System.of(tensor)
    z = [field.reduce(fmpq_poly(v)) for vector in vectors for v in vector]
    value = field.reduce(fmpq_poly(value))
    nullity = 0 if multiplicity == 1 else None
    return [
        Eigenpair(field.number(value, place), FieldPoint(system, place, z, nullity), multiplicity)
        for place in field.places
    ]

"""Real pairs with coordinates in a number field."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from flint import arb, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import Anchor, Element, Field, Vector, restore, store, value_at
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.ground import Ground, is_rational
from symeig.solver.degenerate.local import Germ
from symeig.solver.exact_values.real_point import RealPoint, _negative_pivots
from symeig.solver.system import System
from symeig.tensors.tensor import Tensor


class ExactPoint(RealPoint):
    """A point that is known exactly, and need not be simple. A nullity of None is found when needed."""

    def __init__(self, system: System, nullity: int | None, turn: int = 1):
        super().__init__(system, turn)
        self._nullity = nullity

    @abstractmethod
    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
        """As `in_field`, but also where the entries are irrational."""

    def in_field(self) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        if not self.system.weights and not is_rational(self.system):
            raise LimitError("exact vectors need rational entries")
        return self.algebraic()

    def nullity(self) -> int:
        if self._nullity is None:
            self._nullity = germ_at(self.system, *self.algebraic()).nullity
        return self._nullity

    def has_nullity_at_most(self, nullity: int) -> bool:
        """Whether a modest precision shows it. False proves nothing."""
        layout = self.system.layout
        rank = layout.size - len(layout.sizes) - nullity
        for bits in (64, 256) if rank else ():
            z = self.oriented(bits)
            with precision(bits):
                if _negative_pivots(self._hessian(z), rank) is not None:
                    return True
        return not rank


def germ_at(system: System, place: RealAlgebraic, z: Vector) -> Germ:
    """The equations near a solution whose coordinates are polynomials in a number."""
    if system.weights or is_rational(system):
        return Germ(system, Field.of(place), z)
    generator = Ground.of(system).place
    root, _ = Field.of(place).adjoin(place, generator)
    return Germ(system, Field(root.field.modulus, Anchor(root.root, generator)), list(map(root.lift, z)))


class FieldPoint(ExactPoint):
    """A point whose coordinates are polynomials in one number."""

    def __init__(self, system: System, place: RealAlgebraic, z: Vector, nullity: int | None, turn: int = 1):
        super().__init__(system, nullity, turn)
        self._place, self._z = place, [store(v) for v in z]

    def coordinates(self, bits: int) -> list[arb]:
        return [value_at(restore(v), self._place, bits) for v in self._z]

    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        return frozenset(i for i, (numerators, _) in enumerate(self._z) if not numerators), frozenset()

    def algebraic(self) -> tuple[RealAlgebraic, Vector]:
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

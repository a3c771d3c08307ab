"""Decides which pairs over a special point are isolated, and keeps few samples of the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symeig.algebra.fibres import Patch
from symeig.algebra.points import FieldPoint
from symeig.algebra.quadrics import Undecided
from symeig.eigenpair import Eigenpair


class Families:
    """Samples of sets of eigenpairs, joined where they are known to be connected."""

    def __init__(self) -> None:
        self._isolated: list[tuple[Patch, int | None]] = []
        self._parent: dict[Patch, Patch] = {}
        self._dimension: dict[Patch, int] = {}
        self._flats: list[Patch] = []

    def add_flat(self, patch: Patch, base_dimension: int) -> None:
        """The pairs of a constant sheet. They are connected, since along a line eigenspaces are analytic."""
        self._add(patch, base_dimension + patch.dimension)
        self._flats.append(patch)

    def add_arc(self, patches: Sequence[Patch]) -> None:
        for patch in patches:
            self._add(patch, 1 + patch.dimension)
            if sum(other.value is patch.value for other in patches) == 1:
                self._join(patch, self._flats_at(patch))

    def add_point(self, patches: Sequence[Patch], arcs: Sequence[Patch]) -> None:
        """The components with one value over a special point, given the pairs over the arcs into it.

        Each arc, and a constant sheet, tends to one of the components, but never to a simple pair.
        """
        flats = self._flats_at(patches[0])
        arcs = [arc for arc in arcs if arc.value == patches[0].value]
        doubtful = list(patches)
        # The tests, cheapest first, stop as soon as the families have only one place to go.
        for is_isolated in (_is_simple, _is_isolated):
            if (flats or arcs) and len(doubtful) == 1:
                break
            if not flats and len(arcs) == 2 * len(doubtful) and all(map(_is_like_curve, doubtful)):
                break
            self._isolated += [(p, p.germ.multiplicity) for p in doubtful if is_isolated(p)]
            doubtful = [p for p in doubtful if not is_isolated(p)]
        # What is left is on a complex family. Where the Hessian has nullity 1, that is a smooth real curve.
        points = [p for p in doubtful if not p.dimension]
        curves = [p for p in points if (flats or arcs) and len(doubtful) > 1 and _is_like_curve(p)]
        unclaimed = len(flats) + len(arcs) - 2 * len(curves) * (not flats)
        rest = [p for p in points if p not in curves]
        if not unclaimed:
            self._isolated += [(p, None) for p in rest]
            doubtful = [p for p in doubtful if p not in rest]
        elif rest and (len(doubtful) - len(curves) > 1 or (flats and curves)):
            raise Undecided(
                "it is not decided which of several singular pairs with one vector in common is isolated"
            )
        for patch in doubtful:
            self._add(patch, patch.dimension)
        for patch in doubtful:
            if len(doubtful) == 1:
                self._join(patch, [*flats, *arcs])
            elif not patch.dimension:  # it is on a family that has a sample
                del self._parent[patch]

    def pairs(self, certain: bool) -> Iterator[Eigenpair]:
        """Unless all was decided (`certain`), a pair counts as isolated only with a multiplicity."""
        for patch, multiplicity in self._isolated:
            if certain or multiplicity:
                yield from _pairs(patch, multiplicity, 0)
        for patch in self._parent:
            if self._root(patch) is patch:
                yield from _pairs(patch, None, self._dimension[patch])

    def _flats_at(self, patch: Patch) -> list[Patch]:
        return [flat for flat in self._flats if flat.value == patch.value]

    def _add(self, patch: Patch, dimension: int) -> None:
        self._parent[patch], self._dimension[patch] = patch, dimension

    def _root(self, patch: Patch) -> Patch:
        while self._parent[patch] is not patch:
            patch = self._parent[patch]
        return patch

    def _join(self, patch: Patch, others: Sequence[Patch]) -> None:
        for other in others:
            # The sample that stays is from the part of largest dimension, and in the smallest field.
            lesser, greater = sorted(
                map(self._root, (patch, other)), key=lambda p: (self._dimension[p], -p.field.degree)
            )
            self._parent[lesser] = greater


def _is_simple(patch: Patch) -> bool:
    return not patch.dimension and not patch.on_complex_family and patch.germ.nullity == 0


def _is_like_curve(patch: Patch) -> bool:
    """Such a pair is either isolated or on one smooth curve, with two arcs."""
    return not patch.dimension and not patch.on_complex_family and patch.germ.nullity == 1


def _is_isolated(patch: Patch) -> bool:
    """Among the complex solutions too."""
    return not patch.dimension and not patch.on_complex_family and patch.germ.multiplicity is not None


def _pairs(patch: Patch, multiplicity: int | None, dimension: int) -> Iterator[Eigenpair]:
    system = patch.sheets.system
    odd = system.layout.order % 2 and patch.value
    for turn in (1, -1) if odd else (1,):
        point = FieldPoint(system, patch.place, patch.z, 0 if multiplicity == 1 else None, turn)
        value = patch.value if not odd or point.orientation() > 0 else -patch.value
        yield Eigenpair(value, point, multiplicity, dimension)

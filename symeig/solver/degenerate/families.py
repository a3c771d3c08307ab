"""Decides which pairs over a special point are isolated, and keeps few samples of the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symeig.results.eigenpair import Eigenpair
from symeig.solver.degenerate.fibres import Patch
from symeig.solver.degenerate.passing_families import Surroundings


class Families:
    """Samples of sets of eigenpairs, joined where they are known to be connected."""

    def __init__(self) -> None:
        self._isolated: list[Patch] = []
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

    def add_point(self, patches: Sequence[Patch], around: Surroundings) -> None:
        """The components with one value over a special point.

        Each arc into the point, and a flat sheet, tends to one of them, but never to a simple pair.
        If that leaves a choice, they are all single pairs and no flat sheet passes: a component of
        positive dimension, or one that a flat sheet tends to, has at most a simple pair beside it.
        """
        flats = self._flats_at(patches[0])
        arcs = [arc for arc in around.arcs if arc.value == patches[0].value]
        candidates = [p for p in patches if len(patches) == 1 or not p.is_simple] if flats or arcs else []
        # Where the Hessian has nullity 1, a pair is either isolated or on one smooth curve, with two arcs.
        if len(candidates) < 2 or (
            len(arcs) == 2 * len(candidates) and all(p.germ.nullity == 1 for p in candidates)
        ):
            reached = candidates
        else:
            reached = [p for p in candidates if around.is_limit(p, [q for q in patches if q is not p])]
        for patch in patches:
            if len(candidates) == 1 and patch in candidates:
                self._add(patch, patch.dimension)
                self._join(patch, [*flats, *arcs])
            elif patch.dimension:
                self._add(patch, patch.dimension)
            elif patch not in reached:  # a family that reaches a pair has a sample of its own
                self._isolated.append(patch)

    def pairs(self) -> Iterator[Eigenpair]:
        for patch in self._isolated:
            yield from _pairs(patch, patch.multiplicity, 0)
        for patch in self._parent:
            if self._root(patch) is patch:
                yield from _pairs(patch, None, self._dimension[patch])

    def spare(self) -> Iterator[Eigenpair]:
        """The samples that `pairs` leaves out, since they are connected to others."""
        for patch in self._parent:
            if self._root(patch) is not patch:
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


def _pairs(patch: Patch, multiplicity: int | None, dimension: int) -> Iterator[Eigenpair]:
    system = patch.sheets.system
    odd = system.layout.order % 2 and patch.value
    for turn in (1, -1) if odd else (1,):
        point = patch.point(0 if multiplicity == 1 else None, turn)
        value = patch.value if not odd or point.orientation() > 0 else -patch.value
        yield Eigenpair(value, point, multiplicity, dimension)

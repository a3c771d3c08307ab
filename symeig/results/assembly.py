"""From eigenpairs to a spectrum: values ordered and merged exactly, pairs in a fixed order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cmp_to_key
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.tensors.general import GeneralTensor, is_bounded
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor


def assemble(
    tensor: Tensor | SymmetricTensor | GeneralTensor,
    pairs: Iterable[Eigenpair],
    method: str,
    *,
    undecided: Sequence[str] = (),
    solutions: Any = None,
) -> Spectrum:
    """The spectrum of some distinct pairs, which are all the pairs unless `undecided` says otherwise."""
    groups, doubts = _grouped(pairs)
    reasons = (*undecided, *doubts)
    eigenvalues = []
    has_ends = len(groups) > 1 and not reasons and is_bounded(tensor)
    ends = {0: "minimum", len(groups) - 1: "maximum"} if has_ends else {}
    for place, (value, members) in enumerate(groups):
        end = ends.get(place)
        if len(members) > 1 or members[0]._extreme != end:
            members = _in_order([replace(pair, value=value, _extreme=end) for pair in members])
        eigenvalues.append(Eigenvalue(value, tuple(members), max(pair._dimension for pair in members)))
    return Spectrum(tensor, tuple(eigenvalues), method, reasons, solutions)


def _grouped(pairs: Iterable[Eigenpair]) -> tuple[list[tuple[RealAlgebraic, list[Eigenpair]]], list[str]]:
    """The pairs by value, ascending. One that cannot be placed is left out, with the reason."""
    sharing: dict[int, list[Eigenpair]] = {}
    for pair in pairs:
        sharing.setdefault(id(pair.value), []).append(pair)
    groups: list[tuple[RealAlgebraic, list[Eigenpair]]] = []
    doubts = []
    for members in sorted(sharing.values(), key=lambda members: enclosure(members[0].value, 32).mid()):
        value, place, relation = members[0].value, len(groups), 1
        try:
            bool(value)
            while place and (relation := value._compare(groups[place - 1][0])) < 0:
                place -= 1
        except LimitError as error:
            near = float(enclosure(value, 64).mid())
            doubts.append(f"a value near {near:.12g} is left out: it may equal another, or zero, and {error}")
            continue
        if place and relation == 0:
            groups[place - 1][1].extend(members)
        else:
            groups.insert(place, (value, members))
    return groups, doubts


def _in_order(pairs: list[Eigenpair]) -> list[Eigenpair]:
    """Isolated pairs first, then by descending components. Only the order rests on the precision."""

    @cache
    def components(place: int, bits: int) -> list[Any]:
        return sum(pairs[place]._point.unit_vectors(bits), [])

    def compare(left: int, right: int) -> int:
        if pairs[left].isolated != pairs[right].isolated:
            return -1 if pairs[left].isolated else 1
        for bits, count in ((32, 1), (96, None)):  # most often the first components settle it, unrefined
            for u, v in zip(components(left, bits)[:count], components(right, bits)):
                if not u.overlaps(v):
                    return -1 if u > v else 1
        return 0

    return [pairs[place] for place in sorted(range(len(pairs)), key=cmp_to_key(compare))]

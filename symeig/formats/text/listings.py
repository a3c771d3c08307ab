"""Tensors and stiffnesses from lists of entries, in which the rest are 0."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import comb, prod

import numpy as np

from symeig.arithmetic.scalars import Scalar, normal
from symeig.elasticity.matrices import brief
from symeig.elasticity.moduli import VOIGT_PAIRS
from symeig.errors import InputError
from symeig.formats.arrays import check_size, from_array
from symeig.formats.blocks import AnyTensor
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.statements import speaks_of_elasticity
from symeig.formats.stiffnesses import stiffness
from symeig.tensors.entries import Index
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit


@dataclass(frozen=True)
class Entry:
    line: int  # 0 where there are no lines
    index: Index
    value: Scalar

    def __str__(self) -> str:
        where = f" (line {self.line})" if self.line else ""
        return f"entry {','.join(map(str, self.index))} = {brief(self.value, 20)}{where}"


def merged(entries: Sequence[Entry], key: Callable[[Index], Index] = tuple) -> dict[Index, Scalar]:
    """The values by key. Entries that share one must agree."""
    seen: dict[Index, Entry] = {}
    for entry in entries:
        if min(entry.index) < 1:
            raise InputError(f"{entry}: indices start at 1")
        earlier = seen.setdefault(key(entry.index), entry)
        if earlier is not entry and normal(earlier.value - entry.value) != 0:
            reason = "" if earlier.index == entry.index else " by symmetry"
            raise InputError(f"{earlier} and {entry} must be equal{reason}: give one of them")
    return {index: entry.value for index, entry in seen.items()}


def from_lettered(entries: Sequence[Entry], letter: str, meaning: Meaning, notes: list[str]) -> AnyTensor:
    """Entries with a letter. Four indices on C are those of a stiffness, and on S under such a title."""
    options = meaning.options
    could_be = all(len(entry.index) == 4 and max(entry.index) <= 3 for entry in entries)
    titled = options.elastic or options.compliance or any(map(speaks_of_elasticity, meaning.context.own))
    if options.order == "stiffness":
        return _from_stiffness_orbits(entries, meaning, notes)
    if (
        options.order is None
        and len(entries[0].index) == 4
        and (letter in "Cc" or (letter in "Ss" and titled))
    ):
        warning = (
            f"{WARNING}because of its letter {letter}, this was read as C_ijkl of elasticity, where ij and "
            "kl are symmetric pairs. For a_ijkl x_i y_j x_k y_l say --order xyxy; --order stiffness "
            "confirms it"
        )
        return _from_stiffness_orbits(entries, meaning, [*notes, warning])
    if options.order is None and could_be and titled:
        notes = notes + [
            f"{WARNING}because of its letter {letter}, this was read as a_ijkl x_i y_j x_k y_l. For C_ijkl "
            "of elasticity, where ij and kl are symmetric pairs, say --order stiffness; --order xyxy "
            "confirms it"
        ]
    return from_orbits(entries, (), options, notes)


def from_orbits(entries: Sequence[Entry], sizes: Index, options: Options, notes: list[str]) -> AnyTensor:
    """Each entry stands for all that symmetry makes equal to it."""
    order = options.order or _likely_order(entries)
    options.allow("a list of a tensor's entries", "order", "shape")
    if options.general and options.order is None and order == "xyxy" and not sizes:
        raise InputError("four indices may have any symmetry: say --order symmetric, xyxy or general")
    sizes = sizes or _sizes(entries, order, options)
    if order == "general":
        notes = [*notes, "each entry stands for itself alone, and the rest are 0"]
        return GeneralTensor(len(sizes), max(sizes), merged(entries), notes=notes)
    notes = [*notes, "each entry stands for those equal to it by symmetry, and the rest are 0"]
    if order == "symmetric":
        values = merged(entries, lambda index: tuple(sorted(index)))
        notes.append(f"read as fully symmetric, of order {len(sizes)} and dimension {sizes[0]}")
        return SymmetricTensor(len(sizes), sizes[0], values, notes=notes)
    arranged = (lambda i: (i[0], i[2], i[1], i[3])) if order == "xxyy" else tuple
    m, n = arranged(sizes)[:2]
    values = merged(entries, lambda index: orbit(arranged(index))[0])
    notes.append(f"read as {m}x{n}, with indices in the order {order}; see --shape and --order")
    return Tensor((m, n), values, notes=notes)


def _likely_order(entries: Sequence[Entry]) -> str:
    if len(entries[0].index) != 4:
        return "symmetric"
    indices = {entry.index for entry in entries}
    size = max(map(max, indices))
    if size > 1 and len(indices) == comb(size + 3, 4) and all(list(i) == sorted(i) for i in indices):
        raise InputError(
            "the indices are just the ascending ones, as in a fully symmetric tensor: say "
            "--order symmetric, or for a partially symmetric one --order xyxy"
        )
    return "xyxy"


def _sizes(entries: Sequence[Entry], order: str, options: Options) -> Index:
    """The sizes of the axes: as the user says, or the least that hold the entries."""
    tops = [max(column) for column in zip(*(entry.index for entry in entries))]
    if order in ("symmetric", "general"):
        return (max(options.shape or tops),) * len(tops)
    if len(tops) != 4:
        raise InputError(f"the order {order} takes four indices, not {len(tops)}")
    shape = options.shape and (options.shape[0], options.shape[-1])
    if order == "xxyy":
        m, n = shape or (max(tops[:2]), max(tops[2:]))
        return m, m, n, n
    m, n = shape or (max(tops[::2]), max(tops[1::2]))
    return m, n, m, n


def _from_stiffness_orbits(entries: Sequence[Entry], meaning: Meaning, notes: list[str]) -> AnyTensor:
    """Where the list is at odds with the minor symmetries, it is a tangent with the major one alone."""
    for entry in entries:
        if len(entry.index) != 4 or max(entry.index) > 3:
            raise InputError(f"{entry}: a stiffness has four indices from 1 to 3; see --order xyxy")
    size = max(2, *(max(entry.index) for entry in entries))

    def voigt(index: Index) -> Index:
        pairs = ((min(pair) - 1, max(pair) - 1) for pair in (index[:2], index[2:]))
        return tuple(sorted(VOIGT_PAIRS[size].index(pair) for pair in pairs))

    def major(index: Index) -> Index:
        return min(index, index[2:] + index[:2])

    values, key, kept = merged(entries, major), major, "major symmetry"
    by_voigt = {voigt(index): value for index, value in values.items()}
    if all(normal(by_voigt[voigt(index)] - value) == 0 for index, value in values.items()):
        values, key, kept = by_voigt, voigt, "minor and major symmetries"
    array = np.empty((size,) * 4, dtype=object)
    for place in np.ndindex(array.shape):
        array[place] = values.get(key(tuple(i + 1 for i in place)), Fraction(0))
    note = f"filled in by the {kept} of a stiffness, and the rest are 0; see --order"
    return stiffness(array, meaning, [*notes, note])


def from_coordinates(
    entries: Sequence[Entry], sizes: Index, options: Options, notes: list[str], *, exported: bool = False
) -> AnyTensor:
    """A sparse array. If it gives no two entries that symmetry ties, each stands for its orbit.

    A program that has `exported` an array would have written the others too, so that gets a warning.
    """
    values = merged(entries)
    order = options.order or ("xyxy" if len(entries[0].index) == 4 else "symmetric")
    shape = sizes or _sizes(entries, "xyxy" if order == "stiffness" else order, options)
    check_size(prod(shape))
    for entry in entries:
        if any(i > size for i, size in zip(entry.index, shape)):
            raise InputError(f"{entry} is outside the shape {shape}")
    if order in ("xyxy", "symmetric"):
        orbits = {orbit(index)[0] if order == "xyxy" else tuple(sorted(index)) for index in values}
        if len(orbits) == len(values) and not options.symmetrize and shape[2:] in (shape[:2], shape[1:-1]):
            spread = any(len(orbit(i) if order == "xyxy" else set(i)) > 1 for i in values)
            if spread and options.order is None and (exported or options.general):
                notes = [
                    *notes,
                    f"{WARNING}entries were copied by symmetry; --order general takes each alone",
                ]
            return from_orbits(entries, shape, options, notes)
    array = np.zeros(shape, dtype=object)
    for index, value in values.items():
        array[tuple(i - 1 for i in index)] = value
    return from_array(
        array, Context(), replace(options, shape=None), [*notes, "entries that are not listed are 0"]
    )

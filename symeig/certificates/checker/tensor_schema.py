"""The tensor of a certificate, from parsed JSON to a record."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from symeig.certificates.checker.strict_numbers import Term, entry, items, keys
from symeig.errors import InputError, quoted
from symeig.limits import MAX_DIMENSION, MAX_ORDER, check_shape, whole_number


class Entries(NamedTuple):
    """A tensor with `order` indices for each block of variables. Indices start at 0."""

    sizes: tuple[int, ...]
    order: int
    entries: dict[tuple[int, ...], list[Term]]
    B: Entries | None = None
    mode: int | None = None  # the index that is left free; None where an entry stands for its whole orbit
    general: bool = False  # whether B may be any tensor, rather than a positive definite matrix


def read_tensor(item: Any) -> Entries:
    """A partially symmetric tensor, or a symmetric one with a matrix B."""
    if isinstance(item, dict) and "shape" in item:
        keys(item, "the tensor", "shape entries")
        return _entries(item["entries"], check_shape(item["shape"]), 2, None)
    keys(item, "the tensor", "order dimension entries", "B")
    tensor = _equal_sides(item, 3, None)
    if "B" not in item:
        return tensor
    (size,) = tensor.sizes
    rows = [[entry(*cell) for cell in items(*row, size)] for row in items(item["B"], "B", size)]
    if any(rows[i][j] != rows[j][i] for i in range(size) for j in range(i)):
        raise InputError("B must be symmetric, with equal entries spelled alike")
    upper: Any = {(i, j): rows[i][j] for j in range(size) for i in range(j + 1)}
    return tensor._replace(B=Entries((size,), 2, upper))


def read_general_tensor(item: Any, mode: Any) -> Entries:
    """Any tensor with equal sides, in one of its modes. Its B is another, in the first mode."""
    tensor = _general(item, "the tensor", "B", whole_number(mode, "the mode", 1, MAX_ORDER))
    B = _general(item["B"], "B", "", 1) if "B" in item else None
    if B and B.sizes != tensor.sizes:
        raise InputError(f"B must have the dimension {tensor.sizes[0]}, not {B.sizes[0]}")
    return tensor._replace(B=B, general=True)


def _general(item: Any, place: str, optional: str, mode: int) -> Entries:
    keys(item, place, "order dimension symmetric entries", optional)
    if not isinstance(item["symmetric"], bool):
        raise InputError(f'"symmetric" must be true or false, not {quoted(item["symmetric"])}')
    return _equal_sides(item, max(2, mode), None if item["symmetric"] else mode - 1)


def _equal_sides(item: dict[str, Any], least_order: int, mode: int | None) -> Entries:
    order = whole_number(item["order"], "the order", least_order, MAX_ORDER)
    size = whole_number(item["dimension"], "the dimension", 1, MAX_DIMENSION)
    return _entries(item["entries"], (size,), order, mode)


def _entries(given: Any, sizes: tuple[int, ...], order: int, mode: int | None) -> Entries:
    """Each orbit has one spelling, so that no entry can be given twice."""
    if not isinstance(given, dict):
        raise InputError(f"the entries must be an object, not {quoted(given)}")
    entries = {}
    for key, text in given.items():
        index = [int(part) - 1 if re.fullmatch("[1-9][0-9]?", part) else -1 for part in key.split(",")]
        blocks = [index[b :: len(sizes)] for b in range(len(sizes))]
        if len(index) != order * len(sizes) or not all(
            0 <= min(block) and max(block) < size and (mode is not None or block == sorted(block))
            for block, size in zip(blocks, sizes)
        ):
            raise InputError(f"the key {quoted(key)} is not the first index of an orbit of this tensor")
        entries[tuple(index)] = entry(text, f"entry {key}")
    return Entries(sizes, order, entries, mode=mode)

"""From users' mappings and arrays to one exact value per orbit of indices."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from numbers import Integral
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal, substitute
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_ARRAY_ITEMS
from symeig.table import counted

Index = tuple[int, ...]
Representative = Callable[[Index], Index]

# Entries of a float array that differ by no more than this many rounding units of the largest
# entry are taken as one number computed in two ways.
NOISE_UNITS = 256
MAX_NOISE = 0.002  # in half precision, that many units would be a quarter of the entry
_PLAIN = (int, float, str, np.number, Fraction)  # equal items of one such type are the same number


def label(index: Iterable[int], name: str = "a") -> str:
    return f"{name}[" + ",".join(map(str, index)) + "]"


def read_index(key: object, sizes: Sequence[int]) -> Index:
    """A tuple or a text such as ``"1,2,1,2"``, as indices that start at 1."""
    parts: Any = key
    if isinstance(key, str):
        parts = [int(p) if p.strip().isdecimal() and len(p) < 20 else None for p in key.split(",")]
    whole = isinstance(parts, tuple | list) and all(isinstance(p, (int, Integral)) for p in parts)
    if not whole or len(parts) != len(sizes):
        example = ",".join("1" * len(sizes))
        raise InputError(f"the key {quoted(key)} is not {len(sizes)} indices, such as '{example}'")
    for part, size in zip(parts, sizes):
        if not 1 <= part <= size:
            shown = quoted(int(part))
            raise InputError(f"the key {quoted(key)} is out of range: {shown} is not between 1 and {size}")
    return tuple(map(int, parts))


def _exact_entry(raw: object, index: Index, name: str) -> Scalar:
    """`exact`, with the entry named only for an error, since a large tensor has very many."""
    try:
        return exact(raw)
    except InputError:
        return exact(raw, f"entry {label(index, name)}")


def from_mapping(entries: object, sizes: Sequence[int], first: Representative) -> dict[Index, Scalar]:
    """The nonzero entries, each under the first index of its orbit."""
    if not isinstance(entries, Mapping):
        raise InputError(f"the entries must map indices to values, not be {quoted(entries)}")
    seen: dict[Index, tuple[Index, Scalar]] = {}
    for key, raw in entries.items():
        index = read_index(key, sizes)
        value = _exact_entry(raw, index, "a")
        earlier, known = seen.setdefault(first(index), (index, value))
        if known is not value and normal(known - value) != 0:
            raise InputError(
                f"{label(earlier)} = {known} and {label(index)} = {value} must be equal by symmetry: "
                "give one of them"
            )
    return {index: value for index, (_, value) in sorted(seen.items()) if value != 0}


def as_array(array: Any) -> np.ndarray:
    """An array whose items keep their own types."""
    if isinstance(array, np.ndarray):
        if type(array) is not np.ndarray and np.ma.is_masked(array):
            raise InputError("the array has masked entries: fill them in")
        return np.asarray(array)
    if type(array).__module__.startswith("symeig.") and hasattr(array, "entries"):
        if not hasattr(array, "contract_left"):  # as an array it would pass for a partially symmetric one
            raise InputError(f"a {type(array).__name__} is not taken here; its to_numpy(object) is an array")
        return array.to_numpy(object)  # NumPy would round the entries
    if type(array).__module__.startswith("pyttb") and hasattr(array, "full"):
        if (size := prod(map(int, array.shape))) > MAX_ARRAY_ITEMS:
            raise LimitError(f"the full array would have {size} items; the limit is {MAX_ARRAY_ITEMS}")
        return np.asarray(array.full().data)
    try:
        if type(array).__module__.startswith("sympy") and hasattr(array, "tolist"):
            array = array.tolist()
        return np.asarray(array) if hasattr(array, "__array__") else np.array(array, dtype=object)
    except ValueError:
        raise InputError("the array is ragged: its rows differ in length") from None


def square(matrix: Any, size: int, name: str) -> np.ndarray:
    array = as_array(matrix)
    if array.shape != (size, size):
        raise InputError(f"{name} must be a {size}x{size} matrix, not of shape {array.shape}")
    return array


def exact_matrix(matrix: Any, size: int, name: str) -> list[list[Scalar]]:
    array = square(matrix, size, name)
    return [[exact(array[i, j], f"{name}[{i + 1},{j + 1}]") for j in range(size)] for i in range(size)]


def from_array(
    array: np.ndarray, first: Representative, symmetrize: bool, remedy: str, name: str = "a"
) -> tuple[dict[Index, Scalar], tuple[str, ...]]:
    """The mean of each orbit, and a note where a mean changed anything."""
    orbits: dict[Index, list[tuple[Index, Scalar]]] = {}
    known: dict[Index, tuple[object, Scalar]] = {}  # each orbit's first item, which the rest mostly repeat
    for index, raw in zip(product(*(range(1, size + 1) for size in array.shape)), array.flat):
        earlier, value = known.get(key := first(index), (known, None))
        if type(raw) is not type(earlier) or not isinstance(raw, _PLAIN) or raw != earlier:
            value = _exact_entry(raw, index, name)
            known.setdefault(key, (raw, value))
        orbits.setdefault(key, []).append((index, value))
    floats = [kind for kind in set(map(type, array.flat)) if issubclass(kind, float | np.floating)]
    unit = max((float(np.finfo(kind).eps) for kind in floats), default=0.0)
    noise = None
    means, changed = {}, 0
    for index, orbit in orbits.items():
        if all(value is orbit[0][1] for _, value in orbit):
            means[index] = orbit[0][1]
            continue
        if noise is None:
            values = (value for own in orbits.values() for _, value in own)
            largest = max((abs(v) for v in values if isinstance(v, Fraction)), default=0)
            noise = Fraction(min(unit * NOISE_UNITS, MAX_NOISE)) * largest
        gaps = {other: normal(value - orbit[0][1]) for other, value in orbit[1:]}
        for other, gap in gaps.items():
            if not symmetrize and not (isinstance(gap, Fraction) and abs(gap) <= noise):
                one, two = (f"{label(at, name)} = {array[tuple(i - 1 for i in at)]}" for at in (index, other))
                raise InputError(
                    f"the array lacks the symmetry: {one} but {two} (indices start at 1). {remedy}"
                )
        changed += any(gap != 0 for gap in gaps.values())
        means[index] = normal(sum(value for _, value in orbit) / len(orbit))
    cause = "on request" if symmetrize else "that differed by rounding noise"
    where = "" if name == "a" else f" of {name}"
    note = f"averaged {counted(changed, 'group')} of symmetric entries{where} {cause}"
    return means, (note,) if changed else ()


def converted(values: Mapping[Index, Scalar], dtype: Any) -> dict[Index, Any]:
    """The entries as they go into an array of type `dtype`."""
    if np.dtype(dtype) == object:
        return dict(values)
    if free_symbols(values.values()):
        raise InputError("the tensor has parameters: give them values with subs, or use dtype=object")
    for index, value in values.items():
        if abs(value) > sys.float_info.max:
            raise LimitError(f"{label(index)} is too large for floating point: scale it, or use dtype=object")
    return {index: np.array(value, dtype=object).astype(dtype)[()] for index, value in values.items()}


def substituted(values: Mapping[Any, Scalar], given: Mapping[Any, object]) -> dict[Any, Scalar]:
    """`values` with parameters replaced. A name that is no parameter is an error."""
    if not isinstance(given, Mapping):
        raise InputError(
            f"the values must map parameters to numbers, as in {{'t': 1}}, not be {quoted(given)}"
        )
    by_name = {str(name): exact(value, f"the value of {name}") for name, value in given.items()}
    names = sorted(map(str, free_symbols(values.values())))
    for name in by_name:
        if name not in names:
            raise InputError(
                f"the tensor has no parameter {quoted(name)}; it has {', '.join(names) or 'none'}"
            )
    return {key: substitute(value, by_name) for key, value in values.items()}

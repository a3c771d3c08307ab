"""From users' mappings and arrays to one exact value per orbit of indices."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal, substitute
from symeig.errors import InputError, LimitError, quoted
from symeig.table import counted

Index = tuple[int, ...]
Representative = Callable[[Index], Index]

# Entries of a float array that differ by no more than this many rounding units of the largest
# entry are taken as one number computed in two ways.
NOISE_UNITS = 256
MAX_NOISE = 0.002  # in half precision, that many units would be a quarter of the entry


def label(index: Iterable[int], name: str = "a") -> str:
    return f"{name}[" + ",".join(map(str, index)) + "]"


def read_index(key: object, sizes: Sequence[int]) -> Index:
    """A tuple or a text such as ``"1,2,1,2"``, as indices that start at 1."""
    parts: Any = key
    if isinstance(key, str):
        parts = [int(p) if p.strip().isdecimal() and len(p) < 20 else None for p in key.split(",")]
    whole = isinstance(parts, tuple | list) and all(isinstance(p, Integral) for p in parts)
    if not whole or len(parts) != len(sizes):
        example = ",".join("1" * len(sizes))
        raise InputError(f"the key {quoted(key)} is not {len(sizes)} indices, such as '{example}'")
    for part, size in zip(parts, sizes):
        if not 1 <= part <= size:
            shown = quoted(int(part))
            raise InputError(f"the key {quoted(key)} is out of range: {shown} is not between 1 and {size}")
    return tuple(map(int, parts))


def from_mapping(entries: object, sizes: Sequence[int], first: Representative) -> dict[Index, Scalar]:
    """The nonzero entries, each under the first index of its orbit."""
    if not isinstance(entries, Mapping):
        raise InputError(f"the entries must map indices to values, not be {quoted(entries)}")
    seen: dict[Index, tuple[Index, Scalar]] = {}
    for key, raw in entries.items():
        index = read_index(key, sizes)
        value = exact(raw, f"entry {label(index)}")
        earlier, known = seen.setdefault(first(index), (index, value))
        if normal(known - value) != 0:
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
    unit = 0.0
    for position, raw in np.ndenumerate(array):
        index = tuple(i + 1 for i in position)
        orbits.setdefault(first(index), []).append((index, exact(raw, f"entry {label(index, name)}")))
        if isinstance(raw, float | np.floating):
            unit = max(unit, float(np.finfo(type(raw)).eps))
    values = [value for orbit in orbits.values() for _, value in orbit]
    largest = max((abs(v) for v in values if isinstance(v, Fraction)), default=0)
    noise = Fraction(min(unit * NOISE_UNITS, MAX_NOISE)) * largest
    means, changed = {}, 0
    for index, orbit in orbits.items():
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

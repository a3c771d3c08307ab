"""Version 1 of the format, from parsed JSON to records. Only the layout is judged here.

An unknown key is an error, so that no file can seem to claim more than is checked.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from flint import fmpz_poly

from symeig.certificates.checker.strict_numbers import Numeral, Term, entry, integer_polynomial, numeral
from symeig.errors import InputError, quoted
from symeig.limits import MAX_SOLUTIONS, check_shape, check_symmetric_shape, whole_number

FORMAT = "symeig certificate"
VERSION = 1
MAX_BITS = 32_768


class Entries(NamedTuple):
    """A tensor. Its form has the degree `order` in each block of variables, and indices start at 0."""

    sizes: tuple[int, ...]
    order: int
    entries: dict[tuple[int, ...], list[Term]]
    B: list[list[list[Term]]] | None


class Near(NamedTuple):
    """A simple solution is near these coordinates."""

    centre: list[Numeral]


class Exact(NamedTuple):
    """Polynomials in a root of `modulus`, which is within one unit in the last place of `root`."""

    modulus: fmpz_poly
    root: Numeral
    coordinates: list[fmpz_poly]
    numerator: fmpz_poly  # of the value, or for an odd order of its square
    denominator: fmpz_poly


class Image(NamedTuple):
    """Coordinate i is signs[i] times coordinate sources[i] of an earlier pair of the same value."""

    of: int
    sources: tuple[int, ...]
    signs: tuple[int, ...]


class Pair(NamedTuple):
    coordinates: list[Numeral]
    multiplicity: int | None
    evidence: Near | Exact | Image


class Value(NamedTuple):
    digits: Numeral
    family_dimension: int
    polynomial: fmpz_poly | None
    pairs: list[Pair]


class Document(NamedTuple):
    tensor: Entries
    guarantee: str
    bits: int
    values: list[Value]
    nonreal: list[list[tuple[Numeral, Numeral]]] | None


def read(document: Any) -> Document:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'not a certificate, which has "format": "{FORMAT}"; symeig solve --certificate OUT writes one'
        )
    version = document.get("version")
    if type(version) is not int or version != VERSION:
        remedy = ": upgrade symeig" if type(version) is int and version > VERSION else ""
        raise InputError(
            f"the certificate has version {quoted(version)}, and this symeig reads {VERSION}{remedy}"
        )
    keys(document, "the certificate", "format version tensor guarantee bits eigenvalues", "nonreal")
    if document["guarantee"] not in ("proved", "incomplete"):
        raise InputError(
            f'the guarantee must be "proved" or "incomplete", not {quoted(document["guarantee"])}'
        )
    tensor = read_tensor(document["tensor"])
    bits = whole_number(document["bits"], '"bits"', 53, MAX_BITS)
    values = [_value(item, at, tensor.sizes) for item, at in items(document["eigenvalues"], "eigenvalues")]
    nonreal = None
    if "nonreal" in document:
        nonreal = [
            _complex(item, at, sum(tensor.sizes)) for item, at in items(document["nonreal"], "nonreal")
        ]
    return Document(tensor, document["guarantee"], bits, values, nonreal)


def keys(item: Any, place: str, required: str, optional: str = "") -> None:
    if not isinstance(item, dict):
        raise InputError(f"{place} must be an object, not {quoted(item)}")
    for key in required.split():
        if key not in item:
            raise InputError(f'{place} lacks the key "{key}"')
    for key in item:
        if key not in f"{required} {optional}".split():
            raise InputError(f"{place} has the unknown key {quoted(key)}")


def items(given: Any, place: str, length: int | None = None) -> list[tuple[Any, str]]:
    """The items of a list, each with its place, counted from 1."""
    if not isinstance(given, list) or length not in (None, len(given)):
        wanted = "a list" if length is None else f"a list of {length}"
        raise InputError(f"{place} must be {wanted}, not {quoted(given)}")
    whole_number(len(given), f"the length of {place}", 0, MAX_SOLUTIONS)
    return [(item, f"{place}[{k}]") for k, item in enumerate(given, 1)]


def numerals(given: Any, place: str, length: int) -> list[Numeral]:
    return [numeral(*item) for item in items(given, place, length)]


def _complex(item: Any, place: str, size: int) -> list[tuple[Numeral, Numeral]]:
    keys(item, place, "re im")
    return list(zip(numerals(item["re"], f"{place}.re", size), numerals(item["im"], f"{place}.im", size)))


def read_tensor(item: Any) -> Entries:
    B = None
    if isinstance(item, dict) and "shape" in item:
        keys(item, "the tensor", "shape entries")
        sizes: tuple[int, ...] = check_shape(item["shape"])
        order = 2
    else:
        keys(item, "the tensor", "order dimension entries", "B")
        order, size = check_symmetric_shape(item["order"], item["dimension"])
        sizes = (size,)
        if "B" in item:
            B = [[entry(*cell) for cell in items(*row, size)] for row in items(item["B"], "B", size)]
            if any(B[i][j] != B[j][i] for i in range(size) for j in range(i)):
                raise InputError("B must be symmetric, with equal entries spelled alike")
    if not isinstance(item["entries"], dict):
        raise InputError(f"the entries must be an object, not {quoted(item['entries'])}")
    entries = {
        _index(key, sizes, order): entry(text, f"entry {key}") for key, text in item["entries"].items()
    }
    return Entries(sizes, order, entries, B)


def _index(key: str, sizes: tuple[int, ...], order: int) -> tuple[int, ...]:
    """Each orbit has one spelling, so that no entry can be given twice."""
    index = [int(part) - 1 if re.fullmatch("[1-9][0-9]?", part) else -1 for part in key.split(",")]
    blocks = [index[b :: len(sizes)] for b in range(len(sizes))]
    if len(index) != order * len(sizes) or not all(
        0 <= block[0] and block == sorted(block) and block[-1] < size for block, size in zip(blocks, sizes)
    ):
        raise InputError(f"the key {quoted(key)} is not the first index of an orbit of this tensor")
    return tuple(index)


def _value(item: Any, place: str, sizes: tuple[int, ...]) -> Value:
    keys(item, place, "value family_dimension pairs", "polynomial")
    return Value(
        numeral(item["value"], f"{place}.value"),
        whole_number(item["family_dimension"], f"{place}.family_dimension", 0, sum(sizes)),
        integer_polynomial(item["polynomial"], f"{place}.polynomial") if "polynomial" in item else None,
        [_pair(pair, at, sizes) for pair, at in items(item["pairs"], f"{place}.pairs")],
    )


def _pair(item: Any, place: str, sizes: tuple[int, ...]) -> Pair:
    names = "xy"[: len(sizes)]
    keys(item, place, " ".join(names) + " multiplicity evidence")
    coordinates = [
        v for name, size in zip(names, sizes) for v in numerals(item[name], f"{place}.{name}", size)
    ]
    if any(v.exponent >= 0 and not v.sign for v in coordinates):
        raise InputError(
            f"{place}: no component is claimed to be exactly 0, so write it with its places, as 0.000"
        )
    multiplicity = item["multiplicity"]
    if multiplicity is not None:
        multiplicity = whole_number(multiplicity, f"{place}.multiplicity", 1, MAX_SOLUTIONS)
    return Pair(coordinates, multiplicity, _evidence(item["evidence"], f"{place}.evidence", sum(sizes)))


def _evidence(item: Any, place: str, size: int) -> Near | Exact | Image:
    if isinstance(item, dict) and "modulus" in item:
        keys(item, place, "modulus root coordinates numerator denominator")
        return Exact(
            integer_polynomial(item["modulus"], f"{place}.modulus"),
            numeral(item["root"], f"{place}.root"),
            [integer_polynomial(*v) for v in items(item["coordinates"], f"{place}.coordinates", size)],
            integer_polynomial(item["numerator"], f"{place}.numerator"),
            integer_polynomial(item["denominator"], f"{place}.denominator"),
        )
    if isinstance(item, dict) and "image_of" in item:
        keys(item, place, "image_of map")
        moves = [whole_number(v, at, -size, size) for v, at in items(item["map"], f"{place}.map", size)]
        sources = tuple(abs(v) - 1 for v in moves)
        if sorted(sources) != list(range(size)):
            raise InputError(f"{place}.map must hold each of 1 to {size} once, with any signs")
        of = whole_number(item["image_of"], f"{place}.image_of", 1, MAX_SOLUTIONS) - 1
        return Image(of, sources, tuple(1 if v > 0 else -1 for v in moves))
    keys(item, place, "near")
    return Near(numerals(item["near"], f"{place}.near", size))

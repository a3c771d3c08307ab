"""Versions 1 and 2 of the format, from parsed JSON to records. Only the layout is judged here.

An unknown key is an error, so that no file can seem to claim more than is checked.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import fmpz_poly

from symeig.certificates.checker.strict_numbers import (
    Numeral,
    integer_polynomial,
    items,
    keys,
    numeral,
    numerals,
)
from symeig.certificates.checker.tensor_schema import Entries, read_general_tensor, read_tensor
from symeig.errors import InputError, quoted
from symeig.limits import MAX_SOLUTIONS, whole_number

FORMAT = "symeig certificate"
VERSION = 2  # the newest
MAX_BITS = 32_768
MAX_TERM_DEGREE = 128  # of a pencil, and of a depth

Complex = list[tuple[Numeral, Numeral]]


class Near(NamedTuple):
    """A simple solution is near these coordinates."""

    centre: list[Numeral]


class Exact(NamedTuple):
    """Polynomials in a root of `modulus`, which is within one unit in the last place of `root`."""

    modulus: fmpz_poly
    root: Numeral
    coordinates: list[fmpz_poly]
    numerator: fmpz_poly  # of the least power of the value that is a rational function
    denominator: fmpz_poly
    depth: int  # of the terms that show its multiplicity, or 0


class Image(NamedTuple):
    """Coordinate i is signs[i] times coordinate sources[i] of an earlier pair of the same value."""

    of: int
    sources: tuple[int, ...]
    signs: tuple[int, ...]


class Pair(NamedTuple):
    coordinates: list[Numeral]
    multiplicity: int | None
    evidence: Near | Exact | Image | None


class Value(NamedTuple):
    digits: Numeral
    family_dimension: int
    polynomial: fmpz_poly | None
    pairs: list[Pair]


class Absence(NamedTuple):
    """Rows of the pencil near `root`, and squares of forms of half its degrees, that add up to about zero."""

    root: Numeral
    degrees: list[int]
    multipliers: list[Numeral]
    squares: list[list[Numeral]]


class Candidates(NamedTuple):
    """The pencil of these degrees confines the values. Its unlisted real roots are `absent`."""

    degrees: list[int]
    absent: list[Absence]


class Document(NamedTuple):
    tensor: Entries
    guarantee: str
    bits: int
    values: list[Value]
    nonreal: list[Complex] | None
    unscalable: list[Near | Exact]
    pencil: Candidates | None


def read_version(document: Any) -> int:
    """Of a certificate of any kind."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'not a certificate, which has "format": "{FORMAT}"; symeig solve --certificate OUT writes one'
        )
    version = document.get("version")
    if type(version) is not int or not 1 <= version <= VERSION:
        remedy = ": upgrade symeig" if type(version) is int and version > VERSION else ""
        raise InputError(
            f"the certificate has version {quoted(version)}, and this symeig reads 1 to {VERSION}{remedy}"
        )
    return version


def read(document: Any) -> Document:
    """The certificate of a spectrum."""
    version = read_version(document)
    optional = "nonreal unscalable mode pencil" if version > 1 else "nonreal"
    keys(document, "the certificate", "format version tensor guarantee bits eigenvalues", optional)
    if document["guarantee"] not in ("proved", "incomplete"):
        raise InputError(
            f'the guarantee must be "proved" or "incomplete", not {quoted(document["guarantee"])}'
        )
    if "mode" in document:
        tensor = read_general_tensor(document["tensor"], document["mode"])
    else:
        tensor = read_tensor(document["tensor"])
    bits = whole_number(document["bits"], '"bits"', 53, MAX_BITS)
    values = [_value(*each, tensor.sizes, version) for each in items(document["eigenvalues"], "eigenvalues")]
    size, nonreal, unscalable = sum(tensor.sizes), None, []
    if "nonreal" in document:
        nonreal = [_complex(*each, size) for each in items(document["nonreal"], "nonreal")]
        unscalable = [
            _unscalable(*each, size) for each in items(document.get("unscalable", []), "unscalable")
        ]
    elif "unscalable" in document:
        raise InputError('"unscalable" serves only the count, which needs "nonreal" too')
    pencil = _candidates(document["pencil"], len(tensor.sizes)) if "pencil" in document else None
    return Document(tensor, document["guarantee"], bits, values, nonreal, unscalable, pencil)


def _complex(item: Any, place: str, size: int) -> Complex:
    keys(item, place, "re im")
    return list(zip(numerals(item["re"], f"{place}.re", size), numerals(item["im"], f"{place}.im", size)))


def _candidates(item: Any, blocks: int) -> Candidates:
    keys(item, "pencil", "degrees absent")
    absent = [read_absence(*each, blocks) for each in items(item["absent"], "pencil.absent")]
    return Candidates(_degrees(item["degrees"], "pencil.degrees", blocks), absent)


def read_absence(item: Any, place: str, blocks: int) -> Absence:
    keys(item, place, "root degrees multipliers squares")
    degrees = _degrees(item["degrees"], f"{place}.degrees", blocks)
    if any(degree % 2 for degree in degrees):
        raise InputError(f"{place}.degrees must be even, not {degrees}")
    return Absence(
        numeral(item["root"], f"{place}.root"),
        degrees,
        numerals(item["multipliers"], f"{place}.multipliers"),
        [numerals(*square) for square in items(item["squares"], f"{place}.squares")],
    )


def _degrees(given: Any, place: str, blocks: int) -> list[int]:
    return [whole_number(degree, at, 1, MAX_TERM_DEGREE) for degree, at in items(given, place, blocks)]


def _value(item: Any, place: str, sizes: tuple[int, ...], version: int) -> Value:
    keys(item, place, "value family_dimension pairs", "polynomial")
    return Value(
        numeral(item["value"], f"{place}.value"),
        whole_number(item["family_dimension"], f"{place}.family_dimension", 0, sum(sizes)),
        integer_polynomial(item["polynomial"], f"{place}.polynomial") if "polynomial" in item else None,
        [_pair(pair, at, sizes, version) for pair, at in items(item["pairs"], f"{place}.pairs")],
    )


def _pair(item: Any, place: str, sizes: tuple[int, ...], version: int) -> Pair:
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
        multiplicity = whole_number(multiplicity, f"{place}.multiplicity", 1, 2**256)
    return Pair(
        coordinates, multiplicity, _evidence(item["evidence"], f"{place}.evidence", sum(sizes), version)
    )


def _evidence(item: Any, place: str, size: int, version: int) -> Near | Exact | Image | None:
    if item is None and version > 1:
        return None
    if isinstance(item, dict) and "modulus" in item:
        keys(item, place, "modulus root coordinates numerator denominator", "depth" if version > 1 else "")
        return read_exact(item, place, size)
    if isinstance(item, dict) and "image_of" in item:
        keys(item, place, "image_of map")
        moves = [whole_number(v, at, -size, size) for v, at in items(item["map"], f"{place}.map", size)]
        sources = tuple(abs(v) - 1 for v in moves)
        if sorted(sources) != list(range(size)):
            raise InputError(f"{place}.map must hold each of 1 to {size} once, with any signs")
        of = whole_number(item["image_of"], f"{place}.image_of", 1, MAX_SOLUTIONS) - 1
        return Image(of, sources, tuple(1 if v > 0 else -1 for v in moves))
    return _near(item, place, size)


def _unscalable(item: Any, place: str, size: int) -> Near | Exact:
    if isinstance(item, dict) and "modulus" in item:
        keys(item, place, "modulus root coordinates")
        return read_exact(item, place, size)
    return _near(item, place, size)


def read_exact(item: dict[str, Any], place: str, size: int) -> Exact:
    return Exact(
        integer_polynomial(item["modulus"], f"{place}.modulus"),
        numeral(item["root"], f"{place}.root"),
        [integer_polynomial(*v) for v in items(item["coordinates"], f"{place}.coordinates", size)],
        integer_polynomial(item.get("numerator", []), f"{place}.numerator"),
        integer_polynomial(item.get("denominator", [1]), f"{place}.denominator"),
        whole_number(item["depth"], f"{place}.depth", 1, MAX_TERM_DEGREE) if "depth" in item else 0,
    )


def _near(item: Any, place: str, size: int) -> Near:
    keys(item, place, "near")
    return Near(numerals(item["near"], f"{place}.near", size))

"""A certificate of bounds, from parsed JSON to records. An unknown key is an error."""

from __future__ import annotations

import re
from itertools import groupby
from math import comb, prod
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from symeig.certificates.checker.schema import MAX_BITS
from symeig.certificates.checker.strict_numbers import MAX_LENGTH, Numeral, items, keys, numeral
from symeig.certificates.checker.tensor_schema import Entries, read_tensor
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import whole_number

BOUNDS_VERSION = 2
MAX_DEGREE = 4  # of the monomials, in x or in y
MAX_MONOMIALS = 1_024
MAX_PRODUCT_BITS = 2**33  # of the matrix that sums the squares

_RATIONAL = re.compile(r"-?\d+(/[1-9]\d*)?", re.ASCII)
_INTEGERS = re.compile(r"-?\d+( -?\d+)*", re.ASCII)


class End(NamedTuple):
    """The claims on one extreme, a point, and squares of rows times the monomials of `degrees`."""

    value: Numeral | None
    lower: Numeral
    upper: Numeral
    x: list[fmpz]
    y: list[fmpz]
    level: fmpq
    degrees: tuple[int, ...]
    weights: list[fmpq]
    rows: list[list[fmpz]]


class BoundsDocument(NamedTuple):
    tensor: Entries
    guarantee: str
    bits: int
    ends: dict[str, End]
    elliptic: bool | None

    @property
    def subject(self) -> str:
        """What it claims, in words."""
        verdict = {None: "", True: "strong ellipticity, and ", False: "no strong ellipticity, and "}
        about = "the {} M-eigenvalue ({}x{})".format(" and the ".join(self.ends), *self.tensor.sizes)
        return verdict[self.elliptic] + ("" if self.guarantee == "proved" else "bounds on ") + about


def read_bounds(document: Any) -> BoundsDocument:
    """Only the layout is judged here, and that no weight is negative and no vector zero."""
    keys(document, "the certificate", "format version tensor guarantee bits bounds")
    if document["version"] != BOUNDS_VERSION:
        raise InputError(f"a certificate of bounds has version {BOUNDS_VERSION}")
    tensor, claims = read_tensor(document["tensor"]), document["bounds"]
    if len(tensor.sizes) != 2:
        raise InputError('the tensor of a certificate of bounds must have a "shape"')
    keys(claims, "bounds", "", "least greatest strongly_elliptic")
    ends = {name: _end(claims[name], name, tensor.sizes) for name in ("least", "greatest") if name in claims}
    elliptic = claims.get("strongly_elliptic")
    if not ends or ("strongly_elliptic" in claims and not (isinstance(elliptic, bool) and "least" in ends)):
        raise InputError(
            '"bounds" needs "least" or "greatest", and a verdict is true or false beside "least"'
        )
    guarantee = "incomplete" if any(end.value is None for end in ends.values()) else "proved"
    if document["guarantee"] != guarantee:
        raise InputError(f'the guarantee must be "{guarantee}": "proved" says that each end has a value')
    return BoundsDocument(
        tensor, guarantee, whole_number(document["bits"], '"bits"', 53, MAX_BITS), ends, elliptic
    )


def _end(item: Any, place: str, sizes: tuple[int, ...]) -> End:
    keys(item, place, "value lower upper x y level degrees squares")
    x, y = (_integers(item[name], f"{place}.{name}", size) for name, size in zip("xy", sizes))
    if not any(x) or not any(y):
        raise InputError(f"{place}: x and y must not be zero")
    degrees = tuple(whole_number(*d, 1, MAX_DEGREE) for d in items(item["degrees"], f"{place}.degrees", 2))
    count = prod(comb(size + d - 1, d) for size, d in zip(sizes, degrees))
    whole_number(count, f"the number of monomials in {place}", 1, MAX_MONOMIALS)
    weights, rows = [], []
    for square, at in items(item["squares"], f"{place}.squares"):
        keys(square, at, "weight row")
        weights.append(_rational(square["weight"], f"{at}.weight"))
        rows.append(_integers(square["row"], f"{at}.row", count))
        if weights[-1] < 0:
            raise InputError(f"{at}.weight must not be negative")
    bits = sum(weight.height_bits() + 64 for weight, _ in groupby(weights))
    bits += 2 * max((c.bit_length() for row in rows for c in row), default=0)
    if len(rows) > count or count * count * bits > MAX_PRODUCT_BITS:
        raise LimitError(f"the squares of {place} are too many or too long to check")
    value = None if item["value"] is None else numeral(item["value"], f"{place}.value")
    lower, upper = (numeral(item[name], f"{place}.{name}") for name in ("lower", "upper"))
    return End(value, lower, upper, x, y, _rational(item["level"], f"{place}.level"), degrees, weights, rows)


def _rational(text: Any, place: str) -> fmpq:
    if not isinstance(text, str) or len(text) > MAX_LENGTH or not _RATIONAL.fullmatch(text):
        raise InputError(f"{place} must be a fraction in quotes, not {quoted(text)}")
    return fmpq(*map(fmpz, text.split("/")))


def _integers(text: Any, place: str, count: int) -> list[fmpz]:
    words = text.split(" ") if isinstance(text, str) and _INTEGERS.fullmatch(text) else []
    if len(words) != count or max(map(len, words)) > MAX_LENGTH:
        raise InputError(f"{place} must be a text of {count} integers between spaces, not {quoted(text)}")
    return list(map(fmpz, words))

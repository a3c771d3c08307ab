"""What the keys of a JSON or YAML document say of the numbers under and beside them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from symeig.arithmetic.scalars import Scalar
from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.hints import Options
from symeig.formats.meaning import Context
from symeig.formats.statements import statement
from symeig.formats.text import engineering
from symeig.formats.text.headers import index_of, is_name
from symeig.formats.text.values import read_values, value_at
from symeig.formats.units import Density

CONSTANT = re.compile(r"[CcSs]_?[1-6]{2}(?!\d)")

_WRAPPERS = ("data", "input_array", "value", "values")  # under which a serialiser puts an array
_CLASSES = {"ElasticTensor": "elastic_tensor", "ComplianceTensor": "compliance_tensor"}
_NAMES = (
    "material_id task_id formula_pretty pretty_formula name material_name material phase formula label id"
)
_REMARK = re.compile(
    r"(?i)(?:(?:voigt|index|component|strain|stress|row|crystal|matrix|tensor|scale|scaling|is)[ _]?)?"
    r"(?:notation|convention|type|kind|symmetry|system|class|lattice|order(?:ing)?|components|labels|index|"
    r"indices|columns|rows|basis|scale|factor|multiplier|quantity|property|compliance|mandel|kelvin|voigt)"
)
_INVERTED = re.compile(r"(?i)(?:is[ _]?)?inver(?:se|t|ted)")
_PROSE = re.compile(r"(?i)description|title|comments?|notes?|about|format|program|code|software")
_PATH = re.compile(r"(?i)file|path|dir|url|name|^@|units?$")
_UNIT = re.compile(r"(?i)(?:(.*)[ _])?units?(?:[ _](.*))?")
_OF_STRESS = re.compile(r"(?i)elast|stiff|modul|stress|^c_?(?:ij)?$|^$|^(?:matrix|tensor)$")
_OF_COMPLIANCE = re.compile(r"(?i)complian|^s_?(?:ij)?$")
_METADATA = re.compile(r"(?i)meta(?:data)?|info|attrs|attributes|header|conventions?|symmetry")
_GENERIC = re.compile(
    r"(?i).*(?:elastic|stiff|complian|constants|tensor|matrix|modul|propert|param|mandel|kelvin|voigt|"
    r"gpa|ddsdde).*|[cs]_?(?:ij(?:kl)?|_.*|[ed])?|mechanic(?:al|s)|(?:phase|material|sample|result|output|record|"
    r"item)s?|raw|ieee_format|total|ionic"
)


@dataclass(frozen=True)
class Place:
    """A place in a document, with all that the objects around it state. The nearest remark comes last."""

    path: str = ""
    keys: tuple[str, ...] = ()
    own: tuple[str, ...] = ()
    """The remarks of the nearest object."""
    loose: tuple[str, ...] = ()
    """Those of the objects around it, and free text."""
    comments: tuple[str, ...] = ()
    units: tuple[tuple[str, str], ...] = ()
    """Each unit, with what its key says that it is of."""
    name: str | None = None
    density: Density | None = None

    def within(self, record: dict[str, Any]) -> Place:
        """With what an object here states."""
        place = self
        if kind := _CLASSES.get(str(record.get("@class"))):
            path = self.path if kind in self.path else f"{self.path}.{kind}".lstrip(".")
            place = replace(self, path=path, keys=(*self.keys, kind))
        flat = list(_flattened(record))
        for key, item in flat:
            if item is True and _INVERTED.fullmatch(key):
                raise InputError(f'the key {quoted(key)} is ambiguous: write "compliance": true or false')
        found = [
            (m[1] or m[2] or "", str(item)) for key, item in flat if (m := _UNIT.fullmatch(key)) and item
        ]
        names = [record[key] for key in _NAMES.split() if isinstance(record.get(key), str | int)]
        densities = [
            f"{key} = {_text(item)}" for key, item in [*record.items(), *flat] if units.names_density(key)
        ]
        remarks = [_remark(key, item) for key, item in flat if _REMARK.fullmatch(key)]
        others = [(key, _remark(key, item)) for key, item in flat if not _REMARK.fullmatch(key)]
        prose = [text for key, text in others if _PROSE.fullmatch(key) or _bears(key, text)]
        return replace(
            place,
            own=tuple(filter(None, remarks)),
            loose=(*self.loose, *self.own, *filter(None, prose))[-100:],
            units=(*self.units, *found),
            name=str(names[0]) if names else self.name,
            density=units.density_in(densities) if densities else self.density,
        )

    def below(self, key: str) -> Place:
        """The place under a key. A key that is no technical word names a material."""
        if not key or key in _WRAPPERS:
            return self
        key = key[:60]
        name = self.name if _GENERIC.fullmatch(key) else key
        return replace(self, path=f"{self.path}.{key}".lstrip("."), keys=(*self.keys, key), name=name)

    def item(self, number: int) -> Place:
        """The place of an item of a list."""
        return replace(self, path=f"{self.path}[{number}]", name=None)

    def context(self) -> Context:
        """All that bears on the numbers here."""
        said = [statement(key) for key in self.keys if _GENERIC.fullmatch(key)]
        words = next(
            (one.words or one.generic and {False} for one in said[::-1] if one.words or one.generic), set()
        )
        is_compliance = words == {True} or (not words and any(one.letters == {True} for one in said[-1:]))
        wanted = _OF_COMPLIANCE if is_compliance else _OF_STRESS
        written = [unit for of, unit in self.units if of and (wanted.search(of) or of in self.keys[-1:])]
        # Beside a stiffness and a compliance, one "units" key may be that of the stiffness alone.
        written = written or [u for of, u in self.units if not of and (words != {True} or _is_inverse(u))]
        known = [title for unit in written[-1:] if statement(title := f"unit: {unit[:100]}").units]
        # Where a key names the matrix, what is said further away may be about another.
        own, outer = (self.own, self.loose) if words else ((*self.loose, *self.own), ())
        return Context(
            [*own, *known, *(one.text for one in said if not (words and len(one.text) == 1))],
            [*self.comments, *outer],
            unit=written[-1][:40] if written and not known and not is_compliance else None,
            name=self.name,
            density=self.density,
        )


def _is_inverse(unit: str) -> bool:
    return all(found.inverse for found in statement(f"unit: {unit[:100]}").units)


def _bears(key: str, remark: str) -> bool:
    """Whether the value of an unknown key states an order, a notation or a kind."""
    value = remark.partition(": ")[2]
    if not 5 < len(value) < 80 or _PATH.search(key) or not re.search(r"[A-Za-z]{2}|\d\W+\d\d\W+\d", value):
        return False
    said = statement(value)
    return bool(said.order or "mandel" in said.notations or said.words)


def _flattened(record: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The keys with plain values, also those in an object of metadata or of units."""
    for key, item in record.items():
        if not isinstance(item, dict):
            yield key, item
        elif _UNIT.fullmatch(key):
            yield from ((f"{inner}_unit", unit) for inner, unit in item.items() if isinstance(unit, str))
        elif _METADATA.fullmatch(key):
            yield from _flattened(item)
        elif re.search("(?i)order|voigt_?map|components", key) and len(item) in (3, 6):
            yield "order", ", ".join(f"{inner} = {value}" for inner, value in item.items())


def _text(item: Any) -> str:
    """A value as it would be typed, with the unit of ``{"value": 168, "unit": "GPa"}``."""
    if isinstance(item, dict) and "value" in item:
        return f"{item['value']} {item.get('unit') or item.get('units') or ''}".strip()
    return str(item)


def _remark(key: str, item: Any) -> str:
    """A key with its value, as a title."""
    word = re.sub(r"(?i)^is[ _]?", "", key)
    if isinstance(item, bool):
        opposites = {"compliance": "stiffness", "mandel": "voigt", "kelvin": "voigt"}
        return f"{word} notation" * bool(item and _REMARK.fullmatch(key)) or opposites.get(word.lower(), "")
    if (
        isinstance(item, list)
        and len(item) in (3, 6)
        and re.search("(?i)order|comp[^l]|label|ind|col|row|layout", key)
    ):
        if all(
            isinstance(pair, list) and len(pair) == 2 and set(map(str, pair)) <= set("0123") for pair in item
        ):
            start = min(int(index) for pair in item for index in pair)
            item = ["".join(str(int(index) + 1 - start) for index in pair) for pair in item]
        if all(isinstance(label, str | int) and re.search(r"(?i)[xyz\d]", str(label)) for label in item):
            labels = (
                [str(int(k) + 1) for k in item]
                if sorted(map(str, item)) == list("012345")
                else map(str, item)
            )
            return f"{'order' if re.search('(?i)order', key) else 'labels'}: {' '.join(labels)}"[:300]
    return f"{key}: {item}"[:300] if isinstance(item, str | int) else ""


def constants_in(record: dict[str, Any]) -> list[str]:
    """The keys such as C11, if an object has more than one. Stresses s11 ... s23 are none."""
    found = [key for key in record if CONSTANT.match(key)]
    if all(key[0] in "Ss" and max(index_of(key)) <= 3 for key in found):
        return []
    return found if len(found) > 1 else []


def moduli_in(record: dict[str, Any]) -> list[str]:
    """The keys such as E and nu that have a value."""
    plain = (key for key, item in record.items() if len(key) < 40 and re.match(r"[-+]?\.?\d", _text(item)))
    return [key for key in plain if engineering.modulus_of(key)]


def values_of(
    record: dict[str, Any], names: Sequence[str], options: Options
) -> tuple[dict[str, Scalar], list[str], str]:
    """The values under some keys, notes, and their unit as a title. C11_error may stand beside C11 alone."""
    known = [key for key in names if is_name(key) or engineering.modulus_of(key)]
    others = [key for key in names if key not in known]
    for key in others:
        if not any(index_of(key) == index_of(one) for one in known):
            raise InputError(f"the key {quoted(key)} is not understood: name a constant as in C11")
    given = [key for key in known if record[key] is not None]
    if not given:
        raise InputError("the constants are all null")
    rows = []
    for key in given:
        if not isinstance(record[key], str | int | dict) or isinstance(record[key], bool):
            raise InputError(f"{key} is {quoted(record[key])}, which is not a number")
        text = _text(record[key]) + "\n"
        rows.append(value_at(text, 0, len(text), 0))
        if rows[-1].text.strip() != text.strip():
            raise InputError(f"{key} is {quoted(record[key])}, which is not one number")
        rows[-1] = replace(rows[-1], text=key)  # which names it, as there are no lines
    values, notes, unit = read_values(rows, [key.replace("_", " ") for key in given], options)
    notes += [f"left out {', '.join(map(quoted, others[:3]))}{', ...' * (len(others) > 3)}"] * bool(others)
    return dict(zip(given, values)), notes, unit

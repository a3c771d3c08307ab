"""The ``*ELASTIC`` cards of an input deck for Abaqus or CalculiX, which may be far too large to hold."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from symeig.arithmetic.scalars import Scalar
from symeig.errors import InputError, LimitError, quoted
from symeig.formats import orders, units
from symeig.formats.blocks import MAX_STACK, AnyTensor, Block, Contents, broken
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.stiffnesses import stiffness
from symeig.formats.text import engineering
from symeig.formats.text.numerals import no_number, read_number
from symeig.formats.text.rows import is_number

CARD = re.compile(r"(?im)^[ \t]*\*ELASTIC[ \t]*(?:,|$)")
OPENING = re.compile(r"(?im)^\*(?:HEADING|NODE|PART|MATERIAL)[ \t]*(?:,|$)")
PER_LINE = 8

_TRIANGLE = [(i, j) for j in range(6) for i in range(j + 1)]  # by columns, in Abaqus's order of components
# For each type, the places of its numbers in the matrix, or their names.
_TYPES: dict[str, list] = {
    "ISOTROPIC": ["E", "nu"],
    "ORTHOTROPIC": [*_TRIANGLE[:6], (3, 3), (4, 4), (5, 5)],
    "ANISOTROPIC": _TRIANGLE,
    "ENGINEERINGCONSTANTS": "E1 E2 E3 nu12 nu13 nu23 G12 G13 G23".split(),
    "LAMINA": "E1 E2 nu12 G12 G13 G23".split(),
}
_SHORT = {"ISO": "ISOTROPIC", "ORTHO": "ORTHOTROPIC", "ANISO": "ANISOTROPIC"}

Line = tuple[int, list[str]]  # its number, and its fields


@dataclass
class _Material:
    name: str | None = None
    cards: list[tuple[int, dict[str, str], list[Line]]] = field(default_factory=list)
    density: list[Line] = field(default_factory=list)


def read_deck(lines: Iterable[str], options: Options) -> Contents:
    """A block for each material, and for each temperature of it."""
    options.allow("an input deck, which says what it holds", "factor")
    blocks = [block for material in _materials(lines) for block in _blocks(material, options)]
    if not blocks:
        raise InputError("the input deck has no *ELASTIC card; it may be in a file that the deck includes")
    return Contents(blocks, stack=True)


def _materials(lines: Iterable[str]) -> list[_Material]:
    materials, kept = [_Material()], 0
    data: list[Line] | None = None
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if not text or text.startswith("**"):
            continue
        if text.startswith("*"):
            keyword, *settings = (part.strip() for part in text[:1000].split(","))
            pairs = (setting.partition("=") for setting in settings if setting)
            named = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
            keyword, data = keyword.upper().replace(" ", ""), None
            if keyword == "*MATERIAL":
                materials.append(_Material(named.get("NAME")))
            elif keyword == "*ELASTIC":
                data = []
                materials[-1].cards.append((number, named, data))
            elif keyword == "*DENSITY":
                data = materials[-1].density
            kept += data is not None or keyword == "*MATERIAL"
        elif data is not None:
            data.append((number, [cell.strip() for cell in text[:1000].rstrip(", \t").split(",")]))
            kept += 1
        if kept > 5 * MAX_STACK:
            raise LimitError(f"the deck has more than {MAX_STACK} materials, the limit")
    return materials


def _blocks(material: _Material, options: Options) -> Iterator[Block]:
    density = units.density_in(f"density {fields[0]}" for _, fields in material.density)
    for line, settings, data in material.cards:
        label = f"*ELASTIC, line {line}" + f", {quoted(material.name)}" * bool(material.name)
        kind = settings.get("TYPE", "ISO").upper().replace(" ", "")
        kind = _SHORT.get(kind, kind)
        unknown = [key for key, value in settings.items() if key not in ("TYPE", "MODULI") and value != "0"]
        if kind not in _TYPES or unknown or not data:
            what = quoted(unknown[0] if unknown else f"TYPE={kind}")
            reason = f"{what} is not understood" if data else "no numbers follow"
            yield broken(label, f"line {line}: in the *ELASTIC card, {reason}", material.name)
            continue
        height = len(_TYPES[kind]) // PER_LINE + 1
        for start in range(0, len(data), height):
            own, name = data[start : start + height], material.name
            if len(data) > height:
                name = f"{name or 'material'} at {own[-1][1][-1]}"
            context = Context(letter="C", name=name, density=density, labels=orders.ABAQUS)
            build = partial(_build, kind, own, context, options)
            yield Block(f"{label}, from line {own[0][0]}" if len(data) > height else label, build, name=name)


def _values(kind: str, data: list[Line]) -> list[Scalar]:
    """The constants of a card. Abaqus takes a missing one as 0, which would hide a lost field."""
    count, cells = len(_TYPES[kind]), [(line, cell) for line, fields in data for cell in fields]
    if len(cells) not in (count, count + 1) or any(len(fields) != PER_LINE for _, fields in data[:-1]):
        raise InputError(
            f"line {data[0][0]}: this type of *ELASTIC card has {count} numbers, {PER_LINE} on a line, and "
            f"perhaps a temperature, but its lines have {', '.join(str(len(fields)) for _, fields in data)}"
        )
    for line, cell in cells:
        if not is_number(cell):
            raise InputError(no_number(line, cell) if cell else f"line {line}: a field is blank: write its 0")
    return [read_number(cell, f"line {line}") for line, cell in cells[:count]]


def _build(kind: str, data: list[Line], context: Context, options: Options, notes: list[str]) -> AnyTensor:
    given = list(zip(_TYPES[kind], _values(kind, data)))
    meaning = Meaning(context, options)
    notes = notes or [f"took the *ELASTIC card from line {data[0][0]}"]
    if isinstance(given[0][0], str):
        return engineering.from_moduli(given, meaning, notes)
    upper = dict(given)
    return stiffness(
        [[upper.get((min(i, j), max(i, j)), 0) for j in range(6)] for i in range(6)], meaning, notes
    )

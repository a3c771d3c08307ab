"""The names that head a table's rows or columns, and the stiffness of the cells under them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import AnyTensor
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.statements import statement
from symeig.formats.text import constants, engineering
from symeig.formats.text.listings import Entry
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row, cell_row, is_number

_NAME = re.compile(
    r"[#%! ]*([CcSs])(?:\^\{?[A-Z]\}?)?_?\{?([1-6]),?([1-6])\}?(?:\^\{?[A-Z]\}?)?"
    rf"(?P<suffix>\s*[(\[].*|\s*/.*|[ _,]+(?:in )?{units.WHOLE}| ?[*x\u00d7] ?10.*)?\s*"
)
MENTION = re.compile(r"(?<![A-Za-z])[CcSs]_?\{?([1-6])([1-6])(?!\d)")
ERRORS = re.compile(r"(?i)\b(?:err(?:ors?)?|std\w*|s\.?d|sigma|unc\w*)\b|\u00b1|\+/-|\\pm")
_BLANK = re.compile(r"-{0,3}|\u2014|\u2026|\.\.\.|\?")
_STEPS = [
    re.compile(rf"(?i)(?:{names})(?![a-z])")
    for names in (
        r"(?:[a-z]+[ _])?(?:strain|stretch|load|time|temp(?:erature)?|pressure)|\\?(?:eps(?:ilon)?|gamma)|"
        r"[tpx\u03b5\u03b3]",
        r"step|inc(?:rement)?|frame",
    )
]

Cell = tuple[int, str, str]  # its line, the name of its constant, and its text


def is_name(cell: str) -> bool:
    """Whether a header is that of a constant, and not of its error or of a ratio such as C11/C12."""
    found = _NAME.fullmatch(cell)
    suffix = (found["suffix"] or "") if found else ""
    is_ratio = suffix.lstrip().startswith("/") and not re.search(rf"{units.UNIT}|10", suffix)
    return bool(found) and not is_ratio and not ERRORS.search(suffix)


def step_name(cells: Sequence[tuple[str, str]]) -> str | None:
    """Such as ``strain = 0.05``, from headers with their cells. A load comes before a mere count."""
    numeric = [(key.lstrip("#%! "), cell) for key, cell in cells if is_number(cell)]
    steps = (f"{key} = {cell}" for kind in _STEPS for key, cell in numeric if kind.match(key))
    return next(steps, None)


def index_of(name: str) -> tuple[int, int]:
    """The indices in the name of a constant."""
    i, j = re.findall("[1-6]", name)[:2]
    return int(i), int(j)


def _letter(name: str) -> str:
    return name.lstrip("#%! ")[0].upper()


def are_constants(cells: Sequence[str]) -> bool:
    """Whether the cells name enough constants. Labels of stresses, S11 to S23, do not."""
    names = [cell for cell in cells if is_name(cell)]
    indices = set(map(index_of, names))
    if indices == {(1, 1), (1, 2)}:  # of a hexagonal sheet
        return all(_letter(name) == "C" for name in names)
    return len(indices) >= 3 and (1, 1) in indices and any(i == j > 3 for i, j in indices)


def chosen(names: Sequence[str], line: int, options: Options) -> list[int]:
    """The places of the stiffnesses, the compliances or the moduli. A name not understood is no 0."""
    letters = {_letter(name) for name in names if is_name(name)}
    if not letters:
        return [place for place, name in enumerate(names) if engineering.modulus_of(name)]
    letter = letters.pop() if len(letters) == 1 else "CS"[bool(options.compliance)]
    places = [place for place, name in enumerate(names) if is_name(name) and _letter(name) == letter]
    known = {tuple(sorted(index_of(names[place]))) for place in places}
    for name in names:
        found = MENTION.search(name)
        if found and _letter(found[0]) == letter and tuple(sorted(index_of(found[0]))) not in known:
            raise InputError(f"line {line}: {quoted(name)} is not understood: name it {found[0].strip('{')}")
    return places


def _common_title(cells: Sequence[Cell]) -> list[str]:
    """What the names say of their unit and their factor, which must be the same for all."""
    suffixes = [(line, found["suffix"] or "") for line, name, _ in cells if (found := _NAME.fullmatch(name))]
    said = [statement(f"Cij{suffix}") for _, suffix in suffixes]
    if len({(one.factor, *one.unclear.values()) for one in said}) > 1:
        raise InputError(f"line {cells[0][0]}: the constants differ in their factors: give all with one")
    unit = units.common_unit([(line, name.replace("_", " ")) for line, name, _ in cells])
    return [f"values{suffixes[0][1]}"] if said and (said[0].factor or said[0].unclear) else [unit]


def _density(cells: Sequence[Cell], beside: Sequence[Row], options: Options) -> units.Density | None:
    """The one density, read with the decimal mark of the constants `beside` it."""
    if len(cells) != 1 or not is_number(cells[0][2]):
        return None
    line, name, cell = cells[0]
    rows = [cell_row(line, "", cell), *beside]
    try:
        value = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)[0][0][0]
    except InputError:
        return None
    unit = units.density_in([f"{name} = 1"])
    return unit._replace(value=value) if unit and isinstance(value, Fraction) and value > 0 else None


def build(
    label: str,
    cells: list[Cell],
    lines: Sequence[str],
    names: Sequence[str],
    context: Context,
    options: Options,
    warnings: list[str],
    notes: list[str],
) -> AnyTensor:
    """The stiffness of some `cells`. A density may be among them. `names` are all those of the table."""
    densities = [cell for cell in cells if units.names_density(cell[1]) and not _BLANK.fullmatch(cell[2])]
    cells = [cell for cell in cells if not units.names_density(cell[1])]
    given = [(line, name, cell) for line, name, cell in cells if not _BLANK.fullmatch(cell)]
    for line, name, cell in given:
        if not is_number(cell):
            raise InputError(f"line {line}: {name} is {quoted(cell)}, which is not a number")
    if not given:
        raise InputError(f"{label} has no values")
    rows = [
        cell_row(line, lines[line - 1][:300], cell, is_open=line == len(lines) and lines[-1].endswith(cell))
        for line, _, cell in given
    ]
    values, steps = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)
    density = _density(densities, rows, options)
    steps += ["left out the density, which is not one clear number"] * (bool(densities) and not density)
    context = replace(context, own=[*context.own, *_common_title(given)], density=density)
    notes = [*(notes or [f"took {label}"]), *steps, *warnings]
    if not is_name(cells[0][1]):
        if len(given) == 1:
            raise InputError(f"{label} has only {given[0][1]}: the other moduli are blank")
        named = [(name, value) for (_, name, _), (value,) in zip(given, values)]
        return engineering.from_moduli(named, Meaning(context, options), notes)
    letter = _letter(cells[0][1])
    if options.compliance is None and len({_letter(name) for name in names if is_name(name)}) > 1:
        options = replace(options, compliance=False)  # the title is over both
    entries = [Entry(line, index_of(name), value) for (line, name, _), (value,) in zip(given, values)]
    blanks = [Entry(line, index_of(name), 0) for line, name, cell in cells if _BLANK.fullmatch(cell)]
    return constants.from_constants(
        entries, Meaning(replace(context, letter=letter), options), notes, blanks=blanks
    )

"""Units of stress and of density, as people write them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from symeig.arithmetic.scalars import exact
from symeig.errors import InputError
from symeig.formats.text.markup import ERROR_BAR

_ANGSTROM = r"(?:Ang(?:strom)?|[A\u00c5\u212b\ufffd])"
_SQUARED, _CUBED = (rf"(?:\^|\*\*)?\{{?{power}\}}?" for power in "23")
# The spelling that is reported, and the others. Pascals and the like are reported as they are written.
_SPELLINGS = {
    "": r"[kMGT]Pa|Pa|[kKM][bB]ar|N/mm?(?:\^?2)?(?![*^\d{])|J/m\^?2|[kM]si|psi|atm",
    "GPa": rf"G[Pp][Aa]|gpa|GP|(?i:giga-?pascals?)|(?:GN/m|kN/mm){_SQUARED}|GN[ .]?m\^?\{{?-2\}}?",
    "MPa": rf"MPA|[Mm]pa|(?i:mega-?pascals?)|MN/m{_SQUARED}",
    "kbar": r"KBAR|kbars|(?i:kilobars?)",
    "bar": r"bars?(?= ?[)\]]|\s*$)",
    "N/m^2": rf"N/m{_SQUARED}|N[ .]?m\^?\{{?-2\}}?|(?i:pascals?)",
    "N/m": r"N[ .]?m\^?\{?-1\}?",
    "dyn/cm^2": rf"[Dd]yne?s?(?:/cm{_SQUARED}|[ .]cm\^?\{{?-2\}}?)",
    "eV/A^3": rf"eV ?/ ?{_ANGSTROM}{_CUBED}",
    "eV/A^2": rf"eV ?/ ?{_ANGSTROM}{_SQUARED}",
    "Ha/bohr^3": rf"(?i:ha(?:rtree)?/bohr){_CUBED}",
    "Ry/bohr^3": rf"(?i:ry/bohr){_CUBED}",
}
# Units of compliance that are no "1/...", with the unit of stiffness and the power of ten that they hold.
_INVERSES = {
    rf"m{_SQUARED}(?:/N|[ .]?N\^?\{{?-1\}}?)": ("N/m^2", 0),
    rf"pm{_SQUARED}/N": ("N/m^2", -12),
    rf"mm{_SQUARED}/N": ("N/mm^2", 0),
    rf"cm{_SQUARED}/dyne?": ("dyn/cm^2", 0),
    r"m/N": ("N/m", 0),
}
# The power of ten that a unit is of a pascal.
_PASCALS = dict(pa=0, kpa=3, mpa=6, gpa=9, tpa=12, bar=5, kbar=8, mbar=11) | {
    "n/m2": 0,
    "n/mm2": 6,
    "dyn/cm2": -1,
}
OF_SHEETS = ("N/m", "J/m^2", "J/m2", "eV/A^2")

UNIT = "|".join([*_SPELLINGS.values(), *_INVERSES])
POWER = r"10 ?(?:\^|\*\*) ?[{(]?[-+]?\d{1,3}[})]?|1(?:\.0*)?[eEdD][-+]?\d{1,3}"
# A unit with all that belongs to it, as in "10^-3 GPa^-1".
WHOLE = rf"(?:(?:{POWER})[ .*]?)?(?:1? ?/ ?)?\(?(?<![A-Za-z])(?:{UNIT})(?![A-Za-z])(?:\)?\^?[{{(]?-1[}})]?)?"

_UNIT = re.compile(
    rf"(?:(?<![\d.])(?P<power>{POWER}|10-\d\d?|(?<=[(\[ ])0\.0*1(?= ?/)|(?:(?<=\bin )|(?<=units of )|"
    r"(?<=unit: )|(?<=units: ))10+)[ .*]?)?(?P<over>(?:(?<![\w.])1|"
    r"(?<=[\d(\[}: ])(?<![A-Za-z] )(?<![CScs]\d\d)(?<![CScs]\d\d )|^) ?/ ?\(?|"
    rf"\bper )?(?<![A-Za-z])(?P<unit>{UNIT})(?![A-Za-z])(?P<inverse>\)?\s*(?:\^|\*\*)?[{{(]?-1(?![.]?\d))?"
)
# What makes another unit of a known one, as in "micro Pa", "GPa/K" and "GPa nm". U+FFFD may have been a mu.
_PREFIX = re.compile(
    r"(?:[A-Za-z\u00b5\u03bc\ufffd]|"
    r"(?:\\mu|(?i:kilo|mega|giga|tera|milli|micro|nano|millions?|thousands?)(?: of)?)[- {}]*)$"
)
_SUFFIX = re.compile(
    r"[A-Za-z\d]|-\d|/[^\W\d_]|(?<=m) [23](?![\d.,])|(?: | ?(?:[.*\u00b7\u22c5]|\\cdot) ?)"
    r"(?:[nc\u00b5\u03bcu]?m|s|[\u00c5\u212b]|Ang\w*|K\^?\{?-1)(?!\w| ?=)"
)
_OTHER_QUANTITY = re.compile(
    r"(?i:pressure|stress(?![- ]strain)|bulk|shear mod|young|compressib|hardness|strength|energy|from\W*$)|"
    r"(?<![\w/])(?<!\d )[PpKBGE]\W*(?:in\W*)?$"
)
_OWN_QUANTITY = re.compile(r"(?i)elastic|stiff|complian|\b[CS] ?\{?(?:ij|\d\d)")
_VALUE = re.compile(r"(?<![\w{.])[Pp]?(?!(?:19|20)\d\d\b)\.?\d[\d.]*\s*$")

_DENSITY = re.compile(
    r"(?i)(?<![a-z])(?<!charge )(?<!energy )(?<!spin )(?<!number )(?<!point )(?<!relative )"
    r"(?<!dislocation )(?:density|dens|rho|\u03c1)(?![a-z])"
)
_DENSITY_UNITS = {
    "kg/m^3": r"kg(?: ?/ ?m\^?\{?3|[ .]?m\^?\{?-3| m3)\}?",
    "g/cm^3": r"g(?:m?(?: ?/ ?(?:cm\^?\{?3|cc)|[ .]?cm\^?\{?-3| cm3))\}?",
    "t/m^3": r"(?:(?-i:Mg)|t(?:onnes?)?)(?: ?/ ?m\^?\{?3|[ .]?m\^?\{?-3)\}?",
    "t/mm^3": r"t(?:onnes?)?/mm\^?3",
    "kg/mm^3": r"kg/mm\^?3",
    "lb/in^3": r"lb/in\^?3",
}
_DENSITY_VALUE = re.compile(r"[\s=:,;(\[)\]\"']*(?:(?:in|is|of)\b[\s=:]*)?(\d+\.?\d*(?:[eE][-+]?\d\d?)?)(.*)")

_NUMBER = re.compile(r"[\d.]*\d(?:[eE][-+]?\d+)?")
_GOES_ON = re.compile(
    r",\d|\s*(?:[*/^\u00d7\u00b7]|[(\[]? ?[x\u00d7*] ?10|\\times|\\cdot|\d)|[\s)\]]*[=:]\s*\d"
)


class Unit(NamedTuple):
    """A unit of stiffness, times a power of ten. If `inverse`, it was written as one of compliance."""

    name: str
    power: int = 0
    inverse: bool = False

    def __str__(self) -> str:
        return f"10^{self.power} " * bool(self.power) + "1/" * self.inverse + self.name

    @property
    def size(self) -> tuple[str, int]:
        """What equal units share, such as GPa and 10^9 N/m^2."""
        name = self.name.lower().replace("^", "")
        return ("pa", self.power + _PASCALS[name]) if name in _PASCALS else (name, self.power)


class Density(NamedTuple):
    """A density as the file gives it. Its unit is None unless the file states one."""

    value: Fraction
    unit: str | None


def power_of(text: str) -> Fraction:
    """The value of a factor such as ``10^{-3}``, ``1e9`` or, as a PDF gives it, ``10-12``."""
    text = re.sub(r"^10-", "10^-", re.sub(r"[ {}()]", "", text))
    return exact(text, "the factor")


def units_in(text: str, *, values: bool = False) -> list[Unit]:
    """The units that a title gives a stiffness, and not a pressure. With `values`, every unit in the text."""
    units, end = [], 0
    for found in _UNIT.finditer(text):
        before, end = text[end : found.start()], found.end()
        clause = re.split(r"[,;]|\band\b", before)[-1]
        clause = (
            re.sub("(?i)stress|energy", "", clause) if _OWN_QUANTITY.search(clause) else clause
        )  # a method
        other = max((m.end() for m in _OTHER_QUANTITY.finditer(clause)), default=0)
        if other and not values and not _OWN_QUANTITY.search(clause, other):
            continue
        if _is_whole(found, "unit") and (values or found["power"] or not _VALUE.search(before)):
            units.append(_unit(found))
    return units


def _is_whole(found: re.Match[str], group: str) -> bool:
    """Whether a unit is all there is, and no part of one that is not known."""
    before = found.string[max(0, found.start(group) - 20) : found.start(group)]
    is_spaced = re.search(r"\b[kMG] $", before) and re.match("Pa|bar|g/", found[group])
    return not (is_spaced or _PREFIX.search(before) or _SUFFIX.match(found.string, found.end()))


def without_units(text: str) -> str:
    """The text without its units and their powers of ten."""
    return _UNIT.sub(" ", text)


def _unit(found: re.Match[str]) -> Unit:
    scale = power_of(found["power"] or "1")
    power = len(str(scale.numerator)) - len(str(scale.denominator))
    for pattern, (name, own) in _INVERSES.items():
        if re.fullmatch(pattern, found["unit"]):
            return Unit(name, power + own, True)
    name = next(name for name, pattern in _SPELLINGS.items() if re.fullmatch(pattern, found["unit"]))
    return Unit(name or found["unit"], power, bool(found["over"] or found["inverse"]))


def common_unit(texts: Sequence[tuple[int, str]]) -> str:
    """The one unit, if any, that the numbered values or names of a list have, as a title."""
    units = {(u.size, u.inverse): (line, u) for line, text in texts for u in units_in(text, values=True)[:1]}
    if len(units) > 1:
        (line, one), (other_line, other) = list(units.values())[:2]
        raise InputError(f"line {line} has {one}, and line {other_line} has {other}: give all in one unit")
    return next((f"unit: {unit}" for _, unit in units.values()), "")


def names_density(text: str) -> bool:
    """Whether a key or a column's header is that of a density."""
    return bool(_DENSITY.search(text)) and not re.search("(?i)atomic|err|std", text)


def density_in(lines: Iterable[str]) -> Density | None:
    """The density that some lines give, if they give just one. Its number may stand on the next line."""
    values, units, waiting = set(), set(), False
    for line in lines:
        text = ERROR_BAR.sub("", line[:300]).replace("_", " ").replace("**", "^")
        named = _DENSITY.search(text)
        if not named and not (waiting and re.fullmatch(r"\s*[\d.]+\s*", text)):
            waiting = False
            continue
        text = text[named.end() :] if named else text
        for unit, pattern in _DENSITY_UNITS.items():
            written = re.search(rf"(?i)(?:\bin )?(?P<unit>{pattern})", text)
            # After a second number, a unit is that of another quantity, or has a factor.
            if written and _is_whole(written, "unit") and len(_NUMBER.findall(text[: written.start()])) < 2:
                text = text.replace(written[0], " ", 1)
                units.add(unit)
        found = _DENSITY_VALUE.match(text)
        if found and (_GOES_ON.match(found[2]) or re.match(r"\s*[(\[]\s*10+\b", text)):
            return None  # only a part of the number was understood, or it is the factor of a unit
        values |= {exact(found[1])} if found else set()
        waiting = not found
    if len(values) != 1 or len(units) > 1 or 0 in values:
        return None
    return Density(values.pop(), units.pop() if units else None)

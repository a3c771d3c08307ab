"""Entries as a paper prints them, such as ``a_{1112} = a_{1211} = 2`` or ``C11 = 165.7 GPa``."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable
from functools import partial

from symeig.arithmetic.scalars import free_symbols, substitute
from symeig.errors import InputError, quoted
from symeig.formats import titles
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank
from symeig.formats.hints import Options
from symeig.formats.text import constants, listings
from symeig.formats.text.listings import Entry
from symeig.formats.text.markup import ERROR_BAR, Rules, rewritten
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row, is_number
from symeig.tensors.entries import Index

_SHORT_NAME = r"[A-Za-z]_?\{?[0-9]{2,4}\}?"
_TUPLES = (
    rf"\(?((?:{_SHORT_NAME}, ?){{1,20}}{_SHORT_NAME})\)? ?= ?"
    r"\(?((?:[-+]?[./\d]{1,40}, ?){1,20}[-+]?[./\d]{1,40})\)?"
)


def _paired(found: re.Match[str]) -> str:
    names, values = found[1].split(","), found[2].split(",")
    return ", ".join(map("{} = {}".format, names, values)) if len(names) == len(values) else found[0]


_LAYOUT: Rules = [
    (r"(?:#(?![A-Z]{3}|N/A)|%|//).*", ""),
    (r"\\\\|\\q?quad|\\[\[\])]|\\\{|\\(?:begin|end)\{\w+\*?\}(?:\{[lcr|]+\})?", ";"),
    (r'[&~"|]', " "),
    (r"\u2248|\\approx|\\simeq|:=", "="),
    (r"(?<=[=:;,\s]\d)(\d{0,2})[\u00a0\u2009\u202f](?=\d{3}\b)", r"\1"),  # a thin space between thousands
    (r"[^\S\n]+", " "),
    (r" ?;\s{0,4}= ?", " = "),  # a chain that goes on in the next row of an alignment
    (r"= ?- ?\n ?", "=\n-"),
    # At constant field or entropy, and the names that LAMMPS prints.
    (r"\b([CcSs])\^\{?[A-Z]\}?(?=_)|\b([CcSs]_?\{?\d\d\}?)(?:\^\{?[A-Z]\}?|all\b)", r"\1\2"),
    (_TUPLES, _paired),
]
_FORMULA: Rules = [
    (r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)"),
    (r"(?:\\sqrt|\u221a) ?(\d+)", r"sqrt(\1)"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"([A-Za-z])_?\{?(\d{2,})\}|([A-Za-z])_(\d{2,})", r"\1\2\3\4"),
    (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"\\[dt]?frac ?(\d)(\d)", r"(\1/\2)"),
    (r"\\cdot|\\times|(?<=\d) ?x ?(?=10\^)", "*"),
    (r"(?<=\d) ?(?=sqrt)", "*"),
]
_INDICES = (
    r"(?:[{(\[] ?(?P<listed>[0-9]{1,4}(?:[, ]{1,2}[0-9]{1,4}){0,19}) ?[})\]]|"
    r"\{?(?P<packed>[0-9]{2,20})\}?|\{?(?P<letters>[i-l]{4})\}?)"
)
_MENTION = re.compile(rf"(?<![A-Za-z\\])(?P<letter>[A-Za-z])\}}?(?: ?_ ?)?{_INDICES}")
_NAME = re.compile(
    rf"(?P<sign>- ?)?(?<![\w\\])(?P<letter>[A-Za-z])(?: ?_ ?| (?=[1-9]{{4}} ?=))?{_INDICES}"
    rf"(?: ?[(\[](?:{titles.UNIT})[)\]])?(?:\s{{0,3}}[=:]\s{{0,3}}|(?: ?[,;] ?| )(?=[-+]?\.?[0-9]))"
)
_IN_FORMULA = re.compile(rf"(?:{_SHORT_NAME} ?-|[+*/]) ?$")
_PROSE = r"and|otherwise|for|with|where|while|at|in|is|are|respectively|which|the"
_VALUE = re.compile(rf"(?:(?! ?(?<![A-Za-z])(?:{_PROSE})\b| \(?see\b|\. [A-Z]| \[\d)[^,;\n]|,(?=\d))*")
_UNIT = re.compile(
    rf" ?[(\[]?(?<![A-Za-z])(?:{titles.UNIT})(?:\^[{{(]?-1[}})]?)?[)\]]?(?: [^-+*/^\u00d7].*)?$"
)
_OTHERS = re.compile(
    r"(?i)\b(?:other|remaining)\b[a-z ]{0,40}\b(?:are|equal|to|be) (?:-?[1-9]|0?\.\d*[1-9]|one\b)"
)

Listed = list[tuple[re.Match[str], Row]]


def read_pasted(text: str, options: Options) -> Contents | None:
    """One block for each letter, since a paper may list a tensor and its perturbation together."""
    lines, text = text.split("\n"), rewritten(text, _LAYOUT)
    breaks = [match.start() for match in re.finditer("\n", text)]

    def line_of(place: int) -> int:
        return bisect(breaks, place - 1) + 1

    names = [name for name in _NAME.finditer(text) if _is_entry(name)]
    chains: dict[str, Listed] = {}
    chain = []
    for name, following in zip(names, [*(name.start() for name in names[1:]), len(text) + 1]):
        chain.append(name)
        if following > name.end():
            value = _VALUE.findall(text[name.end() : min(following, name.end() + 20_000)])[0]
            row = _value_row(line_of(name.end()), value)
            for member in chain:
                chains.setdefault(member["letter"], []).append((member, row))
            chain = []
    blocks = []
    for letter, listed in chains.items():
        if entries := [name for name, _ in listed if not name["letters"]]:
            first = line_of(entries[0].start())
            words = [line.strip()[:300] for line in lines[max(0, first - titles.TITLE_LINES) : first]]
            rank = Rank.SECOND if (letter in "Ss") != bool(options.compliance) else Rank.BEST
            build = partial(_build, letter, listed, line_of, words, options)
            blocks.append(Block(f"the entries of {letter}", build, rank))
    return Contents(blocks) if blocks else None


def _index(name: re.Match[str]) -> Index:
    parts = re.findall(r"\d+", name["listed"] or name["packed"] or "")
    return tuple(map(int, parts[0] if len(parts) == 1 else parts))


def _is_bare(name: re.Match[str]) -> bool:
    return not re.search("[=:]", name[0])


def _is_entry(name: re.Match[str]) -> bool:
    """Two indices count only on C or S. So does a name with no equals sign, as in a table."""
    count, constant, start = len(_index(name)), name["letter"] in "CcSs", name.start("letter")
    if _IN_FORMULA.search(name.string[max(0, start - 20) : start]):  # as in C11 - C12 = 100
        return False
    if _is_bare(name):
        return (count == 2 and constant) or (count == 4 and name["letter"] in "AaCc")
    return count > 2 or (count == 2 and constant) or bool(name["letters"])


def _value_row(line: int, text: str) -> Row:
    value = _UNIT.sub("", ERROR_BAR.sub("", rewritten(text, _FORMULA)).strip().rstrip(".").strip())
    return Row(line, text, [value], [], [value], None)


def _check_nothing_is_lost(letter: str, listed: Listed, line_of: Callable[[int], int]) -> None:
    """An entry that the text speaks of, but that was not understood, must not pass for a 0."""
    text = listed[0][0].string
    known = {_index(name) for name, _ in listed}
    known |= {index[::-1] for index in known if len(index) == 2}
    for mention in _MENTION.finditer(text):
        index = _index(mention)
        is_entry = mention["letter"] == letter and len(index) == len(_index(listed[0][0]))
        if is_entry and index not in known and (len(index) > 2 or set(index) <= set(range(1, 7))):
            raise InputError(
                f"line {line_of(mention.start())}: {quoted(mention[0])} has no number of its own"
            )
    if others := _OTHERS.search(text):
        raise InputError(f"line {line_of(others.start())}: the rule {quoted(others[0])} must be written out")
    for name, row in listed:
        if _is_bare(name) and not is_number(row.numbers[0]):
            raise InputError(f"line {row.line}: {quoted(row.text.strip())} is not one number")


def _build(
    letter: str,
    listed: Listed,
    line_of: Callable[[int], int],
    words: list[str],
    options: Options,
    notes: list[str],
) -> AnyTensor:
    for name, row in listed:
        if name["letters"] and row.numbers not in (["0"], [""]):
            raise InputError(f"line {row.line}: the rule {quoted(name[0] + row.text)} must be written out")
    listed = [(name, row) for name, row in listed if not name["letters"]]
    _check_nothing_is_lost(letter, listed, line_of)
    rows = [row for _, row in listed]
    values, steps = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)
    signed = [-value if name["sign"] else value for (name, _), (value,) in zip(listed, values)]
    # A value may be given by others, as in C66 = (C11 - C12) / 2.
    numbers = {
        letter + "".join(map(str, _index(name))): value
        for (name, _), value in zip(listed, signed)
        if not free_symbols([value])
    }
    entries = [
        Entry(row.line, _index(name), substitute(v, numbers)) for (name, row), v in zip(listed, signed)
    ]
    for entry in entries:
        if len(entry.index) != len(entries[0].index):
            raise InputError(f"line {entry.line}: the entries of {letter} differ in their number of indices")
    words = [*words, titles.common_unit([(row.line, name[0] + row.text) for name, row in listed])]
    notes = [*(notes or [f"took the entries of {letter}"]), *steps]
    if len(entries[0].index) > 2:
        return listings.from_orbits(entries, (), options, notes, elastic=letter in "Cc")
    return constants.from_constants(entries, words, options, notes, letter=letter.upper())

"""Entries as a paper prints them, such as ``a_{1112} = a_{1211} = 2`` or ``C11 = 165.7 GPa``."""

from __future__ import annotations

import re
from bisect import bisect
from dataclasses import replace
from functools import partial

from symeig.errors import InputError, quoted
from symeig.formats import listings, titles
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank
from symeig.formats.listings import Entry
from symeig.formats.numerals import read_numbers
from symeig.formats.options import Options
from symeig.formats.rows import ERROR_BAR, Row, plain

_LATEX = [
    (r"(?:#(?![A-Z]{3}|N/A)|%|//).*", ""),
    (r"\\(?:math\w+|bm|boldsymbol)\s*\{\s*(\w)\s*\}", r"\1"),
    (r"\\\\|\\q?quad|\\[\])]|\\end\b", ";"),
    (r'\\[,;:! ]|\\left|\\right|[$&~"]', " "),
    (r"[^\S\n]+", " "),
    (r" ?;\s{0,4}= ?", " = "),  # a chain that goes on in the next row of an alignment
]
_FORMULA = [
    (r"\\(?:text|mathrm)\{([^{}]*)\}", r" \1"),
    (r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)"),
    (r"(?:\\sqrt|\u221a) ?(\d+)", r"sqrt(\1)"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"\\[dt]?frac ?(\d)(\d)", r"(\1/\2)"),
    (r"\\cdot|\\times", "*"),
    (r"(?<=\d) ?(?=sqrt)", "*"),
]
_NAME = re.compile(
    r"(?P<sign>- ?)?(?<![\w\\])(?P<letter>[A-Za-z])(?: ?_ ?| (?=[1-9]{4} ?=))?"
    r"(?:[{(\[] ?(?P<listed>[0-9]{1,4}(?:[, ]{1,2}[0-9]{1,4}){0,19}) ?[})\]]|"
    r"\{?(?P<packed>[0-9]{2,20})\}?|\{?(?P<letters>[i-l]{4})\}?)"
    rf"(?: ?\((?:{titles.UNIT})\))?(?:\s{{0,3}}[=:]\s{{0,3}}|(?: ?[,;] ?| )(?=[-+]?\.?[0-9]))"
)
_VALUE = re.compile(r"(?:(?! (?:and|otherwise|for|with|where)\b| ?\\text\{ ?(?:and|oth))[^,;\n]|,(?=\d))*")
_UNIT = re.compile(rf" ?(?<![A-Za-z])(?:{titles.UNIT})$")


def read_pasted(text: str, options: Options) -> Contents | None:
    """One block for each letter, since a paper may list a tensor and its perturbation together."""
    words = [line.strip()[:300] for line in text.split("\n", 12)[:12]]
    text = _rewritten(plain(text), _LATEX)
    breaks = [match.start() for match in re.finditer("\n", text)]
    names = [name for name in _NAME.finditer(text) if _is_entry(name)]
    _check_table(text, names, breaks)
    chains: dict[str, list[tuple[re.Match[str], Row]]] = {}
    chain = []
    for name, following in zip(names, [*(name.start() for name in names[1:]), len(text) + 1]):
        chain.append(name)
        if following > name.end():
            value = _VALUE.findall(text[name.end() : min(following, name.end() + 20_000)])[0]
            row = _value_row(bisect(breaks, name.end()) + 1, value)
            for member in chain:
                chains.setdefault(member["letter"], []).append((member, row))
            chain = []
    blocks = [
        Block(
            f"the entries of {letter}",
            partial(_build, letter, listed, words, options),
            Rank.SECOND if (letter in "Ss") != bool(options.compliance) else Rank.BEST,
        )
        for letter, listed in chains.items()
        if not all(name["letters"] for name, _ in listed)
    ]
    return Contents(blocks) if blocks else None


def _check_table(text: str, names: list[re.Match[str]], breaks: list[int]) -> None:
    """In a table of names and values, a name without a number must not pass for a 0."""
    if not all(re.search("[=:]", name[0]) for name in names):
        starts = {name.start("letter") for name in names}
        for row in re.finditer(r"(?m)^ ?([AaCcSs]_?\{?[1-9]{2,4}\b.*)", text):
            if row.start(1) not in starts:
                raise InputError(f"line {bisect(breaks, row.start(1)) + 1}: {quoted(row[1])} has no number")


def _rewritten(text: str, rules: list[tuple[str, str]]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def _index(name: re.Match[str]) -> tuple[int, ...]:
    parts = re.findall(r"\d+", name["listed"] or name["packed"] or "")
    return tuple(map(int, parts[0] if len(parts) == 1 else parts))


def _is_entry(name: re.Match[str]) -> bool:
    """Two indices count only on C or S. So does a name with no equals sign, as in a table."""
    count, constant = len(_index(name)), name["letter"] in "CcSs"
    if not re.search("[=:]", name[0]):
        return (count == 2 and constant) or (count == 4 and name["letter"] in "AaCc")
    return count > 2 or (count == 2 and constant) or bool(name["letters"])


def _value_row(line: int, text: str) -> Row:
    value = _UNIT.sub("", ERROR_BAR.sub("", _rewritten(text, _FORMULA)).strip().rstrip(".").strip())
    return Row(line, text, [value], [], [value], None)


def _build(
    letter: str, listed: list[tuple[re.Match[str], Row]], words: list[str], options: Options, notes: list[str]
) -> AnyTensor:
    for name, row in listed:
        if name["letters"] and row.numbers != ["0"]:
            raise InputError(f"line {row.line}: the rule {quoted(name[0] + row.text)} must be written out")
    listed = [(name, row) for name, row in listed if not name["letters"]]
    rows = [row for _, row in listed]
    values, steps = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)
    entries = [
        Entry(row.line, _index(name), -value if name["sign"] else value)
        for (name, row), (value,) in zip(listed, values)
    ]
    for entry in entries:
        if len(entry.index) != len(entries[0].index):
            raise InputError(f"line {entry.line}: the entries of {letter} differ in their number of indices")
    notes = [*(notes or [f"took the entries of {letter}"]), *steps]
    if len(entries[0].index) > 2:
        return listings.from_orbits(entries, (), options, notes, elastic=letter in "Cc")
    if options.compliance is None:
        options = replace(options, compliance=letter in "Ss")
    return listings.from_constants(entries, words, options, notes)

"""A table whose first row or column names the constants, with a material or a step in each of the others."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from symeig.errors import InputError, quoted
from symeig.formats import titles
from symeig.formats.blocks import AnyTensor, Block, Contents, broken
from symeig.formats.hints import Options
from symeig.formats.text import constants
from symeig.formats.text.listings import Entry
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row, is_number

HEADER_LINES = 50  # are searched for the header
MAX_COLUMNS = 1_000

_DELIMITERS = "\t;,|& "
_NAME = re.compile(
    r"[#% ]*([CcSs])(?:\^\{?[A-Z]\}?)?_?\{?([1-6]),?([1-6])\}?(?:\^\{?[A-Z]\}?)?"
    rf"(?:\s*[(\[/].*|[ _,]+(?:in )?(?:{titles.UNIT}))?\s*"
)
_MENTION = re.compile(r"(?<![A-Za-z])[CcSs]_?\{?([1-6])([1-6])(?!\d)")
_ERRORS = re.compile(r"(?i)\b(?:err(?:ors?)?|std\w*|s\.?d|sigma|unc\w*)\b|\u00b1|\+/-|\\pm")
_BLANK = re.compile(r"-{0,3}|\u2014")

Cell = tuple[int, str, str]  # its line, the name of its constant, and its text


def read_columns(lines: Sequence[str], options: Options) -> Contents | None:
    if sum(len(_MENTION.findall(line)) for line in islice(lines, HEADER_LINES)) < 3:
        return None
    for place, line in enumerate(islice(lines, HEADER_LINES)):
        delimiter = max(_DELIMITERS, key=lambda d: sum(map(_is_name, _cells(line, d))))
        header = _cells(line, delimiter)
        if _are_constants(header) and not any(map(is_number, header)):
            return _by_rows(lines, place, delimiter, options)
    found = (_by_columns(lines, delimiter, options) for delimiter in _DELIMITERS)
    return next(filter(None, found), None)


def _split(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The number of each line, from 1, and its cells."""
    bare = (ERROR_BAR.sub("", line[:20_000].split("\\\\")[0]) for line in lines)
    if delimiter == " ":
        # A unit in brackets belongs to the name before it.
        joined = (re.sub(r"(?<! ) +(?=[(\[])", "", line).lstrip("#%") for line in bare)
        yield from enumerate(map(str.split, joined), 1)
        return
    reader = csv.reader(bare, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
    except csv.Error as error:
        raise InputError(f"a quotation mark is not closed: {error}") from None


def _cells(line: str, delimiter: str) -> list[str]:
    return next(_split([line], delimiter))[1]


def _is_name(cell: str) -> bool:
    return _NAME.fullmatch(cell) is not None


def _index(name: str) -> tuple[int, int]:
    i, j = re.findall("[1-6]", name)[:2]
    return int(i), int(j)


def _letter(name: str) -> str:
    return name.lstrip("#% ")[0].upper()


def _are_constants(cells: Sequence[str]) -> bool:
    """Labels of stresses, such as S11 S22 S33 S12 S13 S23, are not."""
    indices = {_index(cell) for cell in cells if _is_name(cell)}
    return len(indices) >= 3 and (1, 1) in indices and any(i == j > 3 for i, j in indices)


def _chosen(names: Sequence[str], line: int, options: Options) -> list[int]:
    """The places of the stiffnesses, or of the compliances. A name that is not understood is no 0."""
    letters = {_letter(name) for name in names if _is_name(name)}
    letter = letters.pop() if len(letters) == 1 else "CS"[bool(options.compliance)]
    places = [place for place, name in enumerate(names) if _is_name(name) and _letter(name) == letter]
    known = {tuple(sorted(_index(names[place]))) for place in places}
    for name in names:
        found = _MENTION.search(name)
        if found and _letter(found[0]) == letter and tuple(sorted(_index(found[0]))) not in known:
            raise InputError(f"line {line}: {quoted(name)} is not understood: name it {found[0].strip('{')}")
    return places


def _by_rows(lines: Sequence[str], place: int, delimiter: str, options: Options) -> Contents | None:
    header, words = _cells(lines[place], delimiter), [line[:300] for line in lines[: place + 1]]
    columns = _chosen(header, place + 1, options)
    blocks: list[Block] = []
    for number, cells in _split(lines[place + 1 :], delimiter):
        line, text = place + 1 + number, lines[place + number][:300]
        if delimiter == " " and columns[0]:  # a material's name may have several words
            while len(cells) > len(header) and not any(map(is_number, cells[:2])):
                cells[:2] = [" ".join(cells[:2])]
        found = [(line, header[column], cells[column] if column < len(cells) else "") for column in columns]
        others = [cell for column, cell in enumerate(cells) if column not in columns and cell]
        label = f"line {line}" + (f", {quoted(others[0])}" if others else "")
        if not any(is_number(cell) for _, _, cell in found) or re.match(r"\s*[#%] ", text):
            words += [] if blocks else [text]  # a row of units, or a remark
        elif any(cells[len(header) :]) or (delimiter == " " and len(cells) < len(header)):
            blocks.append(broken(label, f"line {line} has {len(cells)} cells, and the header {len(header)}"))
        else:
            blocks.append(Block(label, partial(_build, label, found, lines, [*words, *others], options)))
    return Contents(blocks, stack=True) if blocks else None


def _by_columns(lines: Sequence[str], delimiter: str, options: Options) -> Contents | None:
    """Only where there are several columns of numbers: a single one is a plain list."""
    named = [(n, line) for n, line in enumerate(lines, 1) if _MENTION.search(line) and "=" not in line]
    rows = [(n, cells) for n, line in named if (cells := _cells(line.strip("| "), delimiter))]
    rows = [(n, cells) for n, cells in rows if any(map(is_number, cells[1:]))]
    names = [cells[0] for _, cells in rows]
    if not _are_constants(names) or any(_is_name(cell) for _, cells in rows for cell in cells[1:]):
        return None
    rows = [rows[place] for place in _chosen(names, rows[0][0], options)]
    numeric = sorted(
        {k for _, cells in rows for k, cell in enumerate(cells[:MAX_COLUMNS]) if is_number(cell)}
    )
    if len(numeric) < 2:
        return None
    words = [line[:300] for line in lines[: rows[0][0] - 1] if any(map(str.isalnum, line))]
    header = _cells(words[-1].strip("| "), delimiter) if words else []
    header = [""] * (len(header) == numeric[-1]) + header  # the corner may be empty
    headed = len(header) > numeric[-1]
    blocks = []
    for k in (k for k in numeric if not (headed and k > numeric[0] and _ERRORS.search(header[k]))):
        found = [(n, cells[0], cells[k] if k < len(cells) else "") for n, cells in rows]
        label = f"column {k + 1}" + (f", {quoted(header[k])}" if headed else "")
        own = [*words[:-1], header[0], header[k]] if headed else words
        if delimiter == " " and len({len(cells) for _, cells in rows}) > 1:
            blocks.append(broken(label, f"from line {rows[0][0]}, the rows differ in length"))
        else:
            blocks.append(Block(label, partial(_build, label, found, lines, own, options)))
    return Contents(blocks, stack=headed)


def _build(
    label: str, cells: list[Cell], lines: Sequence[str], words: list[str], options: Options, notes: list[str]
) -> AnyTensor:
    given = [(line, name, cell) for line, name, cell in cells if not _BLANK.fullmatch(cell)]
    for line, name, cell in given:
        if not is_number(cell):
            raise InputError(f"line {line}: {name} is {quoted(cell)}, which is not a number")
    rows = [Row(line, lines[line - 1][:300], [cell], [], [cell], None) for line, _, cell in given]
    values, steps = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)
    entries = [Entry(line, _index(name), value) for (line, name, _), (value,) in zip(given, values)]
    blanks = [Entry(line, _index(name), 0) for line, name, cell in cells if _BLANK.fullmatch(cell)]
    words = [*words, titles.common_unit([(line, name) for line, name, _ in given])]
    notes = [*(notes or [f"took {label}"]), *steps]
    return constants.from_constants(
        entries, words, options, notes, letter=_letter(cells[0][1]), blanks=blanks
    )

"""A table whose header names the constants, with a material or a step on each row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from symeig.errors import InputError, quoted
from symeig.formats import listings
from symeig.formats.blocks import AnyTensor, Block, Contents, broken
from symeig.formats.listings import Entry
from symeig.formats.numerals import read_numbers
from symeig.formats.options import Options
from symeig.formats.rows import Row, is_number, plain

HEADER_LINES = 50  # are searched for the header

_NAME = re.compile(r"[#% ]*[Cc]_?([1-6])([1-6])(?:\s*[(\[/].*)?\s*")


def read_columns(lines: Sequence[str], options: Options) -> Contents | None:
    for place, line in enumerate(islice(lines, HEADER_LINES)):
        delimiter = max("\t;,| ", key=lambda d: len(_names(next(_split([line], d))[1])))
        header = next(_split([line], delimiter))[1]
        names = _names(header)
        if len(names) >= 3 and sum(i == j for i, j in names.values()) >= 2:
            return _stack(lines, place, delimiter, header, options)
    return None


def _split(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The number of each line, from 1, and its cells."""
    if delimiter == " ":
        yield from ((number, plain(line).lstrip("#%").split()) for number, line in enumerate(lines, 1))
        return
    reader = csv.reader((plain(line)[:20_000] for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
    except csv.Error as error:
        raise InputError(f"a quotation mark is not closed: {error}") from None


def _names(header: Sequence[str]) -> dict[int, tuple[int, int]]:
    return {
        column: (int(m[1]), int(m[2])) for column, cell in enumerate(header) if (m := _NAME.fullmatch(cell))
    }


def _stack(
    lines: Sequence[str], place: int, delimiter: str, header: list[str], options: Options
) -> Contents | None:
    names, words = _names(header), [line[:300] for line in lines[: place + 1]]
    blocks: list[Block] = []
    for number, cells in _split(lines[place + 1 :], delimiter):
        line, text = place + 1 + number, lines[place + number]
        values = [cells[column] if column < len(cells) else "" for column in names]
        others = [cell for column, cell in enumerate(cells) if column not in names and cell]
        label = f"line {line}" + (f", {quoted(others[0])}" if others else "")
        if not any(map(is_number, values)) or re.match(r"\s*[#%] ", text):
            words += [] if blocks else [text[:300]]  # a row of units, or a remark
        elif any(cells[len(header) :]) or (delimiter == " " and len(cells) < len(header)):
            blocks.append(broken(label, f"line {line} has {len(cells)} cells, and the header {len(header)}"))
        else:
            row = Row(line, text[:300], cells, [], values, None)
            blocks.append(Block(label, partial(_build, row, list(names.values()), words, options)))
    return Contents(blocks, stack=True) if blocks else None


def _build(
    row: Row, names: list[tuple[int, int]], words: list[str], options: Options, notes: list[str]
) -> AnyTensor:
    for (i, j), cell in zip(names, row.numbers):
        if not is_number(cell):
            raise InputError(f"line {row.line}: C{i}{j} is {quoted(cell)}, which is not a number")
    (values,), steps = read_numbers([row], [row.numbers], options.decimal_mark)
    constants = [Entry(row.line, index, value) for index, value in zip(names, values)]
    return listings.from_constants(constants, words, options, [*(notes or [f"took line {row.line}"]), *steps])

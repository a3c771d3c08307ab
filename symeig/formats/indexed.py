"""Tables that give each value with its indices: ``i j value``, columns named Cij, and ``.tns``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from symeig.errors import InputError, quoted
from symeig.formats import listings
from symeig.formats.blocks import AnyTensor, Block, Contents, broken
from symeig.formats.listings import Entry
from symeig.formats.numerals import read_numbers
from symeig.formats.options import Options
from symeig.formats.rows import Row

_INDEX = re.compile(r"\d{1,9}")
_COLUMN = re.compile(r"[Cc]_?([1-6])([1-6])(?:\W.*)?")
_DENSITY = (7, 7)  # in the files of MSAT


def _bare(rows: Sequence[Row]) -> list[Row]:
    """The rows that open with a number."""
    return [row for row in rows if row.numbers and not row.labels]


def _opens_with_indices(row: Row, count: int) -> bool:
    return len(row.numbers) == count + 1 and all(map(_INDEX.fullmatch, row.numbers[:count]))


def _entries(rows: Sequence[Row], count: int, options: Options) -> tuple[list[Entry], list[str]]:
    for row in rows:
        if not _opens_with_indices(row, count):
            raise InputError(f"line {row.line}: {quoted(row.text, 60)} is not {count} indices and a value")
    values, notes = read_numbers(rows, [row.numbers[count:] for row in rows], options.decimal_mark)
    indices = [tuple(map(int, row.numbers[:count])) for row in rows]
    return [Entry(row.line, index, value) for row, index, (value,) in zip(rows, indices, values)], notes


def _words(rows: Sequence[Row], first: Row) -> list[str]:
    return [row.text for row in rows if row.line < first.line]


def has_triples(rows: Sequence[Row]) -> bool:
    triples = [row.numbers[:2] for row in _bare(rows) if _opens_with_indices(row, 2)]
    return ["1", "1"] in triples and len(triples) > max(2, len(_bare(rows)) / 2)


def read_triples(rows: Sequence[Row], options: Options) -> Contents:
    table = [row for row in _bare(rows) if len(row.numbers[0]) == 1]
    inside = [row for row in rows if table and table[0].line < row.line < table[-1].line and row.numbers]
    table = sorted({row.line: row for row in table + inside}.values(), key=lambda row: row.line)

    def build(notes: list[str]) -> AnyTensor:
        entries, steps = _entries(table, 2, options)
        constants = [entry for entry in entries if entry.index != _DENSITY]
        steps += ["ignored the density, 7 7"] * (len(constants) < len(entries))
        notes = [*notes, "took the rows 'i j value'", *steps]
        return listings.from_constants(constants, _words(rows, table[0]), options, notes)

    return Contents([Block("rows 'i j value'", build)])


def read_columns(rows: Sequence[Row], options: Options) -> Contents | None:
    """A header that names the constants, then a material on each row."""
    for place, header in enumerate(rows):
        names = [
            (column, match) for column, cell in enumerate(header.cells) if (match := _COLUMN.fullmatch(cell))
        ]
        if len(names) >= 3 and not header.numbers:
            body = [row for row in rows[place + 1 :] if row.cells]
            break
    else:
        return None
    if not any(len(row.cells) == len(header.cells) and len(row.numbers) >= 3 for row in body):
        return None

    def build(row: Row, notes: list[str]) -> AnyTensor:
        (values,), steps = read_numbers([row], [[row.cells[c] for c, _ in names]], options.decimal_mark)
        constants = [Entry(row.line, (int(m[1]), int(m[2])), value) for (_, m), value in zip(names, values)]
        return listings.from_constants(constants, _words(rows[: place + 1], row), options, notes + steps)

    def block(row: Row) -> Block:
        label = f"line {row.line}" + (f", {quoted(row.labels[0])}" if row.labels else "")
        if len(row.cells) == len(header.cells):
            return Block(label, partial(build, row))
        return broken(
            label, f"line {row.line} has {len(row.cells)} cells, and the header {len(header.cells)}"
        )

    return Contents(list(map(block, body)), stack=True)


def has_four_indices(rows: Sequence[Row]) -> bool:
    bare = _bare(rows)
    entries = [row for row in bare if _opens_with_indices(row, 4) and "0" not in row.numbers[:4]]
    return len(entries) > len(bare) / 2 and not len(entries) == len(bare) == 5


def read_sparse(rows: Sequence[Row], options: Options) -> Contents:
    """The coordinate format of FROSTT, with or without the header of its variants that gives the sizes."""
    table = [row for row in rows if row.cells]
    width = max((len(row.numbers) for row in table), default=0)
    if width < 4:
        raise InputError("a .tns file has three or more indices and a value on each line")
    first = next(place for place, row in enumerate(table) if len(row.numbers) == width)
    header = [row.numbers for row in table[:first] if row.numbers]
    sizes = None
    if header and header[0][0] == str(width - 1) and len(header[0]) <= 2:
        sizes = next(
            (row for row in header if len(row) == width - 1 and all(map(_INDEX.fullmatch, row))), None
        )
    body = table[first:] if sizes else [row for row in table[:first] if row in _bare([row])] + table[first:]

    def build(notes: list[str]) -> AnyTensor:
        entries, steps = _entries(body, width - 1, options)
        return listings.from_coordinates(entries, tuple(map(int, sizes or ())), options, notes + steps)

    return Contents([Block("rows of indices and a value", build)])

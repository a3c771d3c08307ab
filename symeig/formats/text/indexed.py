"""Rows that give a value after its indices: ``i j value`` for a stiffness, and ``.tns`` for a tensor."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symeig.errors import InputError, quoted
from symeig.formats.blocks import AnyTensor, Block, Contents
from symeig.formats.hints import Options
from symeig.formats.text import constants, listings
from symeig.formats.text.listings import Entry
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row
from symeig.tensors.entries import Index

_WHOLE = re.compile(r"(\d{1,9})(?:\.0*)?(?:[eE]\+0+)?")  # numpy.savetxt writes indices as floats
_DENSITY = (7, 7)  # in the files of MSAT


def _bare(rows: Sequence[Row]) -> list[Row]:
    """The rows that open with a number."""
    return [row for row in rows if row.numbers and not row.labels]


def _index(row: Row, count: int) -> Index:
    """The first `count` numbers if they are whole, and else nothing."""
    wholes = [int(match[1]) for match in map(_WHOLE.fullmatch, row.numbers[:count]) if match]
    return tuple(wholes) if len(wholes) == count else ()


def _entries(rows: Sequence[Row], count: int, options: Options) -> tuple[list[Entry], list[str]]:
    for row in rows:
        if len(row.numbers) != count + 1 or not _index(row, count):
            raise InputError(f"line {row.line}: {quoted(row.text, 60)} is not {count} indices and a value")
    values, notes = read_numbers(rows, [row.numbers[count:] for row in rows], options.decimal_mark)
    return [Entry(row.line, _index(row, count), value) for row, (value,) in zip(rows, values)], notes


def has_triples(rows: Sequence[Row]) -> bool:
    bare = _bare(rows)
    indices = [
        index for row in bare if len(row.numbers) <= 3 and (index := _index(row, 2)) and max(index) < 8
    ]
    return len(indices) > max(2, len(bare) / 2) and any(i == j for i, j in indices)


def read_triples(rows: Sequence[Row], options: Options) -> Contents:
    lines = [row.line for row in _bare(rows) if _index(row, 2) and max(_index(row, 2)) < 10]
    # A damaged row at either end still opens with an index.
    ends = [row.line for row in _bare(rows) if len(row.numbers[0]) == 1 and row.line > lines[0] - 2]
    first, last = min(lines + ends), max(lines + ends)
    table = [row for row in rows if first <= row.line <= last and row.numbers]

    def build(notes: list[str]) -> AnyTensor:
        entries, steps = _entries(table, 2, options)
        moduli = [entry for entry in entries if entry.index != _DENSITY]
        steps += ["ignored the density, 7 7"] * (len(moduli) < len(entries))
        words = [row.text for row in rows if row.line < first]
        return constants.from_constants(moduli, words, options, [*notes, "took the rows 'i j value'", *steps])

    return Contents([Block("rows 'i j value'", build)])


def has_four_indices(rows: Sequence[Row]) -> bool:
    bare = _bare(rows)
    entries = [row for row in bare if len(row.numbers) == 5 and min(_index(row, 4), default=0) > 0]
    return len(entries) > len(bare) / 2 and not len(entries) == len(bare) == 5


def read_sparse(rows: Sequence[Row], options: Options) -> Contents:
    """The coordinate format of FROSTT. A header may give the order and then the sizes."""
    table = _bare(rows)
    order = max((len(row.numbers) for row in table), default=0) - 1
    if order < 3:
        raise InputError("a .tns file has three or more indices and a value on each line")
    sizes: Index = ()
    if len(table[0].numbers) <= 2 and _index(table[0], 1) == (order,) and len(table[1].numbers) == order:
        sizes = _index(table[1], order)
        table = table[3:] if len(table[2].numbers) == 1 else table[2:]  # the count of entries may follow
    body = [row for row in rows if row.line >= table[0].line and row.numbers]

    def build(notes: list[str]) -> AnyTensor:
        entries, steps = _entries(body, order, options)
        return listings.from_coordinates(entries, sizes, options, notes + steps)

    return Contents([Block("rows of indices and a value", build)])

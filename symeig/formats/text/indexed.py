"""Rows that give a value after its indices: ``i j value`` for a stiffness, and ``.tns`` for a tensor."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import AnyTensor, Block, Contents
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.text import constants, listings
from symeig.formats.text.listings import Entry
from symeig.formats.text.numerals import no_number, read_numbers
from symeig.formats.text.rows import Row
from symeig.formats.text.surroundings import caption_below, titles_above
from symeig.tensors.entries import Index

_WHOLE = re.compile(r"(\d{1,9})(?:\.0*)?(?:[eE]\+0+)?")  # numpy.savetxt writes indices as floats
_KEYWORD = re.compile(r"(?i)\w*(?:stiff|elast|complian)\w*|[CS](?:_?ij)?")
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


def _triples(rows: Sequence[Row]) -> list[Row]:
    """The rows that open with a number, or with the one keyword that opens them all."""
    keyed = [row for row in rows if len(row.labels) == 1 and len(row.numbers) == 3 and _index(row, 2)]
    words = Counter(row.labels[0] for row in keyed).most_common(1)
    if words and words[0][1] > max(2, len(_bare(rows))) and _KEYWORD.fullmatch(words[0][0]):
        return [row for row in rows if row.labels == [words[0][0]] and row.numbers]
    return _bare(rows)


def has_triples(rows: Sequence[Row]) -> bool:
    """Whether most rows are two Voigt indices and a value."""
    bare = _triples(rows)
    indices = [
        index for row in bare if len(row.numbers) <= 3 and (index := _index(row, 2)) and max(index) < 8
    ]
    return len(indices) > max(2, len(bare) / 2) and any(i == j for i, j in indices)


def read_triples(rows: Sequence[Row], options: Options) -> Contents:
    """Rows ``i j value``, as MSAT writes them."""
    bare = _triples(rows)
    lines = [row.line for row in bare if _index(row, 2) and max(_index(row, 2)) < 10]
    # A damaged row at either end still opens with an index.
    ends = [row.line for row in bare if len(row.numbers[0]) == 1 and row.line > lines[0] - 2]
    first, last = min(lines + ends), max(lines + ends)
    places = [place for place, row in enumerate(rows) if first <= row.line <= last and row.numbers]
    table = [rows[place] for place in places]

    def build(notes: list[str]) -> AnyTensor:
        entries, steps = _entries(table, 2, options)
        moduli = [(row, entry) for row, entry in zip(table, entries) if entry.index != _DENSITY]
        for row, _ in moduli:
            if row.labels != table[0].labels or (row.rest and not units.units_in(" ".join(row.rest))):
                raise InputError(f"line {row.line}: {quoted(row.text, 60)} is not 2 indices and a value")
        densities = [f"density {r.numbers[2]} {r.comment}" for r in table if _index(r, 2) == _DENSITY]
        own, outer = titles_above(rows, places[0])
        own += [*table[0].labels, units.common_unit([(row.line, " ".join(row.rest)) for row, _ in moduli])]
        among = [row.comment for row, _ in moduli] + [
            r.text for r in rows[places[0] : places[-1]] if not r.numbers
        ]
        density = units.density_in([*densities, *(row.text for row in rows if not row.is_bare)])
        context = Context(own, outer, [*caption_below(rows, places[-1] + 1), *among], density=density)
        notes = [*notes, "took the rows 'i j value'", *steps, *["took 7 7 as the density"] * bool(densities)]
        return constants.from_constants([entry for _, entry in moduli], Meaning(context, options), notes)

    return Contents([Block("rows 'i j value'", build)])


def has_four_indices(rows: Sequence[Row]) -> bool:
    """Whether most rows are four indices and a value."""
    bare = _bare(rows)
    entries = [row for row in bare if len(row.numbers) == 5 and min(_index(row, 4), default=0) > 0]
    return len(entries) > len(bare) / 2 and not len(entries) == len(bare) == 5


def read_sparse(rows: Sequence[Row], options: Options) -> Contents:
    """Rows of indices and a value, with titles and comments among them."""
    table = _bare(rows)
    order = max((len(row.numbers) for row in table), default=0) - 1
    if order < 3:
        raise InputError("a .tns file has three or more indices and a value on each line")
    body = [row for row in rows if row.line >= table[0].line and row.numbers]

    def build(notes: list[str]) -> AnyTensor:
        for row in body:
            if row.rest or row.marks:
                raise InputError(no_number(row.line, [*row.marks, *row.rest][0]))
        entries, steps = _entries(body, order, options)
        return listings.from_coordinates(entries, (), options, notes + steps)

    return Contents([Block("rows of indices and a value", build)])

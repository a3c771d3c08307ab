"""A table whose first row or column names the constants, with a material or a step in each of the others."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import islice

from symeig.errors import quoted
from symeig.formats import units
from symeig.formats.blocks import Block, Contents, broken
from symeig.formats.hints import Options
from symeig.formats.meaning import Context
from symeig.formats.text import engineering
from symeig.formats.text.headers import ERRORS, MENTION, are_constants, build, chosen, is_name
from symeig.formats.text.rows import is_number
from symeig.formats.text.tables import COMMENT, HEADER_LINES, by_rows, cells_of, is_header

MAX_COLUMNS = 1_000

_DELIMITERS = "\t;,|& "


def read_columns(lines: Sequence[str], options: Options) -> Contents | None:
    """The table of constants or of moduli, if the text is one."""
    for place, line in enumerate(islice(lines, HEADER_LINES)):
        delimiter = max(_DELIMITERS, key=lambda d: sum(map(is_name, cells_of(line, d))))
        if is_header(cells_of(line, delimiter)):
            return by_rows(lines, place, delimiter, options)
    if not any(map(MENTION.search, islice(lines, HEADER_LINES))):
        return _of_moduli(lines, options)
    found = (_by_columns(lines, delimiter, options) for delimiter in _DELIMITERS)
    return next(filter(None, found), None)


def _of_moduli(lines: Sequence[str], options: Options) -> Contents | None:
    """A table with columns such as E and nu. It must open the text, since logs list such averages too."""
    opening = islice(
        (place for place, line in enumerate(lines) if line.strip() and not COMMENT.match(line)), 3
    )
    for place in opening:
        for delimiter in _DELIMITERS:
            header = cells_of(lines[place], delimiter)
            if engineering.are_moduli(header) and not any(is_number(cell) or "=" in cell for cell in header):
                return by_rows(lines, place, delimiter, options)
    return None


def _by_columns(lines: Sequence[str], delimiter: str, options: Options) -> Contents | None:
    """Only where there are several columns of numbers: a single one is a plain list."""
    named = [(n, line) for n, line in enumerate(lines, 1) if MENTION.search(line) and "=" not in line]
    rows = [(n, cells) for n, line in named if (cells := cells_of(line.strip("| "), delimiter))]
    rows = [(n, cells) for n, cells in rows if any(map(is_number, cells[1:]))]
    names = [cells[0] for _, cells in rows]
    if not are_constants(names) or any(is_name(cell) for _, cells in rows for cell in cells[1:]):
        return None
    rows = [rows[place] for place in chosen(names, rows[0][0], options)]
    numeric = sorted(
        {k for _, cells in rows for k, cell in enumerate(cells[:MAX_COLUMNS]) if is_number(cell)}
    )
    if len(numeric) < 2:
        return None
    others = [
        cells_of(line.strip("| "), delimiter)
        for line in lines[: rows[-1][0] + 20]
        if not MENTION.search(line)
    ]
    densities = [cells for cells in others if cells and units.names_density(cells[0])]
    words = [line[:300] for line in lines[: rows[0][0] - 1] if any(map(str.isalnum, line))]
    # The header is the last line above the constants that is no quantity with a value in each column.
    while len(words) > 1 and _is_quantity(cells_of(words[-1].strip("| "), delimiter), numeric):
        words.pop()
    header = cells_of(words[-1].strip("| "), delimiter) if words else []
    header = [""] * (len(header) == numeric[-1]) + header  # the corner may be empty
    headed = len(header) > numeric[-1] and (delimiter != " " or len(header) == len(rows[0][1]))
    blocks = []
    for k in (k for k in numeric if not (headed and k > numeric[0] and ERRORS.search(header[k]))):
        # A column of units belongs to the names.
        found = [
            (n, " ".join([cells[0], *filter(units.units_in, cells[1:])]), cells[k] if k < len(cells) else "")
            for n, cells in rows
        ]
        name = header[k] if headed else None
        label = f"column {k + 1}" + (f", {quoted(name)}" if headed else "")
        own = [*words[:-1], header[0], f"column: {name}"] if headed else words
        found += [(rows[0][0], cells[0], cells[k]) for cells in densities if k < len(cells)]
        after = [
            line[:300]
            for line in lines[rows[-1][0] : rows[-1][0] + 3]
            if not re.search(r"\d[\s,;&|]+-?\d", line)
        ]
        if delimiter == " " and len({len(cells) for _, cells in rows}) > 1:
            blocks.append(broken(label, f"from line {rows[0][0]}, the rows differ in length", name))
        else:
            context = Context(own, after=after, name=name)
            blocks.append(
                Block(label, partial(build, label, found, lines, names, context, options, []), name=name)
            )
    return Contents(blocks, stack=headed)


def _is_quantity(cells: Sequence[str], numeric: Sequence[int]) -> bool:
    values = [cells[k] for k in numeric if k < len(cells)]
    are_measured = all(map(is_number, values)) and any("." in value for value in values)
    return are_measured or units.names_density("".join(cells[:1]))

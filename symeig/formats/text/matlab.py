"""Arrays as MATLAB prints them, and papers after it: in slices ``A(:,:,1,2)``, and in groups of columns."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import product
from math import prod

import numpy as np

from symeig.errors import InputError
from symeig.formats.arrays import blocks_of, check_size
from symeig.formats.blocks import Contents
from symeig.formats.hints import Options
from symeig.formats.text import multipliers
from symeig.formats.text.grids import lines_of, runs
from symeig.formats.text.numerals import no_number, read_numbers
from symeig.formats.text.rows import read_rows
from symeig.formats.text.surroundings import later_changes

_AXIS = r" ?(?::|[0-9]{1,5}) ?"
_SLICE = re.compile(rf"(?<!\w)(\w{{1,40}}) ?\(((?:{_AXIS},){{2,19}}{_AXIS})\)[ &]{{0,9}}=?")
_COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*")


def joined_columns(lines: Sequence[str]) -> list[str]:
    """The lines, with each later group of columns moved beside the first."""
    joined = list(lines)
    first: list[int] = []  # the places of the rows of the first group
    for place, line in enumerate(lines):
        if not (heading := _COLUMNS.fullmatch(line)):
            continue
        start = place + 1 + (place + 1 < len(lines) and not lines[place + 1].strip())
        end = start
        while end < len(lines) and re.match(r"\s*[-.\d]", lines[end]):
            end += 1
        joined[place] = ""
        if heading[1] == "1":
            first = list(range(start, end))
        elif len(first) != end - start:
            raise InputError(f"line {place + 1}: the groups of columns differ in their number of rows")
        else:
            for row, later in zip(first, range(start, end)):
                joined[row], joined[later] = f"{joined[row]} {lines[later]}", ""
    return joined


def read_slices(text: str, options: Options) -> Contents | None:
    headings = [found for found in _SLICE.finditer(text) if found[2].count(":") == 2]
    if not headings:
        return None
    breaks = [found.start() for found in re.finditer("\n", text)]
    arrays: dict[str, dict[tuple[str, ...], np.ndarray]] = {}
    notes: dict[str, None] = {}
    for heading, end in zip(headings, [*(found.start() for found in headings[1:]), len(text)]):
        line, slices = bisect(breaks, heading.start()) + 1, arrays.setdefault(heading[1], {})
        axes = tuple(axis.strip() for axis in heading[2].split(","))
        matrix, steps = _matrix(text[heading.end() : end], line, options)
        notes |= dict.fromkeys(steps)
        other_axes, other = next(iter(slices.items()), (axes, matrix))
        if axes in slices:
            raise InputError(f"line {line}: the slice ({heading[2]}) is given twice")
        if [a == ":" for a in axes] != [a == ":" for a in other_axes] or matrix.shape != other.shape:
            raise InputError(f"line {line}: the slice ({heading[2]}) differs in shape from the first one")
        slices[axes] = matrix
    start = bisect(breaks, headings[-1].start()) + 1
    below = read_rows(enumerate(text[headings[-1].end() :].split("\n")[1:], start + 1))
    notes |= dict.fromkeys(later_changes(headings[-1][1], [row for row in below if not row.is_bare]))
    steps = ["put the array together from its slices", *notes]
    whole = {name: _assembled(name, slices) for name, slices in arrays.items()}
    blocks = [
        block
        for name, array in whole.items()
        for block in blocks_of(array, name, options, steps, is_matlab=True)
    ]
    return Contents(blocks, stack=len(whole) == 1)


def _matrix(text: str, line: int, options: Options) -> tuple[np.ndarray, list[str]]:
    """The first rows of numbers in a text that starts on `line`."""
    lines = text.split("\n")
    rows = read_rows(enumerate(("" if multipliers.ALONE.match(part) else part for part in lines), line))
    table = [rows[place] for place in next(iter(runs(rows)), [])]
    if not table:
        raise InputError(f"line {line}: no numbers follow the name of the slice")
    above = " ".join(lines[: table[0].line - line]).strip()[-300:]
    below = "".join(lines[table[-1].line - line + 1 :][:1])[:300]
    head, tail = multipliers.ends(
        above if multipliers.ALONE.match(above) else f"= {above}", table[0].text, table[-1].text, below
    )
    multipliers.check_no_arithmetic(head, tail, lines_of(table))
    if re.match(r"(?:\]|\\end\{\w+\})[\])]*(?:\.?'|\.T\b)", tail):
        raise InputError(f"{lines_of(table)}: the slice is transposed: write it as it is meant")
    if len({len(row.numbers) for row in table}) > 1:
        raise InputError(f"{lines_of(table)}: the rows of the slice differ in length")
    for row in table:
        if odd := [cell for cell in [*row.marks, *row.rest[:1]] if re.search(r"\d|^-$", cell)]:
            raise InputError(no_number(row.line, odd[0]))
    values, notes = read_numbers(table, [row.numbers for row in table], options.decimal_mark)
    scaled, steps = multipliers.scaled(values, multipliers.factor_in(head, tail))
    return np.array(scaled, dtype=object), notes + steps


def _assembled(name: str, slices: dict[tuple[str, ...], np.ndarray]) -> np.ndarray:
    axes, matrix = next(iter(slices.items()))
    sides = iter(matrix.shape)
    shape = [
        next(sides) if axis == ":" else max(int(key[k]) for key in slices) for k, axis in enumerate(axes)
    ]
    check_size(prod(shape))
    array = np.empty(shape, dtype=object)
    keys = list(product(*([":"] if a == ":" else map(str, range(1, n + 1)) for a, n in zip(axes, shape))))
    for key in [*keys, *slices]:
        if key not in slices or "0" in key:
            raise InputError(
                f"the slice {name}({','.join(key)}) is missing, or its indices do not start at 1"
            )
    for key in keys:
        array[tuple(slice(None) if axis == ":" else int(axis) - 1 for axis in key)] = slices[key]
    return array
